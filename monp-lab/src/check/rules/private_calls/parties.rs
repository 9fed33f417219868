//! `parties`: a private call's messages name the caller and callee of its SETUP REQUEST.

use std::time::Duration;

use monp_call::Service;

use crate::check::engine::{Frame, Memory, MessageKind};
use crate::check::report::{Finding, Rule};
use crate::check::tolerances::LONGEST_RINGING;
use crate::words::shown_id;

/// The SETUP REQUESTs, by service, call ID, sender and receiver.
#[derive(Debug, Default)]
pub(super) struct Parties(Memory<Setup>);

#[derive(Debug)]
struct Setup {
    time: Option<Duration>,
    users: Users,
    /// Whether another from the same sender named other users, or these the other way round (R16).
    has_varied: bool,
    /// Whether its receiver has sent something back. If not, that may be a broadcast address.
    has_reply: bool,
    names: Box<str>,
}

/// The keys of a message's two users.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Users {
    pub(super) caller: u64,
    pub(super) callee: u64,
}

impl Users {
    pub(super) fn of(frame: &Frame<'_>) -> Self {
        Self {
            caller: frame.keys.id(frame.facts.caller),
            callee: frame.keys.id(frame.facts.callee),
        }
    }

    pub(super) fn swapped(self) -> Self {
        Self { caller: self.callee, callee: self.caller }
    }
}

impl Parties {
    pub(super) fn entries(&self) -> usize {
        self.0.len()
    }

    pub(super) fn check(&mut self, frame: &Frame<'_>, users: Users) -> Option<Finding> {
        let facts = frame.facts;
        // Without two addresses, nothing says which way a message went.
        if frame.sender() == frame.receiver() {
            return None;
        }
        let key = |from, to| frame.keys.of((facts.service, facts.call_id, from, to));
        let outward = key(frame.sender(), frame.receiver());
        let inward = key(frame.receiver(), frame.sender());
        if let Some(setup) = self.0.get_mut(inward) {
            setup.has_reply = true;
        }
        if facts.message_kind == MessageKind::Setup {
            self.note_setup(frame, outward, users);
            return None;
        }

        let sent = self.recent(frame, outward).filter(|setup| setup.has_reply);
        let received = self.recent(frame, inward);
        let clause = clause_of(facts.message_kind)?;
        // A SETUP REQUEST's answer is always the callee's. Otherwise an upgrade that the capture
        // missed may have swapped the users that MCPTT stores.
        let (setup, may_swap) = match facts.message_kind {
            MessageKind::Ringing | MessageKind::Accept | MessageKind::Reject => (received, false),
            MessageKind::AcceptAck => (sent, facts.service == Service::Mcptt),
            _ => (received.or(sent), true),
        };
        let setup = setup.filter(|setup| !setup.has_varied)?;
        let is_swapped = users == setup.users.swapped();
        // R17 lets a CANCEL ACK do that.
        let names_one_twice = facts.message_kind == MessageKind::CancelAck
            && users.caller == users.callee
            && [setup.users.caller, setup.users.callee].contains(&users.caller);
        // When two requests have crossed, either may be meant.
        let fits_one = sent.into_iter().chain(received).any(|setup| setup.users == users);
        if fits_one || names_one_twice || (is_swapped && may_swap) {
            return None;
        }
        let seen = if is_swapped { "them swapped".into() } else { names(frame) };
        let text = format!("expected {} to have {}, saw {seen}", facts.table.name, setup.names);
        Some(frame.finding(Rule::Parties, clause, text))
    }

    fn note_setup(&mut self, frame: &Frame<'_>, key: u64, users: Users) {
        let earlier = self.recent(frame, key);
        let setup = Setup {
            time: frame.time,
            users,
            has_varied: earlier.is_some_and(|setup| setup.has_varied || setup.users != users),
            has_reply: earlier.is_some_and(|setup| setup.has_reply),
            names: names(frame).into(),
        };
        self.0.insert(key, setup);
    }

    fn recent(&self, frame: &Frame<'_>, key: u64) -> Option<&Setup> {
        self.0.get(key).filter(|setup| frame.is_within(LONGEST_RINGING, setup.time))
    }
}

/// The clause that says how a private call's message is written.
pub(super) fn clause_of(kind: MessageKind) -> Option<&'static str> {
    match kind {
        MessageKind::Ringing => Some("11.2.2.4.4.1"),
        MessageKind::Accept => Some("11.2.2.4.3.2"),
        MessageKind::Reject => Some("11.2.2.4.3.1"),
        MessageKind::AcceptAck => Some("11.2.2.4.2.8"),
        MessageKind::Release => Some("11.2.2.4.5.1"),
        MessageKind::ReleaseAck => Some("11.2.2.4.5.4"),
        MessageKind::Cancel => Some("11.2.3.4.6.1"),
        MessageKind::CancelAck => Some("11.2.3.4.6.5"),
        _ => None,
    }
}

fn names(frame: &Frame<'_>) -> String {
    let facts = frame.facts;
    format!("caller {} and callee {}", shown_id(facts.caller), shown_id(facts.callee))
}
