use std::ffi::OsString;
use std::path::Path;

use monp_capture::{Format, Options, Packet, Reader, Severity};

use crate::args::DecodeArgs;
use crate::catalogue::{Catalogue, ReadMode, Reading};
use crate::console::{Console, Failure, Outcome, Progress, Status};
use crate::input::Source;
use crate::input::floor::Floor;
use crate::input::packets::{self, Packets};
use crate::output::Printer;

pub(super) fn run(args: &DecodeArgs, catalogue: &Catalogue, console: &Console<'_>) -> Outcome {
    let mode = ReadMode { is_lenient: args.show.lenient, is_bare_mcdata: args.mcdata };
    let mut options = args.capture.options(mode, catalogue);
    options.raw = args.raw;
    let floor = if args.floor { Floor::Messages } else { Floor::LeftOut };
    let left_out = floor.choose(&mut options, catalogue)?;
    let is_binary = args.raw || matches!(options.format, Format::Raw | Format::Capture);
    let printer = Printer::new(args.show.json, catalogue, console);
    let mut decoder = Decoder { mode, options, catalogue, console, printer, has_hinted: false };
    let stdin = [OsString::from("-")];
    let inputs = if args.inputs.is_empty() { &stdin[..] } else { &args.inputs };
    let is_file = |input: &OsString| is_binary || names_a_file(input);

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
    left_out.report("decode", console);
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
    mode: ReadMode,
    options: Options,
    catalogue: &'c Catalogue,
    console: &'c Console<'s>,
    printer: Printer<'c, 's>,
    has_hinted: bool,
}

impl Decoder<'_, '_> {
    fn words(&mut self, words: &[OsString]) -> Outcome {
        let text = words.iter().map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ");
        let findings: Vec<_> =
            Reader::with_options(text.as_bytes(), self.options.clone()).collect();
        let has_packet = findings.iter().any(Result::is_ok);
        for finding in findings {
            match finding {
                Ok(packet) => self.print(&packet)?,
                Err(problem) if has_packet && problem.severity != Severity::Unreadable => {
                    self.console.complain(packets::status(&problem), problem);
                }
                Err(problem) => {
                    let why = format!("the input is neither a file nor hex: {problem}");
                    self.console.complain(Status::Unreadable, why);
                }
            }
        }
        Ok(())
    }

    fn file(&mut self, path: &Path) -> Outcome {
        let source = Source::open(path, self.console)?;
        // On a terminal the results themselves show the progress, and a bar would cut through them.
        let _progress = (!self.console.stdout_is_terminal)
            .then(|| self.console.show(Progress::of_input(source.size)));
        let mut packets = Packets::of(source, self.options.clone());
        while let Some(packet) = packets.next()? {
            self.print(&packet)?;
        }
        Ok(())
    }

    fn print(&mut self, Packet { origin, payload, .. }: &Packet) -> Outcome {
        let is_good =
            self.printer.print(origin, &Reading::new(payload, self.mode, self.catalogue))?;
        if !is_good
            && !self.has_hinted
            && let Some(hint) = self.mcdata_hint(payload)
        {
            self.has_hinted = true;
            self.console.remark(hint);
        }
        Ok(())
    }

    /// Says so if a bad message would be good with `--mcdata`, or without it.
    fn mcdata_hint(&self, payload: &[u8]) -> Option<&'static str> {
        let other = ReadMode { is_lenient: false, is_bare_mcdata: !self.mode.is_bare_mcdata };
        let reading = Reading::new(payload, other, self.catalogue);
        if !(reading.is_convincing() && reading.is_whole()) {
            let is_sip = payload.windows(7).take(256).any(|word| word == b"SIP/2.0");
            return is_sip.then_some("this is SIP; --mcdata reads the MCData in its body");
        }
        Some(if self.mode.is_bare_mcdata {
            "this is a good datagram; leave out --mcdata"
        } else {
            "this is good as bare MCData; --mcdata reads it so"
        })
    }
}
