//! `repeats` and `timing`: how often and how fast a radio sends one message again.

use std::time::Duration;

use monp_call::{Kind, Service};

use monp_call::__private::copies_allowed;

use super::disagreement::refresh_interval;
use super::facts::MessageKind;
use super::finding::{Finding, Rule};
use super::frame::Frame;
use super::shortfall::Shortfall;
use crate::recent::Recent;

/// How many times faster or slower than its timer is "much". One missed frame doubles a gap.
pub(super) const MUCH: u32 = 3;

/// What a busy radio may add to any timer.
const JITTER: Duration = Duration::from_millis(10);

/// After this much silence, or ten times its timer, the same private message is a new one.
const SILENCE: Duration = Duration::from_secs(60);

#[derive(Debug, Default)]
pub(super) struct Repeats {
    runs: Recent<Run>,
    shortfall: Shortfall,
}

/// The copies of one message so far.
#[derive(Debug, Default)]
struct Run {
    last: Duration,
    round: u32,
    copies: u32,
    /// Whether the last gap was clearly shorter than the timer.
    was_short: bool,
    /// Whether it was clearly longer.
    was_long: bool,
    is_reported: bool,
}

/// How a message is repeated.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pace {
    pub(super) timer: (&'static str, Duration),
    pub(super) counter: Option<(&'static str, u32)>,
    pub(super) clause: &'static str,
}

impl Pace {
    pub(super) fn of(frame: &Frame<'_>) -> Option<Self> {
        let facts = frame.facts;
        let settings = frame.settings;
        // With a limit of 1, these still send twice (R18, D5).
        let twice = |name, limit: u32| Some((name, copies_allowed(limit)));
        let (timer, counter, clause) = match facts.message_kind {
            MessageKind::Probe => (("TFG3", settings.tfg3), None, "10.2.2.4.2.2"),
            MessageKind::Announcement if !facts.is_probe_response => {
                (("TFG2", refresh_interval(facts) * 2 / 3), None, "10.2.2.4.4.1")
            }
            MessageKind::End if facts.kind() == Kind::Emergency => {
                (("TFG11", settings.tfg11), twice("CFG11", settings.cfg11), "10.2.3.4.8.2")
            }
            MessageKind::End => {
                (("TFG12", settings.tfg12), twice("CFG12", settings.cfg12), "10.2.3.4.8.5")
            }
            MessageKind::Broadcast => (("TFB2", settings.tfb2), None, "10.3.2.4.9"),
            MessageKind::Alert => (("TFE2", settings.tfe2), None, "12.2.3.2"),
            MessageKind::Setup => {
                (("TFP1", settings.tfp1), Some(("CFP1", settings.cfp1)), "11.2.2.4.2.2")
            }
            MessageKind::Accept => {
                (("TFP4", settings.tfp4), Some(("CFP4", settings.cfp4)), "11.2.2.4.3.3")
            }
            MessageKind::Release => {
                (("TFP3", settings.tfp3), Some(("CFP3", settings.cfp3)), "11.2.2.4.5.2")
            }
            MessageKind::Cancel if facts.service == Service::Mcptt => {
                (("TFP6", settings.tfp6), Some(("CFP6", settings.cfp6)), "11.2.3.4.6.2")
            }
            MessageKind::Message => {
                (("TFS1", settings.tfs1), twice("CFS1", settings.cfs1), "9.3.2.3")
            }
            MessageKind::Notification => {
                (("TFS2", settings.tfs2), twice("CFS2", settings.cfs2), "12.3.5")
            }
            _ => return None,
        };
        Some(Self { timer, counter, clause })
    }

    /// After a longer silence, the same octets are a new message.
    fn longest_gap(&self, kind: MessageKind) -> Duration {
        let (_, timer) = self.timer;
        if is_started_by_hand(kind) {
            timer * MUCH
        } else if kind.is_private() {
            SILENCE.max(timer * 10)
        } else {
            Duration::MAX
        }
    }
}

impl Repeats {
    /// `round` changes whenever the call has moved on so far that the same octets may be a new message.
    pub(super) fn check(&mut self, frame: &Frame<'_>, round: u32, findings: &mut Vec<Finding>) {
        let Some(time) = frame.time else { return };
        self.shortfall.check(frame, time, findings);
        let Some(pace) = Pace::of(frame) else { return };
        let kind = frame.facts.message_kind;
        // An alert's location may change from one copy to the next.
        let key = if kind == MessageKind::Alert {
            frame.keys.of((frame.sender(), frame.call))
        } else {
            frame.content
        };
        let new_run = || Run { last: time, round, ..Run::default() };
        let run = self.runs.entry(key, new_run);
        if run.round != round || time < run.last || time - run.last > pace.longest_gap(kind) {
            *run = new_run();
        }
        let gap = time - run.last;
        run.last = time;
        run.copies = run.copies.saturating_add(1);

        let name = frame.facts.table.name;
        if let Some((counter, limit)) = pace.counter
            && run.copies - 1 == limit
        {
            let text = format!("expected at most {limit} copies of {name} ({counter}), saw more");
            findings.push(frame.finding(Rule::Repeats, pace.clause, text));
        }
        let (timer_name, timer) = pace.timer;
        if run.copies > 1 && run.is_off_pace(kind, gap, timer) && !run.is_reported {
            run.is_reported = true;
            let least = if kind == MessageKind::Announcement { "at least " } else { "" };
            let text = format!(
                "expected {name} again after {least}{timer:.0?} ({timer_name}), saw it after {gap:.1?}"
            );
            findings.push(frame.finding(Rule::Timing, pace.clause, text));
        }
    }

    pub(super) fn finish(self, end: Duration, findings: &mut Vec<Finding>) {
        self.shortfall.finish(end, findings);
    }
}

impl Run {
    /// Notes a gap. One that is far from the timer tells, and so do two in a row that are clearly off.
    fn is_off_pace(&mut self, kind: MessageKind, gap: Duration, timer: Duration) -> bool {
        let is_short = gap < timer * 3 / 5;
        // An announcement's timer is the least that it may be. `announcements.rs` has the most.
        let is_long = gap > timer * 3 / 2 + JITTER && kind != MessageKind::Announcement;
        let is_second = (is_short && self.was_short) || (is_long && self.was_long);
        self.was_short = is_short;
        self.was_long = is_long;
        let is_far = gap < timer / MUCH || gap > timer * MUCH;
        is_second || (is_far && !is_started_by_hand(kind))
    }
}

/// A user can start the same probes or announcement at any time, so only a series of those tells.
fn is_started_by_hand(kind: MessageKind) -> bool {
    matches!(kind, MessageKind::Probe | MessageKind::Announcement)
}
