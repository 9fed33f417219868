//! One module per subcommand.

mod decode;
mod describe;
mod encode;
mod flow;
mod listen;
mod send;

use std::io::Write;

use clap::CommandFactory;
use serde_json::Value;

use crate::args::{Args, Command};
use crate::catalogue::{service_argument, table_argument};
use crate::console::{Console, Outcome};
use crate::example::example;
use crate::wireshark;

pub(crate) fn run(command: &Command, console: &Console<'_>) -> Outcome {
    match command {
        Command::Decode(args) => decode::run(args, console),
        Command::Encode(args) => encode::run(args, console),
        Command::Describe(args) => describe::run(args, console),
        Command::Send(args) => send::run(args, console),
        Command::Listen(args) => listen::run(args, console),
        Command::Flow(args) => flow::run(args, console),
        Command::Example { service, message } => {
            let service = service_argument(service)?;
            let json = Value::from(example(service, table_argument(service, message)?));
            Ok(writeln!(console.out(), "{json}")?)
        }
        Command::Wireshark => Ok(console.out().write_all(wireshark::plugin().as_bytes())?),
        Command::Completions { shell } => {
            // Into memory, because `generate` panics on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Args::command(), "monp", &mut script);
            Ok(console.out().write_all(&script)?)
        }
    }
}
