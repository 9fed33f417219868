//! The bounds on a Word file. Together they keep the reader within 128 MiB.

use crate::error::ReadError;

const MIB: usize = 1 << 20;

/// TS 24.008 has 28 MiB. It is a stream, so this bounds only time.
pub(super) const MAIN_PART: Limit = Limit::Octets(512 * MIB, "of XML in the document's body");
pub(super) const SIDE_PART: Limit = Limit::Octets(16 * MIB, "of styles or relationships");
/// It is unpacked into memory. TS 24.008 has 4 MiB.
pub(super) const ZIPPED_DOCUMENT: Limit = Limit::Octets(48 * MIB, "for a document inside a zip");
pub(super) const ENTRIES: Limit = Limit::Count(10_000, "entries in a zip");
pub(super) const DIRECTORY: Limit = Limit::Octets(4 * MIB, "for a zip's list of entries");
pub(super) const DEPTH: Limit = Limit::Count(256, "levels of nested XML");
pub(super) const NAME: Limit = Limit::Count(256, "octets in the name of an XML element or a style");
pub(super) const TOKEN: Limit = Limit::Octets(4 * MIB, "in one XML tag or run of text");
pub(super) const BLOCK_TEXT: Limit = Limit::Octets(8 * MIB, "of text in one paragraph or table");
/// A standard's largest table is its change history.
pub(super) const CELLS: Limit = Limit::Count(250_000, "rows and cells in one table");
pub(super) const COLUMNS: Limit = Limit::Count(10_000, "columns in one table");
pub(super) const HEADING_STYLES: Limit = Limit::Count(10_000, "heading styles");

/// The most that is allowed, and of what.
#[derive(Clone, Copy)]
pub(super) enum Limit {
    Octets(usize, &'static str),
    Count(usize, &'static str),
}

impl Limit {
    pub(super) const fn most(self) -> usize {
        match self {
            Self::Octets(most, _) | Self::Count(most, _) => most,
        }
    }

    pub(super) fn check(self, amount: usize) -> Result<(), ReadError> {
        if amount > self.most() { Err(self.exceeded()) } else { Ok(()) }
    }

    #[cold]
    pub(super) fn exceeded(self) -> ReadError {
        let limit = match self {
            Self::Octets(most, what) => format!("{} MiB {what}", most / MIB),
            Self::Count(most, what) => format!("{most} {what}"),
        };
        ReadError(format!(
            "the file is over the limit of {limit}; save the clauses that you need as a .docx of their own"
        ))
    }
}
