use std::io::{self, ErrorKind};
use std::net::SocketAddr;
use std::time::SystemTime;

use monp_core::{Bytes, DecodeError};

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
