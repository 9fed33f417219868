//! Follows each remote video push (TS 24.281 13.3). Its answers may have any call ID (V7), so users tie them to it too.

use std::time::Duration;

use monp_call::Kind;
use monp_net::Datagram;
use monp_net::mcvideo::{McvideoMessage, NotifyVideoPush};

use crate::check::engine::{Frame, Memory};
use crate::check::report::{Finding, Rule};
use crate::check::tolerances::LONGEST_RINGING;

/// The pushes that are under way, and the clues that lead to each.
#[derive(Debug, Default)]
pub(super) struct Pushes {
    pushes: Memory<Push>,
    clues: Memory<u64>,
}

#[derive(Debug)]
struct Push {
    time: Duration,
    request: Request,
    stage: Stage,
    /// How often its request has come.
    requests: u32,
    /// The key of its last NOTIFY's frame.
    last_notify: Option<u64>,
    /// How often a NOTIFY has come again.
    repeated_notifies: u32,
}

/// How far a push has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Stage {
    Requested,
    Trying,
    Calling,
    Accepted,
    /// Notified, or on the air as a broadcast.
    Done,
}

/// A push has reached a stage.
pub(super) struct Progress {
    /// Its key.
    pub(super) push: u64,
    pub(super) stage: Stage,
}

/// A request to a user or a group, with the keys of its IDs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Request {
    call_id: u16,
    requester: u64,
    originator: u64,
    recipient: u64,
}

/// What a later message may have in common with a push. Each leads to the latest push that has it.
#[derive(Hash)]
enum Clue {
    AddressesAndCallId(u64, u16),
    Addresses(u64),
    CallId(u16),
    Requester {
        requester: u64,
        originator: u64,
    },
    Recipient {
        originator: u64,
        recipient: u64,
    },
    /// As `Recipient`, for a push that has had its TRYING.
    Tried {
        originator: u64,
        recipient: u64,
    },
    /// The key of the private call that carries it out.
    Call(u64),
}

impl Pushes {
    pub(super) fn entries(&self) -> usize {
        self.pushes.len() + self.clues.len()
    }

    /// Says whether the message moves a push on.
    pub(super) fn advance(
        &mut self,
        frame: &Frame<'_>,
        time: Duration,
        findings: &mut Vec<Finding>,
    ) -> Option<Progress> {
        let facts = frame.facts;
        let Datagram::Mcvideo { message, .. } = facts.datagram else { return None };
        let (key, stage) = match message {
            McvideoMessage::PrivateRemoteVideoPushRequest(fields) => {
                let request = Request::of(frame, fields.call_id.0, &fields.recipient);
                return self.begin(frame, time, request, findings);
            }
            McvideoMessage::GroupRemoteVideoPushRequest(fields) => {
                let request = Request::of(frame, fields.call_id.0, &fields.recipient);
                return self.begin(frame, time, request, findings);
            }
            McvideoMessage::VideoPushTryingResponse(trying) => {
                (self.check_trying(frame, trying.call_id.0, findings)?, Stage::Trying)
            }
            McvideoMessage::PrivateCallSetupRequest(_) if facts.kind() == Kind::Push => {
                (self.note_call(frame)?, Stage::Calling)
            }
            McvideoMessage::PrivateCallAccept(_) => {
                (self.find(frame, Clue::Call(frame.call))?, Stage::Accepted)
            }
            McvideoMessage::GroupCallBroadcast(_) => {
                (self.not_begun(frame, facts.originator, facts.group)?, Stage::Done)
            }
            McvideoMessage::NotifyVideoPush(notify) => {
                (self.check_notify(frame, notify, findings)?, Stage::Done)
            }
            _ => return None,
        };
        let push = self.pushes.get_mut(key)?;
        if stage <= push.stage {
            return None;
        }
        push.stage = stage;
        Some(Progress { push: key, stage })
    }

    /// 13.3.2.2.1 and 13.3.2.3.1: a request is sent once.
    fn begin(
        &mut self,
        frame: &Frame<'_>,
        time: Duration,
        request: Request,
        findings: &mut Vec<Finding>,
    ) -> Option<Progress> {
        let Request { call_id, requester, originator, recipient } = request;
        let key = frame.keys.of((call_id, requester, originator));
        if let Some(push) = self.pushes.get_mut(key)
            && push.request == request
            && push.is_recent(frame)
        {
            push.requests = push.requests.saturating_add(1);
            if push.requests == 2 {
                findings.push(sent_again(frame, "13.3.2.2.1"));
            }
            return None;
        }
        let stage = Stage::Requested;
        let push =
            Push { time, request, stage, requests: 1, last_notify: None, repeated_notifies: 0 };
        self.pushes.insert(key, push);
        let addresses = frame.keys.of((frame.sender(), frame.receiver()));
        let clues = [
            Clue::AddressesAndCallId(addresses, call_id),
            Clue::Addresses(addresses),
            Clue::CallId(call_id),
            Clue::Requester { requester, originator },
            Clue::Recipient { originator, recipient },
        ];
        for clue in clues {
            self.clues.insert(frame.keys.of(clue), key);
        }
        Some(Progress { push: key, stage })
    }

    /// 13.3.2.2.2: TRYING answers a request. Gives the key of its push.
    fn check_trying(
        &mut self,
        frame: &Frame<'_>,
        call_id: u16,
        findings: &mut Vec<Finding>,
    ) -> Option<u64> {
        let addresses = frame.keys.of((frame.receiver(), frame.sender()));
        let key = self
            .find(frame, Clue::AddressesAndCallId(addresses, call_id))
            .or_else(|| self.find(frame, Clue::Addresses(addresses)))
            .or_else(|| self.find(frame, Clue::CallId(call_id)));
        if key.is_none() && !frame.is_at_capture_start() {
            let name = frame.facts.table.name;
            let text = format!("expected a push request before this {name}, saw none");
            findings.push(frame.finding(Rule::Unasked, "13.3.2.2.2", text));
        }
        let key = key?;
        let Request { originator, recipient, .. } = self.pushes.get(key)?.request;
        self.clues.insert(frame.keys.of(Clue::Tried { originator, recipient }), key);
        Some(key)
    }

    /// Gives the key of the push that this SETUP REQUEST begins.
    fn note_call(&mut self, frame: &Frame<'_>) -> Option<u64> {
        if self.find(frame, Clue::Call(frame.call)).is_some() {
            return None;
        }
        let key = self.not_begun(frame, frame.facts.caller, frame.facts.callee)?;
        self.clues.insert(frame.keys.of(Clue::Call(frame.call)), key);
        Some(key)
    }

    /// 13.3.2.2.6: one NOTIFY tells the requester, and names the recipient. Gives the key of its push.
    fn check_notify(
        &mut self,
        frame: &Frame<'_>,
        notify: &NotifyVideoPush<'_>,
        findings: &mut Vec<Finding>,
    ) -> Option<u64> {
        const CLAUSE: &str = "13.3.2.2.6";
        let call_id = notify.call_id.0;
        let requester = frame.keys.id(&notify.notification_recipient);
        let originator = frame.keys.id(&notify.notifier);
        let user = notify.recipient_user.as_deref().map(|id| frame.keys.id(id));
        let recipient = user.or(notify.recipient_group.as_deref().map(|id| frame.keys.id(id)));

        // Two users may have several pushes under way, so the closest match counts.
        let named = frame.keys.of((call_id, requester, originator));
        let by_recipient = || {
            let key = self.find(frame, Clue::Recipient { originator, recipient: recipient? })?;
            let request = self.pushes.get(key)?.request;
            (request.requester == requester || request.call_id == call_id).then_some(key)
        };
        let key = Some(named)
            .filter(|&key| self.pushes.get(key).is_some_and(|push| push.is_recent(frame)))
            .or_else(by_recipient)
            .or_else(|| self.find(frame, Clue::Requester { requester, originator }))?;

        let push = self.pushes.get_mut(key)?;
        // With another call ID, it may be of a push that the user began by hand.
        if call_id != push.request.call_id {
            return Some(key);
        }
        let mut report_wrong = |user: &str| {
            let name = frame.facts.table.name;
            let text = format!("expected {name} to name the {user} of its request, saw another");
            findings.push(frame.finding(Rule::WrongCall, CLAUSE, text));
        };
        match push.last_notify.replace(frame.content) {
            None if requester != push.request.requester => report_wrong("requester"),
            None if recipient.is_some_and(|id| id != push.request.recipient) => {
                report_wrong("recipient");
            }
            Some(last) if last == frame.content => {
                push.repeated_notifies = push.repeated_notifies.saturating_add(1);
                // Each copy of the request may get one.
                if push.repeated_notifies == push.requests {
                    findings.push(sent_again(frame, CLAUSE));
                }
            }
            _ => {}
        }
        Some(key)
    }

    /// The push between these two whose call or broadcast has not begun.
    fn not_begun(&self, frame: &Frame<'_>, originator: &[u8], recipient: &[u8]) -> Option<u64> {
        let originator = frame.keys.id(originator);
        let recipient = frame.keys.id(recipient);
        [Clue::Tried { originator, recipient }, Clue::Recipient { originator, recipient }]
            .into_iter()
            .filter_map(|clue| self.find(frame, clue))
            .find(|&key| self.pushes.get(key).is_some_and(|push| push.stage < Stage::Calling))
    }

    fn find(&self, frame: &Frame<'_>, clue: Clue) -> Option<u64> {
        let key = *self.clues.get(frame.keys.of(clue))?;
        self.pushes.get(key)?.is_recent(frame).then_some(key)
    }
}

impl Push {
    fn is_recent(&self, frame: &Frame<'_>) -> bool {
        frame.age_of(Some(self.time)) <= LONGEST_RINGING
    }
}

impl Request {
    fn of(frame: &Frame<'_>, call_id: u16, recipient: &[u8]) -> Self {
        Self {
            call_id,
            requester: frame.keys.id(frame.facts.sending_user),
            originator: frame.keys.id(frame.facts.originator),
            recipient: frame.keys.id(recipient),
        }
    }
}

fn sent_again(frame: &Frame<'_>, clause: &str) -> Finding {
    let text = format!("expected one {}, saw more", frame.facts.table.name);
    frame.finding(Rule::Repeats, clause, text)
}
