//! The MCPTT Off-Network Protocol on the wire: [`Datagram`] is a message of any service.

mod datagram;
mod service;

pub use monp_core::{Bytes, Decode, DecodeError, Encode, EncodeError, PORT, TTL};
pub use monp_mcdata as mcdata;
pub use monp_mcptt as mcptt;
pub use monp_mcvideo as mcvideo;

pub use datagram::Datagram;
pub use service::Service;
