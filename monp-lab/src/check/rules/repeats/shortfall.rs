//! `repeats`: a radio that stops repeating a message while nothing has told it to.

use std::time::Duration;

use monp_call::{Kind, Service};
use monp_capture::Origin;

use crate::check::engine::{Frame, Memory, MessageKind};
use crate::check::report::{Finding, Rule, in_capture_order};
use crate::check::rules::pace::{Counter, Pace, Timer, may_lack_earlier_copy};
use crate::check::tolerances::{CROSSING, MUCH};

#[derive(Debug, Default)]
pub(super) struct Shortfall {
    series: Memory<Box<Series>>,
    /// When each address was last heard.
    heard: Memory<Duration>,
    /// By group.
    announced: Memory<Announced>,
}

/// What a group's announcements mean for its ENDs.
#[derive(Debug)]
struct Announced {
    call: u64,
    /// The time of the last that may stop them, because it has a higher type or another call (R2).
    interrupted: Duration,
}

/// A message of which more copies are due.
#[derive(Debug)]
struct Series {
    first: Duration,
    /// Of the last copy.
    origin: Origin,
    last: Duration,
    service: Service,
    kind: MessageKind,
    name: &'static str,
    content: u64,
    call: u64,
    sender: u64,
    pace: Pace,
    copies: u32,
    /// Whether its first copies may have come before the capture began.
    may_lack_copies: bool,
    /// Whether a SETUP REQUEST is known to have rung, and no more. Otherwise `unanswered` has it.
    has_rung: bool,
}

impl Shortfall {
    pub(super) fn entries(&self) -> usize {
        self.series.len() + self.heard.len() + self.announced.len()
    }

    pub(super) fn check(&mut self, frame: &Frame<'_>, time: Duration, findings: &mut Vec<Finding>) {
        let facts = frame.facts;
        let sender = frame.keys.of(frame.sender());
        self.heard.insert(sender, time);
        let end_key = || frame.keys.of((MessageKind::End, frame.sender_in_group()));
        match facts.message_kind {
            MessageKind::End => self.count(end_key(), frame, time),
            MessageKind::Announcement => self.check_ends(end_key(), frame, time, findings),
            // Each receiver of a group's message has its own.
            MessageKind::Notification => {
                self.count(frame.keys.of((frame.call, sender)), frame, time);
            }
            MessageKind::Message | MessageKind::Alert | MessageKind::Broadcast => {
                self.count(frame.call, frame, time);
            }
            MessageKind::AlertCancel | MessageKind::BroadcastEnd => {
                findings.extend(self.stop(frame.call, time));
            }
            MessageKind::Setup if facts.is_manual => self.count(frame.call, frame, time),
            MessageKind::Ringing => {
                if let Some(series) = self.series.get_mut(frame.call) {
                    series.has_rung = true;
                    // RINGING answers the first copy.
                    series.may_lack_copies &= frame.may_answer_missed_copy();
                }
            }
            kind if kind.is_private() => findings.extend(self.stop(frame.call, time)),
            _ => {}
        }
    }

    /// Whether an announcement may have reached the sender after its END of that time, and stopped the repeats.
    pub(super) fn is_interrupted(&self, frame: &Frame<'_>, end_time: Duration) -> bool {
        let announced = self.announced.get(frame.group());
        announced.is_some_and(|announced| announced.interrupted + CROSSING >= end_time)
    }

    pub(super) fn finish(self, end: Duration, findings: &mut Vec<Finding>) {
        let all = self.series.into_values();
        let short = all.filter_map(|series| series.judge_silence(end, &self.heard));
        findings.extend(in_capture_order(short));
    }

    fn count(&mut self, key: u64, frame: &Frame<'_>, time: Duration) {
        let Some(pace) = Pace::of(frame) else { return };
        let new_series = || Series {
            first: time,
            origin: *frame.origin,
            last: time,
            service: frame.facts.service,
            kind: frame.facts.message_kind,
            name: frame.facts.table.name,
            content: frame.content,
            call: frame.call,
            sender: frame.keys.of(frame.sender()),
            pace,
            copies: 0,
            may_lack_copies: may_lack_earlier_copy(frame),
            has_rung: false,
        };
        let series = self.series.entry(key, || new_series().into());
        // An END has the stored type values, which an announcement may change between its copies.
        let is_next_end = series.kind == MessageKind::End
            && series.name == frame.facts.table.name
            && time <= series.last + pace.timer.length * 3 / 2;
        // Otherwise a later END or NOTIFICATION takes the place of the earlier one (D4).
        if series.content != frame.content && !is_next_end {
            **series = new_series();
        }
        series.content = frame.content;
        series.origin = *frame.origin;
        series.last = time;
        series.copies = series.copies.saturating_add(1);
    }

    /// Ends a series for a good reason, which may have come long after a copy was due.
    fn stop(&mut self, key: u64, time: Duration) -> Option<Finding> {
        self.series.remove(key)?.judge_silence(time, &self.heard)
    }

    /// 10.2.3.4.8.2 and .5: a radio that stays in the basic call sends every END.
    fn check_ends(
        &mut self,
        key: u64,
        frame: &Frame<'_>,
        time: Duration,
        findings: &mut Vec<Finding>,
    ) {
        let new = || Announced { call: frame.call, interrupted: Duration::ZERO };
        let announced = self.announced.entry(frame.group(), new);
        if announced.call != frame.call || frame.facts.kind() != Kind::Basic {
            *announced = Announced { call: frame.call, interrupted: time };
        }
        let Some(series) = self.series.get(key) else { return };
        let silence = time.saturating_sub(series.last);
        if silence <= series.pace.timer.length * 3 / 2 {
            return;
        }
        let is_interrupted = frame.call != series.call || self.is_interrupted(frame, series.first);
        // Leaving stops the ENDs and rejoining sends nothing, but that takes a user some time.
        let has_stayed = silence < frame.facts.shortest_tfg2() && !frame.facts.is_probe_response;
        if !is_interrupted && (series.copies == 1 || has_stayed) {
            findings.extend(series.shortfall());
        }
        self.series.remove(key);
    }
}

impl Series {
    /// Judges a series that has had no copy until `now`.
    fn judge_silence(&self, now: Duration, heard: &Memory<Duration>) -> Option<Finding> {
        let overdue = self.last + self.pace.timer.length * MUCH;
        let is_sure = match self.kind {
            // The radio may have been switched off.
            MessageKind::Alert | MessageKind::Broadcast => {
                heard.get(self.sender).is_some_and(|&time| time > overdue)
            }
            MessageKind::End => false,
            MessageKind::Setup => self.has_rung && now > overdue,
            _ => now > overdue,
        };
        if is_sure { self.shortfall() } else { None }
    }

    fn shortfall(&self) -> Option<Finding> {
        let Self { name, copies, .. } = self;
        let Timer { name: timer_name, length: timer } = self.pace.timer;
        let text = match self.pace.counter {
            Some(counter) if *copies >= counter.limit || self.may_lack_copies => return None,
            Some(Counter { name: counter, limit }) => {
                format!("expected {limit} copies of {name} ({counter}), saw {copies}")
            }
            None => format!(
                "expected {name} every {timer:.0?} ({timer_name}) until it is ended, saw no more"
            ),
        };
        Some(Finding::new(Rule::Repeats, &self.origin, self.service, self.pace.clause, text))
    }
}
