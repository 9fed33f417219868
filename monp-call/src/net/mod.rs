//! A [`Client`](crate::Client) on UDP sockets and the system's clocks: a radio.
//!
//! This module and [`tokio::Radio`] need the feature `tokio`. `Radio`, which blocks, needs `blocking`.

#[cfg(feature = "blocking")]
mod blocking;
mod directory;
mod link;
mod losses;
pub(crate) mod media;
mod overflow;
mod sockets;
pub mod tokio;
mod watch;

use std::boxed::Box;
use std::io;
use std::net::SocketAddr;
use std::time::SystemTime;

use monp_mcptt::Bytes;
pub use monp_net::{Interface, Received, SendError};

use crate::{Call, Event, Step, Target};
#[cfg(feature = "blocking")]
pub use blocking::{Radio, Waker};

/// What a radio tells of.
///
/// Needs the feature `tokio`.
#[derive(Debug)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's line names its fields")]
pub enum News {
    /// An event of the client.
    Event(Event),
    /// A step of a machine, if the client's trace is on.
    Step(Step),
    /// `octets` went `to` a group or user at `time`, from `source` to `destination`. They are a
    /// message of call control, or of a floor.
    #[non_exhaustive]
    Sent {
        to: Target,
        octets: Bytes,
        time: SystemTime,
        source: SocketAddr,
        destination: SocketAddr,
    },
    /// A datagram could not be sent. The client goes on as if it were lost on the way.
    #[non_exhaustive]
    NotSent { to: Target, error: SendError },
    /// Another's datagram came, good or bad. What the client makes of it follows.
    Received(Box<Received>),
    /// The system dropped this many datagrams, because they were not taken in time.
    Lost(u64),
    /// The radio has been switched off, and has said all that it had to.
    Off,
    /// The radio's interface or address is gone. It tries each second to open its sockets again.
    #[non_exhaustive]
    Deaf { error: io::Error },
    /// After [`Deaf`](Self::Deaf), the radio has its address and all its groups again.
    Hearing,
    /// An RTP `packet` to play, from the talker in `call`. Whoever talks, a call's packets are one
    /// stream, with a marker at the start of each burst.
    #[non_exhaustive]
    Audio { call: Call, packet: Bytes },
    /// This many packets were lost to a flood, a slow reader or a failure to send.
    AudioLost(u64),
    /// The `call` goes on without floor messages and audio, because its SDP is refused or a port
    /// cannot be opened.
    #[non_exhaustive]
    NoMedia { call: Call, error: io::Error },
    /// Another's datagram came to a call's floor port. Read its `octets` with
    /// [`floor::messages`](crate::floor::messages).
    FloorReceived(Box<Received>),
    /// Another's datagram came to a call's audio port. [`Audio`](Self::Audio) follows if it is to be played.
    RtpReceived(Box<Received>),
    /// The RTP in `octets` went at `time`, from `source` to `destination`.
    #[non_exhaustive]
    RtpSent { octets: Bytes, time: SystemTime, source: SocketAddr, destination: SocketAddr },
}
