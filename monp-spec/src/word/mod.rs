//! A Word file as a stream of paragraphs and tables.

mod archive;
mod body;
mod element;
mod markup;
mod other_formats;
mod package;
mod styles;
mod symbols;
mod xml;

use std::io::{Cursor, Read, Seek};

pub(crate) use markup::Markup;

use crate::limits;
use crate::read_error::ReadError;
use crate::text::shown;
use archive::Archive;
use styles::Styles;

/// Gives each block of the document's body to `each`, in order, until that fails.
pub(crate) fn read(
    mut document: impl Read + Seek,
    each: &mut dyn FnMut(Block) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let mut archive = Archive::open(&mut document)?;
    if package::is_package(&archive) {
        return read_package(&mut archive, each);
    }
    let name = package::only_document(&archive)?;
    let in_the_zip = |error| ReadError(format!("{} in the zip: {error}", shown(&name)));
    let mut inner = Cursor::new(archive.unpack(&name)?);
    let mut archive = Archive::open(&mut inner).map_err(in_the_zip)?;
    read_package(&mut archive, each).map_err(in_the_zip)
}

fn read_package(
    archive: &mut Archive,
    each: &mut dyn FnMut(Block) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let main_part = package::main_part(archive)?;
    let styles = match package::styles_part(archive, &main_part)? {
        Some(part) => archive.read_xml(&part, limits::SIDE_PART, Styles::read)?,
        None => Styles::default(),
    };
    archive.read_xml(&main_part, limits::MAIN_PART, |xml| body::read(xml, &styles, each))
}

fn damaged(why: impl ToString) -> ReadError {
    ReadError(format!(
        "the file is damaged ({}); download it again, or open it in Word and save it as .docx",
        shown(&why.to_string())
    ))
}

/// A paragraph or a table of a document's body, with tracked changes accepted.
///
/// Text has `\t` for a tab, `\n` for a line break and between the paragraphs of a cell, and `-` for a
/// non-breaking hyphen. What is not plain text stands in brackets, as in `[struck text: 2]`. It is otherwise as typed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Block {
    Paragraph {
        /// The style's ID, such as `Heading3`, or empty.
        style: String,
        text: String,
    },
    /// The text of a heading that a tracked change deletes.
    DeletedHeading(String),
    /// Its rows. A table inside a cell is part of that cell's text.
    Table(Vec<Vec<Cell>>),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cell {
    pub(crate) text: String,
    /// The first column of the table's grid that it covers.
    pub(crate) column: usize,
    /// Whether it is merged with the cell above, which has the text of both.
    pub(crate) continues_above: bool,
    /// The first thing in it that is not plain text.
    pub(crate) markup: Option<Markup>,
}

impl Cell {
    pub(crate) fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }
}
