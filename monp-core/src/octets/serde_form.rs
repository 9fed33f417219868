//! [`Octets`] in JSON: a string if they are plain text, else `{"hex":"..."}`.

use alloc::string::String;
use core::fmt::{self, Formatter};

use serde::de::{Error, MapAccess, Visitor, value::MapAccessDeserializer};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::octets::Octets;
use crate::octets::escape::plain_text;

impl Serialize for Octets<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Some(text) = plain_text(self) {
            return serializer.serialize_str(text);
        }
        let mut map = serializer.serialize_map(Some(1))?;
        map.serialize_entry("hex", &format_args!("{self:x}"))?;
        map.end()
    }
}

impl<'de> Deserialize<'de> for Octets<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(TextOrHex)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct HexObject {
    hex: String,
}

struct TextOrHex;

impl<'de> Visitor<'de> for TextOrHex {
    type Value = Octets<'static>;

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(r#"a string or {"hex":"..."}"#)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self::Value, E> {
        Ok(String::from(text).into())
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Self::Value, A::Error> {
        let HexObject { hex } = HexObject::deserialize(MapAccessDeserializer::new(map))?;
        Octets::from_hex(&hex).ok_or_else(|| Error::custom("`hex` must be pairs of hex digits"))
    }
}
