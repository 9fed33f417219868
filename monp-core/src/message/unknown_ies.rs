//! How a set skips the IEs that its tables lack. A nested set's tables carry that rule with them.

use crate::__private::NO_TABLE;
use crate::error::DecodeErrorKind;
use crate::octets::reader::Reader;
use crate::table::{Format, Kind, Row, Table, walk};

/// The rule that finds the end of an unknown IE from its IEI.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnknownIes {
    /// That of TS 24.379 I.2.2.7.
    AnnexI,
    /// That of a set with `long_unknown_ies`, in which `70` to `77` have two length octets too.
    Long,
}

impl UnknownIes {
    /// The rule of a set with or without the key.
    #[inline]
    pub const fn of(long_unknown_ies: bool) -> Self {
        if long_unknown_ies { Self::Long } else { Self::AnnexI }
    }

    /// The rule inside another set. The key of either one holds.
    pub(crate) const fn within(self, outer: Self) -> Self {
        match self {
            Self::AnnexI => outer,
            Self::Long => Self::Long,
        }
    }

    /// The first IEI that has two length octets.
    #[inline]
    pub const fn first_long_iei(self) -> u8 {
        match self {
            Self::AnnexI => 0x78,
            Self::Long => 0x70,
        }
    }

    /// The format of an unknown IE that begins with this octet.
    #[inline]
    pub const fn format(self, iei: u8) -> Format {
        match iei {
            0x80.. => Format::T,
            _ if iei >= self.first_long_iei() => Format::TlvE,
            _ => Format::Tlv,
        }
    }

    /// Passes over an unknown IE.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn skip(self, reader: &mut Reader<'_>) -> Result<(), DecodeErrorKind> {
        let length = match self.format(reader.u8()?) {
            Format::TlvE => reader.u16()?.into(),
            Format::Tlv => reader.u8()?.into(),
            _ => 0,
        };
        reader.take(length).map(drop)
    }
}

impl From<bool> for UnknownIes {
    fn from(long_unknown_ies: bool) -> Self {
        Self::of(long_unknown_ies)
    }
}

/// Copies of the `N` tables, with the rule.
pub const fn with_unknown_rule<const N: usize>(
    tables: &[&Table],
    long_unknown_ies: bool,
) -> [Table; N] {
    let mut copies = [*NO_TABLE; N];
    let mut index = 0;
    while index < N {
        copies[index] = Table { long_unknown_ies, ..*tables[index] };
        index += 1;
    }
    copies
}

/// A reference to each table.
pub const fn each_table<const N: usize>(tables: &[Table; N]) -> [&Table; N] {
    let mut references = [NO_TABLE; N];
    let mut index = 0;
    while index < N {
        references[index] = &tables[index];
        index += 1;
    }
    references
}

/// Whether these rows nest a lone message, at any depth, that skips unknown IEs by Annex I alone.
pub const fn nests_a_lone_message(mut rows: &[Row]) -> bool {
    while let [row, rest @ ..] = rows {
        if holds_a_lone_message(row.kind) {
            return true;
        }
        rows = rest;
    }
    false
}

const fn holds_a_lone_message(kind: Kind) -> bool {
    let mut index = 0;
    while let Some(parts) = walk::branch(kind, index) {
        if nests_a_lone_message(parts) {
            return true;
        }
        index += 1;
    }
    matches!(kind, Kind::Message([only]) if !only.long_unknown_ies)
}
