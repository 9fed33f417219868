//! What the reader of Word files gives.

use super::markup::Markup;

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
