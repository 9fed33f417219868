//! Holds each message to the addresses and IDs in a team file.

use std::collections::HashMap;
use std::net::{IpAddr, Ipv4Addr};

use monp_call::Service;

use super::form::transport_clause;
use crate::call_internals::{folded_id, is_same_id};
use crate::check::engine::{Frame, MessageKind};
use crate::check::report::{Finding, Rule};
use crate::team::Team;
use crate::words::{SERVICES, shown_id};

/// IDs are folded. All are empty without a team.
#[derive(Debug, Default)]
pub(crate) struct Addresses {
    /// The ID that the user at an address has in a service.
    owners: HashMap<(Service, IpAddr), Vec<u8>>,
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
    pub(crate) fn of(team: &Team) -> Self {
        let mut addresses = Self::default();
        for profile in team.users().iter().map(|user| &user.profile) {
            for service in SERVICES {
                let id = folded_id(profile.id_in(service));
                addresses.owners.insert((service, profile.address), id.clone());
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
    pub(crate) fn is_sent_by(&self, frame: &Frame<'_>, user: &[u8]) -> bool {
        frame.sender().is_some_and(|sender| self.of_user(frame, user).contains(&sender))
    }

    pub(crate) fn check(&self, frame: &Frame<'_>, starts_call: bool, findings: &mut Vec<Finding>) {
        if self.users.is_empty() {
            return;
        }
        let (Some(sender), Some(receiver)) = (frame.sender(), frame.receiver()) else { return };
        findings.extend(self.check_destination(frame, receiver));
        findings.extend(self.check_source(frame, sender, starts_call));
    }

    fn check_destination(&self, frame: &Frame<'_>, receiver: IpAddr) -> Option<Finding> {
        let facts = frame.facts;
        if receiver.is_multicast() {
            let known = self.groups.get(&folded_id(facts.group))?;
            let mismatch = Mismatch::find(facts.group, known, receiver)?;
            return Some(mismatch.finding(frame, Rule::Address, "at"));
        }
        // A wrong kind of address is found without a team.
        if receiver == Ipv4Addr::BROADCAST || facts.is_for_a_group() == Some(true) {
            return None;
        }
        let check = |user, rule| self.check_receiver(frame, user, receiver, rule);
        match facts.message_kind {
            _ if facts.is_ordinary_setup() => check(facts.callee, Rule::Address),
            MessageKind::Message => check(facts.callee, Rule::Address),
            // The standards differ on who a request's originator is (V12).
            MessageKind::PushRequest => check(facts.originator, Rule::TeamAddress),
            // It may go to where its request came from.
            MessageKind::PushNotify => check(facts.callee, Rule::TeamAddress),
            kind if kind.is_private() => {
                let peer = self.peer_of_sender(frame)?;
                let mismatch = Mismatch::find(peer, self.of_user(frame, peer), receiver)?;
                Some(mismatch.finding(frame, Rule::TeamAddress, "at"))
            }
            _ => None,
        }
    }

    /// Either user of a private call may send its later messages.
    fn peer_of_sender<'f>(&self, frame: &Frame<'f>) -> Option<&'f [u8]> {
        let facts = frame.facts;
        if is_same_id(facts.caller, facts.callee) {
            // A CANCEL ACK may name its sender twice (R17).
            None
        } else if self.is_sent_by(frame, facts.caller) {
            Some(facts.callee)
        } else if self.is_sent_by(frame, facts.callee) {
            Some(facts.caller)
        } else {
            None
        }
    }

    fn check_receiver(
        &self,
        frame: &Frame<'_>,
        user: &[u8],
        receiver: IpAddr,
        rule: Rule,
    ) -> Option<Finding> {
        if let Some(mismatch) = Mismatch::find(user, self.of_user(frame, user), receiver) {
            return Some(mismatch.finding(frame, rule, "at"));
        }
        // Any other ID may be one that the receiver gave as its own.
        let is_id_in =
            |service| self.owners.get(&(service, receiver)).is_some_and(|id| is_same_id(id, user));
        if SERVICES.into_iter().any(is_id_in) {
            self.check_id(frame, &[user], receiver)
        } else {
            None
        }
    }

    fn check_source(
        &self,
        frame: &Frame<'_>,
        sender: IpAddr,
        starts_call: bool,
    ) -> Option<Finding> {
        let facts = frame.facts;
        // One of these is the sender.
        let users: &[&[u8]] = match facts.message_kind {
            _ if !facts.sending_user.is_empty() => &[facts.sending_user],
            MessageKind::Announcement if starts_call => &[facts.originator],
            MessageKind::Broadcast | MessageKind::Alert | MessageKind::AlertCancel => {
                &[facts.originator]
            }
            _ if facts.is_ordinary_setup() => &[facts.caller],
            // Only an upgrade lets the two trade places, and then the sender is still one of them.
            kind if kind.is_private() => &[facts.caller, facts.callee],
            _ => return None,
        };
        let mut mismatch = None;
        for user in users {
            let known = self.of_user(frame, user);
            if known.is_empty() {
                return self.check_id(frame, users, sender);
            }
            mismatch = Some(Mismatch::find(user, known, sender)?);
        }
        Some(mismatch?.finding(frame, Rule::TeamAddress, "from"))
    }

    /// One of the `users` is the ID that the user at this address has in the message's service.
    fn check_id(&self, frame: &Frame<'_>, users: &[&[u8]], address: IpAddr) -> Option<Finding> {
        let facts = frame.facts;
        let owner = self.owners.get(&(facts.service, address))?;
        if users.iter().any(|user| is_same_id(user, owner)) {
            return None;
        }
        let seen: Vec<_> = users.iter().map(|user| shown_id(user)).collect();
        let text = format!(
            "expected {} to name {}, the team's ID for {address} in this service, saw {}",
            facts.table.name,
            shown_id(owner),
            seen.join(" and ")
        );
        Some(frame.finding(Rule::TeamAddress, transport_clause(facts), text))
    }

    fn of_user(&self, frame: &Frame<'_>, id: &[u8]) -> &[IpAddr] {
        self.users.get(&(frame.facts.service, folded_id(id))).map_or(&[], Vec::as_slice)
    }
}
