//! MCPTT floor control (3GPP TS 24.380 V18.4.0): the messages by which radios settle who may talk,
//! and a [`Participant`] that follows clause 7 when there is no network.
//!
//! Each message is a plain struct, and [`FloorMessage`] is any of them. On the wire it is one RTCP
//! packet, and a datagram may hold several.
//!
//! ```
//! use monp_floor::{Encode, FloorMessage, FloorRequest};
//!
//! let request =
//!     FloorRequest { ssrc: 7, user_id: Some("sip:alice@example.org".into()), ..Default::default() };
//! let datagram = request.to_bytes()?;
//! for message in monp_floor::messages(&datagram) {
//!     assert_eq!(message?, FloorMessage::FloorRequest(request.clone()));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! `monp-call` runs a participant for each call. The manual's page is `docs/floor.md`.
//!
//! | feature | adds |
//! | --- | --- |
//! | `std` (default) | Nothing but `monp-core`'s feature of that name. The crate is `no_std` with `alloc` |
//! | `serde` | `Serialize` and `Deserialize`, in the JSON form of the `monp` command |

#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]

extern crate alloc;

mod fields;
mod messages;
mod participant;
mod wire;

pub use monp_core::ie::UserId;
pub use monp_core::{Decode, DecodeError, Encode, EncodeError, IntoOwned, Octets};

pub use fields::{
    FloorIndicator, Location, Purpose, QueueInfo, QueuedUser, RejectCause, Source, TrackInfo,
};
pub use messages::*;
pub use participant::{
    Event, Host, Input, Participant, Scope, Settings, State, Talker, Timer, Urgency,
};
pub use wire::packet::{is_floor_message, messages, packets};
