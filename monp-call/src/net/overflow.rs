//! Sends what the radio's own socket has no room for.
//!
//! A datagram to an absent user stays in the send buffer while the system asks for their link
//! address, about 3 s. Once that buffer is full, each destination gets one of its own.

use std::collections::VecDeque;
use std::io::{self, ErrorKind};
use std::net::SocketAddr;

use monp_net::__private::Spare;

use super::link::Link;

const MOST_LANES: usize = 32;

/// Longer datagrams have a buffer apart, so that texts to a user leave room for a call with them.
const LONGEST_SIGNAL: usize = 4096;

/// A buffer, and the datagrams that it is for.
#[derive(Debug)]
struct Lane {
    destination: SocketAddr,
    is_bulk: bool,
    spare: Spare,
}

#[derive(Debug, Default)]
pub(super) struct Overflow {
    /// The one used last is last.
    lanes: VecDeque<Lane>,
}

impl Overflow {
    pub(super) fn send(&mut self, octets: &[u8], to: SocketAddr, link: &Link) -> io::Result<()> {
        let is_bulk = octets.len() > LONGEST_SIGNAL;
        let lane = match self.take_lane(to, is_bulk) {
            Some(lane) => lane,
            None => {
                let source = link.endpoint(link.address);
                let spare = Spare::open(source, link.confinement()).map_err(|_| full())?;
                Lane { destination: to, is_bulk, spare }
            }
        };
        let outcome = lane.spare.send(octets, to, link.interface);
        if self.lanes.len() == MOST_LANES {
            self.lanes.pop_front();
        }
        self.lanes.push_back(lane);
        match outcome {
            Err(error) if error.kind() == ErrorKind::WouldBlock => Err(full()),
            outcome => outcome,
        }
    }

    fn take_lane(&mut self, destination: SocketAddr, is_bulk: bool) -> Option<Lane> {
        let is_wanted = |lane: &Lane| lane.destination == destination && lane.is_bulk == is_bulk;
        let index = self.lanes.iter().position(is_wanted)?;
        self.lanes.remove(index)
    }
}

fn full() -> io::Error {
    let why = "the send buffer is full; the receiver may be out of range";
    io::Error::new(ErrorKind::WouldBlock, why)
}
