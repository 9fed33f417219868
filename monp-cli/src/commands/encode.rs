use std::io::Write;
use std::path::Path;

use monp_core::Octets;

use crate::args::EncodeArgs;
use crate::catalogue::Catalogue;
use crate::console::{Console, Outcome};
use crate::input::Source;
use crate::input::json::for_each_message;
use crate::output::capture_file::{CaptureFile, Pace};

pub(super) fn run(args: &EncodeArgs, catalogue: &Catalogue, console: &Console<'_>) -> Outcome {
    let source = Source::open(&args.file, console)?;
    if let Some(path) = &args.pcap {
        return write_capture(source, path, catalogue, console);
    }
    for_each_message(source, catalogue, console, |message| {
        if args.raw {
            console.out().write_all(&message.octets)?;
        } else {
            writeln!(console.out(), "{:x}", Octets::borrowed(&message.octets))?;
        }
        Ok(Ok(()))
    })
}

fn write_capture(
    source: Source<'_, '_>,
    path: &Path,
    catalogue: &Catalogue,
    console: &Console<'_>,
) -> Outcome {
    // A pipe may be live, and then each frame is written as it comes.
    let pace = if source.size > 0 { Pace::Buffered } else { Pace::EachFrame };
    let mut capture = CaptureFile::new(path, pace, console);
    let mut has_frames = false;
    let outcome = for_each_message(source, catalogue, console, |message| {
        let written = capture.write(&message.origin, &message.octets)?;
        has_frames |= written.is_ok();
        Ok(written)
    });
    if has_frames {
        capture.flush()?;
    } else if outcome.is_ok() && console.all_is_good() {
        // Input without messages may be a pipe from a command that failed, so it replaces no file.
        capture.prepare()?;
    }
    outcome
}
