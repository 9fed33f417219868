//! A Word file as a stream of paragraphs and tables.

mod block;

use std::io::{Read, Seek};

pub(crate) use block::{Block, Cell};

use crate::error::ReadError;

/// Gives each block of the document's body to `each`, in order, until that fails.
pub(crate) fn read(
    _document: impl Read + Seek,
    _each: &mut dyn FnMut(Block) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    Err(ReadError("Word files cannot be read yet".into()))
}
