//! From a frame to the UDP datagrams in it.

mod checksum;
mod damaged_header;
mod fragments;
mod ip;
pub(crate) mod link;
mod scan;
mod search;
mod tallies;
mod wifi;

use crate::packet::Origin;
pub(crate) use scan::Scan;
pub(crate) use search::{has_packet, starts_with_packet};

pub(crate) struct Frame<'f> {
    pub(crate) origin: Origin,
    /// The link type that the file states.
    pub(crate) link: u16,
    pub(crate) data: &'f [u8],
    /// The octets that the snap length cut off.
    pub(crate) missing: usize,
}
