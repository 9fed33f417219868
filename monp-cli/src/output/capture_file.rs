//! The capture that `--pcap` names.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use monp_capture::{Origin, WriteError, Writer};

use crate::console::{Console, Failure, Outcome};

/// A capture that leaves an older file alone until its first frame.
pub(crate) struct CaptureFile<W> {
    path: PathBuf,
    writer: Writer<W>,
}

/// When frames reach the file.
#[derive(Clone, Copy)]
pub(crate) enum Pace {
    /// In large pieces, and the last by [`CaptureFile::flush`].
    Buffered,
    EachFrame,
}

pub(crate) fn is_stdout(path: &Path) -> bool {
    path == Path::new("-")
}

impl CaptureFile<LateFile> {
    /// A file that is whole after every frame, so that a kill cannot leave half a record.
    pub(crate) fn unbuffered(path: &Path) -> Self {
        Self { path: path.into(), writer: Writer::new(LateFile { path: path.into(), file: None }) }
    }
}

impl<'c> CaptureFile<Box<dyn Write + 'c>> {
    /// A file, or standard output for `-`.
    pub(crate) fn new(path: &Path, pace: Pace, console: &'c Console<'_>) -> Self {
        let file = LateFile { path: path.into(), file: None };
        let out: Box<dyn Write + 'c> = match pace {
            _ if is_stdout(path) => Box::new(console),
            Pace::Buffered => Box::new(io::BufWriter::with_capacity(1 << 16, file)),
            Pace::EachFrame => Box::new(file),
        };
        Self::through(path, out)
    }

    /// A capture that `out` takes to `path`. The header and each frame are one write.
    pub(crate) fn through(path: &Path, out: Box<dyn Write + 'c>) -> Self {
        Self { path: path.into(), writer: Writer::new(out) }
    }
}

impl<W: Write> CaptureFile<W> {
    /// Finds out now whether the file can be written. A new one gets its header, so that it is whole.
    pub(crate) fn prepare(&mut self) -> Outcome {
        if is_stdout(&self.path) || !self.path.is_file() {
            return self.flush();
        }
        File::options()
            .append(true)
            .open(&self.path)
            .map(drop)
            .map_err(|error| self.failure(&error))
    }

    /// Adds a frame, or says why the datagram cannot be one.
    pub(crate) fn write(&mut self, origin: &Origin, payload: &[u8]) -> Outcome<Result<(), String>> {
        match self.writer.write(origin, payload) {
            Err(WriteError::Io(error)) => Err(self.failure(&error)),
            outcome => Ok(outcome.map_err(|error| error.to_string())),
        }
    }

    pub(crate) fn flush(&mut self) -> Outcome {
        self.writer.flush().map_err(|error| self.failure(&error))
    }

    fn failure(&self, error: &io::Error) -> Failure {
        Failure::writing(self.path.display(), error)
    }
}

/// A file that is created by the first write.
pub(crate) struct LateFile {
    path: PathBuf,
    file: Option<File>,
}

impl Write for LateFile {
    fn write(&mut self, octets: &[u8]) -> io::Result<usize> {
        match &mut self.file {
            Some(file) => file.write(octets),
            None => self.file.insert(File::create(&self.path)?).write(octets),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
