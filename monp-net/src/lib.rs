//! The MCPTT Off-Network Protocol on the wire (3GPP TS 24.379 10.2.1.1.1 and 11.2.1.1.1).
//!
//! [`Datagram`] is a message of any service, and [`Socket`] sends and receives them over UDP. The
//! three service crates are re-exported, so this can be your only dependency.
//!
//! ```
//! use monp_net::mcvideo::GroupCallProbe;
//! use monp_net::{Service, Socket};
//!
//! let mut socket = Socket::bind(([127, 0, 0, 1], 0))?;
//! socket.set_timeout(Some(std::time::Duration::from_secs(5)))?;
//! socket.send_to(&GroupCallProbe { group_id: "g".into() }, socket.local_addr())?;
//!
//! let received = socket.recv()?;
//! assert_eq!(received.octets, b"\x16\x81\x00\x01g"[..]);
//! assert_eq!(received.datagram?.service(), Service::Mcvideo);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | feature | adds |
//! | --- | --- |
//! | `tokio` | `tokio::Socket`, with the same calls as `async` functions |
//! | `serde` | `Serialize` and `Deserialize`, in the JSON form of the `monp` command, and `as_octets` for binary formats |
//! | `location`, `random` | The service crates' features of those names |

#![cfg_attr(docsrs, feature(doc_cfg))]

mod datagram;
mod endpoint;
mod interface;
mod service;
mod socket;
mod system;
#[cfg(feature = "tokio")]
pub mod tokio;

#[cfg(feature = "serde")]
pub use monp_core::as_octets;
pub use monp_core::{Bytes, Decode, DecodeError, Encode, EncodeError, PORT, TTL, WithUnknown};
pub use monp_mcdata as mcdata;
pub use monp_mcptt as mcptt;
pub use monp_mcvideo as mcvideo;

pub use datagram::Datagram;
pub use endpoint::Endpoint;
pub use interface::Interface;
pub use service::Service;
pub use socket::Socket;
pub use socket::outcome::{Received, SendError};

/// For `monp-call` and `monp-cli`. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use crate::interface::{endpoint_on, interface_name, interface_with};
    pub use crate::service::Route;
    pub use crate::socket::bind::check_free;
    pub use crate::socket::spare::Spare;
    pub use crate::system::Removals;

    /// Takes a datagram that waits, even if the runtime has not yet noticed it.
    #[cfg(feature = "tokio")]
    pub fn try_recv(socket: &crate::tokio::Socket) -> Option<crate::Received> {
        socket.try_recv().ok()
    }
}
