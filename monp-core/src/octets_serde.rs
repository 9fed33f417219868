//! [`Octets`] in JSON: a string if they are plain text, else `{"hex":"..."}`.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Formatter};

use serde::de::{Error, MapAccess, Visitor, value::MapAccessDeserializer};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::escape::plain_text;
use crate::octets::Octets;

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
        deserializer.deserialize_any(TextOrHex).map(Octets::from)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct HexObject {
    hex: String,
}

struct TextOrHex;

impl<'de> Visitor<'de> for TextOrHex {
    type Value = Vec<u8>;

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(r#"a string or {"hex":"..."}"#)
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Vec<u8>, E> {
        Ok(text.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Vec<u8>, A::Error> {
        let HexObject { hex } = HexObject::deserialize(MapAccessDeserializer::new(map))?;
        parse_hex(&hex).ok_or_else(|| Error::custom("`hex` must be pairs of hex digits"))
    }
}

/// Reads pairs of hex digits without separators.
pub fn parse_hex(hex: &str) -> Option<Vec<u8>> {
    let digit = |octet: u8| char::from(octet).to_digit(16);
    let octet = |pair: &[u8]| match *pair {
        [high, low] => u8::try_from(digit(high)? * 16 + digit(low)?).ok(),
        _ => None,
    };
    hex.as_bytes().chunks(2).map(octet).collect()
}
