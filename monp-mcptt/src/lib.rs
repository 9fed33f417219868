//! The MCPTT off-network messages of 3GPP TS 24.379 V18.5.0 clause 15.
//!
//! Each is a plain struct, and [`McpttMessage`] is any of them. [`Encode`] writes them and
//! [`Decode`] reads them. Send each as one UDP datagram to port [`PORT`] with time to live [`TTL`].
//!
//! ```
//! use monp_mcptt::{Decode, Encode, GroupCallProbe, McpttMessage};
//!
//! let probe = GroupCallProbe { group_id: "sip:fire@example.org".into() };
//! let wire = probe.to_bytes()?;
//! assert_eq!(McpttMessage::decode(&wire)?, McpttMessage::GroupCallProbe(probe));
//!
//! // A decoded message borrows its input. To keep it, copy or share the octets.
//! let copied: McpttMessage<'static> = McpttMessage::decode(&wire)?.into_owned();
//! let shared: McpttMessage<'static> = McpttMessage::decode_shared(&wire)?;
//! assert_eq!(copied, shared);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | feature | adds |
//! | --- | --- |
//! | `std` (default) | The current time, and conversions between times and `SystemTime`. Without it the crate is `no_std` with `alloc` |
//! | `serde` | `Serialize` and `Deserialize`, in the JSON form of the `monp` command, and `as_octets` for binary formats |
//! | `location` | The `location` module: coordinates for [`UserLocation`] |

#![cfg_attr(docsrs, feature(doc_cfg))]
#![no_std]

mod carrier;
mod emergency_alert;
mod group_call;
mod ie;
mod private_call;
mod set;

#[doc(hidden)]
pub use monp_core::__private;
#[cfg(feature = "serde")]
pub use monp_core::as_octets;
pub use monp_core::ie::{
    CallId, CallStartTime, CommencementMode, GroupId, LastCallTypeChangeTime, OrganizationName,
    Reason, RefreshInterval, Sdp, UserId, UserLocation,
};
#[cfg(feature = "location")]
pub use monp_core::location;
pub use monp_core::{
    BufMut, Bytes, Decode, DecodeError, DecodeErrorKind, Dissection, Element, Encode, EncodeError,
    EncodeErrorKind, InSet, IntoOwned, Lenient, Message, MessageSet, Octets, PORT, RangeError,
    Role, TTL, WithUnknown, table,
};

pub use carrier::*;
pub use emergency_alert::*;
pub use group_call::*;
pub use ie::CallType;
pub use private_call::*;
pub use set::McpttMessage;

/// The set with every message and IE that this crate knows.
///
/// It may become another type in any release, because a new IE needs a new struct and a new set.
/// [`McpttMessage`] never will. To match on a message, turn it into that with `into`, which drops the later IEs.
pub type Latest<'a> = McpttMessage<'a>;
