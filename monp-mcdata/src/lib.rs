//! The MCData messages of 3GPP TS 24.282 V18.5.0 clause 15.
//!
//! Their tables gain IEs with each release, so a struct is made with `new`, and its optional fields
//! are then set by name. [`McdataMessage`] is any of them.
//!
//! Over UDP they travel inside an MCDATA MESSAGE CARRIER, which [`Encode::to_datagram`] adds and
//! [`Decode::from_datagram`] removes. In a SIP body they are bare: use `to_bytes` and `decode`.
//!
//! ```
//! use monp_mcdata::{Decode, Encode, Payload, SdsOffNetworkMessage, Uuid};
//!
//! let now = monp_mcdata::DateAndTime::now();
//! let conversation = Uuid::from_u128(1).into();
//! let id = Uuid::from_u128(2).into();
//! let mut text = SdsOffNetworkMessage::new(now, conversation, id, "sip:alice@example.org");
//! text.group_id = Some("sip:fire@example.org".into());
//! text.add_payload(Payload::text("Stage at the north gate"))?;
//! let wire = text.to_datagram()?;
//!
//! let received = SdsOffNetworkMessage::from_datagram(&wire)?;
//! assert_eq!(received.payloads[0].as_text()?, "Stage at the north gate");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | feature | adds |
//! | --- | --- |
//! | `std` (default) | The current time, and conversions between times and `SystemTime`. Without it the crate is `no_std` with `alloc` |
//! | `serde` | `Serialize` and `Deserialize`, in the JSON form of the `monp` command, and `as_octets` for binary formats |
//! | `location` | The `location` module: coordinates for [`UserLocation`]. Location timestamp payloads |
//! | `random` | `ConversationId::random()` and `MessageId::random()` |

#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]

extern crate alloc;

mod count;
mod emergency_alert;
mod enumerations;
mod file_distribution;
mod geo;
mod ie;
mod payload;
mod set;
mod short_data;
#[cfg(feature = "location")]
mod timestamp;
mod transmission;

#[doc(hidden)]
pub use monp_core::__private;
#[cfg(feature = "serde")]
pub use monp_core::as_octets;
pub use monp_core::ie::{DateAndTime, GroupId, OrganizationName, UserId, UserLocation};
#[cfg(feature = "location")]
pub use monp_core::location;
pub use monp_core::{
    BufMut, Bytes, Decode, DecodeError, DecodeErrorKind, Dissection, Element, Encode, EncodeError,
    EncodeErrorKind, InSet, IntoOwned, Lenient, Message, MessageSet, Octets, PORT, RangeError,
    Role, TTL, WithUnknown, table,
};
pub use uuid::Uuid;

pub use emergency_alert::*;
pub use enumerations::*;
pub use file_distribution::*;
pub use geo::Coordinates;
pub use ie::*;
pub use payload::{Payload, PayloadError};
pub use set::{McdataMessage, Secured};
pub use short_data::*;
pub use transmission::*;

/// The set with every message and IE that this crate knows.
///
/// It may become another type in any release, though MCData's structs can gain IEs without that.
/// [`McdataMessage`] never will, and `into` gives one.
pub type Latest<'a> = McdataMessage<'a>;
