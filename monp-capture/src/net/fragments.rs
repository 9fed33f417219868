//! Reassembles IP fragments in bounded memory. Fragments that disagree are never spliced (RFC 8200 4.5).

use std::collections::VecDeque;
use std::net::IpAddr;
use std::time::{Duration, SystemTime};

use etherparse::IpNumber;

use super::checksum::Checksum;
use super::ip::{Fragment, Packet, Route};
use crate::limits;
use crate::packet::Origin;

/// How soon a capture that sees each packet twice sees the second copy.
const ECHO: Duration = Duration::from_secs(1);

/// The whole datagrams that are kept to recognise such copies.
const REMEMBERED: usize = 32;

/// What the fragments of one datagram have in common.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key {
    pub(super) src: IpAddr,
    pub(super) dst: IpAddr,
    id: u32,
    /// Only IPv4 states it in every fragment.
    protocol: Option<IpNumber>,
}

/// A datagram of which some fragments have come.
#[derive(Clone)]
pub(super) struct Partial {
    pub(super) key: Key,
    /// Of the first fragment that came.
    pub(super) origin: Origin,
    /// Source and destination, once the first fragment has shown the ports.
    pub(super) route: Option<Route>,
    /// Why it cannot be completed, if that is more than missing fragments.
    pub(super) flaw: Option<String>,
    /// Whether it is only more copies of fragments that were just reassembled.
    pub(super) is_echo: bool,
    pub(super) protocol: IpNumber,
    ttl: u8,
    data: Vec<u8>,
    /// How many octets of each unit of eight have come.
    units: Vec<u8>,
    received: usize,
    length: Option<usize>,
}

impl Partial {
    pub(super) fn packet(&self) -> Packet<'_> {
        let Self { key: Key { src, dst, .. }, protocol, ttl, .. } = *self;
        Packet { src, dst, protocol, ttl, payload: &self.data, is_short: false, fragment: None }
    }

    fn agrees_with(&self, fragment: Fragment, octets: &[u8]) -> bool {
        let start = fragment.offset;
        let end = fragment.offset + octets.len();
        let fits = match (self.length, fragment.more) {
            (Some(length), more) => end == length || (more && end < length),
            (None, more) => more || self.data.len() <= end,
        };
        let is_same = |(at, unit): (usize, &[u8])| {
            let known = usize::from(self.units.get(at / 8).copied().unwrap_or(0)).min(unit.len());
            known == 0 || self.data[at..at + known] == unit[..known]
        };
        fits && end <= 0xffff && (start..).step_by(8).zip(octets.chunks(8)).all(is_same)
    }

    fn insert(&mut self, fragment: Fragment, octets: &[u8]) {
        let end = fragment.offset + octets.len();
        self.data.resize(self.data.len().max(end), 0);
        self.units.resize(self.data.len().div_ceil(8), 0);
        self.data[fragment.offset..end].copy_from_slice(octets);
        for (known, unit) in self.units[fragment.offset / 8..].iter_mut().zip(octets.chunks(8)) {
            self.received += unit.len().saturating_sub((*known).into());
            *known = (*known).max(unit.len() as u8);
        }
        if !fragment.more {
            self.length.get_or_insert(end);
        }
    }

    /// A network card cannot fill in the checksum of a datagram in fragments, so a wrong one means
    /// that they are from two datagrams with one ID.
    fn has_wrong_checksum(&self) -> bool {
        let checksum = || Checksum::of_udp(self.key.src, self.key.dst, &self.data);
        self.protocol == IpNumber::UDP
            && matches!(checksum(), Checksum::Wrong | Checksum::Unfinished)
    }

    /// Says that the fragment from `origin` does not agree with the others.
    fn conflict(&self, origin: &Origin) -> String {
        let mut fragment = String::from("its fragment");
        if let Some(frame) = origin.frame {
            fragment += &format!(" in frame {frame}");
        }
        if let Some(file) = origin.file
            && origin.file != self.origin.file
        {
            fragment += &format!(" of file {}", file + 1);
        }
        format!("{fragment} overlaps the others with different octets, or does not fit")
    }

    fn is_older_than(&self, age: Duration, now: Option<SystemTime>) -> bool {
        let (Some(then), Some(now)) = (self.origin.time, now) else { return false };
        now.duration_since(then).unwrap_or_else(|backwards| backwards.duration()) > age
    }
}

#[derive(Default)]
pub(super) struct Reassembly {
    /// Oldest first.
    pending: VecDeque<Partial>,
    completed: VecDeque<Partial>,
}

impl Reassembly {
    /// Adds a fragment, or notes its `flaw`. Gives the datagram once all of it has come, flawed or not.
    pub(super) fn add(
        &mut self,
        packet: Packet<'_>,
        fragment: Fragment,
        flaw: Option<String>,
        origin: &Origin,
    ) -> Option<Partial> {
        let key = Key {
            src: packet.src,
            dst: packet.dst,
            id: fragment.id,
            protocol: packet.src.is_ipv4().then_some(packet.protocol),
        };
        let is_echo = self.completed.iter().any(|whole| {
            whole.key == key
                && !whole.is_older_than(ECHO, origin.time)
                && whole.agrees_with(fragment, packet.payload)
        });
        if !is_echo {
            self.pending.retain(|partial| !(partial.is_echo && partial.key == key));
        }
        let found = self.pending.iter().rposition(|partial| partial.key == key);
        let index = found.unwrap_or_else(|| {
            self.pending.push_back(Partial {
                key,
                origin: *origin,
                route: None,
                flaw: None,
                is_echo,
                protocol: packet.protocol,
                ttl: packet.ttl,
                data: Vec::new(),
                units: Vec::new(),
                received: 0,
                length: None,
            });
            self.pending.len() - 1
        });
        let partial = &mut self.pending[index];
        if fragment.offset == 0 && partial.route.is_none() {
            partial.protocol = packet.protocol;
            partial.route = packet.udp().ok().flatten().map(|udp| udp.route);
        }
        if let Some(flaw) = flaw {
            partial.flaw.get_or_insert(flaw);
        } else if partial.agrees_with(fragment, packet.payload) {
            partial.insert(fragment, packet.payload);
        } else if partial.flaw.is_none() {
            partial.flaw = Some(partial.conflict(origin));
        }
        if partial.length != Some(partial.received) {
            return None;
        }
        let mut whole = self.pending.remove(index)?;
        if whole.flaw.is_none() && whole.has_wrong_checksum() {
            whole.flaw = Some("its fragments do not add up to its checksum".into());
        }
        self.completed.truncate(REMEMBERED - 1);
        self.completed.push_front(Partial { origin: *origin, ..whole.clone() });
        Some(whole)
    }

    /// Gives up on the oldest datagram, if it has waited too long or too many are waiting.
    pub(super) fn expire(&mut self, now: Option<SystemTime>) -> Option<Partial> {
        let is_crowded = self.pending.len() > limits::PENDING_DATAGRAMS;
        let oldest = self.pending.front_mut()?;
        if is_crowded {
            let limit = limits::PENDING_DATAGRAMS;
            oldest.flaw.get_or_insert(format!(
                "fragments are missing, and the limit of {limit} waiting datagrams is reached"
            ));
        }
        if is_crowded || oldest.is_older_than(limits::FRAGMENT_AGE, now) {
            self.abandon()
        } else {
            None
        }
    }

    /// Gives up on the oldest datagram.
    pub(super) fn abandon(&mut self) -> Option<Partial> {
        self.pending.pop_front()
    }
}
