//! The `monp` command. Its interface is the command line; this library is not API.
//!
//! It names no single message: it works from the table metadata and serde.

mod abbreviation;
mod args;
mod capture;
mod catalogue;
mod commands;
mod console;
mod example;
mod flow;
mod input;
mod json;
mod limits;
mod origin;
mod output;
mod reading;
mod wireshark;

use std::process::ExitCode;

use clap::Parser;

use crate::args::Args;
use crate::console::Console;

/// Runs the command on the process's own arguments and streams.
#[doc(hidden)]
pub fn main() -> ExitCode {
    let console = Console::standard();
    let outcome = commands::run(&Args::parse().command, &console);
    console.finish(outcome).into()
}

/// A command line that runs in this process, for tests and fuzz targets.
#[doc(hidden)]
#[derive(Debug)]
pub struct Invocation(Result<Args, String>);

impl Invocation {
    pub fn new(args: &[&str]) -> Self {
        Self(Args::try_parse_from(["monp"].iter().chain(args)).map_err(|error| error.to_string()))
    }

    /// Gives the exit status, standard output and standard error.
    pub fn run(&self, stdin: &[u8]) -> (u8, Vec<u8>, String) {
        let args = match &self.0 {
            Ok(args) => args,
            Err(usage) => return (2, Vec::new(), usage.clone()),
        };
        let (mut out, mut err) = (Vec::new(), Vec::new());
        let console = Console::new(Box::new(stdin), Box::new(&mut out), Box::new(&mut err));
        let outcome = commands::run(&args.command, &console);
        let status = console.finish(outcome);
        (status, out, String::from_utf8_lossy(&err).into_owned())
    }
}

/// A table as the Wireshark plugin holds it, so that tests can try one that no service has.
#[doc(hidden)]
pub fn lua_table(table: &monp_core::table::Table) -> String {
    wireshark::message(table)
}
