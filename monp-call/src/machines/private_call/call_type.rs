//! Whether a private call is an emergency (TS 24.379 11.2.3). MCVideo has no such machine (V4).

use monp_mcptt::{
    PrivateCallEmergencyCancelAck, PrivateCallSetupRequest, Reason, Sdp, UserLocation,
};

use super::input::{Heard, Input};
use super::session::{PrivateSession, Sdps, send_plain};
use crate::call::Kind;
use crate::client::context::Context;
use crate::command::refusal::{Refusal, needs};
use crate::output::Purpose;
use crate::timers::Timer::{Tfp1, Tfp6, Tfp8};
use crate::timers::{Owner, Timer};
use crate::trace::{Machine, Row, States, Why, why};
use State::{Gone, Q0, Q1, Q2};

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Gone,
    /// Not in the call.
    Q0,
    /// Ordinary.
    Q1,
    /// Emergency.
    Q2,
}

impl State {
    const fn code(self) -> Option<&'static str> {
        match self {
            Gone => None,
            Q0 => Some("Q0"),
            Q1 => Some("Q1"),
            Q2 => Some("Q2"),
        }
    }

    /// The timers that may run in it (R2).
    const fn timers(self) -> &'static [Timer] {
        match self {
            Gone => &[],
            Q0 => &[],
            Q1 => &[Tfp6],
            Q2 => &[Tfp1, Tfp8],
        }
    }
}

pub(super) struct PrivateCallType {
    pub(super) owner: Owner,
    state: State,
    /// CFP1 or CFP6, as the state has it.
    pub(super) copies: u32,
    /// That of this user's upgrade.
    offer: Sdp<'static>,
}

impl PrivateCallType {
    pub(super) fn new(cx: &mut Context) -> Self {
        Self { owner: cx.new_owner(), state: Gone, copies: 0, offer: Sdp::default() }
    }

    fn row(
        &mut self,
        input: Input<'_>,
        call: &mut PrivateSession,
        cx: &mut Context,
    ) -> Result<Option<(Row, State)>, Refusal> {
        use Input::{Downgrade, Heard as Got, TypeExpired, Upgrade};
        Ok(Some(match (self.state, input) {
            (Q1, Upgrade(location)) => {
                needs!(cx.may_private_emergency);
                call.is_caller = true;
                call.kind = Kind::Emergency;
                call.location = location;
                self.offer = cx.next_offer(call.name.clone(), Kind::Emergency, &mut call.history);
                self.copies = 0;
                ("11.2.3.4.5.1", self.send_setup(call, cx))
            }
            (Q2, TypeExpired(Tfp1)) => ("11.2.3.4.5.2", self.send_setup(call, cx)),
            (Q2, Got(_, Heard::Accept(answer))) if self.is_upgrade_useless(answer, call, cx) => {
                send_plain!(call, PrivateCallAcceptAck, cx);
                ("R21", self.downgrade(call, cx))
            }
            (Q2, Got(_, Heard::Accept(answer))) => {
                send_plain!(call, PrivateCallAcceptAck, cx);
                if cx.timers.runs(self.owner, Tfp1) {
                    call.emergency_sdps =
                        Some(Sdps { own: self.offer.clone(), peer: answer.clone().into_owned() });
                    cx.timers.stop(self.owner, Tfp1);
                }
                if !cx.timers.runs(self.owner, Tfp8) {
                    cx.start(self.owner, Tfp8, cx.settings.tfp8);
                }
                ("11.2.3.4.5.3", Q2)
            }
            (Q2, Got(_, Heard::Reject(_))) => ("11.2.3.4.5.4", Q1),
            (Q1 | Q2, Got(_, Heard::Setup(setup, Kind::Emergency))) => {
                self.take_upgrade(setup, call, cx)
            }
            (Q2, Downgrade) => {
                if !call.is_caller {
                    needs!(cx.may_cancel_private_emergency);
                }
                ("11.2.3.4.6.1", self.downgrade(call, cx))
            }
            (Q1, TypeExpired(Tfp6)) => ("11.2.3.4.6.2", self.send_cancel(call, cx)),
            (Q1, Got(_, Heard::EmergencyCancelAck)) => {
                cx.timers.stop(self.owner, Tfp6);
                ("11.2.3.4.6.3", Q1)
            }
            (Q1 | Q2, Got(call_id, Heard::EmergencyCancel(caller))) => {
                // As written, though it names this user twice when the callee cancels (R17).
                let ack = PrivateCallEmergencyCancelAck {
                    call_id,
                    caller: caller.clone(),
                    callee: cx.me().clone(),
                };
                cx.send(&call.name.with, Purpose::Call(Kind::Basic), ack);
                ("11.2.3.4.6.5", Q1)
            }
            (Q2, TypeExpired(Tfp8)) => ("11.2.3.4.6A", Q1),
            (Q1, Got(_, Heard::Accept(_))) => {
                send_plain!(call, PrivateCallAcceptAck, cx);
                ("11.2.3.4.7A", Q1)
            }

            (_, Upgrade(_)) => return Err(Refusal::IS_EMERGENCY),
            (_, Downgrade) => return Err(Refusal::IS_ORDINARY),
            (_, Got(..) | TypeExpired(_)) => return Ok(self.discard(why::NO_ROW, call, cx)),
            // The call machine keeps these for itself.
            (_, Input::Dial(_) | Input::Accept | Input::Reject(_) | Input::Release)
            | (_, Input::Media | Input::Expired(_)) => {
                return Ok(self.discard(why::NO_ROW, call, cx));
            }
        }))
    }

    fn discard(&self, why: Why, call: &PrivateSession, cx: &mut Context) -> Option<(Row, State)> {
        cx.discard_in(Machine::PrivateCallType, self.state.code(), why, |_| call.name.clone());
        None
    }

    /// Whether this user's upgrade waits for an answer, and cannot use this one.
    fn is_upgrade_useless(&self, answer: &Sdp<'_>, call: &PrivateSession, cx: &Context) -> bool {
        // A late copy of the call's first ACCEPT says nothing of the upgrade.
        let is_late_copy = *answer == call.sdps.peer;
        cx.timers.runs(self.owner, Tfp1) && !is_late_copy && call.cannot_use(&self.offer, answer)
    }

    /// The rows for the other user's upgrade.
    fn take_upgrade(
        &self,
        setup: &PrivateCallSetupRequest<'_>,
        call: &mut PrivateSession,
        cx: &mut Context,
    ) -> (Row, State) {
        let own = match self.answer(&setup.sdp_offer, call, cx) {
            Ok(own) => own,
            Err(reason) => {
                call.send_reject(reason, cx);
                return ("11.2.3.4.5.6 c", self.state);
            }
        };
        call.is_caller = false;
        call.kind = Kind::Emergency;
        call.peer_location = setup.user_location.clone().map(UserLocation::into_owned);
        call.send_accept(&own, cx);
        call.emergency_sdps = Some(Sdps { own, peer: setup.sdp_offer.clone().into_owned() });
        if self.state == Q2 {
            return ("11.2.3.4.5.6 b", Q2);
        }
        cx.start(self.owner, Tfp8, cx.settings.tfp8);
        ("11.2.3.4.5.6 a", Q2)
    }

    /// The answer to an upgrade. A repeat of its SETUP gets the same one.
    fn answer(
        &self,
        offer: &Sdp<'_>,
        call: &mut PrivateSession,
        cx: &mut Context,
    ) -> Result<Sdp<'static>, Reason> {
        match call.history.as_ref().and_then(|history| history.answer_to(offer)) {
            Some(answer) if self.state == Q2 => Ok(answer),
            _ => cx.answer(call.name.clone(), Kind::Emergency, offer, &mut call.history),
        }
    }

    /// Takes an input while the call is up.
    pub(super) fn step(
        &mut self,
        input: Input<'_>,
        call: &mut PrivateSession,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        let Some((row, next)) = self.row(input, call, cx)? else { return Ok(()) };
        call.kind = if next == Q2 { Kind::Emergency } else { Kind::Basic };
        if next == Q1 {
            call.emergency_sdps = None;
            call.peer_location = None;
        }
        self.enter(row, next, call, cx);
        call.tell_changes(cx);
        Ok(())
    }

    /// Follows the call machine into a state in which the call is not up.
    pub(super) fn wait(&mut self, row: Row, call: &PrivateSession, cx: &mut Context) {
        self.enter(row, Q0, call, cx);
    }

    /// Follows the call machine into the call.
    pub(super) fn connect(&mut self, row: Row, call: &PrivateSession, cx: &mut Context) {
        if call.kind == Kind::Emergency {
            cx.start(self.owner, Tfp8, cx.settings.tfp8);
            self.enter(row, Q2, call, cx);
        } else {
            self.enter(row, Q1, call, cx);
        }
    }

    /// Ends the machine by a row of the call machine.
    pub(super) fn destroy(&mut self, row: Row, call: &PrivateSession, cx: &mut Context) {
        self.offer = Sdp::default();
        self.enter(row, Gone, call, cx);
    }

    fn enter(&mut self, row: Row, next: State, call: &PrivateSession, cx: &mut Context) {
        let states = States { before: self.state.code(), after: next.code() };
        self.state = next;
        cx.timers.keep_only(self.owner, next.timers());
        cx.note(Machine::PrivateCallType, row, states, |_| call.name.clone());
    }

    fn send_setup(&mut self, call: &PrivateSession, cx: &mut Context) -> State {
        call.send_setup(&self.offer, false, cx);
        self.copies += 1;
        cx.start(self.owner, Tfp1, cx.settings.tfp1);
        Q2
    }

    fn downgrade(&mut self, call: &mut PrivateSession, cx: &mut Context) -> State {
        self.copies = 0;
        call.kind = Kind::Basic;
        self.send_cancel(call, cx)
    }

    fn send_cancel(&mut self, call: &PrivateSession, cx: &mut Context) -> State {
        send_plain!(call, PrivateCallEmergencyCancel, cx);
        self.copies += 1;
        cx.start(self.owner, Tfp6, cx.settings.tfp6);
        Q1
    }
}
