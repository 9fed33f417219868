//! The one error of this crate.

/// Why an input gives no tables. `Display` says what to do, and is safe to print.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ReadError(pub(crate) String);
