use std::process::ExitCode;

use clap::Parser;
use monp_core::{Codec, Encode, InSet, MessageSet, SetSerde};
use monp_lab::Dialect;
use monp_lab::ns3::{self, Ns3Message};
use monp_net::Service::{Mcdata, Mcptt, Mcvideo};
use monp_net::{mcdata, mcptt, mcvideo};

use crate::args::Args;
use crate::catalogue::{Catalogue, DialectSet, ServiceSet};
use crate::commands;
use crate::console::{Console, Failure};

/// The whole `monp` command, and the sets of messages that it knows.
#[derive(Clone, Debug)]
pub struct Tool {
    services: Vec<ServiceSet>,
    dialects: Vec<DialectSet>,
}

impl Tool {
    /// The command with the three services, and the dialect `ns3`.
    pub fn new() -> Self {
        Self { services: Vec::new(), dialects: Vec::new() }
            .with::<mcptt::Latest<'_>>(Mcptt.name())
            .with::<mcvideo::Latest<'_>>(Mcvideo.name())
            .with::<mcdata::Latest<'_>>(Mcdata.name())
            .with_dialect::<Ns3Message<'_>>(Mcptt.name(), ns3::DIALECT)
    }

    /// Adds a set as the service with this name in JSON and on the command line.
    ///
    /// For `mcptt`, `mcvideo` or `mcdata`, the set must include that service's, and takes its place.
    /// Any other name is a new service, which needs type octets or a carrier of its own.
    /// Each struct needs `#[message(serde)]`.
    #[must_use]
    pub fn with<S>(mut self, service: &'static str) -> Self
    where
        S: MessageSet + Codec + SetSerde + Encode,
        for<'b> S::Borrowing<'b>: InSet<S> + SetSerde,
    {
        self.services.push(ServiceSet::of::<S>(service));
        self
    }

    /// Adds a dialect, in which this set stands for the service. Call it once for each service that differs.
    ///
    /// The set is as for [`with`](Self::with), but it counts only when the dialect is asked for.
    #[must_use]
    pub fn with_dialect<S>(mut self, service: &'static str, dialect: Dialect) -> Self
    where
        S: MessageSet + Codec + SetSerde + Encode,
        for<'b> S::Borrowing<'b>: InSet<S> + SetSerde,
    {
        self.dialects.push(DialectSet { dialect, service: ServiceSet::of::<S>(service) });
        self
    }

    /// Runs the command on the process's own arguments and streams.
    ///
    /// Sets that cannot be told apart on the wire or in JSON are reported, with exit status 2.
    pub fn run(self) -> ExitCode {
        self.run_on(&Args::parse(), Console::standard()).into()
    }

    pub(crate) fn run_on(&self, args: &Args, console: Console<'_>) -> u8 {
        let catalogue = Catalogue::new(&self.services, &self.dialects)
            .and_then(|standard| standard.in_dialect(args.dialect.as_deref()))
            .map_err(Failure::Input);
        let outcome = commands::run(&args.command, catalogue, &console);
        console.finish(outcome)
    }
}

impl Default for Tool {
    fn default() -> Self {
        Self::new()
    }
}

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
