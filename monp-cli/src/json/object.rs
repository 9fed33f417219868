//! One JSON object, with its values still as text. A tree of them could take a hundred times the room.

use std::borrow::Cow;
use std::fmt::{self, Formatter};

use serde::Deserialize;
use serde::de::value::StrDeserializer;
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::limits;

type Entry<'j> = (Cow<'j, str>, Cow<'j, RawValue>);

pub(crate) struct Object<'j>(pub(super) Vec<Entry<'j>>);

impl<'j> Object<'j> {
    pub(super) fn parse(json: &'j [u8]) -> serde_json::Result<Self> {
        // Text is checked once, and octets value by value, which also finds the fault.
        str::from_utf8(json).map_or_else(|_| serde_json::from_slice(json), serde_json::from_str)
    }

    /// Removes a key, and reads its value. `null` is none.
    pub(super) fn take<T: Deserialize<'j>>(&mut self, key: &str) -> Result<Option<T>, String> {
        let index = self.0.iter().position(|(found, _)| found == key);
        match index.map(|index| self.0.remove(index).1) {
            Some(Cow::Borrowed(value)) => {
                Option::deserialize(value).map_err(|error| blame(key, &error))
            }
            _ => Ok(None),
        }
    }

    pub(super) fn fields(&self) -> Fields<'_, 'j> {
        Fields { entries: self.0.iter(), current: None }
    }
}

#[derive(Deserialize)]
struct Key<'j>(#[serde(borrow)] Cow<'j, str>);

impl<'de> Deserialize<'de> for Object<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::with_capacity(16)))
    }
}

impl<'de> Visitor<'de> for Object<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<Self, A::Error> {
        while let Some(Key(key)) = entries.next_key()? {
            if self.0.iter().any(|(earlier, _)| *earlier == key) {
                return Err(Error::custom(format_args!("the key `{key}` is given twice")));
            } else if self.0.len() == limits::JSON_KEYS {
                return Err(Error::custom(format_args!(
                    "the keys are over the limit of {}",
                    limits::JSON_KEYS
                )));
            }
            self.0.push((key, Cow::Borrowed(entries.next_value()?)));
        }
        Ok(self)
    }
}

/// An object's entries as a struct reads them. It knows which one was being read.
pub(crate) struct Fields<'o, 'j> {
    entries: std::slice::Iter<'o, Entry<'j>>,
    current: Option<&'o Entry<'j>>,
}

impl Fields<'_, '_> {
    pub(crate) fn blame(&self, error: &serde_json::Error) -> String {
        self.current.map_or(error.to_string(), |(key, _)| blame(key, error))
    }
}

impl<'o> MapAccess<'o> for Fields<'o, '_> {
    type Error = serde_json::Error;

    fn next_key_seed<K: DeserializeSeed<'o>>(
        &mut self,
        seed: K,
    ) -> serde_json::Result<Option<K::Value>> {
        self.current = self.entries.next();
        self.current.map(|(key, _)| seed.deserialize(StrDeserializer::new(key))).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'o>>(&mut self, seed: V) -> serde_json::Result<V::Value> {
        seed.deserialize(self.current.map_or(RawValue::NULL, |(_, value)| value))
    }
}

/// The cause without its place, which counts from the value and not from the file.
pub(super) fn cause(error: &serde_json::Error) -> String {
    let text = error.to_string();
    text.rsplit_once(" at line ").map_or(text.as_str(), |(cause, _)| cause).into()
}

fn blame(key: &str, error: &serde_json::Error) -> String {
    format!("`{key}`: {}", cause(error))
}
