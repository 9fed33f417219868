//! Follows each call and alert, for its summary and for the rules that ask how far it has come.

use std::net::IpAddr;
use std::time::Duration;

use monp_call::{Cause, Kind, Reason};

use super::frame::Frame;
use super::memory::Memory;
use super::message_kind::{MessageKind, Procedure};
use crate::call_internals::is_same_id;
use crate::check::report::CallSummary;
use crate::check::tolerances::CROSSING;
use crate::recent::Recent;
use crate::words::shown_id;

#[derive(Debug, Default)]
pub(crate) struct Calls {
    calls: Recent<Call>,
    /// The last private call from one user to another.
    dialled: Memory<PendingSetup>,
    /// The private calls that have met one the other way.
    crossed: Memory<()>,
    forgotten: u64,
}

#[derive(Clone, Copy, Debug)]
struct PendingSetup {
    call: u64,
    /// Its caller waits for an answer until then.
    deadline: Duration,
}

#[derive(Debug)]
struct Call {
    summary: CallSummary,
    number: u64,
    first_kind: MessageKind,
    first_time: Option<Duration>,
    last_move: ProgressMessage,
    round: u32,
    ending: Option<Ending>,
    is_answered: bool,
    is_confirmed: bool,
    has_crossed: bool,
}

/// A message that moves a call on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct ProgressMessage {
    kind: MessageKind,
    sender: Option<IpAddr>,
}

#[derive(Clone, Copy, Debug)]
enum Ending {
    By { verb: &'static str, sender: Option<IpAddr> },
    Rejected(Reason),
}

impl Calls {
    pub(crate) fn entries(&self) -> usize {
        self.dialled.len() + self.crossed.len()
    }

    /// Gives the call's round, for [`Repeats`](crate::check::rules::Repeats).
    pub(crate) fn note(&mut self, frame: &Frame<'_>, probing_since: Option<Duration>) -> u32 {
        let facts = frame.facts;
        let what = match facts.message_kind {
            MessageKind::Announcement | MessageKind::End => "group call",
            MessageKind::Broadcast | MessageKind::BroadcastEnd => "broadcast",
            MessageKind::Alert | MessageKind::AlertCancel => "alert",
            kind if kind.is_private() && !is_same_id(facts.caller, facts.callee) => "private call",
            _ => return 0,
        };
        let call = self.calls.entry_forgetting(
            frame.call,
            || Call::new(frame, what, probing_since),
            |_| self.forgotten += 1,
        );
        call.summarize(frame);
        let round = call.round_of(frame);
        if facts.message_kind == MessageKind::Setup && call.number == frame.number {
            self.note_dialling(frame);
        }
        round
    }

    /// Two users who call each other at once both get no answer (W6).
    fn note_dialling(&mut self, frame: &Frame<'_>) {
        let Some(time) = frame.time else { return };
        let facts = frame.facts;
        let key = |from, to| frame.keys.of((facts.service, frame.keys.id(from), frame.keys.id(to)));
        let deadline = time.saturating_add(frame.time_for_a_setup() + frame.time_for_the_user());
        self.dialled
            .insert(key(facts.caller, facts.callee), PendingSetup { call: frame.call, deadline });

        let Some(&opposite) = self.dialled.get(key(facts.callee, facts.caller)) else { return };
        let other = self.calls.get(opposite.call);
        let is_waiting = time <= opposite.deadline && other.is_none_or(|other| !other.is_answered);
        // So do a RELEASE that crosses a REJECT, and a call back that crosses that RELEASE.
        let was_just_rejected = other.is_some_and(|other| {
            matches!(other.ending, Some(Ending::Rejected(_)))
                && frame.age_of(other.first_time) <= other.summary.length + CROSSING
        });
        if is_waiting || was_just_rejected {
            for key in [opposite.call, frame.call] {
                self.crossed.insert(key, ());
                if let Some(call) = self.calls.get_mut(key) {
                    call.has_crossed = true;
                }
            }
        }
    }

    pub(crate) fn has_crossed(&self, call: u64) -> bool {
        self.crossed.contains(call)
    }

    /// Keeps only the summaries.
    pub(crate) fn start_again(&mut self) {
        self.dialled = Memory::default();
        self.crossed = Memory::default();
    }

    pub(crate) fn forgotten(&self) -> u64 {
        self.forgotten
    }

    pub(crate) fn finish(self) -> Vec<CallSummary> {
        let mut calls: Vec<_> = self.calls.into_values().collect();
        calls.sort_unstable_by_key(|call| call.number);
        calls.into_iter().map(Call::into_summary).collect()
    }
}

impl Call {
    fn new(frame: &Frame<'_>, what: &'static str, probing_since: Option<Duration>) -> Self {
        let facts = frame.facts;
        let is_alert = facts.message_kind.procedure() == Procedure::Alert;
        let is_private = facts.message_kind.is_private();
        let from = if is_private { facts.caller } else { facts.originator };
        let to = if is_private { facts.callee } else { facts.group };
        Self {
            summary: CallSummary {
                service: facts.service,
                what,
                call_id: (!is_alert).then_some(facts.call_id),
                kind: facts.kind(),
                from: shown_id(from),
                to: shown_id(to),
                start: frame.origin.time,
                length: Duration::ZERO,
                setup: frame.time_since(probing_since),
                ending: String::new(),
            },
            number: frame.number,
            first_kind: facts.message_kind,
            first_time: frame.time,
            last_move: ProgressMessage { kind: facts.message_kind, sender: frame.sender() },
            // No earlier round of a call that was forgotten is as high.
            round: frame.number as u32,
            ending: None,
            is_answered: false,
            is_confirmed: false,
            has_crossed: false,
        }
    }

    fn summarize(&mut self, frame: &Frame<'_>) {
        let facts = frame.facts;
        let summary = &mut self.summary;
        let age = frame.time_since(self.first_time);
        summary.length = summary.length.max(age.unwrap_or_default());
        if facts.kind() == Kind::Emergency || summary.kind == Kind::Basic {
            summary.kind = facts.kind();
        }
        let by = |verb| Some(Ending::By { verb, sender: frame.sender() });
        match facts.message_kind {
            MessageKind::Accept if self.first_kind == MessageKind::Setup => {
                summary.setup = summary.setup.or(age)
            }
            MessageKind::AcceptAck
                if self.first_kind == MessageKind::Setup && !self.is_confirmed =>
            {
                summary.setup = age;
                self.is_confirmed = true;
            }
            // After an ACCEPT, a REJECT is of an upgrade.
            MessageKind::Reject if summary.setup.is_none() => {
                self.ending = facts.reason.map(Ending::Rejected)
            }
            MessageKind::Release => self.ending = self.ending.or(by("released")),
            MessageKind::BroadcastEnd => self.ending = by("ended"),
            MessageKind::AlertCancel => self.ending = by("cancelled"),
            MessageKind::Alert => self.ending = None,
            _ => {}
        }
        self.is_answered |= matches!(
            facts.message_kind,
            MessageKind::Ringing
                | MessageKind::Accept
                | MessageKind::AcceptAck
                | MessageKind::Reject
        );
    }

    fn round_of(&mut self, frame: &Frame<'_>) -> u32 {
        let facts = frame.facts;
        let kind = facts.message_kind;
        // A call has one ordinary SETUP REQUEST and one RELEASE from each side, whatever comes between their copies.
        if matches!(kind, MessageKind::Ringing | MessageKind::Release) || facts.is_ordinary_setup()
        {
            return 0;
        }
        // A basic announcement between the copies of an END changes nothing.
        let is_basic_announcement =
            kind == MessageKind::Announcement && facts.kind() == Kind::Basic;
        let this_move =
            ProgressMessage { kind, sender: frame.sender().filter(|_| kind.is_private()) };
        if this_move != self.last_move && !is_basic_announcement {
            self.last_move = this_move;
            self.round = self.round.wrapping_add(1);
        }
        self.round
    }

    fn into_summary(self) -> CallSummary {
        let ending = match self.ending {
            Some(Ending::By { verb, sender: Some(sender) }) => format!("{verb} by {sender}"),
            Some(Ending::By { verb, sender: None }) => verb.into(),
            Some(Ending::Rejected(Reason::Reject)) => "rejected".into(),
            Some(Ending::Rejected(reason)) => format!("rejected ({})", Cause::Rejected(reason)),
            None if self.has_crossed && !self.is_answered => {
                "crossed a call the other way (W6)".into()
            }
            None if self.first_kind == MessageKind::Setup && self.summary.setup.is_none() => {
                "not accepted".into()
            }
            None if self.first_kind.procedure() != Procedure::GroupCall => "no end seen".into(),
            // No message ends a group call.
            None => "last heard".into(),
        };
        CallSummary { ending, ..self.summary }
    }
}
