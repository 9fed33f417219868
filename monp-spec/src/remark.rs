//! What a reading of a document has to say about it.

use std::fmt::{self, Display, Formatter};

/// A cell of a document that could not be used, or a guess that was made about one. `Display` gives one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remark {
    /// The clause of the table. It is empty for a block of a snapshot.
    pub clause: String,
    /// Whether the tables rest on a guess here. Otherwise they lack a row or a message.
    pub is_guess: bool,
    /// What was found and what became of it, safe to print.
    pub text: String,
}

impl Display for Remark {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let guess = if self.is_guess { "guess: " } else { "" };
        if !self.clause.is_empty() {
            write!(f, "clause {}: ", self.clause)?;
        }
        write!(f, "{guess}{}", self.text)
    }
}
