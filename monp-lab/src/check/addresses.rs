//! Holds each message to the addresses in a team file.

use std::collections::HashMap;
use std::net::{IpAddr, Ipv4Addr};

use monp_call::__private::folded_id;
use monp_call::Service;

use super::finding::Finding;
use super::form::transport_clause;
use super::frame::Frame;
use super::message_kind::MessageKind;
use super::rule::Rule;
use crate::excerpt::shown_id;
use crate::keywords::SERVICES;
use crate::team::Team;

/// Both are by folded ID, and empty without a team.
#[derive(Debug, Default)]
pub(super) struct Addresses {
    users: HashMap<(Service, Vec<u8>), Vec<IpAddr>>,
    groups: HashMap<Vec<u8>, Vec<IpAddr>>,
}

/// An address in a frame, where the team has another for this ID.
struct Mismatch<'f> {
    id: &'f [u8],
    expected: IpAddr,
    seen: IpAddr,
}

impl<'f> Mismatch<'f> {
    /// A radio may also have an address of the other IP version than the `known` ones.
    fn find(id: &'f [u8], known: &[IpAddr], seen: IpAddr) -> Option<Self> {
        let expected = *known.iter().find(|address| address.is_ipv4() == seen.is_ipv4())?;
        (!known.contains(&seen)).then_some(Self { id, expected, seen })
    }

    fn finding(&self, frame: &Frame<'_>, rule: Rule, preposition: &str) -> Finding {
        let Self { id, expected, seen } = self;
        let text = format!(
            "expected {} {preposition} {expected}, the team's address of {}, saw it {preposition} {seen}",
            frame.facts.table.name,
            shown_id(id)
        );
        frame.finding(rule, transport_clause(frame.facts), text)
    }
}

impl Addresses {
    pub(super) fn of(team: &Team) -> Self {
        let mut addresses = Self::default();
        for profile in team.users().iter().map(|user| &user.profile) {
            for service in SERVICES {
                let id = folded_id(profile.id_in(service));
                addresses.users.entry((service, id)).or_default().push(profile.address);
            }
            for (id, address) in &profile.groups {
                let known = addresses.groups.entry(folded_id(id)).or_default();
                if !known.contains(address) {
                    known.push(*address);
                }
            }
        }
        addresses
    }

    /// Whether the team has this user at the frame's source.
    pub(super) fn is_sent_by(&self, frame: &Frame<'_>, user: &[u8]) -> bool {
        frame.sender().is_some_and(|sender| self.of_user(frame, user).contains(&sender))
    }

    pub(super) fn check(&self, frame: &Frame<'_>, findings: &mut Vec<Finding>) {
        if self.users.is_empty() {
            return;
        }
        let (Some(sender), Some(receiver)) = (frame.sender(), frame.receiver()) else { return };
        findings.extend(self.check_destination(frame, receiver));
        findings.extend(self.check_source(frame, sender));
    }

    fn check_destination(&self, frame: &Frame<'_>, receiver: IpAddr) -> Option<Finding> {
        let facts = frame.facts;
        if receiver.is_multicast() {
            let known = self.groups.get(&folded_id(facts.group))?;
            return Some(Mismatch::find(facts.group, known, receiver)?.finding(
                frame,
                Rule::Address,
                "at",
            ));
        }
        // A wrong kind of address is found without a team.
        if receiver == Ipv4Addr::BROADCAST || facts.is_for_a_group() != Some(false) {
            return None;
        }
        let mismatch_of = |user| Mismatch::find(user, self.of_user(frame, user), receiver);
        if facts.is_ordinary_setup() || facts.message_kind == MessageKind::Message {
            return Some(mismatch_of(facts.callee)?.finding(frame, Rule::Address, "at"));
        }
        if !facts.message_kind.is_private() {
            return None;
        }
        // Either user may send it, and it may go to where its request came from.
        for (own, other) in [(facts.caller, facts.callee), (facts.callee, facts.caller)] {
            if self.is_sent_by(frame, own)
                && let Some(mismatch) = mismatch_of(other)
            {
                return Some(mismatch.finding(frame, Rule::TeamAddress, "at"));
            }
        }
        None
    }

    fn check_source(&self, frame: &Frame<'_>, sender: IpAddr) -> Option<Finding> {
        let facts = frame.facts;
        let mismatch_of = |user| Mismatch::find(user, self.of_user(frame, user), sender);
        let mismatch = match facts.message_kind {
            MessageKind::Broadcast | MessageKind::Alert => mismatch_of(facts.originator),
            _ if facts.is_ordinary_setup() => mismatch_of(facts.caller),
            // Only an upgrade lets the two trade places, and then the sender is still one of them.
            kind if kind.is_private() => mismatch_of(facts.caller).and(mismatch_of(facts.callee)),
            _ => None,
        };
        Some(mismatch?.finding(frame, Rule::TeamAddress, "from"))
    }

    fn of_user(&self, frame: &Frame<'_>, id: &[u8]) -> &[IpAddr] {
        self.users.get(&(frame.facts.service, folded_id(id))).map_or(&[], Vec::as_slice)
    }
}
