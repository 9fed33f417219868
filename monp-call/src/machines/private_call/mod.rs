//! The private call with one peer (TS 24.379 11.2.2, TS 24.281 10.3.2).

mod actions;
mod call_type;
mod input;
mod session;

use monp_mcptt::{CallId, CommencementMode, PrivateCallSetupRequest, Reason, UserId, UserLocation};

use super::Idle;
use crate::call::{CallStatus, Kind, Phase};
use crate::client::context::Context;
use crate::command::refusal::Refusal;
use crate::event::{Cause, Event};
use crate::media::Role;
use crate::service::Service;
use crate::timers::Timer::{Tfp1, Tfp2, Tfp3, Tfp4, Tfp5, Tfp6, Tfp7, Tfp9};
use crate::timers::{Owner, Timer};
use crate::trace::{Machine, Row, States, Why, why};
use State::{Answered, P0, P1, P2, P3, P4, Ringing};
use call_type::PrivateCallType;
pub(super) use input::{Heard, Input};
pub(super) use session::{Dial, PrivateSession, Watcher};
use session::{Sdps, send_plain};

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// Idle.
    P0,
    /// Ignoring the last call's ID.
    P1,
    /// Calling.
    P2,
    /// Releasing.
    P3,
    /// In the call.
    P4,
    /// P5 before the user answers (R15).
    Ringing,
    /// P5 after that.
    Answered,
}

impl State {
    const fn code(self) -> &'static str {
        match self {
            P0 => "P0",
            P1 => "P1",
            P2 => "P2",
            P3 => "P3",
            P4 => "P4",
            Ringing | Answered => "P5",
        }
    }

    /// The timers that may run in it (R2).
    const fn timers(self) -> &'static [Timer] {
        match self {
            P0 => &[],
            P1 => &[Tfp7],
            P2 => &[Tfp1, Tfp9],
            P3 => &[Tfp3],
            P4 => &[Tfp5],
            Ringing => &[Tfp2],
            Answered => &[Tfp4],
        }
    }
}

/// What the other machines leave room for.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub(super) for_call: bool,
    pub(super) for_peer: bool,
}

pub(super) struct PrivateCall {
    pub(super) session: PrivateSession,
    owner: Owner,
    state: State,
    type_machine: PrivateCallType,
    /// CFP1, CFP3 or CFP4, as the state has it.
    copies: u32,
    has_rung: bool,
    /// Why this radio sends RELEASE.
    release_cause: Cause,
    watcher: Option<Watcher>,
}

impl PrivateCall {
    pub(super) fn new(peer: UserId<'static>, cx: &mut Context) -> Self {
        let session = PrivateSession::new(peer, CallId(0), Kind::Basic, Role::Terminating, cx);
        let type_machine = PrivateCallType::new(cx);
        Self {
            session,
            owner: cx.new_owner(),
            state: P0,
            type_machine,
            copies: 0,
            has_rung: false,
            release_cause: Cause::Released,
            watcher: None,
        }
    }

    fn row(
        &mut self,
        input: Input<'_>,
        room: Room,
        cx: &mut Context,
    ) -> Result<Option<(Row, State)>, Refusal> {
        use Input::{Accept, Expired, Heard as Got, Media, Reject, Release, TypeExpired};
        let is_manual = self.session.is_manual;
        let stored_id = self.session.id;
        let by_mode = |automatic: Row, manual: Row| if is_manual { manual } else { automatic };
        Ok(Some(match (self.state, input) {
            (P0 | P1, Input::Dial(dial)) => {
                self.dial(dial, room, cx)?;
                ("11.2.2.4.2.1", P2)
            }
            (P0, Got(_, Heard::Setup(setup, kind))) => self.take_new_setup(setup, kind, room, cx),
            (P1, Got(id, Heard::Setup(setup, kind))) if id != stored_id => {
                self.take_new_setup(setup, kind, room, cx)
            }
            // Every other message needs the stored call ID (R13).
            (_, Got(id, _)) if id != stored_id => {
                return Ok(self.discard("no call with that user has its call ID", cx));
            }

            (P2, Expired(Tfp1)) if self.copies < cx.settings.cfp1 => {
                ("11.2.2.4.2.2", self.send_setup(cx))
            }
            (P2, Got(_, Heard::Ringing)) => {
                if !self.has_rung {
                    self.has_rung = true;
                    cx.tell(Event::Ringing { call: self.session.name.clone() });
                }
                ("11.2.2.4.2.3", P2)
            }
            (P2, Expired(Tfp1)) if !is_manual => ("11.2.2.4.2.4", self.end(Cause::Unreachable, cx)),
            (P2, Expired(Tfp1)) => {
                cx.start(self.owner, Tfp9, cx.settings.tfp9);
                ("11.2.2.4.2.5", P2)
            }
            (P2, Expired(Tfp9)) => ("11.2.2.4.2.6", self.end(Cause::Unanswered, cx)),
            (P2, Got(_, Heard::Reject(reason))) => {
                ("11.2.2.4.2.7", self.end(Cause::Rejected(reason), cx))
            }
            (P2, Got(_, Heard::Accept(answer)))
                if self.session.cannot_use(&self.session.sdps.own, answer) =>
            {
                send_plain!(self.session, PrivateCallAcceptAck, cx);
                ("R21", self.release(Cause::MediaRefused, cx))
            }
            (P2, Got(_, Heard::Accept(answer))) => {
                self.session.sdps.peer = answer.clone().into_owned();
                send_plain!(self.session, PrivateCallAcceptAck, cx);
                ("11.2.2.4.2.8", self.connect(cx))
            }
            (P2, Release) => ("11.2.2.4.2.9", self.release(Cause::Released, cx)),
            (Ringing, Expired(Tfp2)) => {
                self.session.send_reject(Reason::Failed, cx);
                ("11.2.2.4.4.2", self.end(Cause::Missed, cx))
            }
            (Ringing, Accept) => ("11.2.2.4.4.3", self.answer(cx)),
            (Ringing, Reject(reason)) => {
                self.session.send_reject(reason, cx);
                ("11.2.2.4.4.7", self.end(Cause::Declined, cx))
            }
            (Answered, Expired(Tfp4)) if self.copies < cx.settings.cfp4 => {
                (by_mode("11.2.2.4.3.3", "11.2.2.4.4.4"), self.send_accept(cx))
            }
            (Answered, Got(_, Heard::AcceptAck) | Media) => {
                (by_mode("11.2.2.4.3.4", "11.2.2.4.4.5"), self.connect(cx))
            }
            (Answered, Expired(Tfp4)) => {
                (by_mode("11.2.2.4.3.5", "11.2.2.4.4.6"), self.end(Cause::Unreachable, cx))
            }
            (Ringing | Answered, Got(_, Heard::Release)) => ("11.2.2.4.4.8 a", self.released(cx)),
            (P1, Got(_, Heard::Release)) => {
                send_plain!(self.session, PrivateCallReleaseAck, cx);
                ("11.2.2.4.4.8 b", P1)
            }
            (P4, Release) => ("11.2.2.4.5.1", self.release(Cause::Released, cx)),
            (P3, Expired(Tfp3)) if self.copies < cx.settings.cfp3 => {
                ("11.2.2.4.5.2", self.send_release(cx))
            }
            (P3, Expired(Tfp3)) => ("11.2.2.4.5.3", self.end(self.release_cause, cx)),
            (P4, Got(_, Heard::Release)) => ("11.2.2.4.5.4", self.released(cx)),
            (P3, Got(_, Heard::ReleaseAck)) => ("11.2.2.4.5.5", self.end(self.release_cause, cx)),
            (P4, Expired(Tfp5)) => ("11.2.2.4.5.6", self.end(Cause::TimeLimit, cx)),
            (P1, Expired(Tfp7)) => ("11.2.2.4.5.7", P0),
            (P4, TypeExpired(Tfp1)) if self.type_machine.copies >= cx.settings.cfp1 => {
                ("11.2.2.4.5.8", self.end(Cause::Unreachable, cx))
            }
            (P4, TypeExpired(Tfp6)) if self.type_machine.copies >= cx.settings.cfp6 => {
                ("11.2.2.4.5.9", self.end(Cause::Unreachable, cx))
            }
            // MCVideo has no type machine to mend a lost ACK.
            (P4, Got(_, Heard::Accept(_))) if cx.service == Service::Mcvideo => {
                send_plain!(self.session, PrivateCallAcceptAck, cx);
                ("V5", P4)
            }
            (P4, Got(..)) if cx.service == Service::Mcvideo => {
                return Ok(self.discard(why::NO_ROW, cx));
            }
            (P4, input @ (Input::Upgrade(_) | Input::Downgrade | TypeExpired(_) | Got(..))) => {
                self.type_machine.step(input, &mut self.session, cx)?;
                return Ok(None);
            }

            (_, Input::Dial(_)) => return Err(Refusal::IN_PRIVATE_CALL),
            (_, Accept | Reject(_)) => return Err(Refusal::NO_PRIVATE_CALL_WAITS),
            (Ringing, Release) => return Err(Refusal::PRIVATE_CALL_WAITS),
            (_, Release | Input::Upgrade(_) | Input::Downgrade) => {
                return Err(Refusal::NO_PRIVATE_CALL);
            }
            (_, Got(..) | Media | Expired(_) | TypeExpired(_)) => {
                return Ok(self.discard(why::NO_ROW, cx));
            }
        }))
    }

    fn discard(&self, why: Why, cx: &mut Context) -> Option<(Row, State)> {
        cx.discard_in(Machine::PrivateCall, Some(self.state.code()), why, |_| {
            self.session.name.clone()
        });
        None
    }

    /// The rows for a SETUP that starts a call.
    fn take_new_setup(
        &mut self,
        setup: &PrivateCallSetupRequest<'_>,
        kind: Kind,
        room: Room,
        cx: &mut Context,
    ) -> (Row, State) {
        self.session.begin(setup.call_id, kind, Role::Terminating, cx);
        self.session.is_manual = setup.commencement_mode == CommencementMode::Manual;
        let call = self.session.name.clone();
        let needs_answer = self.session.is_manual;
        let answer = if room.for_call {
            cx.answer(call.clone(), kind, &setup.sdp_offer, &mut self.session.history)
        } else {
            Err(Reason::Busy)
        };
        match answer {
            Ok(own) => self.session.sdps = Sdps { own, peer: setup.sdp_offer.clone().into_owned() },
            Err(reason) => {
                self.session.send_reject(reason, cx);
                cx.start(self.owner, Tfp7, cx.settings.tfp7);
                cx.tell(Event::TurnedAway { call, kind, reason, call_id: setup.call_id });
                return ("11.2.2.4.3.1", P1);
            }
        }
        let location = setup.user_location.clone().map(UserLocation::into_owned);
        cx.tell(Event::Incoming {
            call,
            kind,
            from: self.session.peer.clone(),
            needs_answer,
            location,
            call_id: setup.call_id,
            raised_by: self.session.raised_by(cx),
        });
        if !needs_answer {
            return ("11.2.2.4.3.2", self.answer(cx));
        }
        send_plain!(self.session, PrivateCallRinging, cx);
        cx.start(self.owner, Tfp2, cx.settings.tfp2);
        ("11.2.2.4.4.1", Ringing)
    }

    pub(super) fn step(
        &mut self,
        input: Input<'_>,
        room: Room,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        let rejection = match input {
            Input::Heard(_, Heard::Reject(reason)) => Some(reason),
            // An ACCEPT fails to connect a call only for its media.
            Input::Heard(_, Heard::Accept(_)) => Some(Reason::MediaFailure),
            _ => None,
        };
        let Some((row, next)) = self.row(input, room, cx)? else { return Ok(()) };
        let before = self.state;
        self.state = next;
        cx.timers.keep_only(self.owner, next.timers());
        let states = States { before: Some(before.code()), after: Some(next.code()) };
        cx.note(Machine::PrivateCall, row, states, |_| self.session.name.clone());

        // MCVideo has no type machine (V4).
        if cx.service == Service::Mcptt {
            let call = &self.session;
            let type_machine = &mut self.type_machine;
            match (before, next) {
                (P0 | P1, P2) => type_machine.wait("11.2.3.4.2", call, cx),
                (P0 | P1, Ringing | Answered) => type_machine.wait("11.2.3.4.3", call, cx),
                (P2 | Answered, P4) => type_machine.connect("11.2.3.4.4", call, cx),
                (P4, P3) => type_machine.wait("11.2.3.4.7", call, cx),
                (P2 | P3 | P4 | Ringing | Answered, P1) => type_machine.destroy(row, call, cx),
                _ => {}
            }
        }
        if next != P2
            && let Some(watcher) = self.watcher.take()
        {
            let outcome = if next == P4 { Ok(()) } else { Err(rejection) };
            self.session.notify(watcher, outcome, cx);
        }
        Ok(())
    }

    /// Says whether the timer was that of one of the two machines.
    pub(super) fn expire(&mut self, owner: Owner, timer: Timer, cx: &mut Context) -> bool {
        let input = if owner == self.owner {
            Input::Expired(timer)
        } else if owner == self.type_machine.owner {
            Input::TypeExpired(timer)
        } else {
            return false;
        };
        // No timer starts a call, so none asks for room.
        let room = Room { for_call: true, for_peer: true };
        self.step(input, room, cx).is_ok()
    }

    pub(super) fn takes_room(&self) -> bool {
        !matches!(self.state, P0 | P1)
    }

    pub(super) fn status(&self) -> Option<CallStatus> {
        let phase = match self.state {
            P2 | Answered => Phase::Connecting,
            Ringing => Phase::Asking,
            P4 => Phase::Connected,
            P3 => Phase::Releasing,
            P0 | P1 => return None,
        };
        Some(CallStatus { call: self.session.name.clone(), kind: self.session.kind, phase })
    }
}

impl Idle for PrivateCall {
    fn is_idle(&self) -> bool {
        self.state == P0
    }
}
