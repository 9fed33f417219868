use std::io;
use std::net::SocketAddr;

use monp_core::EncodeError;

/// Why a message was not sent.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SendError {
    /// The message cannot be encoded.
    #[error(transparent)]
    Encode(#[from] EncodeError),
    /// The message does not fit in one UDP datagram.
    #[error(
        "the message has {length} octets, and a UDP datagram to this address holds at most {max}"
    )]
    TooLarge {
        /// The octets of the message, with any carrier.
        length: usize,
        /// 65,507 for IPv4 and 65,527 for IPv6.
        max: usize,
    },
    /// The system refused.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// Refuses a payload that no UDP datagram to `destination` can hold.
pub(crate) fn check_size(payload: &[u8], destination: SocketAddr) -> Result<(), SendError> {
    // IPv4's 16-bit length counts its own header and UDP's; IPv6's counts only UDP's.
    let headers = if destination.is_ipv4() { 20 + 8 } else { 8 };
    let length = payload.len();
    let max = usize::from(u16::MAX) - headers;
    if length > max { Err(SendError::TooLarge { length, max }) } else { Ok(()) }
}
