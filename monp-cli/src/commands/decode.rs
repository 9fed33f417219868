use std::ffi::OsString;
use std::path::Path;

use monp_core::DecodeErrorKind;

use crate::args::DecodeArgs;
use crate::capture::{for_each_datagram, is_capture, payload_offset};
use crate::console::{Console, Failure, Outcome, Status};
use crate::input::{Source, hex};
use crate::origin::Origin;
use crate::output::Printer;
use crate::reading::Reading;

/// The octets after which `xxd -p` starts a new line.
const XXD_PLAIN_LINE: usize = 30;

pub(super) fn run(args: &DecodeArgs, console: &Console<'_>) -> Outcome {
    let mut decoder = Decoder { args, console, printer: Printer::new(args.show.json, console) };
    let stdin = [OsString::from("-")];
    let inputs = if args.inputs.is_empty() { &stdin[..] } else { &args.inputs };
    let is_file = |input: &OsString| args.raw || names_a_file(input);

    for group in inputs.chunk_by(|first, second| !is_file(first) && !is_file(second)) {
        let outcome = match group {
            [path] if is_file(path) => decoder.file(Path::new(path)),
            words => decoder.words(words),
        };
        match outcome {
            Err(Failure::Input(why)) => console.complain(Status::Unreadable, why),
            other => other?,
        }
    }
    Ok(())
}

/// Hex has no dots or slashes, so a word with one is a file even if that is missing.
fn names_a_file(input: &OsString) -> bool {
    let word = input.to_string_lossy();
    let looks_like_a_path =
        word.contains(['.', '/']) && !word.contains(['"', '\'', '[', '{', ' ', '\n']);
    word == "-" || looks_like_a_path || Path::new(input).is_file()
}

struct Decoder<'c, 's> {
    args: &'c DecodeArgs,
    console: &'c Console<'s>,
    printer: Printer<'c, 's>,
}

impl Decoder<'_, '_> {
    fn words(&mut self, words: &[OsString]) -> Outcome {
        let words: Vec<_> = words.iter().map(|word| word.to_string_lossy()).collect();
        let messages = hex::from_words(&words.join(" "));
        let messages = messages
            .map_err(|why| Failure::Input(format!("the input is neither a file nor hex: {why}")))?;
        messages.iter().try_for_each(|octets| self.pasted(octets))
    }

    fn file(&mut self, path: &Path) -> Outcome {
        let Self { args, console, .. } = *self;
        let source = Source::open(path, console)?;
        if args.raw {
            return self.pasted(&source.into_message()?);
        }
        // On a terminal the results themselves show the progress, and a bar would cut through them.
        let _progress = (!console.stdout_is_terminal).then(|| console.show_progress(source.size));
        let mut source = source.unzipped()?;
        if is_capture(&mut source)? {
            for_each_datagram(source, &args.capture.ports, console, |origin, octets| {
                self.printer.print(origin, &Reading::new(octets, args.show.lenient, args.mcdata))
            })
        } else {
            hex::for_each_message(source, console, |octets| self.pasted(octets))
        }
    }

    fn pasted(&mut self, octets: &[u8]) -> Outcome {
        let reading = Reading::new(octets, self.args.show.lenient, self.args.mcdata);
        self.printer.print(&Origin::default(), &reading)?;
        if let Some(hint) = self.hint(&reading) {
            self.console.complain(Status::Good, hint);
        }
        Ok(())
    }

    /// Names the likely cause when what was pasted is more or less than one message.
    fn hint(&self, reading: &Reading<'_>) -> Option<String> {
        if let Some(offset) = payload_offset(reading.octets, &self.args.capture.ports) {
            return Some(format!(
                "this looks like a whole frame; give only its UDP payload, from octet {offset} on"
            ));
        }
        let is_cut =
            matches!(reading.datagram.as_ref().err()?.kind, DecodeErrorKind::Truncated { .. });
        (is_cut && !self.args.raw && reading.octets.len() == XXD_PLAIN_LINE)
            .then(|| "each line is one message; if this is from `xxd -p`, use plain `xxd`".into())
    }
}
