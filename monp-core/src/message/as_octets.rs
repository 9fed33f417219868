//! Stores a message as its octets: `#[serde(with = "as_octets")]`. Needs the `serde` feature.
//!
//! A message's own serde form leaves out absent IEs and has values of two shapes, so it needs a
//! format with names, such as JSON or CBOR. With this module postcard, bincode and MessagePack
//! read back what they wrote.
//!
//! ```
//! use monp_core::{Message, as_octets};
//!
//! #[derive(Clone, PartialEq, Message)]
//! #[message(type = 0x30)]
//! struct Ping;
//!
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Entry {
//!     #[serde(with = "as_octets")]
//!     message: Ping,
//! }
//! ```

use alloc::vec::Vec;
use core::fmt::{self, Formatter};

use bytes::Bytes;
use serde::de::{SeqAccess, Visitor};
use serde::{Deserializer, Serializer, de, ser};

use crate::{Decode, Encode, IntoOwned};

/// Writes the octets of a struct, a set or a datagram.
///
/// # Errors
/// If the message cannot be encoded, or would be read back as another. A bare MCData datagram
/// would: store its `McdataMessage`.
pub fn serialize<'a, M, S>(message: &M, serializer: S) -> Result<S::Ok, S::Error>
where
    M: Encode + Decode<'a> + Clone,
    M::Owned: PartialEq,
    S: Serializer,
{
    let octets = message.to_bytes().map_err(ser::Error::custom)?;
    if M::decode_shared(&octets).ok() != Some(message.clone().into_owned()) {
        return Err(ser::Error::custom(
            "the message's octets would be read back as another message",
        ));
    }
    serializer.serialize_bytes(&octets)
}

/// Reads a `'static` message from its octets.
///
/// # Errors
/// If they are no such message.
pub fn deserialize<'de, M, D>(deserializer: D) -> Result<M, D::Error>
where
    M: Decode<'static> + IntoOwned<Owned = M>,
    D: Deserializer<'de>,
{
    M::decode_shared(&deserializer.deserialize_byte_buf(AnyOctets)?).map_err(de::Error::custom)
}

struct AnyOctets;

impl<'de> Visitor<'de> for AnyOctets {
    type Value = Bytes;

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("a message's octets")
    }

    fn visit_bytes<E: de::Error>(self, octets: &[u8]) -> Result<Bytes, E> {
        Ok(Bytes::copy_from_slice(octets))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut octets: A) -> Result<Bytes, A::Error> {
        let octets = core::iter::from_fn(|| octets.next_element::<u8>().transpose());
        octets.collect::<Result<Vec<_>, _>>().map(Bytes::from)
    }
}
