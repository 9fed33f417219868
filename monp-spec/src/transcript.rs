//! The text of a document's tables. `diff` compares it after their structure, so that no change goes unseen.

use std::sync::Arc;

/// A message's table beside its rows of IEs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MessageText {
    pub(crate) type_row: RowText,
    /// The headings and the notes.
    pub(crate) other_lines: Vec<Line>,
}

/// A row of a message table. Each cell is tidy, and otherwise as written.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct RowText {
    pub(crate) iei: String,
    pub(crate) name: String,
    pub(crate) reference: String,
    pub(crate) presence: String,
    pub(crate) format: String,
    pub(crate) length: String,
    /// What stands outside those six columns.
    pub(crate) rest: String,
    /// The clause that the reference leads to.
    pub(crate) definition: Option<Arc<Definition>>,
}

/// The clause that defines an IE.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Definition {
    pub(crate) number: String,
    pub(crate) title: String,
    /// Of every table and figure in the clause and below it.
    pub(crate) lines: Vec<Line>,
}

/// A row of any other table, with its cells joined.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Line {
    pub(crate) text: String,
    pub(crate) role: Role,
}

/// What a line was read as.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Value {
        number: u64,
        name: String,
    },
    /// A name beside a placeholder.
    Unassigned {
        name: String,
    },
    /// It says what the values without a name are, as a range does.
    OtherValues,
    /// The headings of a message table.
    Headings,
    Words,
}

impl Line {
    pub(crate) fn words(text: String) -> Self {
        Self { text, role: Role::Words }
    }

    pub(crate) fn number(&self) -> Option<u64> {
        match self.role {
            Role::Value { number, .. } => Some(number),
            _ => None,
        }
    }

    pub(crate) fn name(&self) -> Option<&str> {
        match &self.role {
            Role::Value { name, .. } | Role::Unassigned { name } => Some(name),
            Role::OtherValues | Role::Headings | Role::Words => None,
        }
    }
}
