use std::fs::{self, File};
use std::io::{self, BufReader, Cursor, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use monp_capture::__private::{Opened, Series};
use monp_capture::{Options, Packet, Problem, Reader, Severity};

use crate::console::{Console, Failure, Outcome, Progress, Status};
use crate::file_names::FileNames;

/// A file or standard input.
pub(crate) struct Source<'c, 's> {
    pub(crate) name: String,
    /// The octets of a file; 0 for a pipe.
    pub(crate) size: u64,
    input: Box<dyn Read + 's>,
    console: &'c Console<'s>,
}

impl<'c, 's> Source<'c, 's> {
    pub(crate) fn open(path: &Path, console: &'c Console<'s>) -> Outcome<Self> {
        Self::try_open(path, console).map_err(|error| Failure::reading(path.display(), &error))
    }

    fn try_open(path: &Path, console: &'c Console<'s>) -> io::Result<Self> {
        let name = name_of(path);
        if is_stdin(path) {
            if console.stdin_is_terminal {
                console.say("reading standard input; end with Ctrl-D");
            }
            return Ok(Self { name, size: 0, input: console.take_stdin(), console });
        }
        let file = File::open(path)?;
        let size = file.metadata().map_or(0, |file| file.len());
        Ok(Self { name, size, input: Box::new(file), console })
    }

    /// The start of the first line that has something on it. It is still to be read afterwards.
    pub(crate) fn first_line(&mut self) -> io::Result<Vec<u8>> {
        let mut start = Vec::new();
        let mut input = BufReader::new(std::mem::replace(&mut self.input, Box::new(io::empty())));
        for octet in input.by_ref().take(4096).bytes() {
            let octet = octet?;
            start.push(octet);
            // JSON from a live pipe may have no line end.
            if octet == b'{' || (octet == b'\n' && start.iter().any(u8::is_ascii_graphic)) {
                break;
            }
        }
        self.input = Box::new(Cursor::new(start.clone()).chain(input));
        Ok(start)
    }

    pub(crate) fn packets(self, options: Options) -> Packets<'c, 's> {
        Packets {
            names: FileNames(vec![self.name.clone()]),
            console: self.console,
            inputs: Inputs::One(Box::new(Reader::with_options(self, options))),
        }
    }
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

fn name_of(path: &Path) -> String {
    if is_stdin(path) { "standard input".into() } else { path.display().to_string() }
}

/// Shows the results so far before each read, which may wait on a live pipe, and counts the progress.
impl Read for Source<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.console.out().flush()?;
        self.input.read(buffer).inspect(|&count| self.console.advance_progress(count as u64))
    }
}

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
    /// Reads the files as one capture, and shows the progress until the guard is dropped.
    pub(crate) fn of_files(
        paths: &'c [PathBuf],
        options: Options,
        console: &'c Console<'s>,
    ) -> Outcome<(Self, Progress)> {
        if let [path] = paths {
            let source = Source::open(path, console)?;
            let progress = console.show_progress(source.size);
            return Ok((source.packets(options), progress));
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
        Ok((packets, console.show_progress(size)))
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
                    return Err(Failure::ClosedPipe);
                }
                Err(problem) => {
                    let joint = if problem.frame.or(problem.line).is_some() { "," } else { ":" };
                    let name = self.name(problem.file);
                    self.console
                        .complain(status(&problem), format_args!("{name}{joint} {problem}"));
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
