//! An input that can be read in any order, as a zip must be.

use std::fs::File;
use std::io::{BufReader, Cursor, Read, Seek};
use std::path::Path;

use crate::console::{Console, Failure, Outcome};
use crate::input::{Source, is_stdin};
use crate::limits;

pub(crate) trait ReadSeek: Read + Seek {}

impl<T: Read + Seek> ReadSeek for T {}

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
