//! The type of a group's call (TS 24.379 10.2.3, TS 24.281 9.3.3). It judges by the values from before
//! the input, as the call machine does (R1).

use core::time::Duration;

use monp_mcptt::UserId;

use super::values::{CallValues, Flags, TypeValues};
use crate::call::Kind;
use crate::client::context::Context;
use crate::command::refusal::{Refusal, needs};
use crate::identity::is_same_id;
use crate::machines::readings::copies_allowed;
use crate::profile::settings::in_group;
use crate::service::Service;
use crate::timers::Timer::{Tfg11, Tfg12, Tfg13, Tfg14};
use crate::timers::{Owner, Timer};
use crate::trace::{Machine, Row, States, Why, why};
use State::{Gone, T0, T1, T2, T3};

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Gone,
    /// Not in the call.
    T0,
    /// Emergency.
    T1,
    /// Basic.
    T2,
    /// Imminent peril.
    T3,
}

impl State {
    const fn code(self) -> Option<&'static str> {
        match self {
            Gone => None,
            T0 => Some("T0"),
            T1 => Some("T1"),
            T2 => Some("T2"),
            T3 => Some("T3"),
        }
    }

    /// The timers that may run in it (R2).
    const fn timers(self) -> &'static [Timer] {
        match self {
            Gone => &[],
            T0 => &[],
            T1 => &[Tfg13],
            T2 => &[Tfg11, Tfg12],
            T3 => &[Tfg14],
        }
    }
}

/// What the call machine's row says has happened.
pub(super) enum Input<'m> {
    Probing(Kind),
    /// An announcement answers the probe.
    Answered(TypeValues<'m>),
    /// An announcement of a call that the user is not in.
    Noted(TypeValues<'m>),
    JoinUnasked(TypeValues<'m>),
    /// The user joins, and wants at least this kind.
    Join(Kind),
    Upgrade(Kind),
    Downgrade,
    /// An announcement with the stored call ID that does not win (R10).
    News(TypeValues<'m>),
    End(Kind, TypeValues<'m>),
    Merged(TypeValues<'m>),
    Expired(Timer),
    Leave,
    /// By this row of the call machine.
    Destroy(Row),
}

pub(super) struct GroupCallType {
    pub(super) owner: Owner,
    state: State,
    pub(super) values: TypeValues<'static>,
    /// CFG11 or CFG12. Only one of their timers runs at a time.
    ends_sent: u32,
}

impl GroupCallType {
    pub(super) fn new(cx: &mut Context) -> Self {
        Self {
            owner: cx.new_owner(),
            state: Gone,
            values: TypeValues::basic(0, &UserId::default()),
            ends_sent: 0,
        }
    }

    fn row(
        &mut self,
        input: Input<'_>,
        call: &CallValues,
        cx: &mut Context,
    ) -> Result<Option<(Row, State)>, Refusal> {
        use Input::{
            Answered, Destroy, Downgrade, End, Expired, Join, JoinUnasked, Leave, Merged, News,
            Noted, Probing, Upgrade,
        };
        // TFG13 and TFG14 do not run outside the call, and no message tells of their expiry. A type
        // whose time is up must not be shown to a user who joins, nor stand in for the one they want (R8).
        if matches!(input, Join(_)) && self.time_left(call, cx) == Some(Duration::ZERO) {
            self.time_out(call, cx);
        }
        let own = self.values.kind;
        let change_time = self.values.change_time;
        let is_same_changer =
            matches!(&input, News(heard) if is_same_id(&heard.changer, &self.values.changer));
        Ok(Some(match (self.state, input) {
            (Gone | T0, Probing(wanted)) => {
                self.stamp(wanted, cx.me().clone(), cx);
                ("10.2.3.4.2", T0)
            }
            (T0, Answered(heard)) if heard.kind.rank() >= own.rank() => {
                ("10.2.3.4.3 a", self.take_and_settle(heard, call, cx))
            }
            (T0, Answered(_)) => ("10.2.3.4.3 b", self.raise(own, call, cx)),
            (Gone | T0, Noted(heard)) => {
                self.values.take(heard);
                ("10.2.3.4.4", T0)
            }
            // Or the radio would bring an emergency that has ended back into the call (R8).
            (T0, End(ended, heard)) if ended == own => {
                self.values.take(heard);
                ("10.2.3.4.4", T0)
            }
            (Gone, JoinUnasked(heard)) => ("10.2.3.4.5", self.take_and_settle(heard, call, cx)),
            (T0, Join(wanted)) if wanted.rank() <= own.rank() => {
                ("10.2.3.4.6 a", self.settle(call, cx))
            }
            (T0, Join(wanted)) => ("10.2.3.4.6 b", self.raise(wanted, call, cx)),
            (T2 | T3, Upgrade(Kind::Emergency)) => {
                needs!(cx.may_upgrade_emergency);
                ("10.2.3.4.7.1", self.raise(Kind::Emergency, call, cx))
            }
            (T2, Upgrade(kind)) => {
                needs!(cx.may_upgrade_imminent_peril);
                ("10.2.3.4.7.1", self.raise(kind, call, cx))
            }
            (T1 | T2 | T3, News(heard)) if is_same_changer && heard.change_time > change_time => {
                ("10.2.3.4.7.2 a", self.take_and_settle(heard, call, cx))
            }
            (_, News(_)) if is_same_changer => {
                return Ok(self.discard("it tells of no later change of type", call, cx));
            }
            (T1 | T2 | T3, News(heard)) if heard.kind == own && heard.change_time > change_time => {
                self.values.take(heard);
                ("10.2.3.4.7.2 b", self.state)
            }
            (T2 | T3, News(heard)) if heard.kind.rank() > own.rank() => {
                ("10.2.3.4.7.2 c", self.take_and_settle(heard, call, cx))
            }
            // TS 24.281 lacks this row (V2).
            (T1 | T3, News(heard)) if heard.kind == Kind::Basic && cx.service == Service::Mcptt => {
                self.values.kind = Kind::Basic;
                ("10.2.3.4.7.2 d", T2)
            }
            (T1, Downgrade) => {
                if !cx.is_me(&self.values.changer) {
                    needs!(cx.may_cancel_emergency);
                }
                ("10.2.3.4.8.1", self.downgrade(call, cx))
            }
            (T2, Expired(Tfg11)) => ("10.2.3.4.8.2", self.send_end(Kind::Emergency, call, cx)),
            (T1, End(Kind::Emergency, heard)) => {
                ("10.2.3.4.8.3", self.take_and_settle(heard, call, cx))
            }
            (T3, Downgrade) => {
                if !cx.is_me(&self.values.changer) {
                    needs!(cx.may_cancel_imminent_peril);
                }
                ("10.2.3.4.8.4", self.downgrade(call, cx))
            }
            (T2, Expired(Tfg12)) => ("10.2.3.4.8.5", self.send_end(Kind::ImminentPeril, call, cx)),
            (T3, End(Kind::ImminentPeril, heard)) => {
                ("10.2.3.4.8.6", self.take_and_settle(heard, call, cx))
            }
            (T1, Expired(Tfg13)) => ("10.2.3.4.8.8", self.time_out(call, cx)),
            (T3, Expired(Tfg14)) => ("10.2.3.4.8.9", self.time_out(call, cx)),
            (T1 | T2 | T3, Merged(heard)) => ("10.2.3.4.9", self.take_and_settle(heard, call, cx)),
            (T1 | T2 | T3, Leave) => ("10.2.3.4.10", T0),
            (T0, Leave) => ("10.2.3.4.11", T0),
            (_, Destroy(row)) => (row, Gone),

            (_, Upgrade(_)) => return Err(Refusal::HAS_THAT_PRIORITY),
            (_, Downgrade) => return Err(Refusal::IS_BASIC),
            (_, News(_)) => {
                return Ok(self.discard("its type does not replace the call's", call, cx));
            }
            (_, End(..)) => {
                return Ok(self.discard("the call is not of the type that it ends", call, cx));
            }
            (_, Probing(_) | Answered(_) | Noted(_) | JoinUnasked(_) | Join(_))
            | (_, Merged(_) | Expired(_) | Leave) => {
                return Ok(self.discard(why::NO_ROW, call, cx));
            }
        }))
    }

    fn discard(&self, why: Why, call: &CallValues, cx: &mut Context) -> Option<(Row, State)> {
        cx.discard_in(Machine::GroupCallType, self.state.code(), why, |cx| {
            cx.call(call.group.clone())
        });
        None
    }

    pub(super) fn step(
        &mut self,
        input: Input<'_>,
        call: &CallValues,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        let Some((row, next)) = self.row(input, call, cx)? else { return Ok(()) };
        let states = States { before: self.state.code(), after: next.code() };
        self.state = next;
        cx.timers.keep_only(self.owner, next.timers());
        cx.note(Machine::GroupCallType, row, states, |cx| cx.call(call.group.clone()));
        Ok(())
    }

    fn stamp(&mut self, kind: Kind, changer: UserId<'static>, cx: &Context) {
        self.values = TypeValues { kind, change_time: cx.utc_seconds(), changer };
    }

    /// The state of the stored type. If that is a change, its time limit starts.
    fn settle(&self, call: &CallValues, cx: &mut Context) -> State {
        let Some(left) = self.time_left(call, cx) else { return T2 };
        let is_emergency = self.values.kind == Kind::Emergency;
        let next = if is_emergency { T1 } else { T3 };
        if next != self.state {
            let timer = if is_emergency { Tfg13 } else { Tfg14 };
            cx.start(self.owner, timer, left);
        }
        next
    }

    /// How long the stored type may still last. A basic call has no such limit.
    fn time_left(&self, call: &CallValues, cx: &Context) -> Option<Duration> {
        let limit = match self.values.kind {
            Kind::Emergency => in_group!(cx.emergency_timeout, &call.group),
            Kind::ImminentPeril => in_group!(cx.imminent_peril_timeout, &call.group),
            _ => return None,
        };
        Some(cx.time_left(limit, self.values.change_time))
    }

    fn time_out(&mut self, call: &CallValues, cx: &Context) -> State {
        self.stamp(Kind::Basic, call.originator.clone(), cx);
        T2
    }

    fn take_and_settle(
        &mut self,
        heard: TypeValues<'_>,
        call: &CallValues,
        cx: &mut Context,
    ) -> State {
        self.values.take(heard);
        self.settle(call, cx)
    }

    fn raise(&mut self, kind: Kind, call: &CallValues, cx: &mut Context) -> State {
        self.stamp(kind, cx.me().clone(), cx);
        call.announce(&self.values, Flags::default(), cx);
        self.settle(call, cx)
    }

    fn downgrade(&mut self, call: &CallValues, cx: &mut Context) -> State {
        let ended = self.values.kind;
        self.stamp(Kind::Basic, cx.me().clone(), cx);
        self.ends_sent = 0;
        self.send_end(ended, call, cx)
    }

    fn send_end(&mut self, ended: Kind, call: &CallValues, cx: &mut Context) -> State {
        call.send_end(ended, &self.values, cx);
        self.ends_sent += 1;
        if ended == Kind::Emergency {
            if self.ends_sent < copies_allowed(cx.settings.cfg11) {
                cx.start(self.owner, Tfg11, cx.settings.tfg11);
            }
        } else if self.ends_sent < copies_allowed(cx.settings.cfg12) {
            cx.start(self.owner, Tfg12, cx.settings.tfg12);
        }
        T2
    }
}
