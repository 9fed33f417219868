//! `unanswered`, `late` and `repeats`: a request is repeated until its answer comes, and that comes in time.

mod duty;
mod video_push;

use std::net::IpAddr;
use std::time::Duration;

use monp_call::Service;
use monp_capture::Origin;

use super::groups::Groups;
use super::pace::{Pace, may_lack_earlier_copy};
use crate::check::engine::{Calls, Frame, Memory, MessageKind};
use crate::check::report::{Finding, Rule};
use crate::check::tolerances::{CROSSING, PATIENCE};
use duty::Duty;
use video_push::{Progress, Pushes, Stage};

/// A request that comes after this much silence is a new one, and no copy.
const NEW_AFTER: Duration = Duration::from_secs(5);

#[derive(Debug, Default)]
pub(crate) struct Requests {
    /// By call and kind of request.
    exchanges: Memory<Exchange>,
    /// The exchange of the last ACCEPT, by the caller's address and the callee's.
    accepts: Memory<u64>,
    pushes: Pushes,
    /// Requests that can get no answer now, because a new one took their place.
    abandoned: Vec<Request>,
}

#[derive(Debug, Default)]
struct Exchange {
    waiting: Option<Box<Request>>,
    /// The time of its last message. None if the next request is a new one.
    last: Option<Duration>,
    /// The key of the request's frame.
    content: Option<u64>,
    sender: Option<IpAddr>,
    /// When its copies should have stopped.
    stopped: Option<Duration>,
    /// How many more are put down to a lost answer.
    spare_copies: u32,
    /// Whether the request is a SETUP REQUEST that cannot be an upgrade.
    is_ordinary_setup: bool,
}

#[derive(Debug)]
struct Request {
    origin: Origin,
    number: u64,
    time: Duration,
    service: Service,
    name: &'static str,
    duty: Duty,
    copies: u32,
    /// Whether its first copies, and so its answer, may have come before the capture began.
    may_lack_copies: bool,
    call: u64,
    /// The key of the group whose other radios should answer.
    group: Option<u64>,
}

/// The requests that a message answers, or shows to have been answered.
fn answered_by(kind: MessageKind) -> &'static [MessageKind] {
    match kind {
        MessageKind::Ringing => &[MessageKind::Setup],
        MessageKind::Accept | MessageKind::Reject => &[MessageKind::Setup, MessageKind::Ringing],
        MessageKind::AcceptAck => &[MessageKind::Accept, MessageKind::Setup, MessageKind::Ringing],
        MessageKind::Release => &[MessageKind::Ringing],
        MessageKind::ReleaseAck => &[MessageKind::Release, MessageKind::Ringing],
        MessageKind::CancelAck => &[MessageKind::Cancel],
        MessageKind::AlertAck => &[MessageKind::Alert],
        MessageKind::AlertCancelAck => &[MessageKind::AlertCancel],
        MessageKind::Notification => &[MessageKind::Message],
        _ => &[],
    }
}

fn key(frame: &Frame<'_>, request: MessageKind) -> u64 {
    match request {
        MessageKind::Cancel => cancel_key(frame, frame.facts.caller),
        _ => frame.keys.of((request, frame.call)),
    }
}

/// A CANCEL ACK may name one user twice (R17), so a cancel is known by its caller alone.
fn cancel_key(frame: &Frame<'_>, caller: &[u8]) -> u64 {
    frame.keys.of((MessageKind::Cancel, frame.facts.call_id, frame.keys.id(caller)))
}

impl Requests {
    pub(crate) fn entries(&self) -> usize {
        self.exchanges.len() + self.accepts.len() + self.pushes.entries()
    }

    pub(crate) fn note(
        &mut self,
        frame: &Frame<'_>,
        calls: &Calls,
        groups: &Groups,
        findings: &mut Vec<Finding>,
    ) {
        let Some(time) = frame.time else { return };
        let kind = frame.facts.message_kind;
        for &request in answered_by(kind) {
            findings.extend(self.answer(frame, time, key(frame, request)));
        }
        match kind {
            // Any answer may be lost on its way. Only its own ACK shows that a caller has heard one.
            MessageKind::AcceptAck => {
                let setup = self.exchange(key(frame, MessageKind::Setup));
                // The other side's ACK is of an earlier request than this upgrade.
                if setup.sender == frame.sender() {
                    setup.stopped = Some(time);
                }
                let accept = self.exchange(key(frame, MessageKind::Accept));
                accept.stopped = Some(time);
                accept.spare_copies = 1;
            }
            // After an upgrade, the two sides may differ on who the caller is.
            MessageKind::CancelAck => {
                findings.extend(self.answer(frame, time, cancel_key(frame, frame.facts.callee)));
            }
            MessageKind::Release => self.note_release(frame, time),
            // An ALERT after a CANCEL is a new request, and so is a CANCEL after an ALERT.
            MessageKind::Alert => self.close(key(frame, MessageKind::AlertCancel)),
            MessageKind::AlertCancel => self.close(key(frame, MessageKind::Alert)),
            MessageKind::Accept => {
                let path = frame.keys.of((frame.receiver(), frame.sender()));
                self.accepts.insert(path, key(frame, kind));
            }
            _ => {}
        }
        if let Some(duty) = Duty::of(frame)
            && !self.crosses_release(frame, time)
        {
            findings.extend(self.ask(frame, time, key(frame, kind), duty));
        }
        self.note_push(frame, time, findings);
        if !self.abandoned.is_empty() {
            report(std::mem::take(&mut self.abandoned), time, calls, groups, findings);
        }
    }

    /// The caller's RTP counts as ACCEPT ACK (11.2.2.4.3.4). `path` is the key of its two addresses.
    pub(crate) fn note_rtp(&mut self, path: u64) {
        if let Some(accept) = self.accepts.remove(path).and_then(|key| self.exchanges.get_mut(key))
        {
            accept.waiting = None;
        }
    }

    pub(crate) fn finish(
        self,
        end: Duration,
        calls: &Calls,
        groups: &Groups,
        findings: &mut Vec<Finding>,
    ) {
        let waiting = self.exchanges.into_values().filter_map(|exchange| exchange.waiting);
        report(waiting.map(|request| *request).collect(), end, calls, groups, findings);
    }

    fn exchange(&mut self, key: u64) -> &mut Exchange {
        self.exchanges.entry(key, Exchange::default)
    }

    /// Takes the next request for a new one. One that still waits goes on waiting until then.
    fn close(&mut self, key: u64) {
        if let Some(exchange) = self.exchanges.get_mut(key) {
            exchange.last = None;
        }
    }

    fn answer(&mut self, frame: &Frame<'_>, time: Duration, key: u64) -> Option<Finding> {
        let kind = frame.facts.message_kind;
        let exchange = self.exchange(key);
        exchange.last = Some(time);
        let request = exchange.waiting.take()?;
        let duty = request.duty;
        let limit = match kind {
            MessageKind::Ringing => duty.limit?.max(duty.user_time.min(PATIENCE)),
            _ => duty.limit? + duty.user_time,
        };
        let delay = time.saturating_sub(request.time);
        (delay > limit).then(|| {
            let text = format!(
                "expected {} within {limit:.0?} of the {}, saw {} after {delay:.1?}",
                duty.answer, request.name, frame.facts.table.name
            );
            frame.finding(Rule::Late, duty.clause, text)
        })
    }

    fn ask(
        &mut self,
        frame: &Frame<'_>,
        time: Duration,
        key: u64,
        mut duty: Duty,
    ) -> Option<Finding> {
        let facts = frame.facts;
        // The ACCEPT of an upgrade is sent once for each request (11.2.3.4.5.6).
        if facts.message_kind == MessageKind::Accept && !self.has_ordinary_setup(frame) {
            duty.repeats = None;
        }
        let follows_cancel = facts.message_kind == MessageKind::Alert
            && self.exchanges.contains(self::key(frame, MessageKind::AlertCancel));
        let exchange = self.exchange(key);
        if !exchange.is_continued_by(frame, time, duty) {
            let may_lack_copies = !follows_cancel && may_lack_earlier_copy(frame);
            let new = Exchange {
                waiting: Some(Box::new(Request::new(frame, time, duty, may_lack_copies))),
                last: Some(time),
                content: Some(frame.content),
                sender: frame.sender(),
                stopped: None,
                spare_copies: 0,
                is_ordinary_setup: facts.is_ordinary_setup(),
            };
            let old = std::mem::replace(exchange, new);
            self.abandoned.extend(old.waiting.map(|request| *request));
            self.note_change_of_type(frame);
            return None;
        }
        exchange.last = Some(time);
        if let Some(request) = &mut exchange.waiting {
            request.copies = request.copies.saturating_add(1);
            return None;
        }
        // A copy may cross its answer on the air.
        let repeats = duty.repeats?;
        let delay = time.saturating_sub(exchange.stopped?);
        if delay <= repeats.timer.length / 2 || exchange.content != Some(frame.content) {
            return None;
        }
        if exchange.spare_copies > 0 {
            exchange.spare_copies -= 1;
            return None;
        }
        exchange.stopped = None;
        exchange.content = None;
        let name = facts.table.name;
        let text = format!("expected no more {name} after its answer, saw one {delay:.1?} later");
        Some(frame.finding(Rule::Repeats, repeats.clause, text))
    }

    fn has_ordinary_setup(&self, frame: &Frame<'_>) -> bool {
        let setup = self.exchanges.get(key(frame, MessageKind::Setup));
        setup.is_some_and(|setup| setup.is_ordinary_setup)
    }

    /// After an upgrade or a cancel, the same octets as before are a new request.
    fn note_change_of_type(&mut self, frame: &Frame<'_>) {
        let accept = key(frame, MessageKind::Accept);
        let outdated = match frame.facts.message_kind {
            MessageKind::Setup => [
                accept,
                cancel_key(frame, frame.facts.caller),
                cancel_key(frame, frame.facts.callee),
            ],
            MessageKind::Cancel => {
                [accept, key(frame, MessageKind::Setup), key(frame, MessageKind::Ringing)]
            }
            _ => return,
        };
        for key in outdated {
            let Some(exchange) = self.exchanges.get_mut(key) else { continue };
            match &mut exchange.waiting {
                Some(request) => request.duty.repeats = None,
                None => exchange.last = None,
            }
        }
    }

    /// A radio that releases repeats and answers nothing more, not even the other side's RELEASE (W6).
    fn note_release(&mut self, frame: &Frame<'_>, time: Duration) {
        use MessageKind::{Accept, Cancel, Release, Setup};

        for kind in [Setup, Accept, Cancel, Release] {
            let Some(exchange) = self.exchanges.get_mut(key(frame, kind)) else { continue };
            let Some(request) = &mut exchange.waiting else { continue };
            if time >= request.time + PATIENCE {
                continue;
            }
            if request.origin.src.map(|src| src.ip()) != frame.sender() {
                *exchange = Exchange { last: Some(time), ..Exchange::default() };
            } else if kind != Release {
                request.duty.repeats = None;
            }
        }
    }

    /// The same holds for a request that was sent while the RELEASE was on its way.
    fn crosses_release(&self, frame: &Frame<'_>, time: Duration) -> bool {
        use MessageKind::{Accept, Cancel, Release, Setup};

        if !matches!(frame.facts.message_kind, Setup | Accept | Cancel) {
            return false;
        }
        let released = self.exchanges.get(key(frame, Release)).and_then(|release| release.last);
        released.is_some_and(|released| time <= released + CROSSING)
    }

    /// Each stage of a remote push answers those before it, and may ask for the next.
    fn note_push(&mut self, frame: &Frame<'_>, time: Duration, findings: &mut Vec<Finding>) {
        let Some(Progress { push, stage }) = self.pushes.advance(frame, time, findings) else {
            return;
        };
        let key = |stage: Stage| frame.keys.of((push, stage));
        for earlier in [Stage::Requested, Stage::Trying, Stage::Accepted] {
            if earlier < stage {
                findings.extend(self.answer(frame, time, key(earlier)));
            }
        }
        if let Some(duty) = Duty::of_push(stage) {
            findings.extend(self.ask(frame, time, key(stage), duty));
        }
    }
}

impl Exchange {
    /// Whether a request is a copy of this exchange's.
    fn is_continued_by(&self, frame: &Frame<'_>, time: Duration, duty: Duty) -> bool {
        let Some(last) = self.last else { return false };
        // A group answers only the first copy, however long the copies go on.
        if !frame.facts.group.is_empty() {
            return true;
        }
        let longest_gap =
            duty.repeats.map_or(NEW_AFTER, |repeats| NEW_AFTER.max(repeats.timer.length * 2));
        let is_same = self.content.is_none_or(|content| content == frame.content);
        let is_private = frame.facts.message_kind.is_private();
        time <= last + longest_gap && (is_same || !is_private || self.waiting.is_some())
    }
}

impl Request {
    fn new(frame: &Frame<'_>, time: Duration, duty: Duty, may_lack_copies: bool) -> Self {
        let facts = frame.facts;
        Self {
            origin: *frame.origin,
            number: frame.number,
            time,
            service: facts.service,
            name: facts.table.name,
            duty,
            copies: 1,
            may_lack_copies,
            call: frame.call,
            group: (!facts.group.is_empty()).then(|| frame.group()),
        }
    }

    /// Whether the capture has all its copies, or goes on for long enough to have its answer.
    fn is_overdue(&self, now: Duration) -> bool {
        let copies = self.duty.most_copies;
        let limit = self.duty.limit.map_or(PATIENCE, |limit| limit.max(PATIENCE));
        let has_every_copy = copies > 1 && self.copies >= copies;
        has_every_copy || (now >= self.time + limit && !self.may_lack_copies)
    }

    fn report(&self, findings: &mut Vec<Finding>) {
        let Self { origin, service, name, duty, copies, .. } = self;
        let text = format!("expected {} in answer to this {name}, saw none", duty.answer);
        let unanswered = Finding::new(Rule::Unanswered, origin, *service, duty.clause, text);
        findings.push(Finding { is_against_receiver: true, ..unanswered });
        if let Some(Pace { counter: Some(counter), clause, .. }) = duty.repeats
            && *copies < counter.limit
        {
            let text = format!(
                "expected {} copies of an unanswered {name} ({}), saw {copies}",
                counter.limit, counter.name
            );
            findings.push(Finding::new(Rule::Repeats, origin, *service, clause, text));
        }
    }
}

fn report(
    mut unanswered: Vec<Request>,
    now: Duration,
    calls: &Calls,
    groups: &Groups,
    findings: &mut Vec<Finding>,
) {
    unanswered.retain(|request| {
        let has_listener = request.group.is_none_or(|group| groups.has_several_radios(group));
        request.is_overdue(now) && has_listener && !calls.has_crossed(request.call)
    });
    unanswered.sort_by_key(|request| request.number);
    for request in unanswered {
        request.report(findings);
    }
}
