//! Says where the radios in a capture break the standard. docs/check.md has each rule's reasons.
//!
//! The `engine` makes frames of datagrams, the `rules` judge those, and the `report` is what users get.

mod engine;
mod report;
mod rules;
mod tolerances;

use std::borrow::Borrow;
use std::mem::take;
use std::time::Duration;

use monp_capture::{Origin, Packet};
use monp_floor::is_floor_message;
use monp_net::DecodeError;

use crate::dialect::Dialect;
use crate::latest;
use crate::ns3::{self, floor::Ns3Floor};
use crate::recent::Recent;
use crate::team::Team;
use engine::{
    CallStarts, Calls, ClockSteps, Converter, Facts, FloorFacts, FloorFrame, FloorKind, Frame,
    HeldFrame, Keys, Reading, Reordering, SenderSettings, is_media, time_of,
};
pub use report::{CallSummary, Finding, Level, Report, Rule};
use rules::{
    Addresses, Floors, Groups, PrivateCalls, Repeats, Requests, Sdps, ShortData, floors, form,
};
use tolerances::PATIENCE;

/// Copies of a datagram that are closer than this are one frame, captured twice. No timer is as short.
const SAME_FRAME: Duration = Duration::from_micros(900);

/// The most that the rules remember in all. A private call takes about a dozen entries.
const MOST_ENTRIES: usize = 150_000;

/// Judges a capture's datagrams in their order, in bounded memory.
#[derive(Debug, Default)]
pub struct Checker {
    converter: Converter,
    /// Whether the dialect lets a radio send to 255.255.255.255.
    may_broadcast: bool,
    duplicate_window: Option<Duration>,
    addresses: Addresses,
    reordering: Reordering,
    call_starts: CallStarts,
    clock_steps: ClockSteps,
    sdps: Sdps,
    settings: SenderSettings,
    keys: Keys,
    /// When each datagram was last seen.
    frames: Recent<Duration>,
    calls: Calls,
    groups: Groups,
    private_calls: PrivateCalls,
    short_data: ShortData,
    repeats: Repeats,
    requests: Requests,
    floors: Floors,
    judges_floors: bool,
    /// Whether floor messages and RTP may have the layout of NIST's model.
    is_ns3: bool,
    /// The earliest time so far.
    start: Option<Duration>,
    /// The latest.
    end: Duration,
    /// When the rules last forgot everything. For them, the capture begins there.
    restart: Option<Duration>,
    report: Report,
}

impl Checker {
    /// A checker that expects the standard's default timers and counters.
    pub fn new() -> Self {
        Self::default()
    }

    /// A checker that expects the team's: each user's own at their address, and the common ones elsewhere.
    /// It holds messages to the team's addresses, and reads the team's dialect.
    /// If a user has `floor_control`, it judges floors too.
    pub fn for_team(team: &Team) -> Self {
        let checker = Self {
            settings: SenderSettings::of(team),
            groups: Groups::for_team(team),
            addresses: Addresses::of(team),
            judges_floors: team.settings.floor_control
                || team.users().iter().any(|user| user.profile.settings.floor_control),
            ..Self::default()
        };
        match team.dialect() {
            Some(dialect) => checker.with_dialect(dialect),
            None => checker,
        }
    }

    /// Reads the datagrams in this dialect, and judges what they become.
    #[must_use]
    pub fn with_dialect(mut self, dialect: Dialect) -> Self {
        self.converter = Converter::new(dialect);
        self.may_broadcast = dialect.uses_broadcast;
        self.sdps.is_short = dialect.has_short_sdp;
        self.is_ns3 = dialect.name() == ns3::DIALECT.name();
        self
    }

    /// Also judges the floor messages and the RTP that it is given (TS 24.380 7.2).
    #[must_use]
    pub fn with_floor(self) -> Self {
        Self { judges_floors: true, ..self }
    }

    /// Takes equal datagrams that are closer than this for one frame, captured twice. At first it is 0.9 ms.
    #[must_use]
    pub fn with_duplicate_window(self, window: Duration) -> Self {
        Self { duplicate_window: Some(window), ..self }
    }

    /// Judges a whole capture, and keeps every finding.
    pub fn judge(mut self, packets: impl IntoIterator<Item = impl Borrow<Packet>>) -> Report {
        let mut findings = Vec::new();
        for packet in packets {
            findings.extend(self.check(packet.borrow()));
        }
        let mut report = self.finish();
        report.findings.splice(..0, findings);
        report
    }

    /// Judges the next datagram. A fault that it shows by itself is given at once.
    /// One that takes several frames comes later, because frames may be up to 100 ms out of order.
    pub fn check(&mut self, packet: &Packet) -> impl Iterator<Item = Finding> {
        self.check_with(packet, &|_| false)
    }

    /// As `check`, for a tool that `knows` more messages.
    pub(crate) fn check_with<'c>(
        &'c mut self,
        Packet { origin, payload, .. }: &Packet,
        knows: &dyn Fn(&[u8]) -> bool,
    ) -> std::vec::Drain<'c, Finding> {
        let time = time_of(origin);
        if time.is_some_and(|time| self.clock_steps.runs_back(origin, time)) {
            self.report.step_back.get_or_insert(*origin);
            self.check_held(None);
        }
        if origin.is_damaged {
            self.report.damaged += 1;
        } else if origin.is_retry {
            // The capture has its first try.
        } else if self.judges_floors && is_floor_message(payload) {
            self.check_floor_datagram(origin, time, payload);
        } else if self.judges_floors && is_media(origin, payload, self.is_ns3) {
            if let Some(rtp) = FloorFacts::of_rtp(payload) {
                self.note_time(time);
                self.reordering.hold_floor(origin, time, rtp);
            }
        } else {
            self.check_datagram(origin, time, payload, knows);
        }
        self.check_held(time);
        self.report.findings.drain(..)
    }

    /// Ends the capture, and with that the wait for answers.
    pub fn finish(mut self) -> Report {
        self.check_held(None);
        self.end_procedures(self.end);
        self.report.sdps_with_bare_line_feeds = self.sdps.with_bare_line_feeds;
        self.report.forgotten = self.calls.forgotten();
        self.report.calls = self.calls.finish();
        self.report
    }

    /// Gives what only the end shows, and leaves the rules that follow a procedure as new.
    fn end_procedures(&mut self, end: Duration) {
        let known = self.report.findings.len();
        let findings = &mut self.report.findings;
        take(&mut self.requests).finish(end, &self.calls, &self.groups, findings);
        self.groups.finish(findings);
        take(&mut self.repeats).finish(end, findings);
        self.calls.start_again();
        self.private_calls = PrivateCalls::default();
        self.short_data = ShortData::default();
        self.floors = Floors::default();
        self.drop_doubtful(known);
    }

    /// A rule that forgot only some things would miss them in the capture. So all forget everything,
    /// as if one capture stopped here and another began.
    fn bound_memory(&mut self, now: Duration) {
        let entries = self.calls.entries()
            + self.groups.entries()
            + self.private_calls.entries()
            + self.short_data.entries()
            + self.repeats.entries()
            + self.requests.entries()
            + self.floors.entries();
        if entries > MOST_ENTRIES {
            self.end_procedures(now);
            self.restart = Some(now);
            self.report.restarts += 1;
        }
    }

    /// Of the findings from `first` on, drops the warnings that a message just before a restart could explain.
    fn drop_doubtful(&mut self, first: usize) {
        let Some(restart) = self.restart else { return };
        let mut latest = self.report.findings.split_off(first);
        latest.retain(|finding| {
            finding.rule.level() == Level::Error
                || time_of(&finding.origin).is_some_and(|time| time > restart + PATIENCE)
        });
        self.report.findings.append(&mut latest);
    }

    fn note_time(&mut self, time: Option<Duration>) {
        if let Some(time) = time {
            self.start = Some(self.start.map_or(time, |start| start.min(time)));
            self.end = self.end.max(time);
        }
    }

    fn check_floor_datagram(&mut self, origin: &Origin, time: Option<Duration>, payload: &[u8]) {
        self.note_time(time);
        let frame = self.keys.of((origin.src, origin.dst, payload));
        let is_duplicate = time.is_some_and(|time| self.is_duplicate(frame, time));
        let converted = if self.is_ns3 { Ns3Floor::read(payload) } else { None };
        let octets = converted.as_ref().map_or(payload, |converted| &converted.standard);
        let mut found = Vec::new();
        for message in floors::read(origin, octets, &mut found) {
            if let Some(facts) = FloorFacts::of(&message, &self.keys) {
                self.reordering.hold_floor(origin, time, FloorFacts { is_duplicate, ..facts });
            }
        }
        if !is_duplicate {
            self.count(origin);
            self.report.findings.append(&mut found);
        }
    }

    fn is_duplicate(&mut self, frame: u64, time: Duration) -> bool {
        let window = self.duplicate_window.unwrap_or(SAME_FRAME);
        let is_duplicate = self.frames.get(frame).is_some_and(|seen| seen.abs_diff(time) < window);
        if !is_duplicate {
            self.frames.insert(frame, time);
        }
        is_duplicate
    }

    /// The rules that one datagram decides.
    fn check_datagram(
        &mut self,
        origin: &Origin,
        time: Option<Duration>,
        payload: &[u8],
        knows: &dyn Fn(&[u8]) -> bool,
    ) {
        // A radio may send each copy from another port.
        let content = self.keys.of((origin.src.map(|src| src.ip()), origin.dst, payload));
        self.note_time(time);
        let frame = self.keys.of((content, origin.src.map(|src| src.port())));
        if time.is_some_and(|time| self.is_duplicate(frame, time)) {
            return;
        }
        let octets = match self.converter.incoming(time, payload) {
            Ok(octets) => octets,
            Err(error) => return self.check_unread(origin, payload, &error, knows),
        };
        let reading = Reading::of(&octets);
        // A dialect's conversion would have moved the joints.
        if let Some(size) = reading.segment_size(&octets)
            && *octets == *payload
        {
            self.report.findings.push(form::offload(origin, payload.len().div_ceil(size)));
            // Each is one whole message, so this goes no deeper.
            for segment in payload.chunks(size) {
                self.check_datagram(origin, time, segment, knows);
            }
            return;
        }
        let facts = match &reading.message {
            Ok(message) => Facts::of(message),
            Err(error) => return self.check_unread(origin, payload, error, knows),
        };
        self.count(origin);
        let frame = Frame {
            origin,
            time,
            facts: &facts,
            content,
            number: self.report.datagrams,
            call: self.keys.call(&facts),
            keys: &self.keys,
            settings: self.settings.at(origin.src),
            capture_start: self.start.unwrap_or_default(),
        };
        let findings = &mut self.report.findings;
        form::check(&frame, self.may_broadcast, findings);
        findings.extend(reading.skipped.doubled.map(|row| form::doubled_ie(&frame, row)));
        let starts_call = self.call_starts.note(&frame);
        self.addresses.check(&frame, starts_call, findings);
        let is_originator = || starts_call || self.addresses.is_sent_by(&frame, facts.originator);
        self.sdps.check_alone(&frame, is_originator, findings);
        if let Some(after_step) = self.clock_steps.step_forward(&frame, starts_call) {
            self.report.step_forward.get_or_insert(after_step);
        }
        self.reordering.hold(&frame, &octets);
    }

    fn check_unread(
        &mut self,
        origin: &Origin,
        payload: &[u8],
        error: &DecodeError,
        knows: &dyn Fn(&[u8]) -> bool,
    ) {
        self.count(origin);
        if knows(payload) {
            form::check_transport(origin, None, &mut self.report.findings);
        } else {
            self.report.findings.push(form::malformed(origin, payload, error));
        }
    }

    fn count(&mut self, origin: &Origin) {
        self.report.datagrams += 1;
        self.report.incomplete += u64::from(origin.time.is_none() || origin.src.is_none());
    }

    /// Judges the messages whose turn has come, or with no time all of them.
    fn check_held(&mut self, now: Option<Duration>) {
        while let Some(held) = self.reordering.next_due(now) {
            let known = self.report.findings.len();
            if let Some(facts) = held.floor {
                self.check_floor(&held, facts);
            } else if let Ok(message) = latest::decode(&held.octets, ()) {
                self.check_message(&held, &Facts::of(&message));
            }
            self.drop_doubtful(known);
            self.bound_memory(held.time.unwrap_or(self.end));
        }
    }

    fn check_floor(&mut self, held: &HeldFrame, facts: FloorFacts) {
        let origin = &held.origin;
        let (Some(time), Some(src), Some(dst)) = (held.time, origin.src, origin.dst) else {
            return;
        };
        if facts.kind == FloorKind::Rtp && !dst.ip().is_multicast() {
            self.requests.note_rtp(self.keys.of((Some(src.ip()), Some(dst.ip()))));
        }
        let frame = FloorFrame {
            origin,
            time,
            sender: src.ip(),
            dst,
            facts,
            keys: &self.keys,
            settings: self.settings.at(origin.src),
            capture_start: self.restart.or(self.start).unwrap_or_default(),
        };
        self.floors.check(&frame, &mut self.report.findings);
    }

    /// The rules that follow a procedure. They get the frames in the order of time.
    fn check_message(&mut self, held: &HeldFrame, facts: &Facts<'_>) {
        let frame = Frame {
            origin: &held.origin,
            time: held.time,
            facts,
            content: held.content,
            number: held.number,
            call: held.call,
            keys: &self.keys,
            settings: self.settings.at(held.origin.src),
            capture_start: self.restart.or(self.start).unwrap_or_default(),
        };
        let findings = &mut self.report.findings;
        self.sdps.check_exchange(&frame, findings);
        let probing_since = self.groups.check(&frame, findings);
        let round = self.calls.note(&frame, probing_since);
        self.private_calls.check(&frame, findings);
        self.short_data.check(&frame, findings);
        self.repeats.check(&frame, round, findings);
        self.requests.note(&frame, &self.calls, &self.groups, findings);
        if self.judges_floors {
            self.floors.note_call(&frame);
        }
    }
}
