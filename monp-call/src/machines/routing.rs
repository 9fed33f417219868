//! Finds the machine for a command or a message, and what that needs to know of the others.

use monp_mcptt::{CallId, CallType, GroupId, McpttMessage, UserId};

use super::broadcast::{self, Broadcast};
use super::emergency_alert::{self, Alert};
use super::group_call::{self, GroupCall};
use super::group_values::{TypeValues, group_kind};
use super::private_call::{self, PrivateCall};
use super::private_input;
use super::private_session::Dial;
use super::{Machines, is_below, visit};
use crate::command::{Command, Options, Verb};
use crate::context::Context;
use crate::names::{Kind, Service, Target};
use crate::refusal::{Refusal, needs, require};

impl Machines {
    pub(crate) fn command(
        &mut self,
        Command { verb, target, options, .. }: Command,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        match target {
            Target::Group(group) if verb.is_for_alerts() => {
                let input = match verb {
                    Verb::Alert => emergency_alert::Input::Raise(options.location),
                    Verb::Locate => emergency_alert::Input::Locate(options.location),
                    _ => emergency_alert::Input::Cancel,
                };
                self.alert(&group, input, cx)
            }
            Target::Group(group) if verb == Verb::Broadcast => {
                self.start_broadcast(&group, cx).map(drop)
            }
            Target::Group(group) => match options.broadcast {
                Some(id) => self.broadcast_command(&group, id, &verb, cx),
                None => self.group_command(&group, &verb, &options, cx),
            },
            #[cfg(feature = "mcvideo")]
            Target::User(user) if matches!(verb, Verb::Pull | Verb::Push | Verb::RemotePush(_)) => {
                self.push_command(&user, verb, options, cx)
            }
            Target::User(user) => self.private_command(&user, &verb, options, cx),
        }
    }

    fn group_command(
        &mut self,
        group: &GroupId<'_>,
        verb: &Verb,
        options: &Options,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        use group_call::Input;
        let input = match verb {
            Verb::Call => {
                let is_alerting =
                    self.alerts.iter().any(|alert| alert.group == *group && alert.is_raised());
                let wanted = match options.priority {
                    _ if is_alerting && cx.settings.group_allows_emergency => Kind::Emergency,
                    Some(Kind::Emergency) => {
                        needs!(cx.may_emergency_call);
                        needs!(cx.group_allows_emergency);
                        Kind::Emergency
                    }
                    Some(kind) => {
                        needs!(cx.may_imminent_peril_call);
                        needs!(cx.group_allows_imminent_peril);
                        kind
                    }
                    None => Kind::Basic,
                };
                Input::Call { wanted, confirm: options.wants_confirmation }
            }
            Verb::Accept => Input::Accept,
            Verb::Reject => Input::Reject,
            Verb::Release => Input::Release,
            Verb::Upgrade => Input::Upgrade(options.priority.unwrap_or(Kind::Emergency)),
            _ => Input::Downgrade,
        };
        self.group_call(group, input, cx)
    }

    fn broadcast_command(
        &mut self,
        group: &GroupId<'_>,
        id: Option<CallId>,
        verb: &Verb,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        use broadcast::{Input, State};
        let (input, state, why) = match verb {
            Verb::Accept => (Input::Accept, State::B3, "no broadcast waits for an answer"),
            Verb::Reject => (Input::Reject, State::B3, "no broadcast waits for an answer"),
            _ => (Input::Release, State::B2, "the user is in no broadcast there"),
        };
        let meant = |it: &&Broadcast| {
            it.group == *group && it.state == state && id.is_none_or(|id| id == it.id)
        };
        let newest_first = || self.broadcasts.iter().rev().filter(meant);
        let found = newest_first().find(|it| it.is_mine).or(newest_first().next());
        let id = found.ok_or(Refusal::NotNow(why))?.id;
        self.broadcast(group, id, input, cx);
        Ok(())
    }

    pub(super) fn start_broadcast(
        &mut self,
        group: &GroupId<'_>,
        cx: &mut Context,
    ) -> Result<CallId, Refusal> {
        require(
            !self.is_broadcasting(group),
            Refusal::NotNow("the user is broadcasting there already"),
        )?;
        let in_group = || self.broadcasts.iter().filter(|it| it.group == *group);
        require(in_group().count() <= u16::MAX.into(), Refusal::NoRoom("max_broadcasts"))?;
        let mut id = cx.new_call_id();
        while in_group().any(|it| it.id == id) {
            id = cx.new_call_id();
        }
        self.broadcast(group, id, broadcast::Input::Start, cx);
        Ok(id)
    }

    pub(super) fn is_broadcasting(&self, group: &GroupId<'_>) -> bool {
        self.broadcasts.iter().any(|it| it.group == *group && it.is_mine)
    }

    fn private_command(
        &mut self,
        peer: &UserId<'_>,
        verb: &Verb,
        options: Options,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        use private_input::Input;
        let is_about_emergency =
            options.priority.is_some() || matches!(verb, Verb::Upgrade | Verb::Downgrade);
        require(
            cx.service == Service::Mcptt || !is_about_emergency,
            Refusal::Invalid("MCVideo has no emergency private call"),
        )?;
        let input = match verb {
            Verb::Call => {
                if options.priority.is_some() {
                    needs!(cx.may_private_emergency);
                }
                // Any group's alert counts (R6).
                let is_alerting =
                    cx.service == Service::Mcptt && self.alerts.iter().any(Alert::is_raised);
                let is_emergency = options.priority.is_some()
                    || (is_alerting && cx.settings.may_private_emergency);
                Input::Dial(Dial::new(
                    if is_emergency { Kind::Emergency } else { Kind::Basic },
                    options,
                ))
            }
            Verb::Accept => Input::Accept,
            Verb::Reject => Input::Reject,
            Verb::Release => Input::Release,
            Verb::Upgrade => Input::Upgrade(options.location),
            Verb::Downgrade => Input::Downgrade,
            _ => Input::Media,
        };
        self.private_call(peer, input, cx)
    }

    /// Gives a message to its machine, unless it is to be discarded (R4). Gives the sender that it names.
    #[inline]
    pub(crate) fn receive<'d>(
        &mut self,
        message: &McpttMessage<'d>,
        cx: &mut Context,
    ) -> Option<UserId<'d>> {
        use McpttMessage as M;
        use emergency_alert::Input as AlertInput;
        use group_call::Input as GroupInput;
        // No message is refused: one without a row is discarded.
        let (sender, _) = match message {
            M::GroupCallProbe(it) => (None, self.group_call(&it.group_id, GroupInput::Probe, cx)),
            M::GroupCallAnnouncement(it) => {
                let input = GroupInput::Announcement(it, group_kind(it.call_type)?);
                (None, self.group_call(&it.group_id, input, cx))
            }
            M::GroupCallAccept(it) if it.sending_user_id != cx.me => (
                Some(&it.sending_user_id),
                self.group_call(&it.group_id, GroupInput::Accepted(&it.sending_user_id), cx),
            ),
            M::GroupCallEmergencyEnd(it) => {
                let values = TypeValues::basic(
                    it.last_call_type_change_time.0,
                    &it.last_user_to_change_call_type,
                );
                (
                    None,
                    self.group_call(
                        &it.group_id,
                        GroupInput::End(Kind::Emergency, it.call_id, &values),
                        cx,
                    ),
                )
            }
            M::GroupCallImminentPerilEnd(it) => {
                let values = TypeValues::basic(
                    it.last_call_type_change_time.0,
                    &it.last_user_to_change_call_type,
                );
                (
                    None,
                    self.group_call(
                        &it.group_id,
                        GroupInput::End(Kind::ImminentPeril, it.call_id, &values),
                        cx,
                    ),
                )
            }
            M::GroupCallBroadcast(it)
                if it.call_type == CallType::BroadcastGroupCall
                    && it.originating_user_id != cx.me =>
            {
                let has_room = is_below(self.broadcasts.len(), cx.settings.max_broadcasts);
                self.broadcast(
                    &it.group_id,
                    it.call_id,
                    broadcast::Input::Heard { message: it, has_room },
                    cx,
                );
                (Some(&it.originating_user_id), Ok(()))
            }
            M::GroupCallBroadcastEnd(it) if it.originating_user_id != cx.me => {
                self.broadcast(&it.group_id, it.call_id, broadcast::Input::End, cx);
                (Some(&it.originating_user_id), Ok(()))
            }
            M::GroupEmergencyAlert(it) if it.originating_user_id != cx.me => {
                (Some(&it.originating_user_id), self.alert(&it.group_id, AlertInput::Alert(it), cx))
            }
            M::GroupEmergencyAlertCancel(it) => (
                Some(&it.sending_user_id),
                self.alert(&it.group_id, AlertInput::Cancelled(&it.originating_user_id), cx),
            ),
            M::GroupEmergencyAlertAck(it) => {
                emergency_alert::acknowledged(
                    &it.group_id,
                    [&it.originating_user_id, &it.sending_user_id],
                    false,
                    cx,
                );
                (Some(&it.sending_user_id), Ok(()))
            }
            M::GroupEmergencyAlertCancelAck(it) => {
                emergency_alert::acknowledged(
                    &it.group_id,
                    [&it.originating_user_id, &it.sending_user_id],
                    true,
                    cx,
                );
                (Some(&it.sending_user_id), Ok(()))
            }
            _ => {
                let (peer, input) = private_input::Input::of_message(message, cx)?;
                (Some(peer), self.private_call(peer, input, cx))
            }
        };
        sender.cloned()
    }

    #[inline]
    fn group_call(
        &mut self,
        group: &GroupId<'_>,
        input: group_call::Input<'_>,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        let index = self.group_calls.iter().position(|it| it.group == *group);
        let own = if index.is_none() { Some(own_copy(group, cx)?) } else { None };
        let has_room = is_below(
            self.group_calls.iter().filter(|it| it.takes_room()).count(),
            cx.settings.max_group_calls,
        );
        let new = |cx: &mut Context| GroupCall::new(own.unwrap_or_default(), cx);
        visit(&mut self.group_calls, index, cx, new, |machine, cx| {
            machine.step(input, has_room, cx)
        })
    }

    fn broadcast(
        &mut self,
        group: &GroupId<'_>,
        id: CallId,
        input: broadcast::Input<'_>,
        cx: &mut Context,
    ) {
        let Ok(own) = own_copy(group, cx) else { return };
        let index = self.broadcasts.iter().position(|it| it.id == id && it.group == *group);
        visit(
            &mut self.broadcasts,
            index,
            cx,
            |cx| Broadcast::new(own, id, cx),
            |machine, cx| machine.step(input, cx),
        );
    }

    pub(super) fn private_call(
        &mut self,
        peer: &UserId<'_>,
        input: private_input::Input<'_>,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        let index = self.private_calls.iter().position(|it| it.session.peer == *peer);
        let room = self.private_room(cx);
        let new = |cx: &mut Context| PrivateCall::new(peer.clone().into_owned(), cx);
        visit(&mut self.private_calls, index, cx, new, |machine, cx| machine.step(input, room, cx))
    }

    pub(super) fn private_room(&self, cx: &Context) -> private_call::Room {
        let calls = self.private_calls.iter().filter(|it| it.takes_room()).count();
        private_call::Room {
            for_call: is_below(calls, cx.settings.max_private_calls),
            for_peer: is_below(self.private_calls.len(), cx.settings.max_private_peers),
        }
    }

    fn alert(
        &mut self,
        group: &GroupId<'_>,
        input: emergency_alert::Input<'_>,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        let (own, index) =
            (own_copy(group, cx)?, self.alerts.iter().position(|it| it.group == *group));
        visit(
            &mut self.alerts,
            index,
            cx,
            |cx| Alert::new(own, cx),
            |machine, cx| machine.step(input, cx),
        )
    }
}

fn own_copy(group: &GroupId<'_>, cx: &Context) -> Result<GroupId<'static>, Refusal> {
    cx.group(group).map(|(id, _)| id.clone()).ok_or(Refusal::NotAMember)
}
