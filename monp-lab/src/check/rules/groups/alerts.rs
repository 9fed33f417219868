//! The rules for emergency alerts and their ACKs. `repeats` has their pace.

use std::time::Duration;

use crate::call_internals::is_same_id;
use crate::check::engine::{Frame, Memory, MessageKind};
use crate::check::report::{Finding, Rule};
use crate::check::tolerances::{CROSSING, PATIENCE};
use crate::words::shown_id;

#[derive(Debug, Default)]
pub(super) struct Alerts {
    /// The last ALERT and the last CANCEL, by group and originator.
    requests: Memory<Moment>,
    /// When a group last had an ALERT, and a CANCEL, of any user.
    in_group: Memory<Duration>,
    /// A radio's last ACK of each kind, by group and originator.
    acks: Memory<Moment>,
    /// The latest alert, by group and originator.
    alerts: Memory<Alert>,
}

#[derive(Clone, Copy, Debug)]
struct Alert {
    first: Moment,
    /// Whether any radio has acknowledged it.
    has_ack: bool,
}

#[derive(Clone, Copy, Debug)]
struct Moment {
    time: Duration,
    /// Its place among the datagrams.
    number: u64,
}

impl Alerts {
    pub(super) fn entries(&self) -> usize {
        self.requests.len() + self.in_group.len() + self.acks.len() + self.alerts.len()
    }

    /// The frame is one of an alert's four messages.
    pub(super) fn check(&mut self, frame: &Frame<'_>, findings: &mut Vec<Finding>) {
        let kind = frame.facts.message_kind;
        let this = frame.time.map(|time| Moment { time, number: frame.number });
        let finding = match kind.request() {
            Some(request) => check_users(frame).or_else(|| self.check_ack(frame, this?, request)),
            None => this.and_then(|this| self.check_request(frame, this)),
        };
        findings.extend(finding);
    }

    /// 12.2.3.5: a CANCEL is sent once, and only after an ALERT.
    fn check_request(&mut self, frame: &Frame<'_>, this: Moment) -> Option<Finding> {
        let kind = frame.facts.message_kind;
        let last_cancel = self.last(frame, MessageKind::AlertCancel);
        let last_alert = self.last(frame, MessageKind::Alert);
        let is_idle = last_alert
            .is_none_or(|alert| last_cancel.is_some_and(|cancel| alert.number < cancel.number));
        self.requests.insert(frame.keys.of((frame.call, kind)), this);
        self.in_group.insert(frame.keys.of((frame.group(), kind)), this.time);
        if kind == MessageKind::Alert {
            if is_idle {
                self.alerts.insert(frame.call, Alert { first: this, has_ack: false });
            }
            return None;
        }
        let would_have_the_alert =
            last_cancel.is_some() || this.time > frame.capture_start + frame.settings.tfe2;
        (is_idle && would_have_the_alert).then(|| {
            let user = shown_id(frame.facts.originator);
            let text = format!("expected an alert of {user} for this CANCEL to end, saw none");
            frame.finding(Rule::Unasked, "12.2.3.5", text)
        })
    }

    /// 12.2.3.3, .4 and .6: an ACK comes at once, names the user in emergency, and is not repeated.
    fn check_ack(
        &mut self,
        frame: &Frame<'_>,
        this: Moment,
        request: MessageKind,
    ) -> Option<Finding> {
        let name = frame.facts.table.name;
        let user = || shown_id(frame.facts.originator);
        let is_prompt = |since: Duration| this.time <= since + PATIENCE;
        let Some(asked) = self.last(frame, request) else {
            let of_another = self.in_group.get(frame.keys.of((frame.group(), request)));
            return if of_another.is_some_and(|&time| is_prompt(time)) {
                let text = format!("expected {name} to name the user in emergency, saw {}", user());
                Some(against_ack(frame, Rule::WrongCall, text))
            } else if is_prompt(frame.capture_start) {
                None
            } else {
                let text = format!("expected a request of {} before {name}, saw none", user());
                Some(against_ack(frame, Rule::Unasked, text))
            };
        };
        if !is_prompt(asked.time) {
            let delay = this.time - asked.time;
            let text = format!("expected {name} at once, saw it after {delay:.1?}");
            return Some(against_ack(frame, Rule::Late, text));
        }

        // A CANCEL takes the user off the list, and an ALERT puts them back. So does TFE1.
        let opposite = match request {
            MessageKind::Alert => MessageKind::AlertCancel,
            _ => MessageKind::Alert,
        };
        let sender = frame.keys.id(frame.facts.sending_user);
        let key = |request: MessageKind| frame.keys.of((frame.call, request, sender));
        let opposite_ack = self.acks.get(key(opposite)).copied();
        let is_after = |ack: &Moment, other: Option<Moment>| {
            other.is_none_or(|other| ack.number > other.number)
        };
        // The radio's own ACK of the opposite counts too, because an ACK may cross the next request.
        let is_repeat = self.acks.get(key(request)).is_some_and(|before| {
            is_after(before, self.last(frame, opposite))
                && is_after(before, opposite_ack)
                && this.time < before.time + frame.settings.tfe1
        });
        self.acks.insert(key(request), this);
        if is_repeat {
            let text = format!("expected one {name} for {}, saw more", user());
            return Some(against_ack(frame, Rule::Repeats, text));
        }
        if request == MessageKind::Alert {
            self.alerts.get_mut(frame.call)?.has_ack = true;
            return None;
        }
        self.check_listing(frame, asked, opposite_ack)
    }

    /// 12.2.3.3 and .6: a radio that sends CANCEL ACK had listed the user, and so owed an ALERT ACK.
    /// `requests` reports an alert that no radio acknowledges.
    fn check_listing(
        &self,
        frame: &Frame<'_>,
        cancel: Moment,
        own_ack: Option<Moment>,
    ) -> Option<Finding> {
        let Alert { first, has_ack } = *self.alerts.get(frame.call)?;
        let is_missing = has_ack
            && first.time > frame.capture_start + frame.settings.tfe2
            && cancel.time > first.time + CROSSING
            && own_ack.is_none_or(|ack| ack.number < first.number);
        is_missing.then(|| {
            let text = "expected ALERT ACK from this radio before its CANCEL ACK, saw none";
            frame.finding(Rule::Unanswered, "12.2.3.3", text.into())
        })
    }

    fn last(&self, frame: &Frame<'_>, kind: MessageKind) -> Option<Moment> {
        self.requests.get(frame.keys.of((frame.call, kind))).copied()
    }
}

/// 12.2.3.3 and .6: an ACK has the originating user of its request, which is never its sender.
fn check_users(ack: &Frame<'_>) -> Option<Finding> {
    let facts = ack.facts;
    is_same_id(facts.originator, facts.sending_user).then(|| {
        let text = format!(
            "expected {} to name the user in emergency and its own sender, saw {} twice",
            facts.table.name,
            shown_id(facts.originator)
        );
        against_ack(ack, Rule::Echo, text)
    })
}

fn against_ack(ack: &Frame<'_>, rule: Rule, text: String) -> Finding {
    let clause = match ack.facts.message_kind {
        MessageKind::AlertAck => "12.2.3.3",
        _ => "12.2.3.6",
    };
    ack.finding(rule, clause, text)
}
