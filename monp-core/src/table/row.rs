use alloc::format;
use alloc::string::ToString;
use core::fmt::{self, Display, Formatter};

use super::Table;
use super::columns::{Format, Iei, Length, Presence};
use super::origin::{RowOrigin, Uncompared};
use super::walk::Branch;

/// One IE of a message, or one field of a structure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Row {
    /// The field's name in Rust and JSON.
    pub field: &'static str,
    /// The standard's name for the IE.
    pub name: &'static str,
    /// The name of the value's Rust type, such as `GroupId`.
    pub value_type: &'static str,
    /// What the value means.
    pub kind: Kind,
    /// The IEI; none in the imperative part.
    pub iei: Option<Iei>,
    /// The Presence column.
    pub presence: Presence,
    /// Whether every occurrence counts, and not only the first.
    pub repeated: bool,
    /// The Format column.
    pub format: Format,
    /// The Length column: the whole IE, with its IEI and length octets.
    pub length: Length,
    /// The fewest octets of the value alone.
    pub min_value_len: usize,
    /// The most octets of the value alone; `usize::MAX` if it takes the rest of the message.
    pub max_value_len: usize,
    /// Whether the row takes all that is left of its message or structure.
    pub takes_the_rest: bool,
    /// Whether octets after the value are ignored (TS 24.379 I.2.2.5 g).
    pub may_grow: bool,
    /// Whether its octets must be UTF-8.
    pub is_text: bool,
    #[doc(hidden)]
    pub __origin: Uncompared<RowOrigin>,
}

impl Row {
    /// A structure's fields, those of every case of a choice, or a list's item.
    pub fn parts(&self) -> impl Iterator<Item = Self> + use<> {
        Branch::all(self).into_iter().flat_map(|branch| branch.parts)
    }

    /// Whether the struct has a field for it. Spare bits and a spare half octet have none.
    pub const fn has_field(&self) -> bool {
        !matches!((self.kind, self.field.as_bytes()), (Kind::Spare, b"spare"))
    }

    /// Whether the value is four bits, beside another value or a half-octet IEI.
    #[inline]
    pub const fn is_half_octet(&self) -> bool {
        matches!(self.length, Length::Half) || matches!(self.iei, Some(Iei::Half(_)))
    }
}

impl Display for Row {
    // The widths are fixed so that a new row changes no other line of a snapshot.
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { field, name, value_type, presence, format, length, .. } = self;
        let iei = self.iei.map(|iei| iei.to_string()).unwrap_or_default();
        let presence = format!("{presence}{}", if self.repeated { "*" } else { "" });
        write!(f, "{iei:2}  {field:31}  {presence:2} {format:5}  {length:5} {value_type}: {name}")
    }
}

/// What a value means, for tools that work from the tables.
///
/// It bears on reading too. It gives the default of [`MAY_GROW`](crate::IeValue::MAY_GROW), says
/// whether a number in fewer bits than its type has a sign, and tells [`WithUnknown`](crate::WithUnknown)
/// where nested messages lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// True or false: a format T IE, or one bit.
    Flag,
    /// A big-endian unsigned integer.
    Uint,
    /// An integer whose 0 is reserved.
    Count,
    /// Seconds since 1970 UTC.
    Time,
    /// A UUID.
    Uuid,
    /// A string of octets.
    Octets,
    /// Octets that hold a session description.
    Sdp,
    /// Octets that hold a user's location.
    Location,
    /// These values and their names. All others are reserved.
    Enumeration(&'static [(u8, &'static str)]),
    /// These fields, in order.
    Structure(&'static [Row]),
    /// Bits that are written as 0 and ignored.
    Spare,
    /// Octets chained by their extension bits (TS 24.379 I.2.2.5 c).
    ExtensionGroup,
    /// A value that hand-written code reads.
    Custom,
    /// These values and their names. Any other is kept as its number.
    OpenEnumeration(&'static [(u8, &'static str)]),
    /// Items of this row, until the IE ends.
    List(&'static Row),
    /// A whole message, of one of these tables.
    Message(&'static [&'static Table]),
    /// A big-endian integer in two's complement.
    Int,
    /// An octet, or half of one, that is 0 for false and 1 for true. All other values are reserved.
    Boolean,
    /// An IPv4 address.
    Ipv4,
    /// An IPv6 address.
    Ipv6,
    /// An [`Enumeration`](Self::Enumeration) of more than one octet.
    WideEnumeration(&'static [(u64, &'static str)]),
    /// A count, and then that many items.
    #[non_exhaustive]
    CountedList {
        /// The octets of the count.
        count_octets: usize,
        /// The row of one item.
        item: &'static Row,
    },
    /// A tag, and then the fields that it chooses.
    Choice(&'static Choice),
    /// An [`OpenEnumeration`](Self::OpenEnumeration) of more than one octet.
    OpenWideEnumeration(&'static [(u64, &'static str)]),
}

impl Kind {
    /// The values and names of any kind of enumeration. Other kinds have none.
    pub fn values(self) -> impl Iterator<Item = (u64, &'static str)> + Clone {
        let narrow = match self {
            Self::Enumeration(values) | Self::OpenEnumeration(values) => values,
            _ => &[],
        };
        let wide = match self {
            Self::WideEnumeration(values) | Self::OpenWideEnumeration(values) => values,
            _ => &[],
        };
        narrow.iter().map(|&(value, name)| (value.into(), name)).chain(wide.iter().copied())
    }
}

/// A structure whose tag chooses what follows. The tag and its spare bits are whole octets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Choice {
    /// The spare bits above the tag.
    pub spare_before: u32,
    /// The bits of the tag.
    pub bits: u32,
    /// The spare bits below the tag.
    pub spare_after: u32,
    /// What each tag stands for. All others are reserved.
    pub cases: &'static [Case],
}

impl Choice {
    /// The octets that hold the tag.
    pub const fn tag_octets(&self) -> usize {
        (self.spare_before + self.bits + self.spare_after) as usize / 8
    }
}

/// One branch of a [`Choice`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Case {
    /// The value of the tag.
    pub tag: u64,
    /// The variant's name in snake case.
    pub name: &'static str,
    /// The fields after the tag. Those of a tuple variant are named `0`, `1` and so on.
    pub parts: &'static [Row],
}
