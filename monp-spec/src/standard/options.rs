//! What the caller asks of a reading of a document.

/// Which of a document's tables to read, and how.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Only the message tables under these clauses, such as `7.3`. If there are none, all of them.
    pub clauses: Vec<String>,
    /// Makes no guess: what would need one is left out, or stays octets.
    pub no_guess: bool,
}
