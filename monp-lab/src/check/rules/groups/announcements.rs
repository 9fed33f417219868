//! The rules for when a group call is announced, whichever of its radios does it.

use std::net::IpAddr;
use std::time::Duration;

use crate::check::engine::{Frame, Limit};
use crate::check::report::{Finding, Rule};
use crate::check::tolerances::ROUNDING;

/// What a timer and the network may add to a gap, or take from it.
const SLACK: Duration = Duration::from_millis(500);

/// How many odd gaps show a radio's habit. Fewer come of a lost frame, or of leaving and rejoining.
const HABIT: u32 = 3;

#[derive(Debug)]
pub(super) struct Announcements {
    pub(super) first: Duration,
    pub(super) last: Duration,
    last_sender: Option<IpAddr>,
    /// The key of the last type values.
    last_values: u64,
    long_gaps: u32,
    early_turns: u32,
    is_slow: bool,
    is_overdue: bool,
}

impl Announcements {
    pub(super) fn new(time: Duration) -> Self {
        Self {
            first: time,
            last: time,
            last_sender: None,
            last_values: 0,
            long_gaps: 0,
            early_turns: 0,
            is_slow: false,
            is_overdue: false,
        }
    }

    /// `count` is how often the call has been announced with these type values.
    pub(super) fn check(
        &mut self,
        frame: &Frame<'_>,
        time: Duration,
        count: u32,
        limit: &Limit,
        findings: &mut Vec<Finding>,
    ) {
        let gap = time.saturating_sub(self.last);
        self.check_long_gap(frame, gap, findings);
        let values = frame.keys.of((frame.facts.call_type, frame.stamp()));
        // Only the type values that a radio already holds restart its TFG2.
        let was_held = count > 2 && values == self.last_values;
        self.last_values = values;
        if was_held && !frame.facts.is_probe_response && self.last_sender != frame.sender() {
            self.check_turn(frame, gap, findings);
        }
        self.check_length(frame, time, limit, findings);
        self.last = time;
        self.last_sender = frame.sender();
    }

    /// 10.2.2.4.4.1: TFG2 is at most 4/3 of the refresh interval.
    fn check_long_gap(&mut self, frame: &Frame<'_>, gap: Duration, findings: &mut Vec<Finding>) {
        let longest = frame.facts.longest_tfg2();
        self.long_gaps = if gap > longest + SLACK { self.long_gaps.saturating_add(1) } else { 0 };
        // The last radio may leave just before its turn, and rejoin just before TFG5.
        let is_beyond_rejoining = gap > longest * 2 + frame.settings.tfg5 + SLACK;
        if (is_beyond_rejoining || self.long_gaps >= HABIT) && !self.is_slow {
            self.is_slow = true;
            let text = format!(
                "expected call {} to be announced again within {longest:.1?} (TFG2), \
                 saw it after {gap:.1?}",
                frame.facts.call_id
            );
            findings.push(frame.finding(Rule::Timing, "10.2.2.4.4.1", text));
        }
    }

    /// 10.2.2.4.4.2: another radio's announcement restarts TFG2.
    fn check_turn(&mut self, frame: &Frame<'_>, gap: Duration, findings: &mut Vec<Finding>) {
        let shortest = frame.facts.shortest_tfg2();
        // Two announcements may cross.
        if gap < SLACK || gap + SLACK > shortest {
            return;
        }
        self.early_turns = self.early_turns.saturating_add(1);
        if self.early_turns == HABIT {
            let text = format!(
                "expected no announcement of call {} for {shortest:.1?} (TFG2) after another \
                 radio's, saw one after {gap:.1?}",
                frame.facts.call_id
            );
            findings.push(frame.finding(Rule::Timing, "10.2.2.4.4.2", text));
        }
    }

    /// 10.2.2.4.5.9: a call ends at its limit.
    fn check_length(
        &mut self,
        frame: &Frame<'_>,
        time: Duration,
        limit: &Limit,
        findings: &mut Vec<Finding>,
    ) {
        let age = time.saturating_sub(self.first);
        if age > limit.length + ROUNDING && !self.is_overdue {
            self.is_overdue = true;
            let text = format!(
                "expected call {} to end after {:.0?} ({}), saw it announced after {age:.0?}",
                frame.facts.call_id, limit.length, limit.timer
            );
            findings.push(frame.finding(Rule::Timing, limit.clause, text));
        }
    }
}
