//! One module per subcommand.

mod decode;
mod describe;
mod encode;
mod listen;
mod send;

use std::io::Write;

use serde_json::Value;

use crate::args::Command;
use crate::catalogue::{self, json_spelling};
use crate::console::{Console, Failure, Outcome};
use crate::example::example;

pub(crate) fn run(command: Command, console: &Console<'_>) -> Outcome {
    let service = |name: &str| catalogue::service(&json_spelling(name)).map_err(Failure::Input);
    let table = |service, name: &str| {
        catalogue::table(service, &json_spelling(name)).map_err(Failure::Input)
    };
    match command {
        Command::Decode(args) => decode::run(&args, console),
        Command::Encode(args) => encode::run(&args, console),
        Command::Send(args) => send::run(&args, console),
        Command::Listen(args) => listen::run(&args, console),
        Command::Describe { service: None, .. } => describe::list(monp_net::Service::ALL, console),
        Command::Describe { service: Some(name), message: None } => {
            describe::list(&[service(&name)?], console)
        }
        Command::Describe { service: Some(name), message: Some(message) } => {
            let service = service(&name)?;
            describe::table(service, table(service, &message)?, console)
        }
        Command::Example { service: name, message } => {
            let service = service(&name)?;
            Ok(writeln!(
                console.out(),
                "{}",
                Value::from(example(service, table(service, &message)?))
            )?)
        }
    }
}
