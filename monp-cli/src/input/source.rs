use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read, Write};
use std::path::Path;

use crate::console::{Console, Failure, Outcome};
use crate::limits;

/// A file or standard input.
pub(crate) struct Source<'c> {
    pub(crate) name: String,
    pub(crate) reader: Box<dyn BufRead + 'c>,
}

impl<'c> Source<'c> {
    pub(crate) fn open<'s: 'c>(path: &Path, console: &'c Console<'s>) -> Outcome<Self> {
        let (name, input): (String, Box<dyn Read + 'c>) = if path == Path::new("-") {
            if console.stdin_is_terminal {
                console.say("reading standard input; end with Ctrl-D");
            }
            ("standard input".into(), console.take_stdin())
        } else {
            let file =
                File::open(path).map_err(|error| Failure::reading(path.display(), &error))?;
            (path.display().to_string(), Box::new(file))
        };
        Ok(Self {
            name,
            reader: Box::new(BufReader::with_capacity(1 << 16, Watched { input, console })),
        })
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

/// Shows the results so far before each read, which may wait on a live pipe.
struct Watched<'c, 's> {
    input: Box<dyn Read + 'c>,
    console: &'c Console<'s>,
}

impl Read for Watched<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.console.out().flush()?;
        self.input.read(buffer)
    }
}
