use std::ffi::OsString;
use std::path::Path;

use crate::args::DecodeArgs;
use crate::console::{Console, Failure, Outcome, Status};
use crate::input::{Source, hex};
use crate::origin::Origin;
use crate::output::Printer;
use crate::reading::Reading;

pub(super) fn run(args: &DecodeArgs, console: &Console<'_>) -> Outcome {
    let mut printer = Printer::new(args.show.json, console);
    let mut show = |origin: &Origin, octets: &[u8]| {
        printer.print(origin, &Reading::new(octets, args.show.lenient, args.mcdata))
    };
    let stdin = [OsString::from("-")];
    let inputs = if args.inputs.is_empty() { &stdin[..] } else { &args.inputs };
    let is_file = |input: &OsString| args.raw || names_a_file(input);

    for group in inputs.chunk_by(|first, second| !is_file(first) && !is_file(second)) {
        let outcome = match group {
            [path] if is_file(path) => decode_file(Path::new(path), args, console, &mut show),
            words => decode_words(words).and_then(|octets| show(&Origin::default(), &octets)),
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

fn decode_words(words: &[OsString]) -> Outcome<Vec<u8>> {
    let words: Vec<_> = words.iter().map(|word| word.to_string_lossy()).collect();
    hex::one_message(&words.join(" "))
        .map_err(|why| Failure::Input(format!("the input is neither a file nor hex: {why}")))
}

fn decode_file(
    path: &Path,
    args: &DecodeArgs,
    console: &Console<'_>,
    show: &mut impl FnMut(&Origin, &[u8]) -> Outcome,
) -> Outcome {
    let source = Source::open(path, console)?;
    if args.raw {
        return show(&Origin::default(), &source.into_message()?);
    }
    hex::for_each_message(source, console, |octets| show(&Origin::default(), octets))
}
