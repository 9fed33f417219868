//! The bounds on a Word file. Together they keep the reader within 128 MiB.

use crate::read_error::ReadError;

const MIB: usize = 1 << 20;

/// TS 24.008 has 28 MiB. It is a stream, so this bounds only time.
pub(crate) const MAIN_PART: Limit = Limit::Octets(512 * MIB, "of XML in the document's body");
pub(crate) const SIDE_PART: Limit = Limit::Octets(16 * MIB, "of styles or relationships");
/// It is unpacked into memory. TS 24.008 has 4 MiB.
pub(crate) const ZIPPED_DOCUMENT: Limit = Limit::Octets(48 * MIB, "for a document inside a zip");
pub(crate) const ENTRIES: Limit = Limit::Count(10_000, "entries in a zip");
pub(crate) const DIRECTORY: Limit = Limit::Octets(4 * MIB, "for a zip's list of entries");
pub(crate) const DEPTH: Limit = Limit::Count(256, "levels of nested XML");
pub(crate) const NAME: Limit = Limit::Count(256, "octets in the name of an XML element or a style");
pub(crate) const TOKEN: Limit = Limit::Octets(4 * MIB, "in one XML tag or run of text");
pub(crate) const BLOCK_TEXT: Limit = Limit::Octets(8 * MIB, "of text in one paragraph or table");
/// Each is read as a row of its own.
pub(crate) const LINES: Limit = Limit::Count(250_000, "lines in one table");
/// A standard's largest table is its change history.
pub(crate) const CELLS: Limit = Limit::Count(250_000, "rows and cells in one table");
pub(crate) const COLUMNS: Limit = Limit::Count(10_000, "columns in one table");
pub(crate) const STYLES: Limit = Limit::Count(10_000, "styles");

/// TS 24.008, the largest of its kind, has about 200 message tables and 600 tables of values.
pub(crate) const MESSAGE_TABLES: Limit = Limit::Count(4_000, "message tables");
pub(crate) const VALUE_TABLES: Limit = Limit::Count(10_000, "tables of values");
pub(crate) const TABLES_OF_TYPES: Limit = Limit::Count(100, "tables of message types");
/// All that outlives its paragraph or table.
pub(crate) const KEPT: Limit = Limit::Octets(8 * MIB, "of headings and tables");
/// `diff` compares a clause's tables once for each row that refers to it, so this bounds its time.
pub(crate) const REFERRED_LINES: Limit =
    Limit::Count(2_000_000, "lines in the tables of IEs, counted for each row that refers to them");

/// The most that is allowed, and of what.
#[derive(Clone, Copy)]
pub(crate) enum Limit {
    Octets(usize, &'static str),
    Count(usize, &'static str),
}

impl Limit {
    pub(crate) const fn most(self) -> usize {
        match self {
            Self::Octets(most, _) | Self::Count(most, _) => most,
        }
    }

    pub(crate) fn check(self, amount: usize) -> Result<(), ReadError> {
        if amount > self.most() { Err(self.exceeded()) } else { Ok(()) }
    }

    #[cold]
    pub(crate) fn exceeded(self) -> ReadError {
        let limit = match self {
            Self::Octets(most, what) => format!("{} MiB {what}", most / MIB),
            Self::Count(most, what) => format!("{most} {what}"),
        };
        ReadError(format!(
            "the file is over the limit of {limit}; save the clauses that you need as a .docx of their own"
        ))
    }
}
