//! `repeats` and `timing`: how often and how fast a radio sends one message again.

mod shortfall;

use std::time::Duration;

use super::pace::{Counter, Gaps, Pace, Timer, is_far_off};
use crate::check::engine::{Frame, Memory, MessageKind};
use crate::check::report::{Finding, Rule};
use crate::check::tolerances::MUCH;
use shortfall::Shortfall;

/// After this much silence, or ten times its timer, the same private message is a new one.
const SILENCE: Duration = Duration::from_secs(60);

#[derive(Debug, Default)]
pub(crate) struct Repeats {
    runs: Memory<Run>,
    shortfall: Shortfall,
}

/// The copies of one message so far.
#[derive(Debug, Default)]
struct Run {
    last: Duration,
    round: u32,
    copies: u32,
    gaps: Gaps,
    is_reported: bool,
}

impl Repeats {
    pub(crate) fn entries(&self) -> usize {
        self.runs.len() + self.shortfall.entries()
    }

    /// `round` changes whenever the call has moved on so far that the same octets may be a new message.
    pub(crate) fn check(&mut self, frame: &Frame<'_>, round: u32, findings: &mut Vec<Finding>) {
        let Some(time) = frame.time else { return };
        self.shortfall.check(frame, time, findings);
        let Some(pace) = Pace::of(frame) else { return };
        let Timer { name: timer_name, length: timer } = pace.timer;
        let kind = frame.facts.message_kind;
        // An alert's location may change from one copy to the next.
        let key = if kind == MessageKind::Alert {
            frame.keys.of((frame.sender(), frame.call))
        } else {
            frame.content
        };
        let new_run = || Run { last: time, round, ..Run::default() };
        let run = self.runs.entry(key, new_run);
        let is_new_end = kind == MessageKind::End && self.shortfall.is_interrupted(frame, run.last);
        if is_new_end
            || run.round != round
            || time < run.last
            || time - run.last > longest_gap(kind, timer)
        {
            *run = new_run();
        }
        let gap = time - run.last;
        run.last = time;
        run.copies = run.copies.saturating_add(1);

        let name = frame.facts.table.name;
        if let Some(Counter { name: counter, limit }) = pace.counter
            && run.copies - 1 == limit
        {
            let text = format!("expected at most {limit} copies of {name} ({counter}), saw more");
            findings.push(frame.finding(Rule::Repeats, pace.clause, text));
        }
        if run.copies > 1 && run.is_off_pace(kind, gap, timer) && !run.is_reported {
            run.is_reported = true;
            let least = if kind == MessageKind::Announcement { "at least " } else { "" };
            let text = format!(
                "expected {name} again after {least}{timer:.0?} ({timer_name}), saw it after {gap:.1?}"
            );
            findings.push(frame.finding(Rule::Timing, pace.clause, text));
        }
    }

    pub(crate) fn finish(self, end: Duration, findings: &mut Vec<Finding>) {
        self.shortfall.finish(end, findings);
    }
}

impl Run {
    /// Notes a gap. One that is far from the timer tells, and so do two in a row that are clearly off.
    fn is_off_pace(&mut self, kind: MessageKind, gap: Duration, timer: Duration) -> bool {
        // An announcement's timer is the least that it may be. `groups/announcements.rs` has the most.
        self.gaps.is_second_odd(gap, timer, kind == MessageKind::Announcement)
            || (is_far_off(gap, timer) && !is_started_by_hand(kind))
    }
}

/// After a longer silence, the same octets are a new message.
fn longest_gap(kind: MessageKind, timer: Duration) -> Duration {
    if is_started_by_hand(kind) {
        timer * MUCH
    } else if kind.is_private() {
        SILENCE.max(timer * 10)
    } else {
        Duration::MAX
    }
}

/// A user can start the same probes or announcement at any time, so only a series of those tells.
fn is_started_by_hand(kind: MessageKind) -> bool {
    matches!(kind, MessageKind::Probe | MessageKind::Announcement)
}
