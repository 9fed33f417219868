//! The standard streams and the exit status.

pub(crate) mod identity;
mod progress;

use std::cell::{Cell, RefCell, RefMut};
use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Read, Write};

use anstream::{AutoStream, ColorChoice};
use indicatif::ProgressBar;
use monp_core::Octets;

use identity::StandardFiles;
pub(crate) use progress::Progress;

/// The exit status. The worst that happened wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Good = 0,
    BadMessage = 1,
    Unreadable = 2,
}

/// What ends the work on an input, or on the whole command.
#[derive(Debug)]
pub(crate) enum Failure {
    /// The work stopped because nobody is reading an output any more.
    ClosedPipe(String),
    /// The results cannot be written.
    Output(String),
    /// Wrong usage, or input that cannot be read.
    Input(String),
}

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub(crate) fn reading(name: impl Display, error: &io::Error) -> Self {
        match error.kind() {
            // A read first shows the results so far.
            ErrorKind::BrokenPipe => Self::writing("the output", error),
            _ => Self::Input(format!("{name}: {error}")),
        }
    }

    pub(crate) fn writing(name: impl Display, error: &io::Error) -> Self {
        let why = format!("cannot write {name}: {error}");
        if error.kind() == ErrorKind::BrokenPipe {
            Self::ClosedPipe(why)
        } else {
            Self::Output(why)
        }
    }

    pub(crate) fn why(&self) -> &str {
        let (Self::ClosedPipe(why) | Self::Output(why) | Self::Input(why)) = self;
        why
    }
}

/// A bare `?` is for writes to standard output; reads name their input with [`Failure::reading`].
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::writing("the output", &error)
    }
}

/// Standard output. Once its reader has gone it drops what it is given, so that the command still
/// reaches its verdict and finishes its files.
pub(crate) struct Results<'s> {
    out: Box<dyn Write + 's>,
    is_unread: bool,
}

impl Results<'_> {
    fn unless_unread<T>(
        &mut self,
        dropped: T,
        write: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> io::Result<T> {
        if !self.is_unread {
            match write(&mut self.out) {
                Err(error) if error.kind() == ErrorKind::BrokenPipe => self.is_unread = true,
                outcome => return outcome,
            }
        }
        Ok(dropped)
    }
}

impl Write for Results<'_> {
    fn write(&mut self, octets: &[u8]) -> io::Result<usize> {
        self.unless_unread(octets.len(), |out| out.write(octets))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.unless_unread((), |out| out.flush())
    }
}

pub(crate) struct Console<'s> {
    stdin: RefCell<Box<dyn Read + 's>>,
    out: RefCell<BufWriter<Results<'s>>>,
    err: RefCell<Box<dyn Write + 's>>,
    status: Cell<Status>,
    progress: RefCell<ProgressBar>,
    pub(crate) files: StandardFiles,
    pub(crate) colour: bool,
    pub(crate) stdin_is_terminal: bool,
    pub(crate) stdout_is_terminal: bool,
}

impl<'s> Console<'s> {
    pub(crate) fn new(
        stdin: Box<dyn Read + 's>,
        out: Box<dyn Write + 's>,
        err: Box<dyn Write + 's>,
    ) -> Self {
        Self {
            stdin: stdin.into(),
            out: BufWriter::with_capacity(1 << 16, Results { out, is_unread: false }).into(),
            err: err.into(),
            status: Status::Good.into(),
            progress: ProgressBar::hidden().into(),
            files: StandardFiles::default(),
            colour: false,
            stdin_is_terminal: false,
            stdout_is_terminal: false,
        }
    }

    pub(crate) fn standard() -> Self {
        let stdin = io::stdin();
        let stdout = io::stdout();
        let stdin_is_terminal = stdin.is_terminal();
        let stdout_is_terminal = stdout.is_terminal();
        let colour = stdout_is_terminal && AutoStream::choice(&stdout) != ColorChoice::Never;
        let out: Box<dyn Write> =
            if colour { Box::new(AutoStream::always(stdout)) } else { Box::new(stdout) };
        Self {
            files: StandardFiles::of_this_process(),
            colour,
            stdin_is_terminal,
            stdout_is_terminal,
            ..Self::new(Box::new(stdin), out, Box::new(io::stderr()))
        }
    }

    /// Standard input, which is empty the second time.
    pub(crate) fn take_stdin(&self) -> Box<dyn Read + 's> {
        self.stdin.replace(Box::new(io::empty()))
    }

    pub(crate) fn out(&self) -> RefMut<'_, BufWriter<Results<'s>>> {
        self.out.borrow_mut()
    }

    /// Fails if the reader of standard output has gone. It is for work that may have no other end.
    pub(crate) fn check_reader(&self) -> io::Result<()> {
        if self.out().get_ref().is_unread { Err(ErrorKind::BrokenPipe.into()) } else { Ok(()) }
    }

    /// Writes a line to standard error, after the results so far.
    pub(crate) fn say(&self, line: impl Display) {
        // A failure to write the results shows again at the next result, or at the end.
        let _ = self.out().flush();
        let line = safe_line(line);
        let _ = self.progress.borrow().suspend(|| self.err.borrow_mut().write_all(line.as_bytes()));
    }

    pub(crate) fn complain(&self, status: Status, complaint: impl Display) {
        self.raise(status);
        self.say(format_args!("monp: {complaint}"));
    }

    /// Says something that leaves the exit status alone.
    pub(crate) fn remark(&self, remark: impl Display) {
        self.complain(Status::Good, remark);
    }

    pub(crate) fn raise(&self, status: Status) {
        self.status.set(self.status.get().max(status));
    }

    pub(crate) fn all_is_good(&self) -> bool {
        self.status.get() == Status::Good
    }

    /// Keeps standard error's lines clear of this bar, and has reads move it.
    pub(crate) fn show(&self, progress: Progress) -> Progress {
        self.progress.replace(progress.bar());
        progress
    }

    pub(crate) fn advance_progress(&self, steps: u64) {
        self.progress.borrow().inc(steps);
    }

    pub(crate) fn finish(self, outcome: Outcome) -> u8 {
        if let Err(failure) = outcome.and_then(|()| Ok(self.out().flush()?)) {
            self.complain(Status::Unreadable, failure.why());
        }
        self.status.get() as u8
    }
}

/// One line that cannot steer a terminal, with its end.
pub(crate) fn safe_line(line: impl Display) -> String {
    format!("{}\n", Octets::from(line.to_string()))
}

/// Standard output as a capture, which fails if it is cut short.
impl Write for &Console<'_> {
    fn write(&mut self, octets: &[u8]) -> io::Result<usize> {
        self.check_reader()?;
        self.out().write(octets)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out().flush()?;
        self.check_reader()
    }
}
