//! Sends what the radio's own socket has no room for.
//!
//! A datagram to an absent user stays in the send buffer while the system asks for their link
//! address, about 3 s. Once that buffer is full, each destination gets one of its own.

use std::collections::VecDeque;
use std::io::{self, ErrorKind};
use std::net::SocketAddr;

use monp_net::__private::Spare;

use super::link::Link;

const MOST_SPARES: usize = 32;

/// Longer datagrams have a buffer apart, so that texts to a user leave room for a call with them.
const LONGEST_SIGNAL: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Lane {
    destination: SocketAddr,
    is_bulk: bool,
}

#[derive(Debug, Default)]
pub(super) struct Overflow {
    /// The one used last is last.
    spares: VecDeque<(Lane, Spare)>,
}

impl Overflow {
    pub(super) fn send(&mut self, octets: &[u8], to: SocketAddr, link: &Link) -> io::Result<()> {
        let lane = Lane { destination: to, is_bulk: octets.len() > LONGEST_SIGNAL };
        let place = self.spares.iter().position(|(known, _)| *known == lane);
        let spare = match place.and_then(|place| self.spares.remove(place)) {
            Some((_, spare)) => spare,
            None => {
                Spare::open(link.endpoint(link.address), link.confinement()).map_err(|_| full())?
            }
        };
        let outcome = spare.send(octets, to, link.interface);
        if self.spares.len() == MOST_SPARES {
            self.spares.pop_front();
        }
        self.spares.push_back((lane, spare));
        outcome.map_err(|error| if error.kind() == ErrorKind::WouldBlock { full() } else { error })
    }
}

fn full() -> io::Error {
    let why = "the send buffer is full; the receiver may be out of range";
    io::Error::new(ErrorKind::WouldBlock, why)
}
