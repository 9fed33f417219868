use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;

use monp_capture::{Options, Packet, Problem, Reader, Severity};

use crate::console::{Console, Failure, Outcome, Status};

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
        if path == Path::new("-") {
            if console.stdin_is_terminal {
                console.say("reading standard input; end with Ctrl-D");
            }
            return Ok(Self {
                name: "standard input".into(),
                size: 0,
                input: console.take_stdin(),
                console,
            });
        }
        let file = File::open(path).map_err(|error| Failure::reading(path.display(), &error))?;
        let size = file.metadata().map_or(0, |file| file.len());
        Ok(Self { name: path.display().to_string(), size, input: Box::new(file), console })
    }

    pub(crate) fn packets(self, options: Options) -> Packets<'c, 's> {
        Packets {
            name: self.name.clone(),
            console: self.console,
            reader: Reader::with_options(self, options),
        }
    }
}

/// Shows the results so far before each read, which may wait on a live pipe, and counts the progress.
impl Read for Source<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.console.out().flush()?;
        self.input.read(buffer).inspect(|&count| self.console.advance_progress(count as u64))
    }
}

/// The datagrams of an input. Its problems go to standard error as they come.
pub(crate) struct Packets<'c, 's> {
    pub(crate) name: String,
    pub(crate) reader: Reader<'c>,
    console: &'c Console<'s>,
}

impl Packets<'_, '_> {
    pub(crate) fn next(&mut self) -> Outcome<Option<Packet>> {
        for finding in &mut self.reader {
            match finding {
                Ok(packet) => return Ok(Some(packet)),
                Err(Problem { io: Some(error), .. }) if error.kind() == ErrorKind::BrokenPipe => {
                    return Err(Failure::ClosedPipe);
                }
                Err(problem) => {
                    let joint = if problem.frame.or(problem.line).is_some() { "," } else { ":" };
                    self.console
                        .complain(status(&problem), format_args!("{}{joint} {problem}", self.name));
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
