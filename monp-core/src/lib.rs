//! The coding rules of the MCPTT Off-Network Protocol (3GPP TS 24.379 Annex I), and derives
//! that turn a struct into a message.
//!
//! Depend on this crate to annotate messages of your own. The standard's messages are in
//! `monp-mcptt`, `monp-mcvideo` and `monp-mcdata`.
//!
//! ```
//! use monp_core::ie::{GroupId, UserLocation};
//! use monp_core::{Decode, Encode, Message};
//!
//! #[derive(Debug, PartialEq, Message)]
//! #[message(type = 0x30)]
//! struct CheckIn<'a> {
//!     #[ie(format = "LV-E", length = "3-x")]
//!     group_id: GroupId<'a>,
//!     #[ie(format = "LV-E", iei = 0x78, optional)]
//!     location: Option<UserLocation<'a>>,
//! }
//!
//! let message = CheckIn { group_id: "g".into(), location: Some("here".into()) };
//! let wire = message.to_bytes()?;
//! assert_eq!(wire, b"\x30\x00\x01g\x78\x00\x04here"[..]);
//! assert_eq!(CheckIn::decode(&wire)?, message);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The keys are listed on each derive: [`Message`](macro@Message), [`IeValue`](macro@IeValue)
//! and [`MessageSet`](macro@MessageSet).
//!
//! | feature | adds |
//! | --- | --- |
//! | `std` (default) | Conversions between times and `SystemTime`. Without it the crate is `no_std` with `alloc` |
//! | `serde` | `Serialize` and `Deserialize` for [`Octets`] and the types in [`ie`], `#[message(serde)]`, and the `as_octets` module |
//! | `testing` | The `testing` module: snapshots and properties for every message of a set |
//! | `location` | The `location` module: coordinates for the User location IE |
//! | `uuid` | `uuid::Uuid` as a field type |

#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]

extern crate alloc;
// Lets the derives' default path resolve inside this crate too.
extern crate self as monp_core;
#[cfg(feature = "std")]
extern crate std;

mod error;
pub mod ie;
#[cfg(feature = "location")]
pub mod location;
mod message;
mod octets;
// cargo-semver-checks knows a derived trait by the module that defines it, so this one cannot move.
mod owned;
pub mod table;
#[cfg(feature = "testing")]
pub mod testing;
mod value;

#[doc(hidden)]
#[path = "private/mod.rs"]
pub mod __private;

pub use bytes::{BufMut, Bytes};
pub use monp_derive::{IeValue, Message, MessageSet};

pub use error::{
    DecodeError, DecodeErrorKind, EncodeError, EncodeErrorKind, RangeError, Violation,
};
pub use message::decode::{Decode, Lenient};
pub use message::dissection::{Dissection, Element, Role};
pub use message::encode::Encode;
pub use message::observer::{Describe, Observer};
pub use message::with_unknown::WithUnknown;
pub use message::{Codec, Condition, InSet, Message, MessageSet, framed};
#[cfg(feature = "serde")]
pub use message::{SetSerde, as_octets};
pub use octets::Octets;
pub use octets::reader::Reader;
pub use octets::writer::Writer;
pub use owned::IntoOwned;
pub use value::IeValue;
pub use value::extension_group::ExtensionGroup;
pub use value::list::{CountedList, List};
pub use value::nested::Nested;
pub use value::open::{Open, OpenWide};

/// The UDP port that messages are sent to (TS 24.379 10.2.1.1.1 and 11.2.1.1.1).
pub const PORT: u16 = 8809;

/// The IPv4 time to live, or IPv6 hop limit, that messages are sent with.
pub const TTL: u32 = 255;
