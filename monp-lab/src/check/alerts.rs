//! The rules for emergency alerts and their ACKs. `repeats.rs` has their pace.

use std::time::Duration;

use monp_call::__private::is_same_id;

use super::facts::MessageKind;
use super::finding::{Finding, Rule};
use super::frame::Frame;
use crate::excerpt::shown_id;
use crate::recent::Recent;

/// An ACK waits for no timer and no user.
const ACK_WITHIN: Duration = Duration::from_secs(1);

#[derive(Debug, Default)]
pub(super) struct Alerts {
    /// The last ALERT and the last CANCEL, by group and originator.
    requests: Recent<Request>,
    /// When a group last had an ALERT, and a CANCEL, of any user.
    in_group: Recent<Duration>,
    /// A radio's last ACK of each kind, by group and originator.
    acks: Recent<Request>,
}

#[derive(Clone, Copy, Debug)]
struct Request {
    time: Duration,
    /// Its place among the datagrams.
    number: u64,
}

impl Alerts {
    pub(super) fn check(&mut self, frame: &Frame<'_>, findings: &mut Vec<Finding>) {
        let kind = frame.facts.message_kind;
        let (request, clause) = match kind {
            MessageKind::Alert => (kind, "12.2.3.1"),
            MessageKind::AlertCancel => (kind, "12.2.3.5"),
            MessageKind::AlertAck => (MessageKind::Alert, "12.2.3.3"),
            MessageKind::AlertCancelAck => (MessageKind::AlertCancel, "12.2.3.6"),
            _ => return,
        };
        let users = check_users(frame);
        let fault = match frame.time.map(|time| Request { time, number: frame.number }) {
            None => users,
            Some(this) if kind == request => users.or(self.check_request(frame, this)),
            Some(this) => users.or_else(|| self.check_ack(frame, this, request)),
        };
        findings.extend(fault.map(|(rule, text)| frame.finding(rule, clause, text)));
    }

    /// 12.2.3.5: a CANCEL is sent once, and only after an ALERT.
    fn check_request(&mut self, frame: &Frame<'_>, this: Request) -> Option<(Rule, String)> {
        let kind = frame.facts.message_kind;
        let last_cancel = self.last(frame, MessageKind::AlertCancel);
        self.requests.insert(frame.keys.of((frame.call, kind)), this);
        self.in_group.insert(frame.keys.of((frame.group(), kind)), this.time);
        if kind == MessageKind::Alert {
            return None;
        }
        let last_alert = self.last(frame, MessageKind::Alert);
        let is_unasked = match last_cancel {
            Some(cancel) => last_alert.is_none_or(|alert| alert.number < cancel.number),
            None => last_alert.is_none() && this.time > frame.capture_start + frame.settings.tfe2,
        };
        is_unasked.then(|| {
            let user = shown_id(frame.facts.originator);
            (Rule::Unasked, format!("expected an alert of {user} for this CANCEL to end, saw none"))
        })
    }

    /// 12.2.3.3, .4 and .6: an ACK comes at once, names the user in emergency, and is not repeated.
    fn check_ack(
        &mut self,
        frame: &Frame<'_>,
        this: Request,
        request: MessageKind,
    ) -> Option<(Rule, String)> {
        let name = frame.facts.table.name;
        let user = || shown_id(frame.facts.originator);
        let is_prompt = |since: Duration| this.time <= since + ACK_WITHIN;
        let Some(asked) = self.last(frame, request) else {
            let of_another = self.in_group.get(frame.keys.of((frame.group(), request)));
            return if of_another.is_some_and(|&time| is_prompt(time)) {
                let text = format!("expected {name} to name the user in emergency, saw {}", user());
                Some((Rule::WrongCall, text))
            } else if is_prompt(frame.capture_start) {
                None
            } else {
                let text = format!("expected a request of {} before {name}, saw none", user());
                Some((Rule::Unasked, text))
            };
        };
        if !is_prompt(asked.time) {
            let delay = this.time - asked.time;
            return Some((
                Rule::Late,
                format!("expected {name} at once, saw it after {delay:.1?}"),
            ));
        }

        // A CANCEL takes the user off the list, and an ALERT puts them back. So does TFE1.
        let opposite = match request {
            MessageKind::Alert => MessageKind::AlertCancel,
            _ => MessageKind::Alert,
        };
        let relisted = self.last(frame, opposite).map_or(0, |request| request.number);
        let key = frame.keys.of((frame.call, request, frame.keys.id(frame.facts.sending_user)));
        let is_repeat = self.acks.get(key).is_some_and(|before| {
            before.number > relisted && this.time < before.time + frame.settings.tfe1
        });
        self.acks.insert(key, this);
        is_repeat.then(|| (Rule::Repeats, format!("expected one {name} for {}, saw more", user())))
    }

    fn last(&self, frame: &Frame<'_>, kind: MessageKind) -> Option<Request> {
        self.requests.get(frame.keys.of((frame.call, kind))).copied()
    }
}

/// 12.2.3.3 and .6: an ACK has the originating user of its request, which is never its sender.
fn check_users(frame: &Frame<'_>) -> Option<(Rule, String)> {
    let facts = frame.facts;
    let is_ack = matches!(facts.message_kind, MessageKind::AlertAck | MessageKind::AlertCancelAck);
    (is_ack && is_same_id(facts.originator, facts.sending_user)).then(|| {
        let text = format!(
            "expected {} to name the user in emergency and its own sender, saw {} twice",
            facts.table.name,
            shown_id(facts.originator)
        );
        (Rule::Echo, text)
    })
}
