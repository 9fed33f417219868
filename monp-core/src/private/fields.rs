//! The serde form of a message with `#[message(serde)]`: a struct with a field per row.

use core::fmt::{self, Formatter};
use core::marker::PhantomData;
use core::ops::Range;

use serde::de::{DeserializeSeed, Error, MapAccess, SeqAccess, Unexpected, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serializer};

use crate::table::Row;

/// A message's rows as serde fields. An extension has those of its base first.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no serde form to extend",
    note = "give it `#[message(serde)]`; for one of ours, turn on its crate's feature `serde`"
)]
pub trait Fields: Sized {
    /// The struct's name.
    const NAME: &'static str;
    /// Each row's field.
    const KEYS: &'static [&'static str];

    /// How many fields are written.
    fn count(&self) -> usize;

    /// Writes the fields.
    fn write<S: SerializeStruct>(&self, fields: &mut S) -> Result<(), S::Error>;

    /// Reads every field, and leaves those past its own rows to `others`.
    fn read<'de, A: Source<'de>>(
        source: &mut A,
        others: impl FnMut(usize, &mut A) -> Result<(), A::Error>,
    ) -> Result<Self, A::Error>;
}

/// How many of `rows` have a field. A spare half octet has none.
pub const fn key_count(mut rows: &[Row]) -> usize {
    let mut count = 0;
    while let [row, rest @ ..] = rows {
        if row.has_field() {
            count += 1;
        }
        rows = rest;
    }
    count
}

/// The fields of `rows`, of which there are `N`.
pub const fn keys<const N: usize>(mut rows: &[Row]) -> [&'static str; N] {
    let mut keys = [""; N];
    let mut count = 0;
    while let [row, rest @ ..] = rows {
        if row.has_field() {
            keys[count] = row.field;
            count += 1;
        }
        rows = rest;
    }
    keys
}

/// The body of `Serialize`.
pub fn serialize<M: Fields, S: Serializer>(message: &M, serializer: S) -> Result<S::Ok, S::Error> {
    let mut fields = serializer.serialize_struct(M::NAME, message.count())?;
    message.write(&mut fields)?;
    fields.end()
}

/// The body of `Deserialize`.
pub fn deserialize<'de, M: Fields, D: Deserializer<'de>>(deserializer: D) -> Result<M, D::Error> {
    deserializer.deserialize_struct(M::NAME, M::KEYS, Struct(PhantomData))
}

/// A mandatory field's value.
pub fn required<T, E: Error>(slot: Option<T>, key: &'static str) -> Result<T, E> {
    slot.ok_or_else(|| E::missing_field(key))
}

/// Fields by name, or in order.
pub trait Source<'de> {
    /// The format's error.
    type Error: Error;

    /// The row of the next field.
    fn next_row(&mut self) -> Result<Option<usize>, Self::Error>;

    /// Reads that field. A flag and a list have a default.
    fn fill<T: Deserialize<'de>>(
        &mut self,
        slot: &mut Option<T>,
        key: &'static str,
        has_default: bool,
    ) -> Result<(), Self::Error>;
}

struct ByName<A> {
    map: A,
    keys: &'static [&'static str],
}

impl<'de, A: MapAccess<'de>> Source<'de> for ByName<A> {
    type Error = A::Error;

    fn next_row(&mut self) -> Result<Option<usize>, A::Error> {
        self.map.next_key_seed(Key(self.keys))
    }

    fn fill<T: Deserialize<'de>>(
        &mut self,
        slot: &mut Option<T>,
        key: &'static str,
        _: bool,
    ) -> Result<(), A::Error> {
        if slot.is_some() {
            return Err(Error::duplicate_field(key));
        }
        *slot = Some(self.map.next_value()?);
        Ok(())
    }
}

struct InOrder<A> {
    values: A,
    unread_rows: Range<usize>,
}

impl<'de, A: SeqAccess<'de>> Source<'de> for InOrder<A> {
    type Error = A::Error;

    fn next_row(&mut self) -> Result<Option<usize>, A::Error> {
        Ok(self.unread_rows.next())
    }

    fn fill<T: Deserialize<'de>>(
        &mut self,
        slot: &mut Option<T>,
        key: &'static str,
        has_default: bool,
    ) -> Result<(), A::Error> {
        *slot = self.values.next_element()?;
        // Without names, an IE that was left out would let the next one pass for it.
        if slot.is_none() && !has_default {
            return Err(Error::missing_field(key));
        }
        Ok(())
    }
}

struct Struct<M>(PhantomData<M>);

impl<'de, M: Fields> Visitor<'de> for Struct<M> {
    type Value = M;

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "struct {}", M::NAME)
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<M, A::Error> {
        M::read(&mut ByName { map, keys: M::KEYS }, |_, _| Ok(()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, values: A) -> Result<M, A::Error> {
        M::read(&mut InOrder { values, unread_rows: 0..M::KEYS.len() }, |_, _| Ok(()))
    }
}

/// Finds a field among these.
struct Key(&'static [&'static str]);

impl<'de> DeserializeSeed<'de> for Key {
    type Value = usize;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<usize, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl Visitor<'_> for Key {
    type Value = usize;

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("field identifier")
    }

    fn visit_u64<E: Error>(self, index: u64) -> Result<usize, E> {
        let row = usize::try_from(index).ok().filter(|&row| row < self.0.len());
        row.ok_or_else(|| E::invalid_value(Unexpected::Unsigned(index), &self))
    }

    fn visit_str<E: Error>(self, key: &str) -> Result<usize, E> {
        self.0.iter().position(|known| *known == key).ok_or_else(|| E::unknown_field(key, self.0))
    }

    fn visit_bytes<E: Error>(self, key: &[u8]) -> Result<usize, E> {
        self.visit_str(&alloc::string::String::from_utf8_lossy(key))
    }
}
