use clap::Parser;

use crate::args::Args;
use crate::console::Console;
use crate::tool::Tool;

/// A command line that runs in this process, for tests and fuzz targets.
#[derive(Debug)]
pub struct Invocation(Result<Args, String>);

impl Invocation {
    /// Takes the arguments after `monp`.
    pub fn new(args: &[&str]) -> Self {
        Self(Args::try_parse_from(["monp"].iter().chain(args)).map_err(|error| error.to_string()))
    }

    /// Gives the exit status, standard output and standard error.
    pub fn run(&self, stdin: &[u8]) -> (u8, Vec<u8>, String) {
        self.run_with(&Tool::new(), stdin)
    }

    /// As [`run`](Self::run), with the sets of another tool.
    pub fn run_with(&self, tool: &Tool, stdin: &[u8]) -> (u8, Vec<u8>, String) {
        let args = match &self.0 {
            Ok(args) => args,
            Err(usage) => return (2, Vec::new(), usage.clone()),
        };
        let mut out = Vec::new();
        let mut err = Vec::new();
        let console = Console::new(Box::new(stdin), Box::new(&mut out), Box::new(&mut err));
        let status = tool.run_on(args, console);
        (status, out, String::from_utf8_lossy(&err).into_owned())
    }
}
