use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Write};
use std::path::Path;

use flate2::bufread::MultiGzDecoder;

use crate::console::{Console, Failure, Outcome};
use crate::limits;

const BUFFER: usize = 1 << 16;

/// A file or standard input.
pub(crate) struct Source<'c> {
    pub(crate) name: String,
    /// The octets of a file; 0 for a pipe.
    pub(crate) size: u64,
    pub(crate) reader: Box<dyn BufRead + 'c>,
}

impl<'c> Source<'c> {
    pub(crate) fn open<'s: 'c>(path: &Path, console: &'c Console<'s>) -> Outcome<Self> {
        let (name, size, input): (String, u64, Box<dyn Read + 'c>) = if path == Path::new("-") {
            if console.stdin_is_terminal {
                console.say("reading standard input; end with Ctrl-D");
            }
            ("standard input".into(), 0, console.take_stdin())
        } else {
            let file =
                File::open(path).map_err(|error| Failure::reading(path.display(), &error))?;
            (
                path.display().to_string(),
                file.metadata().map_or(0, |file| file.len()),
                Box::new(file),
            )
        };
        Ok(Self {
            name,
            size,
            reader: Box::new(BufReader::with_capacity(BUFFER, Watched { input, console })),
        })
    }

    /// The same input, decompressed if it is gzip.
    pub(crate) fn unzipped(mut self) -> Outcome<Self> {
        if self.peek(2)? == [0x1f, 0x8b] {
            self.reader =
                Box::new(BufReader::with_capacity(BUFFER, MultiGzDecoder::new(self.reader)));
        }
        Ok(self)
    }

    /// The first `count` octets, or all if there are fewer. They stay unread.
    pub(crate) fn peek(&mut self, count: u64) -> Outcome<Vec<u8>> {
        let start = self.read_up_to(count)?;
        let rest = std::mem::replace(&mut self.reader, Box::new(io::empty()));
        self.reader = Box::new(Cursor::new(start.clone()).chain(rest));
        Ok(start)
    }

    /// The whole input as one binary message.
    pub(crate) fn into_message(mut self) -> Outcome<Vec<u8>> {
        let octets = self.read_up_to(limits::MESSAGE as u64 + 1)?;
        if octets.len() > limits::MESSAGE {
            return Err(
                self.refuse(&format!("the message is over {}", limits::mebibytes(limits::MESSAGE)))
            );
        }
        Ok(octets)
    }

    pub(crate) fn refuse(&self, why: &str) -> Failure {
        Failure::Input(format!("{}: {why}", self.name))
    }

    fn read_up_to(&mut self, count: u64) -> Outcome<Vec<u8>> {
        let mut octets = Vec::new();
        match self.reader.by_ref().take(count).read_to_end(&mut octets) {
            Ok(_) => Ok(octets),
            Err(error) => Err(Failure::reading(&self.name, &error)),
        }
    }
}

/// Shows the results so far before each read, which may wait on a live pipe, and counts the progress.
struct Watched<'c, 's> {
    input: Box<dyn Read + 'c>,
    console: &'c Console<'s>,
}

impl Read for Watched<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.console.out().flush()?;
        self.input.read(buffer).inspect(|&count| self.console.advance_progress(count))
    }
}
