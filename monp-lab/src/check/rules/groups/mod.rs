//! Follows each group's calls, and holds every message of one to the call that it names.

mod alerts;
mod announcements;
mod broadcasts;
mod call_types;
mod disagreement;
mod probes;

use std::net::IpAddr;
use std::time::Duration;

use crate::call_internals::wire::CallKind;
use crate::check::engine::{Frame, GroupLimits, Memory, MessageKind, Procedure};
use crate::check::report::{Finding, Rule};
use crate::check::tolerances::ROUNDING;
use crate::team::Team;
use crate::words::shown_id;
use alerts::Alerts;
use announcements::Announcements;
use broadcasts::Broadcasts;
use call_types::{Changes, end_clause};
use disagreement::Opinions;
use probes::Probes;

/// The seconds by which a radio's clock may differ from the capture's.
const CLOCK_TOLERANCE: u64 = 60;

/// The seconds that the longest call lasts.
const LONGEST_CALL: u64 = 65_535;

/// After this much silence in a group, no radio is still ignoring its last call.
const ALL_IDLE_AFTER: Duration = Duration::from_secs(300);

#[derive(Debug, Default)]
pub(crate) struct Groups {
    limits: GroupLimits,
    has_team: bool,
    groups: Memory<Group>,
    probes: Probes,
    /// By group, call ID, originator and start time.
    calls: Memory<Announced>,
    /// The key in `calls` of the latest call with a group and call ID.
    by_call_id: Memory<u64>,
    /// The radios, by call, that owe no confirmation any more.
    confirmed: Memory<()>,
    broadcasts: Broadcasts,
    alerts: Alerts,
}

#[derive(Debug)]
struct Group {
    first_sender: Option<IpAddr>,
    has_several_radios: bool,
    opinions: Opinions,
    last_announced: Option<LastAnnounced>,
}

#[derive(Clone, Copy, Debug)]
struct LastAnnounced {
    call_id: u16,
    time: Duration,
}

/// How a call was first announced, and what has become of it.
#[derive(Debug)]
struct Announced {
    file: Option<usize>,
    frame: Option<u64>,
    sdp: u64,
    refresh_interval: u16,
    originator: u64,
    start_time: u64,
    /// The originator's address, if the capture shows the call's start.
    founder: Option<IpAddr>,
    wants_confirmation: bool,
    has_asked_again: bool,
    /// Whether the group was quiet before, so that every radio heard this as a new call.
    found_all_idle: bool,
    schedule: Announcements,
    changes: Changes,
}

impl Groups {
    pub(crate) fn entries(&self) -> usize {
        let own =
            self.groups.len() + self.calls.len() + self.by_call_id.len() + self.confirmed.len();
        own + self.probes.entries() + self.broadcasts.entries() + self.alerts.entries()
    }

    pub(crate) fn for_team(team: &Team) -> Self {
        Self { limits: GroupLimits::of(team), has_team: true, ..Self::default() }
    }

    /// For the announcement of a new call, gives when its sender began to probe.
    pub(crate) fn check(
        &mut self,
        frame: &Frame<'_>,
        findings: &mut Vec<Finding>,
    ) -> Option<Duration> {
        if frame.facts.group.is_empty() {
            return None;
        }
        let group = self.groups.entry(frame.group(), || Group {
            first_sender: frame.sender(),
            has_several_radios: false,
            opinions: Opinions::default(),
            last_announced: None,
        });
        group.has_several_radios |= group.first_sender != frame.sender();
        match (frame.facts.message_kind, frame.time) {
            (MessageKind::Announcement, _) => return self.check_announcement(frame, findings),
            (MessageKind::Probe, Some(time)) => self.probes.note(frame, time),
            (MessageKind::GroupAccept, Some(time)) => self.check_accept(frame, time, findings),
            (MessageKind::End, Some(time)) => {
                group.opinions.note_end(frame);
                self.check_end(frame, time, findings);
            }
            (MessageKind::Broadcast | MessageKind::BroadcastEnd, Some(time)) => {
                self.broadcasts.check(frame, time, findings);
            }
            (kind, _) if kind.procedure() == Procedure::Alert => self.alerts.check(frame, findings),
            _ => {}
        }
        None
    }

    pub(crate) fn has_several_radios(&self, group: u64) -> bool {
        self.groups.get(group).is_some_and(|group| group.has_several_radios)
    }

    /// Leaves only what the team has told it.
    pub(crate) fn finish(&mut self, findings: &mut Vec<Finding>) {
        let Self { limits, has_team, probes, .. } = std::mem::take(self);
        probes.finish(findings);
        *self = Self { limits, has_team, ..Self::default() };
    }

    fn check_announcement(
        &mut self,
        frame: &Frame<'_>,
        findings: &mut Vec<Finding>,
    ) -> Option<Duration> {
        let facts = frame.facts;
        let key = frame.keys.of((frame.call, facts.start_time));
        let group = self.groups.get_mut(frame.group())?;
        group.opinions.check(frame, key, findings);

        let namesake = self.by_call_id.get(frame.call_id_in_group()).filter(|&&other| other != key);
        let has_other_originator = namesake
            .and_then(|&other| self.calls.get(other))
            .is_some_and(|other| other.has_start_and_sdp_of(frame));
        let mut is_new = false;
        let call = self.calls.entry(key, || {
            is_new = true;
            Announced::new(frame)
        });
        call.check_unchanged(frame, findings);
        let time = frame.time?;
        let announced_before =
            group.last_announced.replace(LastAnnounced { call_id: facts.call_id, time });
        self.by_call_id.insert(frame.call_id_in_group(), key);
        self.probes.check_answer(frame, time, key, findings);

        let probes = self.probes.of_sender(frame);
        let probing_since = probes
            .filter(|series| is_new && series.is_fresh(frame, time))
            .map(|series| series.first);
        if is_new {
            check_clock(frame, time, probing_since.is_some(), findings);
            // 10.2.2.4.4.1: a radio announces the stored originator. One that probed has its own call (W4).
            if has_other_originator && probing_since.is_none() {
                let text = format!(
                    "expected call {} to keep its originator, saw {}",
                    facts.call_id,
                    shown_id(facts.originator)
                );
                findings.push(frame.finding(Rule::WrongCall, "10.2.2.4.4.1", text));
            }
            call.found_all_idle =
                announced_before.is_none_or(|before| time > before.time + ALL_IDLE_AFTER);
            // Otherwise it may be an old call that has come into range.
            let has_just_started = facts.start_time.abs_diff(time.as_secs()) <= 1;
            if !facts.is_probe_response && (has_just_started || probing_since.is_some()) {
                self.probes.check_new_call(frame, time, findings);
                call.founder = frame.sender().filter(|_| probing_since.is_some());
            }
        } else {
            findings.extend(call.check_confirm_mode(frame));
        }
        // A radio that was out of range joins by a later announcement, which asks for nothing.
        let may_have_joined_late = call.schedule.last > call.schedule.first;
        call.wants_confirmation |= facts.wants_confirmation;
        let count =
            call.changes.check_announcement(frame, time, call.founder, &self.limits, findings);
        call.schedule.check(frame, time, count, &self.limits.of_call(frame), findings);

        // 10.2.2.4.3.3 and .4: a radio that joins confirms if it was asked to, unless it probed.
        let member = frame.keys.of((key, frame.sender()));
        // A user who is asked may let the question pass, and then joins without confirming (10.2.2.4.5.3).
        let may_have_been_asked = if self.has_team {
            frame.settings.ask_user
        } else {
            time > call.schedule.first + frame.settings.tfg4
        };
        if facts.wants_confirmation {
            self.confirmed.insert(member, ());
        } else if call.wants_confirmation
            && call.found_all_idle
            && probes.is_none()
            && !may_have_been_asked
            && !may_have_joined_late
            && !self.confirmed.contains(member)
        {
            self.confirmed.insert(member, ());
            let text = format!(
                "expected GROUP CALL ACCEPT from a radio that joins call {}, saw none",
                facts.call_id
            );
            findings.push(frame.finding(Rule::Unanswered, "10.2.2.4.3.3", text));
        }
        probing_since
    }

    /// 10.2.2.4.3.3 and .4: an ACCEPT is sent once, if asked for, with the call's ID and type.
    fn check_accept(&mut self, frame: &Frame<'_>, time: Duration, findings: &mut Vec<Finding>) {
        const CLAUSE: &str = "10.2.2.4.3.3";
        let facts = frame.facts;
        let key = self.by_call_id.get(frame.call_id_in_group()).copied();
        let Some((key, call)) = key.and_then(|key| Some((key, self.calls.get(key)?))) else {
            return self.report_unknown_call(frame, CLAUSE, findings);
        };
        let member = frame.keys.of((key, frame.sender()));
        let is_repeat = frame.sender().is_some() && self.confirmed.contains(member);
        self.confirmed.insert(member, ());

        let delay = time.saturating_sub(call.schedule.first);
        let tfg4 = frame.settings.tfg4;
        // A type that no group call has is for `call_type`.
        let is_group_type = facts.call_type.is_some_and(CallKind::is_of_a_group_call);
        let mut report = |rule, text| findings.push(frame.finding(rule, CLAUSE, text));
        let has_every_type = call.founder.is_some() || call.wants_confirmation;
        if is_group_type && has_every_type && !call.changes.has_been(facts.kind()) {
            let text = format!("expected an ACCEPT with its call's type, saw {}", facts.kind());
            return report(Rule::WrongCall, text);
        }
        // The other rules need the call's start.
        if call.founder.is_none() {
            return;
        }
        let call_id = facts.call_id;
        if !call.wants_confirmation {
            report(Rule::Unasked, format!("expected no ACCEPT, as call {call_id} asked for none"));
        } else if is_repeat {
            report(Rule::Repeats, format!("expected one ACCEPT of call {call_id}, saw more"));
        } else if delay > tfg4 + ROUNDING {
            let text =
                format!("expected an ACCEPT within {tfg4:.0?} (TFG4), saw it after {delay:.1?}");
            report(Rule::Late, text);
        }
    }

    /// 10.2.3.4.8.1 and .4: an END has its call's ID and originator.
    fn check_end(&mut self, frame: &Frame<'_>, time: Duration, findings: &mut Vec<Finding>) {
        let facts = frame.facts;
        let clause = end_clause(facts.kind());
        let key = self.by_call_id.get(frame.call_id_in_group());
        let Some(call) = key.and_then(|&key| self.calls.get_mut(key)) else {
            return self.report_unknown_call(frame, clause, findings);
        };
        if call.originator == frame.keys.id(facts.originator) {
            call.changes.check_end(frame, time, call.founder, findings);
        } else {
            let text = format!(
                "expected {} to have the originator of call {}, saw {}",
                facts.table.name,
                facts.call_id,
                shown_id(facts.originator)
            );
            findings.push(frame.finding(Rule::WrongCall, clause, text));
        }
    }

    /// For an ACCEPT or END whose call ID has not been announced.
    fn report_unknown_call(&self, frame: &Frame<'_>, clause: &str, findings: &mut Vec<Finding>) {
        let name = frame.facts.table.name;
        let call_id = frame.facts.call_id;
        let announced = self.groups.get(frame.group()).and_then(|group| group.last_announced);
        if let Some(LastAnnounced { call_id: announced, .. }) = announced {
            let text = format!("expected {name} for the announced call {announced}, saw {call_id}");
            findings.push(frame.finding(Rule::WrongCall, clause, text));
        } else if !frame.may_lack_announcements() {
            let text =
                format!("expected an announcement of call {call_id} before {name}, saw none");
            findings.push(frame.finding(Rule::Unasked, clause, text));
        }
    }
}

impl Announced {
    fn new(frame: &Frame<'_>) -> Self {
        Self {
            file: frame.origin.file,
            frame: frame.origin.frame,
            sdp: frame.keys.of(frame.facts.sdp),
            refresh_interval: frame.facts.refresh_interval,
            originator: frame.keys.id(frame.facts.originator),
            start_time: frame.facts.start_time,
            founder: None,
            wants_confirmation: false,
            has_asked_again: false,
            found_all_idle: false,
            schedule: Announcements::new(frame.time.unwrap_or_default()),
            changes: Changes::default(),
        }
    }

    fn has_start_and_sdp_of(&self, frame: &Frame<'_>) -> bool {
        self.start_time == frame.facts.start_time && self.sdp == frame.keys.of(frame.facts.sdp)
    }

    /// 10.2.2.4.3.1 and .4.1: only a call's first announcement asks for confirmation.
    fn check_confirm_mode(&mut self, later: &Frame<'_>) -> Option<Finding> {
        if !later.facts.wants_confirmation || self.has_asked_again {
            return None;
        }
        self.has_asked_again = true;
        let text = format!(
            "expected confirm mode only in the first announcement of call {}, saw it in a later one",
            later.facts.call_id
        );
        Some(later.finding(Rule::Repeats, "10.2.2.4.4.1", text))
    }

    /// 10.2.2.4.4.1: every announcement has the stored SDP and refresh interval.
    fn check_unchanged(&self, frame: &Frame<'_>, findings: &mut Vec<Finding>) {
        let facts = frame.facts;
        let (expected, seen) = if self.sdp != frame.keys.of(facts.sdp) {
            ("SDP".into(), "another".into())
        } else if self.refresh_interval != facts.refresh_interval {
            let expected = format!("refresh interval ({})", self.refresh_interval);
            (expected, facts.refresh_interval.to_string())
        } else {
            return;
        };
        let other_file = self.file.filter(|_| self.file != frame.origin.file);
        let place = match (self.frame, other_file) {
            (Some(number), Some(file)) => format!("frame {number} of file {}", file + 1),
            (Some(number), None) => format!("frame {number}"),
            (None, _) => "its first announcement".into(),
        };
        let text = format!(
            "expected call {} to keep the {expected} of {place}, saw {seen}",
            facts.call_id
        );
        findings.push(frame.finding(Rule::CallChanged, "10.2.2.4.4.1", text));
    }
}

/// 10.2.2.4.3.1: a new call starts now. One that was not probed for may be an old one.
fn check_clock(frame: &Frame<'_>, time: Duration, has_probed: bool, findings: &mut Vec<Finding>) {
    let start = frame.facts.start_time;
    let now = time.as_secs();
    let oldest = if has_probed && !frame.facts.is_probe_response { 0 } else { LONGEST_CALL };
    if start > now.saturating_add(CLOCK_TOLERANCE)
        || start < now.saturating_sub(oldest + CLOCK_TOLERANCE)
    {
        let side = if start > now { "ahead" } else { "behind" };
        let text = format!(
            "expected a start time near the capture's {now}, saw {start}, {} s {side}",
            start.abs_diff(now)
        );
        findings.push(frame.finding(Rule::Clock, "10.2.2.4.3.1", text));
    }
    // 10.2.3.4.2: its type is as new as the call, by the radio's clock or by the capture's.
    let change = frame.facts.change_time;
    if change < start.min(now).saturating_sub(CLOCK_TOLERANCE)
        || change > start.max(now).saturating_add(CLOCK_TOLERANCE)
    {
        let text =
            format!("expected a change time from the call's start, {start}, to now, saw {change}");
        findings.push(frame.finding(Rule::Clock, "10.2.3.4.2", text));
    }
}
