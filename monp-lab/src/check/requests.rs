//! `unanswered`: requests that wait for their answer.

use std::time::Duration;

use monp_call::Service;
use monp_capture::Origin;

use super::calls::Calls;
use super::facts::MessageKind;
use super::finding::{Finding, Rule};
use super::frame::{Frame, finding};
use super::groups::Groups;
use super::repeats::Pace;
use crate::recent::Recent;

/// How long the capture must go on after a request, unless it has all the request's copies.
const PATIENCE: Duration = Duration::from_secs(1);

/// A request that comes this long after its answer is a new one, and no late copy.
const NEW_AFTER: Duration = Duration::from_secs(5);

/// By call and sort of request.
#[derive(Debug, Default)]
pub(super) struct Requests(Recent<Exchange>);

#[derive(Debug)]
enum Exchange {
    Waiting(Box<Request>),
    /// With the time of its last message.
    Done(Duration),
}

#[derive(Debug)]
struct Request {
    origin: Origin,
    number: u64,
    time: Duration,
    service: Service,
    name: &'static str,
    answer: &'static str,
    clause: &'static str,
    copies_left: Option<u32>,
    call: u64,
    /// The key of the group whose other radios should answer.
    group: Option<u64>,
}

/// The answer that a message asks for, and the clause that says so.
fn wanted(frame: &Frame<'_>) -> Option<(&'static str, &'static str)> {
    Some(match frame.facts.sort {
        MessageKind::Setup => ("RINGING, ACCEPT or REJECT", "11.2.2.4.3"),
        MessageKind::Accept => ("ACCEPT ACK", "11.2.2.4.2.8"),
        MessageKind::Release => ("RELEASE ACK", "11.2.2.4.5.4"),
        MessageKind::Cancel => ("EMERGENCY CANCEL ACK", "11.2.3.4.6.5"),
        MessageKind::Alert => ("ALERT ACK", "12.2.3.3"),
        MessageKind::AlertCancel => ("ALERT CANCEL ACK", "12.2.3.6"),
        MessageKind::PushRequest => ("TRYING RESPONSE or NOTIFY", "13.3.2.2.2"),
        MessageKind::Message if frame.facts.wants_delivery_report => ("a NOTIFICATION", "9.3.2.4"),
        _ => return None,
    })
}

/// The requests that a message answers, or shows to have been answered.
fn answered(sort: MessageKind) -> &'static [MessageKind] {
    match sort {
        MessageKind::Ringing | MessageKind::Accept | MessageKind::Reject => &[MessageKind::Setup],
        MessageKind::AcceptAck => &[MessageKind::Accept, MessageKind::Setup],
        MessageKind::ReleaseAck => &[MessageKind::Release],
        MessageKind::CancelAck => &[MessageKind::Cancel],
        MessageKind::AlertAck => &[MessageKind::Alert],
        MessageKind::AlertCancelAck => &[MessageKind::AlertCancel, MessageKind::Alert],
        MessageKind::PushAnswer => &[MessageKind::PushRequest],
        MessageKind::Notification => &[MessageKind::Message],
        _ => &[],
    }
}

impl Requests {
    pub(super) fn note(
        &mut self,
        frame: &Frame<'_>,
        calls: &Calls,
        groups: &Groups,
        findings: &mut Vec<Finding>,
    ) {
        let (Some(time), facts) = (frame.time, frame.facts) else { return };
        // An answer to a remote push may have any call ID (V7), and a CANCEL ACK may name one user twice (R17).
        let (sender, receiver) = (frame.sender(), frame.receiver());
        let key = |sort: MessageKind| match sort {
            MessageKind::PushRequest => {
                frame.keys.of((sort, sender.min(receiver), sender.max(receiver)))
            }
            MessageKind::Cancel => {
                frame.keys.of((sort, facts.call_id, sender.min(receiver), sender.max(receiver)))
            }
            _ => frame.keys.of((sort, frame.call)),
        };
        let mut forgotten = Vec::new();
        for &sort in answered(facts.sort) {
            *self.0.entry_forgetting(key(sort), || Exchange::Done(time), |it| forgotten.push(it)) =
                Exchange::Done(time);
        }
        if facts.sort == MessageKind::Release {
            // A radio that releases answers nothing more, not even the other side's RELEASE (W6).
            for sort in
                [MessageKind::Setup, MessageKind::Accept, MessageKind::Cancel, MessageKind::Release]
            {
                let crosses = |it: &Request| {
                    it.origin.src.map(|src| src.ip()) != sender && time < it.time + PATIENCE
                };
                if let Some(exchange) = self.0.get_mut(key(sort))
                    && matches!(exchange, Exchange::Waiting(request) if crosses(request))
                {
                    *exchange = Exchange::Done(time);
                }
            }
        }
        if let Some((answer, clause)) = wanted(frame) {
            let request = || Request {
                origin: *frame.origin,
                number: frame.number,
                time,
                service: facts.service,
                name: facts.table.name,
                answer,
                clause,
                copies_left: Pace::of(frame)
                    .and_then(|it| it.counter)
                    .map(|it| it.1)
                    .filter(|&it| it > 1),
                call: frame.call,
                group: (!facts.group.is_empty()).then(|| frame.group()),
            };
            let exchange = self.0.entry_forgetting(
                key(facts.sort),
                || Exchange::Waiting(request().into()),
                |it| forgotten.push(it),
            );
            match exchange {
                // Only its first copy is answered.
                Exchange::Done(last) if facts.group.is_empty() && time > *last + NEW_AFTER => {
                    *exchange = Exchange::Waiting(request().into());
                }
                Exchange::Done(last) => *last = time,
                Exchange::Waiting(_) => {}
            }
            if let Exchange::Waiting(request) = exchange {
                request.copies_left = request.copies_left.map(|left| left.saturating_sub(1));
            }
        }
        if !forgotten.is_empty() {
            report(forgotten, time, calls, groups, findings);
        }
    }

    pub(super) fn finish(
        self,
        end: Duration,
        calls: &Calls,
        groups: &Groups,
        findings: &mut Vec<Finding>,
    ) {
        report(self.0.into_values(), end, calls, groups, findings);
    }
}

fn report(
    exchanges: impl IntoIterator<Item = Exchange>,
    now: Duration,
    calls: &Calls,
    groups: &Groups,
    findings: &mut Vec<Finding>,
) {
    let waiting = exchanges.into_iter().filter_map(|exchange| match exchange {
        Exchange::Waiting(request) => Some(request),
        Exchange::Done(_) => None,
    });
    let mut overdue: Vec<_> = waiting
        .filter(|it| it.copies_left == Some(0) || now >= it.time + PATIENCE)
        .filter(|it| {
            it.group.is_none_or(|group| groups.has_several_radios(group))
                && !calls.has_crossed(it.call)
        })
        .collect();
    overdue.sort_by_key(|request| request.number);
    findings.extend(overdue.iter().map(|it| {
        let text = format!("expected {} in answer to this {}, saw none", it.answer, it.name);
        finding(Rule::Unanswered, &it.origin, it.service, it.clause, text)
    }));
}
