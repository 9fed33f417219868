//! One owned model of message tables, whatever they were read from.

use monp_core::table::{Format, Iei, Length, Presence};

use crate::remark::Remark;

/// The message tables of a document, a table snapshot or a set of messages.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    /// Such as `TS 24.379`.
    pub(crate) spec: Option<String>,
    pub(crate) families: Vec<Family>,
    pub(crate) remarks: Vec<Remark>,
}

impl Tables {
    /// The cells of a document that could not be used, and the guesses that were made, in its order.
    pub fn remarks(&self) -> &[Remark] {
        &self.remarks
    }
}

/// The messages of one table of types. A document may have several, whose type octets overlap.
#[derive(Clone, Debug, Default)]
pub(crate) struct Family {
    /// The title of the table of types, such as `PC5 signalling message type`. A set's is empty.
    pub(crate) name: String,
    pub(crate) messages: Vec<Message>,
    /// Whether unknown IEs 70 to 77 have two length octets. A document need not say.
    pub(crate) long_unknown_ies: Option<bool>,
}

#[derive(Clone, Debug)]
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
}

#[derive(Clone, Debug)]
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
    LedBy(String, Values),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Values {
    /// How many low bits hold the value. Any above them are spare.
    pub(crate) bits: u32,
    pub(crate) named: Vec<(u64, String)>,
    /// Whether a value without a name is accepted. Otherwise it is reserved.
    pub(crate) is_open: bool,
}
