//! What the derives know and a table's columns do not say. Snapshots, a set's checks and
//! the Wireshark plugin read it.

use core::fmt::{self, Debug, Formatter};
use core::hash::{Hash, Hasher};

use super::{Kind, Length, Row, Table};

/// A part of a row or table that takes no part in comparing or printing it.
#[derive(Clone, Copy)]
pub struct Uncompared<T: 'static>(pub &'static T);

impl<T> PartialEq for Uncompared<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl<T> Eq for Uncompared<T> {}

impl<T> Hash for Uncompared<T> {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

impl<T> Debug for Uncompared<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

/// How a value's type is declared.
#[derive(Clone, Copy, Debug)]
pub struct Definition {
    /// The path of its `check`.
    pub check: Option<&'static str>,
    /// The kind that a derive found, which the key `kind` may hide.
    pub shape: Option<Kind>,
    /// The one field of a newtype.
    pub inner: Option<&'static Row>,
}

impl Definition {
    /// That of a type which is not derived.
    pub const NONE: Self = Self { check: None, shape: None, inner: None };
}

/// The field that a row comes from.
#[derive(Clone, Copy, Debug)]
pub struct RowOrigin {
    /// The path of its `conditional`.
    pub condition: Option<&'static str>,
    /// The path of its `with`.
    pub with: Option<&'static str>,
    /// Its type.
    pub value: Definition,
    /// The lengths that its type can have.
    pub type_length: Length,
    /// Whether its type says where it ends, and not its row.
    pub is_in_place: bool,
    /// How often it is there, as a field of a structure.
    pub occurs: Occurs,
}

impl RowOrigin {
    /// That of a row of which nothing more is known.
    pub const NONE: Self = Self {
        condition: None,
        with: None,
        value: Definition::NONE,
        type_length: Length::AtLeast(0),
        is_in_place: false,
        occurs: Occurs::Once,
    };
}

/// How often a field of a structure is there (TS 24.379 I.2.2.5 d, e and f).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occurs {
    /// Always.
    Once,
    /// Once if an earlier field has one of these values.
    If {
        /// The earlier field.
        field: &'static str,
        /// Its numbers on the wire.
        values: &'static [u64],
    },
    /// As many times as an earlier field says.
    Counted {
        /// The earlier field.
        field: &'static str,
        /// How many more items there are than it says.
        plus: u64,
    },
    /// Once unless the IE has ended.
    IfOctetsAreLeft,
}

impl Occurs {
    /// The earlier field that decides.
    pub const fn decider(self) -> Option<&'static str> {
        match self {
            Self::If { field, .. } | Self::Counted { field, .. } => Some(field),
            Self::Once | Self::IfOctetsAreLeft => None,
        }
    }

    /// How many values there are if the decider has this number, and the IE has not ended.
    #[inline]
    pub fn times(self, number: u64) -> u64 {
        match self {
            Self::If { values, .. } => values.contains(&number).into(),
            Self::Counted { plus, .. } => number.saturating_add(plus),
            Self::Once | Self::IfOctetsAreLeft => 1,
        }
    }
}

/// The struct that a table comes from.
#[derive(Clone, Copy, Debug)]
pub struct TableOrigin {
    /// Tells the struct from its namesakes, since constants have no address to compare.
    pub identity: u64,
    /// The path of its own `check`.
    pub check: Option<&'static str>,
    /// The table that it extends.
    pub base: Option<&'static Table>,
}

impl TableOrigin {
    /// That of no struct.
    pub const NONE: Self = Self { identity: 0, check: None, base: None };
}

/// The hash of where a struct is declared, which keeps that text out of programs.
pub const fn identity(place: &str) -> u64 {
    fnv(&[place.as_bytes()])
}

/// The row, with its origin.
pub const fn row_from(origin: &'static RowOrigin, row: Row) -> Row {
    Row { __origin: Uncompared(origin), ..row }
}

const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
const PRIME: u64 = 0x100_0000_01b3;

/// The 64-bit FNV-1a hash of these pieces, which is the same on every machine and in every release.
pub(crate) const fn fnv(mut pieces: &[&[u8]]) -> u64 {
    let mut hash = OFFSET_BASIS;
    while let [piece, later_pieces @ ..] = pieces {
        let mut octets = *piece;
        while let [octet, later_octets @ ..] = octets {
            hash = (hash ^ *octet as u64).wrapping_mul(PRIME);
            octets = later_octets;
        }
        pieces = later_pieces;
    }
    hash
}
