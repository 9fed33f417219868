//! `repeats` and `timing`: how often and how fast a radio sends one floor message again.

use std::time::Duration;

use crate::check::engine::{FloorFrame, FloorKind};
use crate::check::report::{Finding, Rule};
use crate::check::rules::pace::{Counter, Gaps, Pace, Timer, is_far_off};
use crate::check::tolerances::{CROSSING, JITTER, MUCH, PATIENCE};

/// When a radio last had something from the others that may restart a timer or a counter.
#[derive(Clone, Copy)]
pub(super) struct Heard {
    pub(super) message: Option<Duration>,
    pub(super) rtp: Option<Duration>,
}

/// A radio's last message, and its copies so far.
#[derive(Debug)]
pub(super) struct Series {
    pub(super) kind: FloorKind,
    user: Option<u64>,
    first: Duration,
    last: Duration,
    copies: u32,
    /// Those since anything could have restarted the counter.
    counted: u32,
    gaps: Gaps,
    is_reported: bool,
}

fn pace_of(kind: FloorKind, frame: &FloorFrame<'_>) -> Option<Pace> {
    let settings = frame.settings;
    Some(match kind {
        FloorKind::Request => {
            Pace::every("T201", settings.t201, "7.2.3.6.9").up_to("C201", settings.c201)
        }
        // The originator's grant to itself is sent once for each call.
        FloorKind::Granted if frame.facts.granted_ssrc != Some(frame.facts.ssrc) => {
            Pace::every("T205", settings.t205, "7.2.3.7.3").up_to("C205", settings.c205)
        }
        FloorKind::PositionRequest => {
            Pace::every("T204", settings.t204, "7.2.3.8.12").up_to("C204", settings.c204)
        }
        _ => return None,
    })
}

/// Takes a radio's next message.
pub(super) fn check(
    last: &mut Option<Series>,
    frame: &FloorFrame<'_>,
    heard: Heard,
) -> Option<Finding> {
    let facts = frame.facts;
    let finding = match last {
        Some(series) if series.kind == facts.kind && series.user == facts.user => {
            if facts.is_duplicate {
                return None;
            }
            if !series.is_over(frame) {
                return series.check_copy(frame, heard);
            }
            None
        }
        _ if facts.kind == FloorKind::Taken => check_taken(last.as_mut(), frame, heard),
        _ => None,
    };
    *last = Some(Series {
        kind: facts.kind,
        user: facts.user,
        first: frame.time,
        last: frame.time,
        copies: 1,
        counted: 1,
        gaps: Gaps::default(),
        is_reported: false,
    });
    finding
}

/// 7.2.3.6.6: a radio takes the floor when T201 ends after its last Floor Request.
fn check_taken(last: Option<&mut Series>, frame: &FloorFrame<'_>, heard: Heard) -> Option<Finding> {
    let settings = frame.settings;
    let requests = last.filter(|series| series.kind == FloorKind::Request);
    let (first, copies) =
        requests.as_ref().map_or((frame.time, 0), |series| (series.first, series.copies));
    // Another radio's message restarts T201, so that the copy before may be much older.
    let longest_gap = if heard.message.is_some() { PATIENCE } else { JITTER } + settings.t201 * 2;
    if copies < settings.c201 && first > frame.capture_start + longest_gap {
        let text = format!(
            "expected {} copies of Floor Request (C201) before Floor Taken, saw {copies}",
            settings.c201
        );
        return Some(frame.finding(Rule::Repeats, "7.2.3.6.6", text));
    }
    let requests = requests.filter(|series| !series.has_met(heard.message))?;
    requests.check_gap(frame, pace_of(FloorKind::Request, frame)?)
}

impl Series {
    /// After such a silence, the same message is a new one.
    fn is_over(&self, frame: &FloorFrame<'_>) -> bool {
        let longest = match self.kind {
            FloorKind::Request => frame.settings.t201 * MUCH + PATIENCE,
            FloorKind::PositionRequest => frame.settings.t204 * MUCH,
            _ => frame.settings.t205 * MUCH + PATIENCE,
        };
        frame.time > self.last + longest
    }

    /// Whether something of that time may have reached the radio after its last copy.
    fn has_met(&self, other: Option<Duration>) -> bool {
        // Every grant closely follows a message, which must not excuse it.
        let on_its_way = if self.kind == FloorKind::Granted { Duration::ZERO } else { CROSSING };
        other.is_some_and(|other| other + on_its_way >= self.last)
    }

    fn check_copy(&mut self, frame: &FloorFrame<'_>, heard: Heard) -> Option<Finding> {
        let is_prompted = self.has_met(heard.message);
        // 7.2.3.6.2: a talker's RTP restarts C201, but not T201.
        if is_prompted || (self.kind == FloorKind::Request && self.has_met(heard.rtp)) {
            self.counted = 0;
        }
        if is_prompted {
            self.gaps = Gaps::default();
        }
        self.copies = self.copies.saturating_add(1);
        self.counted = self.counted.saturating_add(1);
        let pace = pace_of(self.kind, frame).filter(|_| !is_prompted);
        let finding = pace
            .and_then(|pace| self.check_count(frame, pace).or_else(|| self.check_gap(frame, pace)));
        self.last = frame.time;
        finding
    }

    fn check_count(&self, frame: &FloorFrame<'_>, pace: Pace) -> Option<Finding> {
        let Counter { name, limit } = pace.counter?;
        (self.counted - 1 == limit).then(|| {
            let text = format!(
                "expected at most {limit} copies of {} ({name}), saw more",
                frame.facts.name
            );
            frame.finding(Rule::Repeats, pace.clause, text)
        })
    }

    fn check_gap(&mut self, frame: &FloorFrame<'_>, pace: Pace) -> Option<Finding> {
        let Timer { name, length } = pace.timer;
        let gap = frame.time.saturating_sub(self.last);
        // A user can ask for their position at any time.
        let is_off = self.gaps.is_second_odd(gap, length, false)
            || (is_far_off(gap, length) && self.kind != FloorKind::PositionRequest);
        if !is_off || self.is_reported {
            return None;
        }
        self.is_reported = true;
        let text = format!(
            "expected {} {length:.0?} ({name}) after the radio's last message, saw it after {gap:.1?}",
            frame.facts.name
        );
        Some(frame.finding(Rule::Timing, pace.clause, text))
    }
}
