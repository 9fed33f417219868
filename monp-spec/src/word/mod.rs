//! A Word file as a stream of paragraphs and tables.

mod archive;
mod block;
mod body;
mod element;
mod markup;
mod other_formats;
mod package;
mod styles;
mod symbols;
mod xml;

use std::io::{Cursor, Read, Seek};

pub(crate) use block::{Block, Cell};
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
