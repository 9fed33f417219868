//! Holds each message to the addresses in a team file.

use std::collections::HashMap;
use std::net::IpAddr;

use monp_call::__private::folded_id;
use monp_call::Service;

use super::facts::MessageKind;
use super::finding::{Finding, Rule};
use super::form::{is_broadcast, transport_clause};
use super::frame::Frame;
use crate::excerpt::shown_id;
use crate::team::Team;

/// Both are by folded ID, and empty without a team.
#[derive(Debug, Default)]
pub(super) struct Addresses {
    users: HashMap<(Service, Vec<u8>), Vec<IpAddr>>,
    groups: HashMap<Vec<u8>, Vec<IpAddr>>,
}

impl Addresses {
    pub(super) fn of(team: &Team) -> Self {
        let mut addresses = Self::default();
        for profile in team.users().iter().map(|user| &user.profile) {
            for service in [Service::Mcptt, Service::Mcvideo, Service::Mcdata] {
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
        let facts = frame.facts;
        let mut report = |rule, preposition, id: &[u8], expected: IpAddr, seen: IpAddr| {
            let text = format!(
                "expected {} {preposition} {expected}, the team's address of {}, saw it {preposition} {seen}",
                facts.table.name,
                shown_id(id)
            );
            findings.push(frame.finding(rule, transport_clause(facts), text));
        };
        let is_first_setup =
            facts.message_kind == MessageKind::Setup && !facts.is_emergency_setup();

        // A wrong kind of address is found without a team.
        let is_to_a_user = !is_broadcast(receiver) && facts.is_for_a_group() == Some(false);
        if receiver.is_multicast() {
            let known = self.groups.get(&folded_id(facts.group)).map_or(&[][..], Vec::as_slice);
            if let Some(expected) = instead_of(receiver, known) {
                report(Rule::Address, "at", facts.group, expected, receiver);
            }
        } else if is_to_a_user && (is_first_setup || facts.message_kind == MessageKind::Message) {
            if let Some(expected) = instead_of(receiver, self.of_user(frame, facts.callee)) {
                report(Rule::Address, "at", facts.callee, expected, receiver);
            }
        } else if is_to_a_user && facts.message_kind.is_private() {
            // Either user may send it, and it may go to where its request came from.
            for (own, other) in [(facts.caller, facts.callee), (facts.callee, facts.caller)] {
                if self.is_sent_by(frame, own)
                    && let Some(expected) = instead_of(receiver, self.of_user(frame, other))
                {
                    report(Rule::TeamAddress, "at", other, expected, receiver);
                    break;
                }
            }
        }

        // Only an upgrade lets the two trade places, and then the sender is still one of them.
        if facts.message_kind.is_private()
            && !is_first_setup
            && instead_of(sender, self.of_user(frame, facts.caller)).is_some()
            && let Some(expected) = instead_of(sender, self.of_user(frame, facts.callee))
        {
            report(Rule::TeamAddress, "from", facts.callee, expected, sender);
        }

        let author = match facts.message_kind {
            MessageKind::Setup if is_first_setup => facts.caller,
            MessageKind::Broadcast | MessageKind::Alert => facts.originator,
            _ => return,
        };
        if let Some(expected) = instead_of(sender, self.of_user(frame, author)) {
            report(Rule::TeamAddress, "from", author, expected, sender);
        }
    }

    fn of_user(&self, frame: &Frame<'_>, id: &[u8]) -> &[IpAddr] {
        self.users.get(&(frame.facts.service, folded_id(id))).map_or(&[], Vec::as_slice)
    }
}

/// The address that was expected, if `seen` is not among the known ones. A radio may also have one of the other IP version.
fn instead_of(seen: IpAddr, known: &[IpAddr]) -> Option<IpAddr> {
    let expected = known.iter().find(|address| address.is_ipv4() == seen.is_ipv4())?;
    (!known.contains(&seen)).then_some(*expected)
}
