use std::io::Write;

use monp_core::Octets;

use crate::args::EncodeArgs;
use crate::console::{Console, Outcome};
use crate::input::Source;
use crate::json::for_each_message;

pub(super) fn run(args: &EncodeArgs, console: &Console<'_>) -> Outcome {
    let source = Source::open(&args.file, console)?;
    for_each_message(source, console, |message| {
        if args.raw {
            console.out().write_all(&message.octets)?;
        } else {
            writeln!(console.out(), "{:x}", Octets::borrowed(&message.octets))?;
        }
        Ok(Ok(()))
    })
}
