//! Bounds the memory of all that is kept of a document.

use crate::limits;
use crate::read_error::ReadError;
use crate::tables::{Layout, Row};

/// About what it costs to hold a text, beside its octets.
const OVERHEAD: usize = 64;

#[derive(Default)]
pub(super) struct Budget {
    spent: usize,
}

impl Budget {
    pub(super) fn keep(&mut self, text: &str) -> Result<(), ReadError> {
        self.spent += OVERHEAD + text.len();
        limits::KEPT.check(self.spent)
    }

    /// Each row has a copy of its type's name and values.
    pub(super) fn keep_value_of(&mut self, row: &Row) -> Result<(), ReadError> {
        self.keep(&row.value.name)?;
        let named = match &row.value.layout {
            Layout::Values(values) | Layout::LedBy { values, .. } => &values.named,
            Layout::Irregular { named, .. } => named,
            _ => return Ok(()),
        };
        named.iter().try_for_each(|value| self.keep(&value.name))
    }
}
