//! One JSON object, with its values still as text. A tree of them could take a hundred times the room.

mod names;

use std::borrow::Cow;
use std::fmt::{self, Formatter};

use monp_core::__private::forms::Buffered;
use monp_core::__private::walk;
use monp_core::table::{Row, Table};
use serde::Deserialize;
use serde::de::value::StrDeserializer;
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::limits;
use names::Names;

type Entry<'j> = (Cow<'j, str>, Cow<'j, RawValue>);

pub(crate) struct Object<'j>(pub(crate) Vec<Entry<'j>>);

impl<'j> Object<'j> {
    pub(crate) fn parse(json: &'j [u8]) -> serde_json::Result<Self> {
        // Text is checked once, and octets value by value, which also finds the fault.
        str::from_utf8(json).map_or_else(|_| serde_json::from_slice(json), serde_json::from_str)
    }

    /// Removes a key, and reads its value. `null` is none.
    pub(crate) fn take<T: Deserialize<'j>>(&mut self, key: &str) -> Result<Option<T>, String> {
        let index = self.0.iter().position(|(found, _)| found == key);
        match index.map(|index| self.0.remove(index).1) {
            Some(Cow::Borrowed(value)) => {
                Option::deserialize(value).map_err(|error| blame(key, &error))
            }
            _ => Ok(None),
        }
    }

    pub(crate) fn fields(&self) -> Fields<'_, 'j> {
        Fields { all: &self.0, entries: self.0.iter(), current: None, rows: &[], expected: None }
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
    all: &'o [Entry<'j>],
    entries: std::slice::Iter<'o, Entry<'j>>,
    current: Option<&'o Entry<'j>>,
    /// The rows whose names for an enum's values are taken too.
    rows: &'static [Row],
    /// Those names, if the current entry has another.
    expected: Option<Vec<&'static str>>,
}

impl Fields<'_, '_> {
    /// Goes back to the first entry, to read the names in `table` where serde has others.
    pub(crate) fn restart_with_names_of(&mut self, table: &Table) {
        self.entries = self.all.iter();
        self.rows = table.rows;
    }

    pub(crate) fn blame(&self, error: &serde_json::Error) -> String {
        let Some((key, _)) = self.current else { return error.to_string() };
        let complaint = blame(key, error);
        match &self.expected {
            Some(names) if !names.iter().all(|name| complaint.contains(&format!("`{name}`"))) => {
                format!("{complaint}; the table's names are `{}`", names.join("`, `"))
            }
            _ => complaint,
        }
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
        let Some((key, value)) = self.current else { return seed.deserialize(RawValue::NULL) };
        self.expected = None;
        if let Some(row) = walk::shown_fields(self.rows).find(|row| row.field == key)
            && value.get().len() <= limits::JSON_TREE
            && let Ok(mut tree) = Buffered::deserialize(&**value)
        {
            let mut names = Names::default();
            names.replace(row, &mut tree);
            self.expected = names.expected;
            if names.has_replaced {
                return seed.deserialize(tree.reader());
            }
        }
        seed.deserialize(&**value)
    }
}

/// The cause without its place, which counts from the value and not from the file.
pub(crate) fn cause(error: &serde_json::Error) -> String {
    let text = error.to_string();
    text.rsplit_once(" at line ").map_or(text.as_str(), |(cause, _)| cause).into()
}

fn blame(key: &str, error: &serde_json::Error) -> String {
    format!("`{key}`: {}", cause(error))
}
