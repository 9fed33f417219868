//! Follows each call and alert, for its summary and for the rules that ask how far it has come.

use std::net::IpAddr;
use std::time::{Duration, SystemTime};

use monp_call::__private::is_same_id;
use monp_call::{Cause, Kind, Reason, Service};

use super::facts::MessageKind;
use super::frame::Frame;
use crate::excerpt::shown_id;
use crate::recent::Recent;

/// What a capture shows of one call or alert. Its text is safe to print, and long IDs are cut short.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CallSummary {
    /// Its service.
    pub service: Service,
    /// What it is: `group call`, `broadcast`, `private call` or `alert`.
    pub what: &'static str,
    /// Its call ID. An alert has none.
    pub call_id: Option<u16>,
    /// Its highest kind.
    pub kind: Kind,
    /// The caller or originator.
    pub from: String,
    /// The callee or group.
    pub to: String,
    /// When its first message was captured.
    pub start: Option<SystemTime>,
    /// From its first message to its last.
    pub length: Duration,
    /// From the first probe to the announcement, or from the SETUP REQUEST to the ACCEPT ACK, or else the ACCEPT.
    pub setup: Option<Duration>,
    /// How it ended, or where it stood, in words.
    pub ending: String,
}

#[derive(Debug, Default)]
pub(super) struct Calls {
    calls: Recent<Call>,
    /// The last private call from one user to another, and until when its caller waits for an answer.
    dialled: Recent<(u64, Duration)>,
    forgotten: u64,
}

#[derive(Debug)]
struct Call {
    summary: CallSummary,
    number: u64,
    first_kind: MessageKind,
    first_time: Option<Duration>,
    /// The last message that moved it on.
    last: (MessageKind, Option<IpAddr>),
    round: u32,
    ending: Option<Ending>,
    is_answered: bool,
    is_confirmed: bool,
    has_crossed: bool,
}

#[derive(Clone, Copy, Debug)]
enum Ending {
    By(&'static str, Option<IpAddr>),
    Rejected(Reason),
}

impl Calls {
    /// Gives the call's round, for [`Repeats`](super::repeats::Repeats).
    pub(super) fn note(&mut self, frame: &Frame<'_>, probing_since: Option<Duration>) -> u32 {
        let facts = frame.facts;
        let what = match facts.message_kind {
            MessageKind::Announcement | MessageKind::End => "group call",
            MessageKind::Broadcast | MessageKind::BroadcastEnd => "broadcast",
            MessageKind::Alert | MessageKind::AlertCancel => "alert",
            message_kind
                if message_kind.is_private() && !is_same_id(facts.caller, facts.callee) =>
            {
                "private call"
            }
            _ => return 0,
        };
        let call = self.calls.entry_forgetting(
            frame.call,
            || Call::new(frame, what, probing_since),
            |_| self.forgotten += 1,
        );
        let round = call.advance(frame);
        if facts.message_kind == MessageKind::Setup && call.number == frame.number {
            self.note_dialling(frame);
        }
        round
    }

    /// Two users who call each other at once both get no answer (W6).
    fn note_dialling(&mut self, frame: &Frame<'_>) {
        let Some(time) = frame.time else { return };
        let Frame { facts, settings, .. } = frame;
        let key = |from, to| frame.keys.of((facts.service, frame.keys.id(from), frame.keys.id(to)));
        let wait = settings.tfp1 * settings.cfp1
            + if facts.is_manual { settings.tfp9 } else { Duration::ZERO };
        self.dialled
            .insert(key(facts.caller, facts.callee), (frame.call, time.saturating_add(wait)));
        if let Some(&(other, _)) = self
            .dialled
            .get(key(facts.callee, facts.caller))
            .filter(|&&(_, deadline)| time <= deadline)
            && self.calls.get(other).is_some_and(|call| !call.is_answered)
        {
            for key in [other, frame.call] {
                if let Some(call) = self.calls.get_mut(key) {
                    call.has_crossed = true;
                }
            }
        }
    }

    pub(super) fn has_crossed(&self, call: u64) -> bool {
        self.calls.get(call).is_some_and(|call| call.has_crossed)
    }

    pub(super) fn forgotten(&self) -> u64 {
        self.forgotten
    }

    pub(super) fn finish(self) -> Vec<CallSummary> {
        let mut calls: Vec<_> = self.calls.into_values().collect();
        calls.sort_unstable_by_key(|call| call.number);
        calls.into_iter().map(Call::into_summary).collect()
    }
}

impl Call {
    fn new(frame: &Frame<'_>, what: &'static str, probing_since: Option<Duration>) -> Self {
        let facts = frame.facts;
        let is_alert = matches!(facts.message_kind, MessageKind::Alert | MessageKind::AlertCancel);
        let (from, to) = if facts.message_kind.is_private() {
            (facts.caller, facts.callee)
        } else {
            (facts.originator, facts.group)
        };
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
                setup: frame.time.zip(probing_since).map(|(now, since)| now.saturating_sub(since)),
                ending: String::new(),
            },
            number: frame.number,
            first_kind: facts.message_kind,
            first_time: frame.time,
            last: (facts.message_kind, frame.sender()),
            round: 0,
            ending: None,
            is_answered: false,
            is_confirmed: false,
            has_crossed: false,
        }
    }

    fn advance(&mut self, frame: &Frame<'_>) -> u32 {
        let facts = frame.facts;
        let summary = &mut self.summary;
        let age = frame.time.zip(self.first_time).map(|(now, first)| now.saturating_sub(first));
        summary.length = summary.length.max(age.unwrap_or_default());
        if facts.kind() == Kind::Emergency || summary.kind == Kind::Basic {
            summary.kind = facts.kind();
        }
        let by = |verb| Some(Ending::By(verb, frame.sender()));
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

        // A call has one ordinary SETUP REQUEST and one RELEASE from each side, whatever comes between their copies.
        if matches!(facts.message_kind, MessageKind::Ringing | MessageKind::Release)
            || (facts.message_kind == MessageKind::Setup && !facts.is_emergency_setup())
        {
            return 0;
        }
        // A basic announcement between the copies of an END changes nothing.
        let step = (facts.message_kind, frame.sender().filter(|_| facts.message_kind.is_private()));
        if step != self.last
            && !(facts.message_kind == MessageKind::Announcement && facts.kind() == Kind::Basic)
        {
            self.last = step;
            self.round = self.round.wrapping_add(1);
        }
        self.round
    }

    fn into_summary(self) -> CallSummary {
        let ending = match self.ending {
            Some(Ending::By(verb, Some(sender))) => format!("{verb} by {sender}"),
            Some(Ending::By(verb, None)) => verb.into(),
            Some(Ending::Rejected(Reason::Reject)) => "rejected".into(),
            Some(Ending::Rejected(reason)) => format!("rejected ({})", Cause::Rejected(reason)),
            None if self.has_crossed && !self.is_answered => {
                "crossed a call the other way (W6)".into()
            }
            None if self.first_kind == MessageKind::Setup && self.summary.setup.is_none() => {
                "not accepted".into()
            }
            None if !matches!(self.first_kind, MessageKind::Announcement | MessageKind::End) => {
                "no end seen".into()
            }
            // No message ends a group call.
            None => "last heard".into(),
        };
        CallSummary { ending, ..self.summary }
    }
}
