//! `parties`: an answer names the caller and callee of the SETUP REQUEST that it answers.

use std::time::Duration;

use monp_call::Service;

use super::facts::MessageKind;
use super::finding::{Finding, Rule};
use super::frame::Frame;
use crate::recent::Recent;
use crate::words::shown_id;

/// No call rings for longer. After that, other users may have the addresses and the call ID.
const LONGEST_SETUP: Duration = Duration::from_secs(61);

/// The SETUP REQUESTs, by service, call ID, sender and receiver.
#[derive(Debug, Default)]
pub(super) struct Parties(Recent<Setup>);

#[derive(Debug)]
struct Setup {
    time: Option<Duration>,
    /// The keys of the caller and the callee.
    users: [u64; 2],
    /// Whether another from the same sender named other users, or these the other way round (R16).
    has_varied: bool,
    names: Box<str>,
}

impl Parties {
    pub(super) fn check(&mut self, frame: &Frame<'_>, findings: &mut Vec<Finding>) {
        let facts = frame.facts;
        // Without two addresses, nothing says which way a message went.
        if !facts.sort.is_private() || frame.sender() == frame.receiver() {
            return;
        }
        let key = |from, to| frame.keys.of((facts.service, facts.call_id, from, to));
        let (outward, inward) =
            (key(frame.sender(), frame.receiver()), key(frame.receiver(), frame.sender()));
        let users = [facts.caller, facts.callee].map(|id| frame.keys.of(id));
        let names =
            || format!("caller {} and callee {}", shown_id(facts.caller), shown_id(facts.callee));
        let recent = |key| {
            let age = |setup: &Setup| Some(frame.time?.abs_diff(setup.time?));
            self.0.get(key).filter(|setup| age(setup).is_none_or(|age| age <= LONGEST_SETUP))
        };
        let (own, others) = (recent(outward), recent(inward));
        if facts.sort == MessageKind::Setup {
            let has_varied = own.is_some_and(|it| it.has_varied || it.users != users);
            return self.0.insert(
                outward,
                Setup { time: frame.time, users, has_varied, names: names().into() },
            );
        }
        // An upgrade that the capture missed swaps what MCPTT stores, but a SETUP's answer is always the callee's.
        let (setup, may_swap, clause) = match facts.sort {
            MessageKind::Ringing => (others, false, "11.2.2.4.4.1"),
            MessageKind::Accept => (others, false, "11.2.2.4.3.2"),
            MessageKind::Reject => (others, false, "11.2.2.4.3.1"),
            MessageKind::AcceptAck => (own, facts.service == Service::Mcptt, "11.2.2.4.2.8"),
            MessageKind::ReleaseAck => (others.or(own), true, "11.2.2.4.5.4"),
            MessageKind::CancelAck => (others.or(own), true, "11.2.3.4.6.5"),
            _ => return,
        };
        let Some(setup) = setup.filter(|setup| !setup.has_varied) else { return };
        let is_swapped = users == [setup.users[1], setup.users[0]];
        let is_r17 = facts.sort == MessageKind::CancelAck
            && users[0] == users[1]
            && setup.users.contains(&users[0]);
        let has_crossed = own.zip(others).is_some();
        let fits = |setup: &Setup| setup.users == users;
        let is_excused = is_r17
            || (is_swapped && may_swap)
            || (has_crossed && own.into_iter().chain(others).any(fits));
        if !fits(setup) && !is_excused {
            let seen = if is_swapped { "them swapped".into() } else { names() };
            let text = format!("expected {} to have {}, saw {seen}", facts.table.name, setup.names);
            findings.push(frame.finding(Rule::Parties, clause, text));
        }
    }
}
