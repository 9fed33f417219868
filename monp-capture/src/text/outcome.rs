//! What reading some lines gave, with the line to name for it.

/// A message or a frame.
pub(super) struct Found {
    /// Where it starts.
    pub(super) line: u64,
    pub(super) octets: Vec<u8>,
}

/// Why some text cannot be read.
pub(super) struct Fault {
    pub(super) line: u64,
    pub(super) why: String,
}

impl Fault {
    pub(super) fn new(line: u64, why: impl Into<String>) -> Self {
        Self { line, why: why.into() }
    }
}
