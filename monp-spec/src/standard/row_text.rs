//! What is kept of a row that cannot be used, so that `diff` can tell whether it has changed.

use super::columns;
use super::ie::{self, Reference};
use super::message_table::Cells;
use super::outline::Outline;
use crate::tables::{CellText, RowText};
use crate::text::{Digest, key, normalised};

pub(super) fn read(cells: &Cells, outline: &Outline) -> RowText {
    let value_name = Reference::parse(&cells.reference).name;
    let iei = columns::iei(&cells.iei).flatten().map(|iei| iei.to_string());
    let presence = columns::presence(&cells.presence).map(|presence| presence.to_string());
    let length = columns::length(&cells.length).map(|length| length.to_string());
    // A table of types changes with every other message too.
    let values =
        if cells.is_type_octet() { Digest::default() } else { ie::listings(cells, outline).all };
    RowText {
        name: cell(&cells.name, Some(key(&cells.name))),
        iei: cell(&cells.iei, iei),
        value_name: cell(value_name, None),
        presence: cell(&cells.presence, presence),
        format: cell(&cells.format, None),
        length: cell(&cells.length, length),
        values,
    }
}

/// `meaning` is what its column makes of the text, if that can be used.
fn cell(text: &str, meaning: Option<String>) -> CellText {
    CellText { written: text.into(), normal: meaning.unwrap_or_else(|| normalised(text)) }
}
