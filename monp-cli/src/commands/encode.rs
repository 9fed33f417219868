use std::fs::canonicalize;
use std::io::Write;
use std::path::Path;

use monp_core::Octets;

use crate::args::EncodeArgs;
use crate::capture::CaptureFile;
use crate::console::{Console, Failure, Outcome};
use crate::input::Source;
use crate::json::for_each_message;

pub(super) fn run(args: &EncodeArgs, console: &Console<'_>) -> Outcome {
    let source = Source::open(&args.file, console)?;
    if let Some(path) = &args.pcap {
        return write_capture(source, &args.file, path, console);
    }
    for_each_message(source, console, |message| {
        if args.raw {
            console.out().write_all(&message.octets)?;
        } else {
            writeln!(console.out(), "{:x}", Octets::borrowed(&message.octets))?;
        }
        Ok(Ok(()))
    })
}

fn write_capture(
    source: Source<'_>,
    input: &Path,
    output: &Path,
    console: &Console<'_>,
) -> Outcome {
    if canonicalize(output)
        .is_ok_and(|output| canonicalize(input).is_ok_and(|input| input == output))
    {
        return Err(Failure::Input(format!(
            "{} is the input too; choose another name",
            output.display()
        )));
    }
    let mut capture = CaptureFile::new(output, console);
    for_each_message(source, console, |message| capture.write(&message.origin, &message.octets))?;
    // Input without messages may be a pipe from a command that failed, so it replaces no file.
    if console.all_is_good() { capture.prepare() } else { Ok(()) }
}
