//! The standard's state machines, and which of them an input goes to. A machine's rows are in one file.
//!
//! A machine is a `match` on state and input with an arm per row, which gives the row's clause and the
//! next state. R1, V1, D1 and so on are the readings in `docs/call-readings.md`. An idle machine takes no memory.

mod admission;
mod broadcast;
mod commands;
mod emergency_alert;
mod group_call;
mod messages;
mod private_call;
pub(crate) mod readings;
mod routing;
#[cfg(feature = "mcdata")]
pub(crate) mod short_data;
#[cfg(feature = "mcvideo")]
mod video_push;

use alloc::vec::Vec;
use core::time::Duration;

use monp_mcptt::{GroupId, UserId};

use crate::call::CallStatus;
use crate::client::context::Context;
use crate::identity::is_same_id;
use crate::service::Service;
use crate::timers::{Owner, Timer};
use admission::Admission;
use broadcast::Broadcast;
use emergency_alert::Alert;
use group_call::GroupCall;
use private_call::PrivateCall;

/// The machines of one service that are not idle, oldest first.
#[derive(Default)]
pub(crate) struct Machines {
    group_calls: Vec<GroupCall>,
    broadcasts: Vec<Broadcast>,
    private_calls: Vec<PrivateCall>,
    alerts: Vec<Alert>,
    admission: Admission,
}

/// A machine that may be dropped when it is idle.
trait Idle {
    fn is_idle(&self) -> bool;
}

/// Adds an idle machine, and gives its index. It must take a [`step`] at once.
fn add<M>(machines: &mut Vec<M>, machine: M) -> usize {
    // A machine is large, and most lists have one.
    if machines.is_empty() {
        machines.reserve_exact(1);
    }
    machines.push(machine);
    machines.len() - 1
}

/// Lets the machine at `index` take a step, and drops it if that leaves it idle.
#[inline]
fn step<M: Idle, R>(machines: &mut Vec<M>, index: usize, take_step: impl FnOnce(&mut M) -> R) -> R {
    let outcome = take_step(&mut machines[index]);
    forget_if_idle(machines, index);
    outcome
}

#[inline]
fn forget_if_idle<M: Idle>(machines: &mut Vec<M>, index: usize) {
    if machines[index].is_idle() {
        machines.remove(index);
        if machines.is_empty() {
            *machines = Vec::new();
        }
    }
}

/// Lets the machine that owns a timer take a step.
fn expire<M: Idle>(machines: &mut Vec<M>, mut step_if_owner: impl FnMut(&mut M) -> bool) {
    if let Some(index) = machines.iter_mut().position(&mut step_if_owner) {
        forget_if_idle(machines, index);
    }
}

fn is_below(count: usize, limit: u32) -> bool {
    (count as u64) < u64::from(limit)
}

impl Machines {
    pub(crate) fn expire(&mut self, owner: Owner, timer: Timer, cx: &mut Context) {
        expire(&mut self.group_calls, |machine| machine.expire(owner, timer, cx));
        expire(&mut self.broadcasts, |machine| machine.expire(owner, timer, cx));
        expire(&mut self.private_calls, |machine| machine.expire(owner, timer, cx));
        expire(&mut self.alerts, |machine| machine.expire(owner, cx));
    }

    /// Gives back the memory of calls that were not joined, and are heard no more.
    pub(crate) fn tidy(&mut self, now: Duration) {
        self.admission.forget_silent_calls(now);
    }

    /// Ends and forgets all that goes on in a group.
    pub(crate) fn leave_group(&mut self, group: &GroupId<'_>, cx: &mut Context) {
        for call in self.group_calls.extract_if(.., |call| is_same_id(&call.group, group)) {
            call.abandon(cx);
        }
        for call in self.broadcasts.extract_if(.., |call| is_same_id(&call.group, group)) {
            call.abandon(cx);
        }
        for alert in self.alerts.extract_if(.., |alert| is_same_id(&alert.group, group)) {
            alert.abandon(cx);
        }
    }

    pub(crate) fn calls(&self, service: Service) -> impl Iterator<Item = CallStatus> {
        let group_calls = self.group_calls.iter().filter_map(move |call| call.status(service));
        let broadcasts = self.broadcasts.iter().filter_map(Broadcast::status);
        let private_calls = self.private_calls.iter().filter_map(PrivateCall::status);
        group_calls.chain(broadcasts).chain(private_calls)
    }

    pub(crate) fn alerts<'m>(
        &'m self,
        me: &'m UserId<'static>,
    ) -> impl Iterator<Item = (&'m GroupId<'static>, &'m UserId<'static>)> {
        self.alerts
            .iter()
            .flat_map(move |alert| alert.users(me).map(move |user| (&alert.group, user)))
    }
}
