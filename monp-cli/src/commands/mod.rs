//! One module per subcommand.

mod check;
mod decode;
mod describe;
mod diff;
mod encode;
mod files;
mod flow;
mod import;
mod listen;
mod peer;
mod send;
mod simulate;
mod test;

use std::io::Write;

use clap::CommandFactory;

use crate::args::{Args, Command};
use crate::catalogue::example::example;
use crate::catalogue::{Catalogue, table_argument};
use crate::console::{Console, Failure, Outcome};
use crate::output::escape;
use crate::output::wireshark;
use files::Files;

/// Runs a command, unless it has no catalogue or one of its outputs would destroy something.
pub(crate) fn run(
    command: &Command,
    catalogue: Outcome<Catalogue>,
    console: &Console<'_>,
) -> Outcome {
    let files = Files::of(command, catalogue.as_ref().ok(), console);
    let catalogue = files.check().and(catalogue).inspect_err(|failure| {
        if let Command::Test(args) = command
            && files.is_report_apart()
        {
            test::report_no_start(args, failure, console);
        }
    })?;
    match dispatch(command, &catalogue, console) {
        Err(Failure::ClosedPipe(_)) if only_shows_a_stream(command) => Ok(()),
        outcome => outcome,
    }
}

/// Whether the reader may end the command, as `head` does, with no verdict or file left unfinished.
fn only_shows_a_stream(command: &Command) -> bool {
    match command {
        Command::Decode(_) => true,
        Command::Encode(args) => args.pcap.is_none(),
        Command::Listen(args) => args.pcap.is_none(),
        Command::Peer(args) => args.pcap.is_none(),
        _ => false,
    }
}

fn dispatch(command: &Command, catalogue: &Catalogue, console: &Console<'_>) -> Outcome {
    match command {
        Command::Decode(args) => decode::run(args, catalogue, console),
        Command::Encode(args) => encode::run(args, catalogue, console),
        Command::Describe(args) => describe::run(args, catalogue, console),
        Command::Send(args) => send::run(args, catalogue, console),
        Command::Listen(args) => listen::run(args, catalogue, console),
        Command::Flow(args) => flow::run(args, catalogue, console),
        Command::Simulate(args) => simulate::run(args, catalogue, console),
        Command::Peer(args) => peer::run(args, catalogue, console),
        Command::Test(args) => test::run(args, catalogue, console),
        Command::Check(args) => check::run(args, catalogue, console),
        Command::Import(args) => import::run(args, console),
        Command::Diff(args) => diff::run(args, catalogue, console),
        Command::Example { service, message } => {
            let service = catalogue.service_argument(service)?;
            let json = example(service, table_argument(service, message)?, catalogue)?;
            Ok(escape::write_record(&mut *console.out(), &json)?)
        }
        Command::Wireshark => {
            Ok(console.out().write_all(wireshark::plugin(catalogue).as_bytes())?)
        }
        Command::Completions { shell } => {
            // Into memory, because `generate` panics on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Args::command(), "monp", &mut script);
            Ok(console.out().write_all(&script)?)
        }
    }
}
