use serde::{Deserializer, Serializer};

use crate::table::Table;

/// The serde form of a set's message without a tag, for tools that name the type themselves.
///
/// [`MessageSet`](macro@crate::MessageSet) implements it for a set whose messages all have
/// `Serialize` and `Deserialize`. Needs the `serde` feature.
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
