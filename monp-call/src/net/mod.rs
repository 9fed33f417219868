//! A [`Client`](crate::Client) on UDP sockets and the system's clocks: a radio without audio.
//!
//! This module and [`tokio::Radio`] need the feature `tokio`. `Radio`, which blocks, needs `blocking`.

#[cfg(feature = "blocking")]
mod blocking;
mod directory;
mod link;
mod losses;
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

use crate::{Event, Step, Target};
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
    /// `octets` went `to` a group or user at `time`, from `source` to `destination`.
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
}
