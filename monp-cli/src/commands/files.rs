//! What each command reads and writes, so that no output destroys an input or another output.

use std::path::Path;

use super::test;
use crate::args::Command;
use crate::catalogue::Catalogue;
use crate::console::identity::{Identity, StandardFiles, is_descriptor};
use crate::console::{Console, Failure, Outcome};
use crate::input::is_stdin;
use crate::output::capture_file::is_stdout;

pub(super) struct Files<'c> {
    standard: &'c StandardFiles,
    inputs: Vec<File>,
    outputs: Vec<File>,
}

struct File {
    name: String,
    identity: Identity,
    role: Role,
    /// It was named as `/dev/stdout` or the like.
    is_descriptor: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Input,
    Results,
    Complaints,
    Capture,
    Report,
}

impl<'c> Files<'c> {
    /// Without a catalogue, no word is taken for a service.
    pub(super) fn of(
        command: &Command,
        catalogue: Option<&Catalogue>,
        console: &'c Console<'_>,
    ) -> Self {
        let mut files = Self { standard: &console.files, inputs: Vec::new(), outputs: Vec::new() };
        let mut prints = true;
        match command {
            Command::Decode(args) if args.inputs.is_empty() => files.read(["-"]),
            Command::Decode(args) => files.read(&args.inputs),
            Command::Encode(args) => {
                files.read([&args.file]);
                files.capture(args.pcap.as_deref());
                prints = args.pcap.as_deref().is_none_or(is_stdout);
            }
            Command::Send(args) => {
                files.read(&args.inputs);
                prints = false;
            }
            Command::Listen(args) => files.capture(args.pcap.as_deref()),
            Command::Flow(args) => files.read(&args.files),
            Command::Simulate(args) => {
                files.read([&args.file]);
                files.capture(args.pcap.as_deref());
            }
            Command::Peer(args) => {
                files.read([&args.file, Path::new("-")]);
                files.capture(args.pcap.as_deref());
            }
            Command::Test(args) => {
                files.read(args.files.iter().chain(&args.team));
                files.read(["-"]);
                files.write(args.junit.as_deref(), Role::Report);
                files.write(args.pcap.as_deref(), Role::Capture);
                for name in test::names(args) {
                    files.write(test::capture_path(args, &name).as_deref(), Role::Capture);
                }
            }
            Command::Check(args) => files.read(args.files.iter().chain(&args.team)),
            Command::Import(args) => files.read([&args.document]),
            Command::Diff(args) => {
                let is_service = |word: &Path| {
                    catalogue.is_some_and(|catalogue| catalogue.comparable(word).is_some())
                };
                files.read([&args.old, &args.new].into_iter().filter(|word| !is_service(word)));
            }
            Command::Describe(_)
            | Command::Example { .. }
            | Command::Wireshark
            | Command::Completions { .. } => {}
        }
        let StandardFiles { output, error, .. } = &console.files;
        if prints {
            files.outputs.extend(File::stream("standard output", output, Role::Results));
        }
        files.outputs.extend(File::stream("standard error", error, Role::Complaints));
        files
    }

    fn read(&mut self, paths: impl IntoIterator<Item: AsRef<Path>>) {
        for path in paths {
            self.inputs.extend(match path.as_ref() {
                path if is_stdin(path) => {
                    File::stream("standard input", &self.standard.input, Role::Input)
                }
                path => File::named(path, Role::Input),
            });
        }
    }

    fn capture(&mut self, path: Option<&Path>) {
        self.write(path.filter(|path| !is_stdout(path)), Role::Capture);
    }

    fn write(&mut self, path: Option<&Path>, role: Role) {
        self.outputs.extend(path.and_then(|path| File::named(path, role)));
    }

    pub(super) fn check(&self) -> Outcome {
        let Some((output, other)) = self.clashes().next() else { return Ok(()) };
        let what = if other.role == Role::Input { "the input" } else { "another output" };
        Err(Failure::Input(format!(
            "{} is {what} too ({}); choose another name",
            output.name, other.name
        )))
    }

    /// Whether the JUnit report's file is used for nothing else.
    pub(super) fn is_report_apart(&self) -> bool {
        self.clashes().all(|(output, other)| ![output.role, other.role].contains(&Role::Report))
    }

    fn clashes(&self) -> impl Iterator<Item = (&File, &File)> {
        self.outputs.iter().enumerate().flat_map(|(index, output)| {
            let others = self.inputs.iter().chain(&self.outputs[index + 1..]);
            others.filter(|other| output.clashes_with(other)).map(move |other| (output, other))
        })
    }
}

impl File {
    fn named(path: &Path, role: Role) -> Option<Self> {
        let identity = Identity::of_path(path)?;
        let name = path.display().to_string();
        Some(Self { name, identity, role, is_descriptor: is_descriptor(path) })
    }

    fn stream(name: &str, identity: &Option<Identity>, role: Role) -> Option<Self> {
        Some(Self { name: name.into(), identity: identity.clone()?, role, is_descriptor: true })
    }

    /// The standard streams come last among the outputs, so `other` is one if `self` is.
    fn clashes_with(&self, other: &Self) -> bool {
        let may_share = match (self.role, other.role) {
            // A refusal would itself be written there.
            (Role::Complaints, _) => true,
            // As by `2>&1`, or by `--junit /dev/stdout`, whose report follows the results.
            (_, Role::Complaints) | (Role::Report, Role::Results) => self.is_descriptor,
            _ => false,
        };
        self.identity == other.identity && !may_share
    }
}
