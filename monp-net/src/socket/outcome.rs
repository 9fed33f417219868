//! What a receive gives, and why a send fails.

use std::io::{self, ErrorKind};
use std::net::SocketAddr;
use std::time::SystemTime;

use monp_core::{Bytes, DecodeError, EncodeError};

use crate::datagram::Datagram;

/// One UDP datagram, good or bad. It owns its octets, so it can be kept or sent to another thread.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Received {
    /// Who sent it.
    pub source: SocketAddr,
    /// Where it was sent: a group, or this host. Only Linux says; elsewhere it is the socket's address.
    pub destination: SocketAddr,
    /// When it arrived. Only Linux says; elsewhere it is when it was taken from the socket.
    pub time: SystemTime,
    /// Its IPv4 time to live, or IPv6 hop limit. Only Linux says.
    pub ttl: Option<u8>,
    /// The whole payload.
    pub octets: Bytes,
    /// The message, which shares `octets`; or why they are none.
    pub datagram: Result<Datagram<'static>, DecodeError>,
}

pub(crate) fn timed_out() -> io::Error {
    io::Error::new(ErrorKind::TimedOut, "no datagram arrived in time")
}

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
