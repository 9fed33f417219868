use std::net::SocketAddr;
use std::time::SystemTime;

/// One datagram's payload, or one message from text or a SIP body.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Packet {
    /// Where and when it was seen.
    pub origin: Origin,
    /// The octets after the UDP header.
    pub payload: Vec<u8>,
}

impl Packet {
    /// A packet that comes from elsewhere than a [`Reader`](crate::Reader).
    pub fn new(origin: Origin, payload: impl Into<Vec<u8>>) -> Self {
        Self { origin, payload: payload.into() }
    }
}

/// Where and when a datagram was seen, as far as that is known. Start from `default()` to make one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// Which file it is in, counted from 0, if several are read as one capture.
    pub file: Option<usize>,
    /// Wireshark's number for the frame, or for the last fragment.
    pub frame: Option<u64>,
    /// The line of text on which it starts.
    pub line: Option<u64>,
    /// When it was captured.
    pub time: Option<SystemTime>,
    /// Who sent it.
    pub src: Option<SocketAddr>,
    /// Where it was sent.
    pub dst: Option<SocketAddr>,
    /// Its IPv4 time to live, or IPv6 hop limit.
    pub ttl: Option<u8>,
    /// Whether the Wi-Fi receiver marked its frame as damaged, so that any of its octets may be wrong.
    pub is_damaged: bool,
    /// Whether its frame is an 802.11 retry of one that the capture has already. Its sender sent it once.
    pub is_retry: bool,
}

impl Origin {
    pub(crate) fn at_line(line: u64) -> Self {
        Self { line: Some(line), ..Self::default() }
    }
}
