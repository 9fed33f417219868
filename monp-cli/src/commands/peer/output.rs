//! Standard output, standard error and the capture, none of which makes the radio wait.

use std::fmt::Display;
use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use monp_call::net::Waker;

use super::prompt::Screen;
use super::spool::Spool;
use super::streams;
use crate::console::{Console, Failure, Outcome, Status, safe_line};
use crate::limits;
use crate::output::capture_file::{CaptureFile, Pace, is_stdout};

/// How long the readers have to take the rest, after a signal to end.
const GRACE: Duration = Duration::from_secs(2);

/// How often the wait for a reader looks for that signal.
const GLANCE: Duration = Duration::from_millis(50);

pub(super) struct Output<'c, 's> {
    console: &'c Console<'s>,
    waker: Waker,
    out: Spool,
    /// The same as `out` if both go to one place, so that their lines keep their order.
    err: Spool,
    streams: Vec<Stream>,
}

struct Stream {
    name: String,
    spool: Spool,
    is_gap_told: bool,
}

impl<'c, 's> Output<'c, 's> {
    /// With a `screen`, standard output is printed above the prompt.
    pub(super) fn start(
        console: &'c Console<'s>,
        screen: Option<Screen>,
        waker: Waker,
    ) -> Outcome<Self> {
        let mut stdout = streams::output()?;
        let out = Spool::start(waker.clone(), move |record| match &screen {
            Some(screen) => {
                // If the terminal is gone, the editor's thread ends the session.
                let _ = screen.print(record, &mut stdout);
                Ok(())
            }
            None => stdout.write_all(record).and_then(|()| stdout.flush()),
        });
        let mut output =
            Self { console, waker, out: out.clone(), err: out.clone(), streams: Vec::new() };
        output.watch("the output", out);
        if !streams::are_one_place() {
            let mut stderr = streams::error()?;
            output.err = Spool::start(output.waker.clone(), move |line| {
                // A radio needs no one to read its complaints.
                let _ = stderr.write_all(line);
                Ok(())
            });
            output.watch("standard error", output.err.clone());
        }
        Ok(output)
    }

    /// A file is written at once, so that it has every frame after a kill. A pipe gets a queue.
    pub(super) fn capture(&mut self, path: &Path) -> Outcome<CaptureFile<Box<dyn Write + 'c>>> {
        let is_pipe = path.metadata().is_ok_and(|found| !found.is_file() && !found.is_dir());
        let mut capture = if is_stdout(path) {
            CaptureFile::through(path, Box::new(self.out.clone()))
        } else if is_pipe {
            // Even opening a pipe waits for its reader.
            let pipe_path = path.to_owned();
            let mut pipe: Option<File> = None;
            let spool = Spool::start(self.waker.clone(), move |frame| match &mut pipe {
                Some(pipe) => pipe.write_all(frame),
                None => pipe.insert(File::create(&pipe_path)?).write_all(frame),
            });
            self.watch(path.display(), spool.clone());
            CaptureFile::through(path, Box::new(spool))
        } else {
            CaptureFile::new(path, Pace::EachFrame, self.console)
        };
        capture.flush()?;
        Ok(capture)
    }

    fn watch(&mut self, name: impl Display, spool: Spool) {
        self.streams.push(Stream { name: name.to_string(), spool, is_gap_told: false });
    }

    pub(super) fn print(&self, lines: &[u8]) {
        self.out.push(lines);
    }

    /// Writes a line to standard error.
    pub(super) fn say(&self, line: impl Display) {
        self.err.push(safe_line(line).as_bytes());
    }

    /// Says that something was lost, which makes the exit status 1.
    pub(super) fn report_loss(&self, what: impl Display) {
        self.console.raise(Status::BadMessage);
        self.err.push_notice(safe_line(format_args!("monp: {what}")).as_bytes());
    }

    /// Reports the records that were dropped, and fails if a write has failed.
    pub(super) fn check(&mut self) -> Outcome {
        let mut losses = Vec::new();
        let mut outcome = Ok(());
        for Stream { name, spool, is_gap_told } in &mut self.streams {
            let dropped = spool.take_dropped();
            if dropped > 0 {
                *is_gap_told = false;
                losses.push(format!("{dropped} records were dropped: {name} was read too slowly"));
            } else if spool.is_full() && !*is_gap_told {
                *is_gap_told = true;
                let limit = limits::mebibytes(limits::WAITING);
                losses.push(format!(
                    "{name} is read too slowly: {limit} is waiting, so records are being dropped"
                ));
            }
            if let Some(error) = spool.take_failure() {
                outcome = outcome.and(Err(Failure::writing(&name, &error)));
            }
        }
        losses.iter().for_each(|loss| self.report_loss(loss));
        outcome
    }

    /// Waits until the readers have everything, but not for long once `is_hurried`.
    pub(super) fn finish(mut self, is_hurried: impl Fn() -> bool) -> Outcome {
        self.drain(GRACE, &is_hurried);
        let outcome = self.check();
        // The check may have had losses to report.
        self.drain(GRACE / 4, &is_hurried);
        outcome
    }

    fn drain(&self, grace: Duration, is_hurried: &impl Fn() -> bool) {
        let mut hurried_since = None;
        for Stream { spool, .. } in &self.streams {
            while !spool.is_empty_within(GLANCE) {
                if is_hurried() && hurried_since.get_or_insert_with(Instant::now).elapsed() >= grace
                {
                    spool.abandon();
                    break;
                }
            }
        }
    }
}
