//! Follows each remote video push (TS 24.281 13.3). Its answers may have any call ID (V7), so users tie them to it.

use std::time::Duration;

use monp_call::Kind;
use monp_net::Datagram;
use monp_net::mcvideo::{McvideoMessage, NotifyVideoPush};

use super::finding::Finding;
use super::frame::Frame;
use super::rule::Rule;
use super::tolerances::LONGEST_RINGING;
use crate::recent::Recent;

/// The pushes that are under way, and the clues that lead to each.
#[derive(Debug, Default)]
pub(super) struct Pushes {
    pushes: Recent<Push>,
    clues: Recent<u64>,
}

#[derive(Debug)]
struct Push {
    time: Duration,
    call_id: u16,
    recipient: u64,
    stage: Stage,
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
struct Request {
    call_id: u16,
    requester: u64,
    originator: u64,
    recipient: u64,
}

/// What a later message may have in common with a request.
#[derive(Hash)]
enum Clue {
    Addresses(u64),
    CallId(u16),
    Requester { requester: u64, originator: u64 },
    Recipient { originator: u64, recipient: u64 },
}

impl Pushes {
    /// Says whether the message moves a push on.
    pub(super) fn advance(
        &mut self,
        frame: &Frame<'_>,
        time: Duration,
        findings: &mut Vec<Finding>,
    ) -> Option<Progress> {
        let facts = frame.facts;
        let Datagram::Mcvideo { message, .. } = facts.datagram else { return None };
        let id = |id: &[u8]| frame.keys.id(id);
        let find = |clue: Clue| {
            let key = *self.clues.get(frame.keys.of(clue))?;
            let push = self.pushes.get(key)?;
            (time.saturating_sub(push.time) <= LONGEST_RINGING).then_some(key)
        };
        let to = |originator, recipient| {
            find(Clue::Recipient { originator: id(originator), recipient: id(recipient) })
        };
        let (key, stage) = match message {
            McvideoMessage::PrivateRemoteVideoPushRequest(fields) => {
                let request = Request {
                    call_id: fields.call_id.0,
                    requester: id(&fields.requester),
                    originator: id(&fields.originator),
                    recipient: id(&fields.recipient),
                };
                return Some(self.begin(frame, time, request));
            }
            McvideoMessage::GroupRemoteVideoPushRequest(fields) => {
                let request = Request {
                    call_id: fields.call_id.0,
                    requester: id(&fields.requester),
                    originator: id(&fields.originator),
                    recipient: id(&fields.recipient),
                };
                return Some(self.begin(frame, time, request));
            }
            McvideoMessage::VideoPushTryingResponse(trying) => {
                let addresses = frame.keys.of((frame.receiver(), frame.sender()));
                let key = find(Clue::Addresses(addresses))
                    .or_else(|| find(Clue::CallId(trying.call_id.0)));
                if key.is_none() && !frame.is_at_capture_start() {
                    let name = facts.table.name;
                    let text = format!("expected a push request before this {name}, saw none");
                    findings.push(frame.finding(Rule::Unasked, "13.3.2.2.2", text));
                }
                (key?, Stage::Trying)
            }
            McvideoMessage::PrivateCallSetupRequest(_) if facts.kind() == Kind::Push => {
                (to(facts.caller, facts.callee)?, Stage::Calling)
            }
            McvideoMessage::PrivateCallAccept(_) => {
                (to(facts.caller, facts.callee)?, Stage::Accepted)
            }
            McvideoMessage::GroupCallBroadcast(_) => {
                (to(facts.originator, facts.group)?, Stage::Done)
            }
            McvideoMessage::NotifyVideoPush(notify) => {
                let requester = id(&notify.notification_recipient);
                let key = find(Clue::Requester { requester, originator: id(&notify.notifier) })?;
                findings.extend(self.pushes.get(key)?.check_recipient(frame, notify));
                (key, Stage::Done)
            }
            _ => return None,
        };
        let push = self.pushes.get_mut(key)?;
        if stage <= push.stage || (stage == Stage::Accepted && push.stage != Stage::Calling) {
            return None;
        }
        push.stage = stage;
        Some(Progress { push: key, stage })
    }

    fn begin(&mut self, frame: &Frame<'_>, time: Duration, request: Request) -> Progress {
        let Request { call_id, requester, originator, recipient } = request;
        let key = frame.keys.of((call_id, requester, originator));
        self.pushes.insert(key, Push { time, call_id, recipient, stage: Stage::Requested });
        let clues = [
            Clue::Addresses(frame.keys.of((frame.sender(), frame.receiver()))),
            Clue::CallId(call_id),
            Clue::Requester { requester, originator },
            Clue::Recipient { originator, recipient },
        ];
        for clue in clues {
            self.clues.insert(frame.keys.of(clue), key);
        }
        Progress { push: key, stage: Stage::Requested }
    }

    /// The key of the push that a NOTIFY names by its call ID. Two users may have several under way.
    pub(super) fn named_by(frame: &Frame<'_>) -> Option<u64> {
        let Datagram::Mcvideo { message: McvideoMessage::NotifyVideoPush(notify), .. } =
            frame.facts.datagram
        else {
            return None;
        };
        let requester = frame.keys.id(&notify.notification_recipient);
        Some(frame.keys.of((notify.call_id.0, requester, frame.keys.id(&notify.notifier))))
    }
}

impl Push {
    fn check_recipient(&self, frame: &Frame<'_>, notify: &NotifyVideoPush<'_>) -> Option<Finding> {
        let user = notify.recipient_user.as_deref().map(|id| frame.keys.id(id));
        let group = notify.recipient_group.as_deref().map(|id| frame.keys.id(id));
        // With another call ID, it may be of a push that the user began by hand.
        let is_wrong = notify.call_id.0 == self.call_id && user.or(group)? != self.recipient;
        is_wrong.then(|| {
            let name = frame.facts.table.name;
            let text = format!("expected {name} to name the recipient of its request, saw another");
            frame.finding(Rule::WrongCall, "13.3.2.2.6", text)
        })
    }
}
