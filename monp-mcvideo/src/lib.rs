//! The MCVideo off-network messages of 3GPP TS 24.281 V18.4.0 clause 17.
//!
//! Each is a plain struct, and [`McvideoMessage`] is any of them. Over UDP they travel inside an
//! MCVIDEO MESSAGE CARRIER, which [`Encode::to_datagram`] adds and [`Decode::from_datagram`] removes.
//! Send each datagram to port [`PORT`] with time to live [`TTL`].
//!
//! ```
//! use monp_mcvideo::{Decode, Encode, GroupCallProbe, McvideoMessage};
//!
//! let probe = GroupCallProbe { group_id: "sip:fire@example.org".into() };
//! let wire = probe.to_datagram()?;
//! assert_eq!(wire[..2], [0x16, 0x81]);
//!
//! // A decoded message borrows its input, until `into_owned` copies the octets.
//! let kept: McvideoMessage<'static> = McvideoMessage::from_datagram(&wire)?.into_owned();
//! assert_eq!(kept, McvideoMessage::GroupCallProbe(probe));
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

mod emergency_alert;
mod group_call;
mod ie;
mod private_call;
mod set;
mod video_information;
mod video_push;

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

pub use emergency_alert::*;
pub use group_call::*;
pub use ie::{CallType, PushResult, SourceType};
pub use private_call::*;
pub use set::McvideoMessage;
pub use video_information::VideoInformation;
pub use video_push::*;

/// The set with every message and IE that this crate knows.
///
/// It may become another type in any release, because a new IE needs a new struct and a new set.
/// [`McvideoMessage`] never will. To match on a message, turn it into that with `into`, which drops the later IEs.
pub type Latest<'a> = McvideoMessage<'a>;
