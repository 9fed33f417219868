//! One broadcast, known by its group and call ID (TS 24.379 10.3.2, TS 24.281 9.4.2; R12).

use monp_mcptt::{
    CallId, CallType, GroupCallBroadcast, GroupCallBroadcastEnd, GroupId, Sdp, UserId,
};

use super::Idle;
use crate::call::{Call, CallStatus, Kind, Phase};
use crate::client::context::Context;
use crate::event::{Cause, Event};
use crate::media::{Media, Role};
use crate::output::Purpose;
use crate::timers::Timer::{Tfb1, Tfb2, Tfb3};
use crate::timers::{Owner, Timer};
use crate::trace::{Machine, Row, States, Why, why};
use State::{B1, B2, B3, B4};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    /// Idle.
    B1,
    /// In the call.
    B2,
    /// Asking the user.
    B3,
    /// Ignoring the call.
    B4,
}

impl State {
    const fn code(self) -> &'static str {
        match self {
            B1 => "B1",
            B2 => "B2",
            B3 => "B3",
            B4 => "B4",
        }
    }

    /// The timers that may run in it (R2).
    const fn timers(self) -> &'static [Timer] {
        match self {
            B1 => &[],
            B2 => &[Tfb1, Tfb2],
            B3 => &[Tfb3],
            B4 => &[Tfb1],
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Input<'m> {
    Start,
    Accept,
    Reject,
    Release,
    Heard(&'m GroupCallBroadcast<'m>),
    End,
    Expired(Timer),
}

pub(super) struct Broadcast {
    pub(super) group: GroupId<'static>,
    pub(super) id: CallId,
    pub(super) state: State,
    pub(super) is_mine: bool,
    name: Call,
    owner: Owner,
    originator: UserId<'static>,
    sdp: Sdp<'static>,
}

impl Broadcast {
    pub(super) fn new(group: GroupId<'static>, id: CallId, cx: &mut Context) -> Self {
        let name = Call { broadcast: Some(id), ..cx.call(group.clone()) };
        Self {
            group,
            id,
            state: B1,
            is_mine: false,
            name,
            owner: cx.new_owner(),
            originator: UserId::default(),
            sdp: Sdp::default(),
        }
    }

    fn row(&mut self, input: Input<'_>, cx: &mut Context) -> Option<(Row, State)> {
        use Input::{Accept, End, Expired, Heard, Reject, Release, Start};
        Some(match (self.state, input) {
            (B1, Start) => {
                self.is_mine = true;
                self.originator = cx.me().clone();
                self.sdp = cx.offer(self.name.clone(), Kind::Broadcast);
                self.announce(cx);
                ("10.3.2.4.1", self.connect(cx))
            }
            (B1, Heard(message)) if cx.settings.ask_user => {
                self.store(message);
                cx.start(self.owner, Tfb3, cx.settings.tfb3);
                cx.tell(Event::Incoming {
                    call: self.name.clone(),
                    kind: Kind::Broadcast,
                    from: self.originator.clone(),
                    needs_answer: true,
                    location: None,
                    call_id: self.id,
                    raised_by: None,
                });
                ("10.3.2.4.2 a", B3)
            }
            (B1, Heard(message)) => {
                self.store(message);
                ("10.3.2.4.2 b", self.connect(cx))
            }
            (B3, Accept) => ("10.3.2.4.3", self.connect(cx)),
            (B3, Reject) => {
                self.start_tfb1(cx);
                ("10.3.2.4.4", self.end(Cause::Declined, B4, cx))
            }
            (B3, Expired(Tfb3)) => {
                self.start_tfb1(cx);
                ("10.3.2.4.5", self.end(Cause::Missed, B4, cx))
            }
            (B2, Release) if !self.is_mine => ("10.3.2.4.6", self.end(Cause::Released, B4, cx)),
            (B2, Release) => {
                self.send_end(cx);
                ("10.3.2.4.7", self.end(Cause::Released, B1, cx))
            }
            (B2 | B4, End) => ("10.3.2.4.8", self.end(Cause::ReleasedByPeer, B1, cx)),
            (B2, Expired(Tfb2)) => {
                self.announce(cx);
                ("10.3.2.4.9", B2)
            }
            (B4, Heard(_)) => {
                self.start_tfb1(cx);
                ("10.3.2.4.10", B4)
            }
            (B2 | B4, Expired(Tfb1)) if !self.is_mine => {
                ("10.3.2.4.11 a", self.end(Cause::Unreachable, B1, cx))
            }
            (B2, Expired(Tfb1)) => {
                self.send_end(cx);
                ("10.3.2.4.11 b", self.end(Cause::TimeLimit, B1, cx))
            }
            (B2, Heard(_)) => {
                self.start_tfb1(cx);
                ("10.3.2.4.12", B2)
            }
            (B3, End) => ("10.3.2.4.13", self.end(Cause::ReleasedByPeer, B1, cx)),

            (B3, Heard(_)) => return self.discard("the user has been asked already", cx),
            (B1, End) => return self.discard("no such broadcast is known", cx),
            (_, Start | Accept | Reject | Release | Expired(_)) => {
                return self.discard(why::NO_ROW, cx);
            }
        })
    }

    fn discard(&self, why: Why, cx: &mut Context) -> Option<(Row, State)> {
        cx.discard_in(Machine::Broadcast, Some(self.state.code()), why, |_| self.name.clone());
        None
    }

    pub(super) fn step(&mut self, input: Input<'_>, cx: &mut Context) {
        let Some((row, next)) = self.row(input, cx) else { return };
        let states = States { before: Some(self.state.code()), after: Some(next.code()) };
        self.state = next;
        cx.timers.keep_only(self.owner, next.timers());
        cx.note(Machine::Broadcast, row, states, |_| self.name.clone());
    }

    /// Says whether the timer was this machine's.
    pub(super) fn expire(&mut self, owner: Owner, timer: Timer, cx: &mut Context) -> bool {
        if owner != self.owner {
            return false;
        }
        self.step(Input::Expired(timer), cx);
        true
    }

    /// For a user who leaves the group.
    pub(super) fn abandon(mut self, cx: &mut Context) {
        match self.state {
            B2 => self.step(Input::Release, cx),
            B3 => self.step(Input::Reject, cx),
            B1 | B4 => {}
        }
        cx.timers.keep_only(self.owner, &[]);
    }

    fn store(&mut self, heard: &GroupCallBroadcast<'_>) {
        self.originator = heard.originating_user_id.clone().into_owned();
        self.sdp = heard.sdp.clone().into_owned();
    }

    fn start_tfb1(&self, cx: &mut Context) {
        cx.start(self.owner, Tfb1, cx.settings.tfb1);
    }

    fn announce(&self, cx: &mut Context) {
        let broadcast = GroupCallBroadcast {
            call_id: self.id,
            call_type: CallType::BroadcastGroupCall,
            originating_user_id: self.originator.clone(),
            group_id: self.group.clone(),
            sdp: self.sdp.clone(),
        };
        cx.send(&self.name.with, Purpose::Call(Kind::Broadcast), broadcast);
        cx.start(self.owner, Tfb2, cx.settings.tfb2);
    }

    fn send_end(&self, cx: &mut Context) {
        let end = GroupCallBroadcastEnd {
            call_id: self.id,
            group_id: self.group.clone(),
            originating_user_id: self.originator.clone(),
        };
        cx.send(&self.name.with, Purpose::Call(Kind::Broadcast), end);
    }

    fn connect(&self, cx: &mut Context) -> State {
        self.start_tfb1(cx);
        let role = Some(if self.is_mine { Role::Originating } else { Role::Terminating });
        cx.tell(Event::Connected {
            call: self.name.clone(),
            kind: Kind::Broadcast,
            originator: self.originator.clone(),
            call_id: self.id,
            raised_by: None,
        });
        cx.tell(Event::StartMedia {
            call: self.name.clone(),
            media: Media { sdp: self.sdp.clone(), own_sdp: None, role },
        });
        B2
    }

    fn end(&self, cause: Cause, next: State, cx: &mut Context) -> State {
        if self.state == B2 {
            cx.tell(Event::StopMedia { call: self.name.clone() });
        }
        if self.state != B4 {
            cx.tell(Event::Ended { call: self.name.clone(), cause });
        }
        next
    }

    pub(super) fn status(&self) -> Option<CallStatus> {
        let phase = match self.state {
            B2 => Phase::Connected,
            B3 => Phase::Asking,
            B1 | B4 => return None,
        };
        Some(CallStatus { call: self.name.clone(), kind: Kind::Broadcast, phase })
    }
}

impl Idle for Broadcast {
    fn is_idle(&self) -> bool {
        self.state == B1
    }
}
