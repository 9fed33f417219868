//! Opens an input, as a stream or to be read in any order.

use std::fs::File;
use std::io::{self, BufReader, Cursor, Read, Seek, Write};
use std::path::Path;

use crate::console::{Console, Failure, Outcome};
use crate::limits;

/// A file or standard input.
pub(crate) struct Source<'c, 's> {
    pub(crate) name: String,
    /// The octets of a file; 0 for a pipe.
    pub(crate) size: u64,
    /// It is a pipe or a device, and so may never end.
    is_live: bool,
    input: Box<dyn Read + 's>,
    pub(crate) console: &'c Console<'s>,
}

impl<'c, 's> Source<'c, 's> {
    pub(crate) fn open(path: &Path, console: &'c Console<'s>) -> Outcome<Self> {
        Self::try_open(path, console).map_err(|error| Failure::reading(path.display(), &error))
    }

    pub(crate) fn try_open(path: &Path, console: &'c Console<'s>) -> io::Result<Self> {
        let name = name_of(path);
        if is_stdin(path) {
            if console.stdin_is_terminal {
                console.say("reading standard input; end with Ctrl-D");
            }
            let is_live = !console.files.is_input_a_file;
            return Ok(Self { name, size: 0, is_live, input: console.take_stdin(), console });
        }
        let file = File::open(path)?;
        let size = file.metadata().map_or(0, |file| file.len());
        Ok(Self { name, size, is_live: !path.is_file(), input: Box::new(file), console })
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
}

pub(crate) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub(super) fn name_of(path: &Path) -> String {
    if is_stdin(path) { "standard input".into() } else { path.display().to_string() }
}

/// Shows the results so far before each read, which may wait on a live pipe, and counts the progress.
impl Read for Source<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.console.out().flush()?;
        if self.is_live {
            self.console.check_reader()?;
        }
        self.input.read(buffer).inspect(|&count| self.console.advance_progress(count as u64))
    }
}

pub(crate) trait ReadSeek: Read + Seek {}

impl<T: Read + Seek> ReadSeek for T {}

/// An input that can be read in any order, as a zip must be.
pub(crate) struct Seekable {
    pub(crate) name: String,
    pub(crate) content: Box<dyn ReadSeek>,
}

impl Seekable {
    /// A file is read where it lies. Standard input and other pipes are copied to memory.
    pub(crate) fn open(path: &Path, console: &Console<'_>) -> Outcome<Self> {
        if !is_stdin(path) && path.is_file() {
            let name = path.display().to_string();
            let file = File::open(path).map_err(|error| Failure::reading(&name, &error))?;
            return Ok(Self { name, content: Box::new(BufReader::new(file)) });
        }
        let source = Source::open(path, console)?;
        let name = source.name.clone();
        let mut octets = Vec::new();
        source
            .take(limits::PIPED_DOCUMENT as u64 + 1)
            .read_to_end(&mut octets)
            .map_err(|error| Failure::reading(&name, &error))?;
        if octets.len() > limits::PIPED_DOCUMENT {
            let limit = limits::mebibytes(limits::PIPED_DOCUMENT);
            return Err(Failure::Input(format!(
                "{name}: this is over {limit} for a pipe; save it, and give the file's name"
            )));
        }
        Ok(Self { name, content: Box::new(Cursor::new(octets)) })
    }
}
