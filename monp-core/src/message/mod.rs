//! Whole messages: their traits, how they are read and written, and the IEs that their tables lack.

#[cfg(feature = "serde")]
pub mod as_octets;
pub(crate) mod decode;
pub(crate) mod dissection;
pub(crate) mod encode;
mod extend;
pub mod framed;
pub(crate) mod inner;
pub(crate) mod observer;
pub(crate) mod unknown_ies;
pub(crate) mod walk;
pub(crate) mod with_unknown;

#[cfg(feature = "serde")]
use serde::{Deserializer, Serializer};

use crate::message::decode::Decode;
use crate::message::encode::Encode;
use crate::table::Table;

/// A struct that is one message's table. [Derive](macro@crate::Message) it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a message",
    note = "add `#[derive(Message)]` and `#[message(type = ...)]` to it",
    note = "a variant that holds a set needs `#[message_set(include)]`"
)]
pub trait Message {
    /// The table.
    const TABLE: &'static Table;
}

/// An enum of messages, told apart by their type octets. [Derive](macro@crate::MessageSet) it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a set of messages",
    note = "add `#[derive(MessageSet)]` to it; a variant that holds one message has no `include`"
)]
pub trait MessageSet {
    /// The variants' tables in order, without the fallback's.
    const TABLES: &'static [&'static Table];

    /// The table of the variant that takes a range of type octets, if there is one.
    const FALLBACK: Option<&'static Table>;

    /// The octet that goes before each message in a datagram, if there is one.
    const CARRIER: Option<u8>;

    /// Whether a datagram without the carrier octet is accepted too.
    const ACCEPTS_BARE: bool;

    /// Whether unknown IEs `70` to `77` have two length octets, as `78` to `7F` always do.
    const LONG_UNKNOWN_IES: bool = false;

    /// The table of this message.
    fn table(&self) -> &'static Table;
}

/// A message or a set, apart from its lifetime: what generic tools need. Both derives implement it.
pub trait Codec {
    /// The table of each message that it can be, with any fallback's last.
    const ALL_TABLES: &'static [&'static Table];

    /// The same tables as `Kind::Message` gives them, each with its set's rule for unknown IEs.
    #[doc(hidden)]
    const __NESTED_TABLES: &'static [&'static Table] = Self::ALL_TABLES;

    /// The same type, borrowing from any input.
    type Borrowing<'b>: Decode<'b> + Encode + Codec;
}

/// Marks a set `S` and each of its structs, which travel behind that set's carrier octet.
///
/// [`MessageSet`](macro@crate::MessageSet) implements this, and Rust infers `S`. Only for a struct that
/// is in two sets do you name it: `probe.to_datagram::<McpttMessage>()`. To list another crate's
/// struct without that, mark its variant `#[message_set(guest)]`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is in no message set, so its carrier octet is not known",
    note = "make it a variant of an enum with `#[derive(MessageSet)]`"
)]
pub trait InSet<S> {}

/// What a `conditional = path` function says about its IE (TS 24.379 I.2.2.8).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    /// The IE must be present.
    Required,
    /// The IE must be absent.
    Forbidden,
    /// The IE may be present or absent.
    Either,
}

/// The serde form of a set's message without a tag, for tools that name the type themselves.
///
/// [`MessageSet`](macro@crate::MessageSet) implements it for a set whose messages all have
/// `Serialize` and `Deserialize`. Needs the `serde` feature.
#[cfg(feature = "serde")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a set whose messages all have a serde form",
    note = "give each of its structs `#[message(serde)]`"
)]
pub trait SetSerde: Sized {
    /// Writes the message's struct.
    ///
    /// # Errors
    /// Those of the serializer.
    fn serialize_message<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error>;

    /// Reads the struct of one of the set's tables.
    ///
    /// # Errors
    /// Those of the deserializer, or if the set has no such table.
    fn deserialize_message<'de, D: Deserializer<'de>>(
        table: &Table,
        deserializer: D,
    ) -> Result<Self, D::Error>;
}
