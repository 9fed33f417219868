//! A nested set has the form of the released sets: its message's fields, with the name under `type`.

use alloc::string::String;
use alloc::vec::Vec;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Buffered, Supplied};
use crate::{Codec, MessageSet, Nested, SetSerde};

#[derive(Serialize)]
#[serde(bound = "M: SetSerde")]
struct Tagged<'m, M> {
    r#type: &'static str,
    #[serde(flatten)]
    fields: Untagged<'m, M>,
}

struct Untagged<'m, M>(&'m M);

impl<M: SetSerde> Serialize for Untagged<'_, M> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize_message(serializer)
    }
}

impl<M: MessageSet + Codec + SetSerde> Supplied for Nested<M> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Tagged { r#type: self.0.table().type_name, fields: Untagged(&self.0) }.serialize(serializer)
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Buffered::Map(mut entries) = Buffered::deserialize(deserializer)? else {
            return Err(Error::custom("expected a message, as an object with its `type`"));
        };
        let tag = entries.iter().position(|(key, _)| key.as_str() == Some("type"));
        let (_, name) = entries.remove(tag.ok_or_else(|| Error::missing_field("type"))?);
        let name = String::deserialize(name.reader::<D::Error>())?;
        let mut named = M::ALL_TABLES.iter().filter(|table| table.type_name == name);
        match (named.next(), named.next()) {
            (Some(table), None) => {
                M::deserialize_message(table, Buffered::Map(entries).reader()).map(Self)
            }
            (Some(_), Some(_)) => {
                Err(Error::custom(format_args!("two messages have the type `{name}`; rename one")))
            }
            (None, _) => {
                let names: Vec<_> = M::ALL_TABLES.iter().map(|table| table.type_name).collect();
                Err(Error::custom(format_args!(
                    "unknown type `{name}`, expected one of {}",
                    names.join(", ")
                )))
            }
        }
    }
}
