//! The dialect of NIST's Public Safety Communications model for ns-3, from its version 4.0 on.
//!
//! The structs are the five tables that differ from the standard's, and [`Ns3Message`] reads any message.
//!
//! ```
//! use monp_lab::net::Decode;
//! use monp_lab::ns3::Ns3Message;
//!
//! let end = b"\x04\x90\x6f\0\x04\0\0\0\x01\0\0\x2a\xf8\0\0\x04\0\0\0\x02\0\x04\0\0\0\x01";
//! let Ns3Message::GroupCallEmergencyEnd(end) = Ns3Message::decode(end)? else { unreachable!() };
//! assert_eq!(end.last_call_type_change_time_ms.0, 11_000);
//! # Ok::<(), monp_lab::net::DecodeError>(())
//! ```

mod clock;
mod conversion;
pub(crate) mod floor;
mod ie;
mod messages;
mod sdp;

use crate::dialect::Dialect;
pub use ie::{Milliseconds, Position};
pub use messages::{
    GroupCallAnnouncement, GroupCallEmergencyEnd, GroupCallImminentPerilEnd, GroupEmergencyAlert,
    Ns3Message, PrivateCallSetupRequest,
};

/// The dialect named `ns3`.
pub const DIALECT: Dialect = Dialect::new::<conversion::Ns3Conversion>("ns3")
    .with_broadcast()
    .with_short_sdp()
    .with_id_length(4);
