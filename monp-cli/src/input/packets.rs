//! Datagrams from captures, dumps and logs.

use std::fmt::{self, Display, Formatter};
use std::fs;
use std::io::ErrorKind;
use std::path::PathBuf;

use monp_capture::__private::{Opened, Series};
use monp_capture::{Options, Origin, Packet, Problem, Reader, Severity};
use monp_core::Octets;

use super::in_file;
use super::source::{Source, is_stdin, name_of};
use crate::console::{Console, Failure, Outcome, Progress, Status};

/// The datagrams of one input or several. Their problems go to standard error as they come.
pub(crate) struct Packets<'c, 's> {
    pub(crate) names: FileNames,
    inputs: Inputs<'c>,
    console: &'c Console<'s>,
}

enum Inputs<'c> {
    One(Box<Reader<'c>>),
    Several(Box<Series<'c>>),
}

impl<'c, 's> Packets<'c, 's> {
    pub(crate) fn of(source: Source<'c, 's>, options: Options) -> Self {
        Self {
            names: FileNames(vec![source.name.clone()]),
            console: source.console,
            inputs: Inputs::One(Box::new(Reader::with_options(source, options))),
        }
    }

    /// Reads the files as one capture, and shows the progress until the guard is dropped.
    pub(crate) fn of_files(
        paths: &'c [PathBuf],
        options: Options,
        console: &'c Console<'s>,
    ) -> Outcome<(Self, Progress)> {
        if let [path] = paths {
            let source = Source::open(path, console)?;
            let progress = console.show(Progress::of_input(source.size));
            return Ok((Self::of(source, options), progress));
        }
        // A missing file is a gap that would be blamed on the radios, so nothing is read.
        let mut size = 0;
        for path in paths.iter().filter(|path| !is_stdin(path)) {
            let file = fs::metadata(path).map_err(|error| Failure::reading(path.display(), &error));
            size += file?.len();
        }
        let open = move |file: usize| {
            let path = &paths[file];
            let input = Box::new(Source::try_open(path, console)?);
            Ok(Opened { input, can_reopen: !is_stdin(path) && path.is_file() })
        };
        let packets = Self {
            names: FileNames(paths.iter().map(|path| name_of(path)).collect()),
            inputs: Inputs::Several(Box::new(Series::new(paths.len(), open, options))),
            console,
        };
        Ok((packets, console.show(Progress::of_input(size))))
    }

    /// Whether any input that was read is a pcap or pcapng file.
    pub(crate) fn has_capture(&mut self) -> bool {
        match &mut self.inputs {
            Inputs::One(reader) => reader.is_capture(),
            Inputs::Several(series) => series.has_capture(),
        }
    }

    /// The name of one of several files, or else of the whole input.
    pub(crate) fn name(&self, file: Option<usize>) -> String {
        self.names.get(file).map_or_else(|| self.names.to_string(), String::from)
    }

    fn next_finding(&mut self) -> Option<Result<Packet, Problem>> {
        match &mut self.inputs {
            Inputs::One(reader) => reader.next(),
            Inputs::Several(series) => series.next(),
        }
    }

    pub(crate) fn next(&mut self) -> Outcome<Option<Packet>> {
        while let Some(finding) = self.next_finding() {
            match finding {
                Ok(packet) => return Ok(Some(packet)),
                Err(Problem { io: Some(error), .. }) if error.kind() == ErrorKind::BrokenPipe => {
                    return Err(Failure::writing("the output", &error));
                }
                Err(problem) => {
                    let has_place = problem.frame.or(problem.line).is_some();
                    let complaint = in_file(&self.name(problem.file), &problem, has_place);
                    self.console.complain(status(&problem), complaint);
                }
            }
        }
        Ok(None)
    }
}

pub(crate) fn status(problem: &Problem) -> Status {
    match problem.severity {
        Severity::Note => Status::Good,
        Severity::Loss => Status::BadMessage,
        Severity::Unreadable => Status::Unreadable,
    }
}

/// What the inputs of one capture are called. `Display` names all of them together.
#[derive(Clone, Default)]
pub(crate) struct FileNames(pub(crate) Vec<String>);

impl FileNames {
    /// The name of one of several files. It is not escaped.
    pub(crate) fn get(&self, file: Option<usize>) -> Option<&str> {
        self.0.get(file?).map(String::as_str)
    }

    /// Where a datagram is, such as `frame 3` or `frame 3 of b.pcap`. It is safe to print.
    pub(crate) fn place(&self, origin: &Origin) -> String {
        let place = match (origin.frame, origin.line) {
            (Some(frame), _) => format!("frame {frame}"),
            (None, Some(line)) => format!("line {line}"),
            (None, None) => "the message".into(),
        };
        match self.get(origin.file) {
            Some(name) => format!("{place} of {}", Octets::borrowed(name.as_bytes())),
            None => place,
        }
    }
}

impl Display for FileNames {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.0[..] {
            [name] => f.write_str(name),
            names => write!(f, "the {} files", names.len()),
        }
    }
}
