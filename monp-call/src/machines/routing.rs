//! Finds the machine for an input, and tells it what it needs to know of the others.

use monp_mcptt::{CallId, GroupId, Reason, UserId};

use super::admission::{NO_ROOM, NewCall};
use super::broadcast::{self, Broadcast};
use super::emergency_alert::{self, Alert};
use super::group_call::{self, GroupCall};
use super::private_call::{self, PrivateCall};
use super::{Machines, add, is_below, step};
use crate::call::{Call, Kind};
use crate::client::context::Context;
use crate::command::refusal::Refusal;
use crate::identity::is_same_id;
use crate::trace::{Machine, why};

impl Machines {
    #[inline]
    pub(super) fn group_call(
        &mut self,
        group: &GroupId<'_>,
        input: group_call::Input<'_>,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        let index = match self.group_calls.iter().position(|call| is_same_id(&call.group, group)) {
            Some(index) => index,
            None => match self.add_group_call(group, &input, cx)? {
                Some(index) => index,
                None => return Ok(()),
            },
        };
        step(&mut self.group_calls, index, |machine| machine.step(input, cx))
    }

    /// Adds the machine of a group that has none, unless the input is a call that is not joined.
    #[cold]
    fn add_group_call(
        &mut self,
        group: &GroupId<'_>,
        input: &group_call::Input<'_>,
        cx: &mut Context,
    ) -> Result<Option<usize>, Refusal> {
        let group = own_copy(group, cx)?;
        if let group_call::Input::Announcement(heard, kind) = *input {
            let new = NewCall {
                machine: Machine::GroupCall,
                call: cx.call(group.clone()),
                id: heard.call_id,
                kind,
                originator: &heard.originating_user_id,
                changer: &heard.last_user_to_change_call_type,
            };
            let has_room = self.has_room_for_group_call(cx);
            if !self.admission.admits(new, &heard.sdp, has_room, cx) {
                return Ok(None);
            }
        }
        Ok(Some(add(&mut self.group_calls, GroupCall::new(group, cx))))
    }

    pub(super) fn has_room_for_group_call(&self, cx: &Context) -> bool {
        let calls = self.group_calls.iter().filter(|call| call.takes_room()).count();
        is_below(calls, cx.settings.max_group_calls)
    }

    pub(super) fn broadcast(
        &mut self,
        group: &GroupId<'_>,
        id: CallId,
        input: broadcast::Input<'_>,
        cx: &mut Context,
    ) {
        let Ok(own) = own_copy(group, cx) else {
            return cx.discard(Machine::Broadcast, group, why::NOT_A_MEMBER);
        };
        let index =
            self.broadcasts.iter().position(|call| call.id == id && is_same_id(&call.group, group));
        if index.is_none()
            && let broadcast::Input::Heard(heard) = input
        {
            let new = NewCall {
                machine: Machine::Broadcast,
                call: Call { broadcast: Some(id), ..cx.call(own.clone()) },
                id,
                kind: Kind::Broadcast,
                originator: &heard.originating_user_id,
                changer: &heard.originating_user_id,
            };
            let has_room = is_below(self.broadcasts.len(), cx.settings.max_broadcasts);
            if !self.admission.admits(new, &heard.sdp, has_room, cx) {
                return;
            }
        }
        let index = index.unwrap_or_else(|| add(&mut self.broadcasts, Broadcast::new(own, id, cx)));
        step(&mut self.broadcasts, index, |machine| machine.step(input, cx));
    }

    pub(super) fn private_call(
        &mut self,
        peer: &UserId<'_>,
        input: private_call::Input<'_>,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        let index = self.private_calls.iter().position(|call| is_same_id(&call.session.peer, peer));
        let room = self.private_room(cx);
        if index.is_none()
            && !room.for_peer
            && let private_call::Input::Heard(id, private_call::Heard::Setup(_, kind)) = input
        {
            let call = cx.call(peer.clone());
            let new = NewCall {
                machine: Machine::PrivateCall,
                call,
                id,
                kind,
                originator: peer,
                changer: peer,
            };
            self.admission.turn_down(new, Reason::Busy, NO_ROOM, cx);
            return Ok(());
        }
        let index = index.unwrap_or_else(|| {
            add(&mut self.private_calls, PrivateCall::new(peer.clone().into_owned(), cx))
        });
        step(&mut self.private_calls, index, |machine| machine.step(input, room, cx))
    }

    pub(super) fn private_room(&self, cx: &Context) -> private_call::Room {
        let calls = self.private_calls.iter().filter(|call| call.takes_room()).count();
        private_call::Room {
            for_call: is_below(calls, cx.settings.max_private_calls),
            for_peer: is_below(self.private_calls.len(), cx.settings.max_private_peers),
        }
    }

    pub(super) fn alert(
        &mut self,
        group: &GroupId<'_>,
        input: emergency_alert::Input<'_>,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        let own = own_copy(group, cx)?;
        let index = self.alerts.iter().position(|alert| is_same_id(&alert.group, group));
        let index = index.unwrap_or_else(|| add(&mut self.alerts, Alert::new(own, cx)));
        step(&mut self.alerts, index, |machine| machine.step(input, cx))
    }
}

/// The group's ID as the user's profile spells it.
fn own_copy(group: &GroupId<'_>, cx: &Context) -> Result<GroupId<'static>, Refusal> {
    cx.own_group(group).cloned().ok_or(Refusal::NotAMember)
}
