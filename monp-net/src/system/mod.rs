//! The calls that differ between systems. Each module has the same functions.

use std::net::{IpAddr, SocketAddr};
use std::time::SystemTime;

#[cfg(any(target_os = "linux", target_os = "android"))]
mod linux;
#[cfg(any(target_os = "linux", target_os = "android"))]
mod removals;
#[cfg(any(target_os = "linux", target_os = "android"))]
mod udp_table;
#[cfg(any(target_os = "linux", target_os = "android"))]
pub(crate) use linux::*;
#[cfg(any(target_os = "linux", target_os = "android"))]
pub use removals::Removals;

#[cfg(not(any(target_os = "linux", target_os = "android")))]
mod portable;
#[cfg(not(any(target_os = "linux", target_os = "android")))]
pub use portable::Removals;
#[cfg(not(any(target_os = "linux", target_os = "android")))]
pub(crate) use portable::*;

/// An address, and the index of an interface. The index 0 leaves the choice to the system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OnInterface {
    pub(crate) address: IpAddr,
    pub(crate) index: u32,
}

/// A datagram's length and sender, and whatever else the system says of it.
pub(crate) struct Arrival {
    pub(crate) length: usize,
    pub(crate) source: SocketAddr,
    /// The address that it was sent to, and the interface that it came in on.
    pub(crate) destination: Option<OnInterface>,
    pub(crate) time: Option<SystemTime>,
    pub(crate) ttl: Option<u8>,
    /// How many datagrams the socket had no room for before this one.
    pub(crate) lost: u32,
}

impl Arrival {
    fn new(length: usize, source: SocketAddr) -> Self {
        Self { length, source, destination: None, time: None, ttl: None, lost: 0 }
    }
}
