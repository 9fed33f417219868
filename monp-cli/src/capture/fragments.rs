//! Reassembles IP fragments in bounded memory, which the pool of `etherparse` does not.

use std::collections::VecDeque;
use std::net::{IpAddr, SocketAddr};
use std::time::Duration;

use etherparse::IpNumber;
use etherparse::defrag::IpDefragBuf;

use super::packet::{Fragment, Packet};
use crate::limits;

/// Source, destination and identification.
type Key = (IpAddr, IpAddr, u32);

/// A datagram of which some fragments have come.
pub(super) struct Partial {
    pub(super) key: Key,
    pub(super) first_frame: u64,
    /// Source and destination, once the first fragment has shown the ports.
    pub(super) route: Option<(SocketAddr, SocketAddr)>,
    /// Why it cannot be completed, if that is more than missing fragments.
    pub(super) flaw: Option<String>,
    /// Whether one with this key was just completed, as when a capture sees each packet twice.
    pub(super) is_echo: bool,
    started: Option<Duration>,
    protocol: IpNumber,
    buffer: IpDefragBuf,
}

impl Partial {
    pub(super) fn packet(&self) -> Packet<'_> {
        let (src, dst, _) = self.key;
        Packet {
            src,
            dst,
            protocol: self.protocol,
            payload: self.buffer.data(),
            is_short: false,
            fragment: None,
        }
    }
}

#[derive(Default)]
pub(super) struct Reassembly {
    /// Oldest first.
    pending: VecDeque<Partial>,
    completed: VecDeque<Key>,
}

impl Reassembly {
    /// Adds a fragment, or notes its `flaw`. Gives the datagram once it is whole.
    pub(super) fn add(
        &mut self,
        packet: Packet<'_>,
        fragment: Fragment,
        flaw: Option<String>,
        (frame, time): (u64, Option<Duration>),
    ) -> Option<Partial> {
        let key = (packet.src, packet.dst, fragment.id);
        let index =
            self.pending.iter().rposition(|partial| partial.key == key).unwrap_or_else(|| {
                self.pending.push_back(Partial {
                    key,
                    first_frame: frame,
                    route: None,
                    flaw: None,
                    is_echo: self.completed.contains(&key),
                    started: time,
                    protocol: packet.protocol,
                    buffer: IpDefragBuf::new(packet.protocol, Vec::new(), Vec::new()),
                });
                self.pending.len() - 1
            });
        let partial = &mut self.pending[index];
        if fragment.offset.value() == 0 {
            partial.protocol = packet.protocol;
            partial.route = packet.udp().ok().flatten().map(|udp| (udp.src, udp.dst));
        }
        let flaw = flaw.or_else(|| {
            let conflict = partial.buffer.add(fragment.offset, fragment.more, packet.payload).err();
            conflict.map(|_| format!("its fragment in frame {frame} does not fit the others"))
        });
        partial.flaw = partial.flaw.take().or(flaw);
        if !partial.buffer.is_complete() {
            return None;
        }
        self.completed.truncate(limits::PENDING_DATAGRAMS - 1);
        self.completed.push_front(key);
        self.pending.remove(index)
    }

    /// Gives up on the oldest datagram, if it has waited too long or too many are waiting.
    pub(super) fn expire(&mut self, now: Option<Duration>) -> Option<Partial> {
        let is_crowded = self.pending.len() > limits::PENDING_DATAGRAMS;
        let oldest = self.pending.front_mut()?;
        if is_crowded {
            let limit = limits::PENDING_DATAGRAMS;
            oldest.flaw.get_or_insert(format!(
                "fragments are missing, and the limit of {limit} waiting datagrams is reached"
            ));
        }
        let is_old = oldest
            .started
            .zip(now)
            .is_some_and(|(then, now)| now.saturating_sub(then) > limits::FRAGMENT_AGE);
        (is_crowded || is_old).then(|| self.pending.pop_front())?
    }

    /// Gives up on the oldest datagram.
    pub(super) fn abandon(&mut self) -> Option<Partial> {
        self.pending.pop_front()
    }
}
