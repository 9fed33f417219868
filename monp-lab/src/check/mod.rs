//! Says where the radios in a capture break the standard. docs/check.md has each rule's reasons.

mod calls;
mod disagreement;
mod edge;
mod facts;
mod finding;
mod form;
mod frame;
mod groups;
mod parties;
mod private_calls;
mod repeats;
mod requests;
mod sdp;
mod short_data;
mod timers;
mod video_push;

use std::borrow::Borrow;
use std::time::{Duration, UNIX_EPOCH};

use monp_capture::{Origin, Packet};
use monp_net::{Datagram, Decode};

use crate::dialect::Dialect;
use crate::recent::Recent;
use crate::team::Team;
pub use calls::CallSummary;
use calls::Calls;
use edge::Edge;
use facts::Facts;
pub use finding::{Finding, Level, Rule};
use frame::{Frame, Keys};
use groups::Groups;
use private_calls::PrivateCalls;
use repeats::Repeats;
use requests::Requests;
use short_data::ShortData;
use timers::Timers;

/// Copies of a datagram that are closer than this are one frame, captured twice. No timer is as short.
const SAME_FRAME: Duration = Duration::from_micros(900);

/// Judges a capture's datagrams in their order, in bounded memory.
#[derive(Debug, Default)]
pub struct Checker {
    edge: Edge,
    timers: Timers,
    keys: Keys,
    /// When each datagram was last seen.
    frames: Recent<Duration>,
    calls: Calls,
    groups: Groups,
    private_calls: PrivateCalls,
    short_data: ShortData,
    repeats: Repeats,
    requests: Requests,
    /// The first time and the latest.
    span: Option<(Duration, Duration)>,
    report: Report,
}

/// What a [`Checker`] has to say at the end.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// The findings that were not given out before.
    pub findings: Vec<Finding>,
    /// The calls and alerts that are still remembered, in the order that they were first seen.
    pub calls: Vec<CallSummary>,
    /// The datagrams that were judged. A frame that was captured twice counts once.
    pub datagrams: u64,
    /// How many of them have no time or no addresses, without which some rules cannot be applied.
    pub incomplete: u64,
    /// How many calls were forgotten to bound memory. A fault that spans such a gap is missed.
    pub forgotten: u64,
}

impl Checker {
    /// A checker that expects the standard's default timers and counters.
    pub fn new() -> Self {
        Self::default()
    }

    /// A checker that expects the team's: each user's own at their address, and the common ones elsewhere.
    /// It reads the team's dialect.
    pub fn for_team(team: &Team) -> Self {
        Self { timers: Timers::of(team), edge: Edge::new(team.dialect()), ..Self::default() }
    }

    /// Reads the datagrams in this dialect, and judges what they become.
    #[must_use]
    pub fn with_dialect(self, dialect: Dialect) -> Self {
        Self { edge: Edge::new(Some(dialect)), ..self }
    }

    /// Judges a whole capture, and keeps every finding.
    pub fn judge(mut self, packets: impl IntoIterator<Item = impl Borrow<Packet>>) -> Report {
        let mut findings: Vec<_> = Vec::new();
        for packet in packets {
            findings.extend(self.check(packet.borrow()));
        }
        let mut report = self.finish();
        report.findings.splice(..0, findings);
        report
    }

    /// Judges the next datagram. A finding may be of an earlier frame, whose answer is now overdue.
    pub fn check(&mut self, packet: &Packet) -> impl Iterator<Item = Finding> {
        self.check_with(packet, &|_| false)
    }

    /// As `check`, for a tool that `knows` more messages.
    #[doc(hidden)]
    pub fn check_with<'c>(
        &'c mut self,
        Packet { origin, payload, .. }: &Packet,
        knows: &dyn Fn(&[u8]) -> bool,
    ) -> std::vec::Drain<'c, Finding> {
        let time = origin.time.map(|time| time.duration_since(UNIX_EPOCH).unwrap_or_default());
        let content = self.keys.of((origin.src, origin.dst, payload));
        if !time.is_some_and(|time| self.is_duplicate(content, time)) {
            self.report.datagrams += 1;
            self.report.incomplete += u64::from(time.is_none() || origin.src.is_none());
            let standard = self.edge.incoming(time, payload);
            let standard = standard.as_deref().map_err(Clone::clone);
            match standard.and_then(Datagram::decode) {
                Ok(message) => self.check_message(origin, time, content, &Facts::of(&message)),
                Err(_) if knows(payload) => {
                    form::check_transport(origin, None, &mut self.report.findings)
                }
                Err(error) => self.report.findings.push(form::malformed(origin, payload, &error)),
            }
        }
        self.report.findings.drain(..)
    }

    /// Ends the capture, and with that the wait for answers.
    pub fn finish(mut self) -> Report {
        let end = self.span.map_or(Duration::ZERO, |span| span.1);
        self.requests.finish(end, &self.calls, &self.groups, &mut self.report.findings);
        (self.report.calls, self.report.forgotten) = self.calls.finish();
        self.report
    }

    fn is_duplicate(&mut self, content: u64, time: Duration) -> bool {
        let span = self.span.get_or_insert((time, time));
        *span = (span.0.min(time), span.1.max(time));
        let is_duplicate =
            self.frames.get(content).is_some_and(|seen| seen.abs_diff(time) < SAME_FRAME);
        if !is_duplicate {
            self.frames.insert(content, time);
        }
        is_duplicate
    }

    fn check_message(
        &mut self,
        origin: &Origin,
        time: Option<Duration>,
        content: u64,
        facts: &Facts<'_>,
    ) {
        let frame = Frame {
            origin,
            time,
            facts,
            content,
            number: self.report.datagrams,
            call: self.keys.call(facts),
            keys: &self.keys,
            settings: self.timers.at(origin.src),
            capture_start: self.span.map_or(Duration::ZERO, |span| span.0),
        };
        let findings = &mut self.report.findings;
        form::check(&frame, findings);
        let probing_since = self.groups.check(&frame, findings);
        let round = self.calls.note(&frame, probing_since);
        self.private_calls.check(&frame, findings);
        self.short_data.check(&frame, findings);
        self.repeats.check(&frame, round, findings);
        self.requests.note(&frame, &self.calls, &self.groups, findings);
    }
}
