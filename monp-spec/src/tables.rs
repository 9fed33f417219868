//! One owned model of message tables, whatever they were read from.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};
use std::ops::RangeInclusive;
use std::sync::Arc;

use monp_core::table::{Format, Iei, Length, Presence};

use crate::remark::Remark;
use crate::standard::Document;
use crate::text::shown;
use crate::transcript::{Line, MessageText, RowText};

/// The message tables of a document, a table snapshot or a set of messages.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    /// Such as `TS 24.379`.
    pub(crate) spec: Option<String>,
    /// What else is known of a document.
    pub(crate) document: Option<Arc<Document>>,
    pub(crate) families: Vec<Family>,
    pub(crate) left_out: Vec<LeftOut>,
    pub(crate) remarks: Vec<Remark>,
    /// Whether these are from a snapshot with no mark and no `+` lines, which cannot show its rules.
    pub(crate) hides_rules: bool,
}

impl Tables {
    /// The cells of a document that could not be used, and the guesses that were made, in its order.
    pub fn remarks(&self) -> &[Remark] {
        &self.remarks
    }
}

/// A document's message that has no usable type octet, and so no family.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LeftOut {
    pub(crate) name: String,
    /// The octets that any table of eight bits lists beside its name.
    pub(crate) codes: Vec<u8>,
    pub(crate) rows: Vec<RowText>,
    /// The headings and the notes of its table.
    pub(crate) other_lines: Vec<Line>,
}

/// The messages of one table of types. A document may have several, whose type octets overlap.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Family {
    /// The title of the table of types, such as `PC5 signalling message type`. A set's is empty.
    pub(crate) name: String,
    pub(crate) messages: Vec<Message>,
    /// The text of a document's table of types.
    pub(crate) types: Option<Vec<Line>>,
    /// Whether unknown IEs 70 to 77 have two length octets. A document need not say.
    pub(crate) long_unknown_ies: Option<bool>,
    /// A document does not say, and a snapshot says only beside the set's other rules.
    pub(crate) carrier: Option<Carrier>,
    /// Whether a datagram may lack the carrier octet. A document does not say.
    pub(crate) accepts_bare: Option<bool>,
}

/// What goes before each message in a datagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Carrier {
    Nothing,
    Octet(u8),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Message {
    /// As the standard writes it.
    pub(crate) name: String,
    /// As in message JSON.
    pub(crate) type_name: String,
    pub(crate) clause: Option<String>,
    pub(crate) code: u8,
    /// The end of a fallback's range of type octets.
    pub(crate) last_code: Option<u8>,
    /// Without the type octet, unless that is a range.
    pub(crate) rows: Vec<Row>,
    pub(crate) unusable: Vec<Unusable>,
    /// The names of its `check` functions. A document has none to state.
    pub(crate) checks: Option<Vec<String>>,
    /// Only a document has this.
    pub(crate) text: Option<MessageText>,
}

impl Message {
    /// Whether it lacks only rows that it can be read without.
    pub(crate) fn can_be_built(&self) -> bool {
        self.unusable.iter().all(|row| row.is_optional)
    }

    pub(crate) fn is_fallback(&self) -> bool {
        self.last_code.is_some()
    }

    pub(crate) fn codes(&self) -> RangeInclusive<u8> {
        self.code..=self.last_code.unwrap_or(self.code)
    }

    pub(crate) fn has_code(&self, code: u8) -> bool {
        self.codes().contains(&code)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Row {
    /// As the standard writes it.
    pub(crate) name: String,
    /// The struct's field. For a document, it is the one that `import` writes.
    pub(crate) field: String,
    pub(crate) iei: Option<Iei>,
    pub(crate) presence: Presence,
    /// A document's table has no column for this, so mostly it does not say.
    pub(crate) repeats: Option<bool>,
    pub(crate) format: Format,
    /// The whole IE, with its IEI and length octets.
    pub(crate) length: Length,
    pub(crate) value: Value,
    /// A document has none to state.
    pub(crate) rules: Option<Rules>,
    /// Only a document has this.
    pub(crate) text: Option<Box<RowText>>,
}

impl Row {
    pub(crate) fn is_spare(&self) -> bool {
        self.value.layout == Layout::Spare
    }

    pub(crate) fn has_length_octets(&self) -> bool {
        self.format.length_octets() > 0
    }
}

pub(crate) const FORMATS: [Format; 7] =
    [Format::T, Format::V, Format::Tv, Format::Lv, Format::Tlv, Format::LvE, Format::TlvE];

pub(crate) fn has_an_iei(format: Format) -> bool {
    format.header_len() > format.length_octets()
}

/// Whether the value of an IE with these columns is four bits.
pub(crate) fn is_half_octet(iei: Option<Iei>, length: Length) -> bool {
    length == Length::Half || matches!(iei, Some(Iei::Half(_)))
}

/// The octets with which an IE that has this IEI can begin.
pub(crate) fn first_octets(iei: Iei) -> RangeInclusive<u8> {
    match iei {
        Iei::Half(half) => half << 4..=half << 4 | 0x0f,
        Iei::Octet(octet) => octet..=octet,
        _ => 0..=u8::MAX,
    }
}

/// Whether IEs with these two IEIs can begin with the same octet.
pub(crate) fn share_an_octet(one: Iei, other: Iei) -> bool {
    first_octets(one).any(|octet| first_octets(other).contains(&octet))
}

/// What the code behind a row adds to its columns.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rules {
    /// The `check` functions of its type.
    pub(crate) checks: Vec<String>,
    pub(crate) condition: Option<String>,
    /// The `with` module.
    pub(crate) with: Option<String>,
    /// The octets that its type allows the value alone.
    pub(crate) value_length: Option<Length>,
    /// Whether octets after the longest value are ignored.
    pub(crate) may_grow: bool,
    pub(crate) dependence: Option<Dependence>,
}

/// How an earlier field of a structure says how often a field is there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Dependence {
    If { field: String, values: BTreeSet<u64> },
    Counted { field: String, plus: u8 },
}

impl Dependence {
    pub(crate) fn field(&self) -> &str {
        match self {
            Self::If { field, .. } | Self::Counted { field, .. } => field,
        }
    }
}

impl Display for Dependence {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let field = shown(self.field());
        match self {
            Self::If { values, .. } => {
                let values: Vec<_> = values.iter().map(u64::to_string).collect();
                write!(f, "there if {field} is {}", values.join(" or "))
            }
            Self::Counted { plus: 0, .. } => write!(f, "counted by {field}"),
            Self::Counted { plus, .. } => write!(f, "counted by {field} + {plus}"),
        }
    }
}

/// A document's row with a cell that cannot be used, such as an IEI of `TBD`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Unusable {
    pub(crate) name: String,
    /// Such as "the IEI is `TBD`".
    pub(crate) why: String,
    /// Whether the message can be read without it.
    pub(crate) is_optional: bool,
    /// How many usable rows come before it.
    pub(crate) position: usize,
    /// None if its cells can be used, and only its place cannot.
    pub(crate) text: Option<RowText>,
}

/// What an IE holds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Value {
    /// The title of its clause, or its Rust type.
    pub(crate) name: String,
    pub(crate) clause: Option<String>,
    pub(crate) layout: Layout,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// Octets whose layout is not stated, or is drawn only as a figure.
    Opaque,
    /// A spare half octet.
    Spare,
    /// One of a table of values.
    Values(Values),
    /// Octets that a figure draws, whose first is one of a table of values with this title.
    LedBy { title: String, values: Values },
    /// Octets whose table of values has several fields, ranges or slips.
    Irregular { named: Vec<NamedValue>, unread_lines: u64 },
    /// Any octets or unsigned number.
    Plain,
    /// UTF-8.
    Text,
    /// A signed number, an extension group or a hand-written type, by the snapshot's word for it.
    Special(String),
    /// These fields, in order.
    Structure(Vec<Row>),
    /// Items of one row, after a count of this many octets or else until the IE ends.
    List { count_octets: Option<usize>, item: Box<Row> },
    /// A tag, and the fields of each of `tags.named`. `tag_bits` says where the tag lies.
    Choice { tag_bits: String, tags: Values, cases: Vec<Vec<Row>> },
    /// A whole message.
    Nested(Family),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Values {
    /// How many low bits hold the value. Any above them are spare.
    pub(crate) bits: u32,
    pub(crate) named: Vec<NamedValue>,
    /// Whether a value without a name is accepted. Otherwise it is reserved.
    pub(crate) is_open: bool,
}

impl Values {
    pub(crate) fn has(&self, number: u64) -> bool {
        self.named.iter().any(|value| value.number == number)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NamedValue {
    pub(crate) number: u64,
    pub(crate) name: String,
}
