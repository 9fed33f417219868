//! The rules for a radio's broadcasts. `repeats` has their pace.

use std::time::Duration;

use crate::check::engine::{Frame, Memory, MessageKind};
use crate::check::report::{Finding, Rule};
use crate::check::tolerances::{MUCH, ROUNDING};
use crate::words::shown_id;

/// Each radio's latest broadcast, by group and sender.
#[derive(Debug, Default)]
pub(super) struct Broadcasts(Memory<Broadcast>);

#[derive(Debug)]
struct Broadcast {
    call: u64,
    call_id: u16,
    sdp: u64,
    since: Duration,
    last: Duration,
    is_ended: bool,
    is_overdue: bool,
}

impl Broadcasts {
    pub(super) fn entries(&self) -> usize {
        self.0.len()
    }

    pub(super) fn check(&mut self, frame: &Frame<'_>, time: Duration, findings: &mut Vec<Finding>) {
        if frame.sender().is_none() {
            return;
        }
        let key = frame.sender_in_group();
        if frame.facts.message_kind == MessageKind::BroadcastEnd {
            findings.extend(check_end(frame, time, self.0.get_mut(key)));
            return;
        }
        match self.0.get_mut(key) {
            Some(own) if own.call == frame.call && !own.is_ended => {
                findings.extend(own.check_repeat(frame, time));
            }
            before => {
                findings.extend(before.and_then(|before| before.check_successor(frame, time)));
                self.0.insert(key, Broadcast::new(frame, time));
            }
        }
    }
}

impl Broadcast {
    fn new(frame: &Frame<'_>, time: Duration) -> Self {
        Self {
            call: frame.call,
            call_id: frame.facts.call_id,
            sdp: frame.keys.of(frame.facts.sdp),
            since: time,
            last: time,
            is_ended: false,
            is_overdue: false,
        }
    }

    /// 10.3.2.4.9 and .11: a broadcast is repeated as it was, until TFB1.
    fn check_repeat(&mut self, frame: &Frame<'_>, time: Duration) -> Option<Finding> {
        self.last = time;
        let call_id = self.call_id;
        let sdp = frame.keys.of(frame.facts.sdp);
        if self.sdp != sdp {
            self.sdp = sdp;
            let text = format!("expected broadcast {call_id} to keep its SDP, saw another");
            return Some(frame.finding(Rule::WrongCall, "10.3.2.4.9", text));
        }
        let age = time.saturating_sub(self.since);
        let tfb1 = frame.settings.tfb1;
        if age <= tfb1 + ROUNDING || self.is_overdue {
            return None;
        }
        self.is_overdue = true;
        let text = format!(
            "expected broadcast {call_id} to end after {tfb1:.0?} (TFB1), saw it after {age:.0?}"
        );
        Some(frame.finding(Rule::Timing, "10.3.2.4.11", text))
    }

    /// 10.3.2.4.1 and .7: the next broadcast comes after this one's END, and has a new ID.
    fn check_successor(&self, frame: &Frame<'_>, time: Duration) -> Option<Finding> {
        let call_id = self.call_id;
        if time > self.last + frame.settings.tfb2 * MUCH {
            None
        } else if !self.is_ended {
            let text =
                format!("expected broadcast {call_id} again or its END, saw another broadcast");
            Some(frame.finding(Rule::WrongCall, "10.3.2.4.9", text))
        } else if self.call == frame.call {
            let text =
                format!("expected no more of broadcast {call_id} after its END, saw it again");
            Some(frame.finding(Rule::Repeats, "10.3.2.4.7", text))
        } else {
            None
        }
    }
}

/// 10.3.2.4.7: only the originator ends a broadcast, with its ID and originator.
fn check_end(frame: &Frame<'_>, time: Duration, own: Option<&mut Broadcast>) -> Option<Finding> {
    let facts = frame.facts;
    match own {
        Some(own) if own.call == frame.call => {
            own.last = time;
            if !own.is_ended {
                own.is_ended = true;
                return None;
            }
            let text = "expected one GROUP CALL BROADCAST END, saw more";
            Some(frame.finding(Rule::Repeats, "10.3.2.4.7", text.into()))
        }
        Some(own) if !own.is_ended => {
            let text = format!(
                "expected the END of the sender's broadcast {}, saw that of {} by {}",
                own.call_id,
                facts.call_id,
                shown_id(facts.originator)
            );
            Some(frame.finding(Rule::WrongCall, "10.3.2.4.7", text))
        }
        _ if time > frame.capture_start + frame.settings.tfb2 => {
            let text = format!(
                "expected broadcast {} from this radio before its END, saw none",
                facts.call_id
            );
            Some(frame.finding(Rule::Unasked, "10.3.2.4.7", text))
        }
        _ => None,
    }
}
