use crate::table::Table;

/// A struct that is one message's table. [Derive](macro@crate::Message) it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a message",
    note = "add `#[derive(Message)]` and `#[message(type = ...)]` to it"
)]
pub trait Message {
    /// The table.
    const TABLE: &'static Table;
}

/// An enum of messages, told apart by their type octets. [Derive](macro@crate::MessageSet) it.
pub trait MessageSet {
    /// The variants' tables in order, without the fallback's.
    const TABLES: &'static [&'static Table];

    /// The table of the variant that takes a range of type octets, if there is one.
    const FALLBACK: Option<&'static Table>;

    /// The octet that goes before each message in a datagram, if there is one.
    const CARRIER: Option<u8>;

    /// Whether a datagram without the carrier octet is accepted too.
    const ACCEPTS_BARE: bool;

    /// The table of this message.
    fn table(&self) -> &'static Table;
}

/// Marks a set `S` and each of its structs, which travel behind that set's carrier octet.
///
/// [`MessageSet`](macro@crate::MessageSet) implements this, and Rust infers `S`. Only for a struct that
/// is in two sets do you name it: `probe.to_datagram::<McpttMessage>()`.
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
