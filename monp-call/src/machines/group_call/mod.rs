//! A group's call (TS 24.379 10.2.2, TS 24.281 9.3.2).

mod actions;
mod call_type;
mod input;
mod values;

use monp_mcptt::GroupId;

use super::Idle;
use crate::call::{Call, CallStatus, Kind, Phase};
use crate::client::context::Context;
use crate::command::refusal::{Refusal, require};
use crate::event::{Cause, Event};
use crate::media::Role;
use crate::service::Service;
use crate::timers::Timer::{Tfg1, Tfg2, Tfg3, Tfg4, Tfg5, Tfg6};
use crate::timers::{Owner, Timer};
use crate::trace::{Machine, Row, States, Why, why};
use State::{S1, S2, S3, S4, S5, S6, S7};
use call_type::{GroupCallType, Input as Type};
pub(super) use input::Input;
use values::{CallValues, Flags, TypeValues};

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// Idle.
    S1,
    /// Probing.
    S2,
    /// In the call.
    S3,
    /// Asking the user.
    S4,
    /// The same, and a confirmation is wanted.
    S5,
    /// Ignoring the call.
    S6,
    /// Left while probing.
    S7,
}

impl State {
    const fn code(self) -> &'static str {
        match self {
            S1 => "S1",
            S2 => "S2",
            S3 => "S3",
            S4 => "S4",
            S5 => "S5",
            S6 => "S6",
            S7 => "S7",
        }
    }

    /// The timers that may run in it (R2).
    const fn timers(self) -> &'static [Timer] {
        match self {
            S1 => &[],
            S2 => &[Tfg1, Tfg3],
            S3 => &[Tfg2, Tfg6],
            S4 => &[Tfg4],
            S5 => &[Tfg4],
            S6 => &[Tfg5],
            S7 => &[Tfg1],
        }
    }
}

pub(super) struct GroupCall {
    pub(super) group: GroupId<'static>,
    owner: Owner,
    state: State,
    call: CallValues,
    type_machine: GroupCallType,
    /// Whether this user's new call asks those who join to say so.
    confirm: bool,
    /// Whether a probe waits for its answer.
    probed: bool,
}

/// What an input has led to.
struct Outcome<'m> {
    /// The call machine's row and next state, if it has a row for the input.
    taken: Option<(Row, State)>,
    type_input: Option<Type<'m>>,
}

impl<'m> Outcome<'m> {
    fn for_type_machine(input: Type<'m>) -> Self {
        Self { taken: None, type_input: Some(input) }
    }
}

impl GroupCall {
    pub(super) fn new(group: GroupId<'static>, cx: &mut Context) -> Self {
        let call = CallValues::none(group.clone());
        let type_machine = GroupCallType::new(cx);
        Self {
            group,
            owner: cx.new_owner(),
            state: S1,
            call,
            type_machine,
            confirm: false,
            probed: false,
        }
    }

    #[inline]
    fn row<'m>(&mut self, input: Input<'m>, cx: &mut Context) -> Result<Outcome<'m>, Refusal> {
        use Input::{
            Accept, Accepted, Announcement, Call, Downgrade, End, Expired, Probe, Reject, Release,
            Upgrade,
        };
        let (row, next, type_input) = match (self.state, input) {
            (S1 | S7, Call { wanted, confirm, has_room }) => {
                require(has_room, Refusal::NoRoom("max_group_calls"))?;
                self.confirm = confirm;
                self.probe(wanted, cx);
                cx.start(self.owner, Tfg1, cx.settings.tfg1);
                cx.tell(Event::Outgoing { call: self.name(cx), kind: wanted, call_id: None });
                let row = if self.state == S1 { "10.2.2.4.2.1" } else { "10.2.2.4.5.6" };
                (row, S2, Some(Type::Probing(wanted)))
            }
            (S2, Expired(Tfg3)) => {
                self.probe(self.kind(), cx);
                ("10.2.2.4.2.2", S2, None)
            }
            (S3, Probe) if !self.probed => {
                self.probed = true;
                let microseconds = cx.jitter() / 12;
                cx.start_microseconds(self.owner, Tfg2, microseconds);
                ("10.2.2.4.2.3", S3, None)
            }
            (S2, Expired(Tfg1)) => {
                self.call.begin(self.kind(), cx);
                let flags = Flags { confirm_mode: self.confirm, probe_response: false };
                self.call.announce(&self.type_machine.values, flags, cx);
                self.join(cx);
                ("10.2.2.4.3.1", S3, Some(Type::Join(Kind::Basic)))
            }
            (S2, Announcement(heard, kind)) if self.is_refused(&heard.sdp, kind, cx) => {
                self.call.store(heard);
                self.leave(Cause::MediaRefused, cx);
                ("R19", S6, Some(Type::Noted(TypeValues::of(heard, kind))))
            }
            (S2, Announcement(heard, kind)) => {
                self.call.store(heard);
                self.join(cx);
                ("10.2.2.4.3.2", S3, Some(Type::Answered(TypeValues::of(heard, kind))))
            }
            (S1, Announcement(heard, kind)) if cx.settings.ask_user => {
                self.call.store(heard);
                cx.start(self.owner, Tfg4, cx.settings.tfg4);
                cx.tell(Event::Incoming {
                    call: self.name(cx),
                    kind,
                    from: self.call.originator.clone(),
                    needs_answer: true,
                    location: None,
                    call_id: heard.call_id,
                    raised_by: TypeValues::of(heard, kind).raised_by(),
                });
                let next = if heard.confirm_mode_indication { S5 } else { S4 };
                ("10.2.2.4.3.3 a", next, Some(Type::Noted(TypeValues::of(heard, kind))))
            }
            (S1, Announcement(heard, kind)) => {
                self.call.store(heard);
                if heard.confirm_mode_indication {
                    self.send_accept(kind, cx);
                }
                self.join(cx);
                ("10.2.2.4.3.3 b", S3, Some(Type::JoinUnasked(TypeValues::of(heard, kind))))
            }
            (S5, Accept) => {
                self.send_accept(self.kind(), cx);
                self.join(cx);
                ("10.2.2.4.3.4", S3, Some(Type::Join(Kind::Basic)))
            }
            (S4, Accept) => {
                self.join(cx);
                ("10.2.2.4.3.5", S3, Some(Type::Join(Kind::Basic)))
            }
            (S3, Accepted(user)) => {
                cx.tell(Event::Joined { call: self.name(cx), user: user.clone().into_owned() });
                ("10.2.2.4.3.6", S3, None)
            }
            (S4 | S5, Reject) => ("10.2.2.4.3.7", S6, self.leave(Cause::Declined, cx)),
            (S4 | S5, Expired(Tfg4)) => ("10.2.2.4.3.8", S6, self.leave(Cause::Missed, cx)),
            (S4 | S5, Announcement(heard, kind)) if heard.call_id == self.call.id => {
                ("R8", self.state, Some(Type::Noted(TypeValues::of(heard, kind))))
            }
            (S3, Expired(Tfg2)) => {
                let flags = Flags { confirm_mode: false, probe_response: self.probed };
                self.call.announce(&self.type_machine.values, flags, cx);
                self.probed = false;
                self.schedule_announcement(cx);
                ("10.2.2.4.4.1", S3, None)
            }
            (S3, Announcement(heard, kind))
                if self.is_repeated_by(heard, kind) && (heard.probe_response || !self.probed) =>
            {
                self.probed = false;
                self.schedule_announcement(cx);
                ("10.2.2.4.4.2", S3, None)
            }
            (S3 | S4 | S5, Release) => ("10.2.2.4.5.1", S6, self.leave(Cause::Released, cx)),
            (S6 | S7, Announcement(heard, kind)) => {
                self.call.store(heard);
                cx.start(self.owner, Tfg5, cx.settings.tfg5);
                let row = if self.state == S6 { "10.2.2.4.5.2" } else { "10.2.2.4.5.7" };
                (row, S6, Some(Type::Noted(TypeValues::of(heard, kind))))
            }
            (S6, Call { wanted, has_room, .. }) => {
                require(has_room, Refusal::NoRoom("max_group_calls"))?;
                let is_own = cx.is_me(&self.call.originator);
                if !is_own && self.is_refused(&self.call.sdp, self.kind(), cx) {
                    return Err(Refusal::SDP_IS_REFUSED);
                }
                self.join(cx);
                ("10.2.2.4.5.3", S3, Some(Type::Join(wanted)))
            }
            (S6, Expired(Tfg5)) => ("10.2.2.4.5.4", S1, Some(Type::Destroy("10.2.2.4.5.4"))),
            (S2, Release) => {
                cx.tell(Event::Ended { call: self.name(cx), cause: Cause::Released });
                ("10.2.2.4.5.5", S7, Some(Type::Leave))
            }
            (S7, Expired(Tfg1)) => ("10.2.2.4.5.8", S1, Some(Type::Destroy("10.2.2.4.5.8"))),
            (S3, Expired(Tfg6)) => ("10.2.2.4.5.9", S6, self.leave(Cause::TimeLimit, cx)),
            (S3, Announcement(heard, kind)) if self.loses_to(heard, kind) => {
                self.call.store(heard);
                if self.is_refused(&heard.sdp, kind, cx) {
                    self.type_machine.values.take(TypeValues::of(heard, kind));
                    let type_input = self.leave(Cause::MediaRefused, cx);
                    return Ok(Outcome { taken: Some(("R19", S6)), type_input });
                }
                self.limit_duration(cx);
                self.schedule_announcement(cx);
                cx.tell(Event::ChangeMedia {
                    call: self.name(cx),
                    media: self.media(Role::Terminating),
                    call_id: heard.call_id,
                    originator: self.call.originator.clone(),
                    raised_by: TypeValues::of(heard, kind).raised_by(),
                });
                ("10.2.2.4.6.1", S3, Some(Type::Merged(TypeValues::of(heard, kind))))
            }

            // These are for the type machine alone.
            (S3, Announcement(heard, kind)) if heard.call_id == self.call.id => {
                return Ok(Outcome::for_type_machine(Type::News(TypeValues::of(heard, kind))));
            }
            (S3 | S4 | S5 | S6, End(end)) if end.call_id == self.call.id => {
                return Ok(Outcome::for_type_machine(Type::End(end.ended, end.values())));
            }
            (S3, Upgrade(kind)) => return Ok(Outcome::for_type_machine(Type::Upgrade(kind))),
            (S3, Downgrade) => return Ok(Outcome::for_type_machine(Type::Downgrade)),
            (_, Expired(timer)) => return Ok(Outcome::for_type_machine(Type::Expired(timer))),

            (S4 | S5, Call { .. }) => return Err(Refusal::GROUP_CALL_WAITS),
            (_, Call { .. }) => return Err(Refusal::IN_GROUP_CALL),
            (_, Accept | Reject) => return Err(Refusal::NO_GROUP_CALL_WAITS),
            (_, Release | Upgrade(_) | Downgrade) => return Err(Refusal::NO_GROUP_CALL),

            (S3, Probe) => return Ok(self.discard("an answer to a probe is due already", cx)),
            (S3, Announcement(..)) => {
                return Ok(self.discard("it is of another call, which does not win", cx));
            }
            (S4 | S5, Announcement(..)) | (S3 | S4 | S5 | S6, End(_)) => {
                return Ok(self.discard("it is of another call", cx));
            }
            (_, Probe | Accepted(_) | End(_)) => return Ok(self.discard(why::NO_ROW, cx)),
        };
        Ok(Outcome { taken: Some((row, next)), type_input })
    }

    fn discard(&self, why: Why, cx: &mut Context) -> Outcome<'static> {
        cx.discard_in(Machine::GroupCall, Some(self.state.code()), why, |cx| self.name(cx));
        Outcome { taken: None, type_input: None }
    }

    #[inline]
    pub(super) fn step(&mut self, input: Input<'_>, cx: &mut Context) -> Result<(), Refusal> {
        let before = self.state;
        let kind_before = self.kind();
        let outcome = self.row(input, cx)?;
        if let Some((row, next)) = outcome.taken {
            if next != before {
                self.state = next;
                cx.timers.keep_only(self.owner, next.timers());
            }
            let states = States { before: Some(before.code()), after: Some(next.code()) };
            cx.note(Machine::GroupCall, row, states, |cx| self.name(cx));
        }
        let Some(type_input) = outcome.type_input else { return Ok(()) };
        self.type_machine.step(type_input, &self.call, cx)?;

        // The application hears of the call once its type is settled.
        if self.state == S3 && before != S3 {
            let is_originator = matches!(input, Input::Expired(Tfg1));
            let role = if is_originator { Role::Originating } else { Role::Terminating };
            self.tell_connected(role, cx);
        } else if self.state == before
            && matches!(before, S3 | S4 | S5)
            && self.kind() != kind_before
        {
            self.tell_kind(cx);
        }
        Ok(())
    }

    /// Says whether the timer was that of one of the two machines.
    pub(super) fn expire(&mut self, owner: Owner, timer: Timer, cx: &mut Context) -> bool {
        if owner != self.owner && owner != self.type_machine.owner {
            return false;
        }
        self.step(Input::Expired(timer), cx).is_ok()
    }

    /// For a user who leaves the group.
    pub(super) fn abandon(mut self, cx: &mut Context) {
        // It is refused if the user has left the call already.
        let _ = self.step(Input::Release, cx);
        cx.timers.keep_only(self.owner, &[]);
        cx.timers.keep_only(self.type_machine.owner, &[]);
    }

    pub(super) fn takes_room(&self) -> bool {
        matches!(self.state, S2 | S3 | S4 | S5)
    }

    pub(super) fn status(&self, service: Service) -> Option<CallStatus> {
        let phase = match self.state {
            S2 => Phase::Connecting,
            S3 => Phase::Connected,
            S4 | S5 => Phase::Asking,
            S1 | S6 | S7 => return None,
        };
        let call = Call { service, with: self.group.clone().into(), broadcast: None };
        Some(CallStatus { call, kind: self.kind(), phase })
    }
}

impl Idle for GroupCall {
    fn is_idle(&self) -> bool {
        self.state == S1
    }
}
