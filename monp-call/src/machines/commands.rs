//! Turns a user's command into a machine's input.

use monp_mcptt::{CallId, GroupId, Reason, UserId};

use super::broadcast::{self, Broadcast};
use super::emergency_alert::{self, Alert};
use super::private_call::{self, Dial};
use super::{Machines, group_call};
use crate::call::{Kind, Target};
use crate::client::context::Context;
use crate::command::refusal::{Refusal, needs, require};
use crate::command::{Command, Options, Verb, WhichBroadcast};
use crate::identity::is_same_id;
use crate::profile::settings::in_group;
use crate::sdp::{BROADCAST_PORTS, Ports};
use crate::service::Service;

impl Machines {
    /// Takes a command that has been vetted, so its verb fits its service and its target.
    pub(crate) fn command(&mut self, command: Command, cx: &mut Context) -> Result<(), Refusal> {
        let Command { verb, target, options, .. } = command;
        match target {
            Target::Group(group) => self.group_command(&group, &verb, options, cx),
            Target::User(user) => self.user_command(&user, verb, options, cx),
        }
    }

    fn group_command(
        &mut self,
        group: &GroupId<'_>,
        verb: &Verb,
        options: Options,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        use broadcast::Input as BroadcastInput;
        use emergency_alert::Input as AlertInput;
        use group_call::Input;
        match (verb, options.broadcast) {
            (Verb::Call, _) => {
                let call = Input::Call {
                    wanted: self.wanted_in_group(group, options.priority, cx)?,
                    confirm: options.wants_confirmation,
                    has_room: self.has_room_for_group_call(cx),
                };
                self.group_call(group, call, cx)
            }
            (Verb::Accept, None) => self.group_call(group, Input::Accept, cx),
            (Verb::Reject, None) => self.group_call(group, Input::Reject, cx),
            (Verb::Release, None) => self.group_call(group, Input::Release, cx),
            (Verb::Upgrade, _) => {
                let kind = options.priority.unwrap_or(Kind::Emergency);
                self.group_call(group, Input::Upgrade(kind), cx)
            }
            (Verb::Downgrade, _) => self.group_call(group, Input::Downgrade, cx),

            (Verb::Broadcast, _) => self.start_broadcast(group, cx).map(drop),
            (Verb::Accept, Some(which)) => {
                self.broadcast_command(group, which, BroadcastInput::Accept, cx)
            }
            (Verb::Reject, Some(which)) => {
                self.broadcast_command(group, which, BroadcastInput::Reject, cx)
            }
            (Verb::Release, Some(which)) => {
                self.broadcast_command(group, which, BroadcastInput::Release, cx)
            }

            (Verb::Alert, _) => self.alert(group, AlertInput::Raise(options.location), cx),
            (Verb::Locate, _) => self.alert(group, AlertInput::Locate(options.location), cx),
            (Verb::CancelAlert, _) => self.alert(group, AlertInput::Cancel, cx),

            (Verb::Media | Verb::Floor(_) | Verb::Pull | Verb::Push | Verb::RemotePush(_), _)
            | (Verb::Text(_) | Verb::Reply(_) | Verb::Status(_) | Verb::Read, _) => {
                Err(Refusal::NotInService(cx.service))
            }
            #[cfg(feature = "mcdata")]
            (Verb::Data(_) | Verb::ReadOne(_), _) => Err(Refusal::NotInService(cx.service)),
        }
    }

    /// The kind of a call to a group. During the user's alert there, it is an emergency (R6).
    fn wanted_in_group(
        &self,
        group: &GroupId<'_>,
        priority: Option<Kind>,
        cx: &Context,
    ) -> Result<Kind, Refusal> {
        let is_alerting =
            self.alerts.iter().any(|alert| is_same_id(&alert.group, group) && alert.is_raised());
        if is_alerting && in_group!(cx.group_allows_emergency, group) {
            return Ok(Kind::Emergency);
        }
        let Some(kind) = priority else { return Ok(Kind::Basic) };
        if kind == Kind::Emergency {
            needs!(cx.may_emergency_call);
            needs!(cx.group_allows_emergency, group);
        } else {
            needs!(cx.may_imminent_peril_call);
            needs!(cx.group_allows_imminent_peril, group);
        }
        Ok(kind)
    }

    fn broadcast_command(
        &mut self,
        group: &GroupId<'_>,
        which: WhichBroadcast,
        input: broadcast::Input<'_>,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        use broadcast::{Input, State};
        let id = if matches!(input, Input::Release) {
            let id = self.find_broadcast(group, which, State::B2);
            id.ok_or(Refusal::NO_BROADCAST)?
        } else {
            let id = self.find_broadcast(group, which, State::B3);
            id.ok_or(Refusal::NO_BROADCAST_WAITS)?
        };
        self.broadcast(group, id, input, cx);
        Ok(())
    }

    /// Of the broadcasts that could be meant, the user's own, or else the newest.
    fn find_broadcast(
        &self,
        group: &GroupId<'_>,
        which: WhichBroadcast,
        state: broadcast::State,
    ) -> Option<CallId> {
        let could_be_meant = |call: &&Broadcast| {
            let has_id = match which {
                WhichBroadcast::Newest => true,
                WhichBroadcast::WithId(id) => call.id == id,
            };
            has_id && call.state == state && is_same_id(&call.group, group)
        };
        let newest_first = || self.broadcasts.iter().rev().filter(could_be_meant);
        let own = newest_first().find(|call| call.is_mine);
        own.or_else(|| newest_first().next()).map(|call| call.id)
    }

    pub(super) fn start_broadcast(
        &mut self,
        group: &GroupId<'_>,
        cx: &mut Context,
    ) -> Result<CallId, Refusal> {
        require(!self.is_broadcasting(group), Refusal::IN_OWN_BROADCAST)?;
        let in_group = || self.broadcasts.iter().filter(|call| is_same_id(&call.group, group));
        require(in_group().count() <= u16::MAX.into(), Refusal::NoRoom("max_broadcasts"))?;
        // With floor control, the ID also chooses the ports.
        let has_own_ports = cx.has_floor_control() && in_group().count() < BROADCAST_PORTS.into();
        let clash = |one: CallId, other: CallId| {
            one == other
                || (has_own_ports && Ports::of_broadcast(one) == Ports::of_broadcast(other))
        };
        let mut id = cx.new_call_id();
        while in_group().any(|call| clash(call.id, id)) {
            id = cx.new_call_id();
        }
        self.broadcast(group, id, broadcast::Input::Start, cx);
        Ok(id)
    }

    pub(super) fn is_broadcasting(&self, group: &GroupId<'_>) -> bool {
        self.broadcasts.iter().any(|call| call.is_mine && is_same_id(&call.group, group))
    }

    fn user_command(
        &mut self,
        peer: &UserId<'static>,
        verb: Verb,
        options: Options,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        use private_call::Input;
        let is_about_emergency =
            options.priority.is_some() || matches!(verb, Verb::Upgrade | Verb::Downgrade);
        require(
            cx.service == Service::Mcptt || !is_about_emergency,
            Refusal::Invalid("MCVideo has no emergency private call"),
        )?;
        let input = match verb {
            Verb::Call => {
                let kind = self.wanted_in_private(options.priority, cx)?;
                Input::Dial(Dial::new(kind, options))
            }
            Verb::Accept => Input::Accept,
            Verb::Reject => Input::Reject(options.reason.unwrap_or(Reason::Reject)),
            Verb::Release => Input::Release,
            Verb::Upgrade => Input::Upgrade(options.location),
            Verb::Downgrade => Input::Downgrade,
            Verb::Media => Input::Media,

            #[cfg(feature = "mcvideo")]
            Verb::Pull => return self.pull(peer, options, cx),
            #[cfg(feature = "mcvideo")]
            Verb::Push => return self.push(peer, options, cx),
            #[cfg(feature = "mcvideo")]
            Verb::RemotePush(recipient) => {
                return super::video_push::request_push(peer, recipient, options.source, cx);
            }
            #[cfg(not(feature = "mcvideo"))]
            Verb::Pull | Verb::Push | Verb::RemotePush(_) => {
                return Err(Refusal::NoService(Service::Mcvideo));
            }

            Verb::Broadcast
            | Verb::Floor(_)
            | Verb::Alert
            | Verb::Locate
            | Verb::CancelAlert
            | Verb::Text(_)
            | Verb::Reply(_)
            | Verb::Status(_)
            | Verb::Read => return Err(Refusal::NotInService(cx.service)),
            #[cfg(feature = "mcdata")]
            Verb::Data(_) | Verb::ReadOne(_) => return Err(Refusal::NotInService(cx.service)),
        };
        self.private_call(peer, input, cx)
    }

    /// The kind of a call to a user. During the user's alert in any group, it is an emergency (R6).
    fn wanted_in_private(&self, priority: Option<Kind>, cx: &Context) -> Result<Kind, Refusal> {
        if priority.is_some() {
            needs!(cx.may_private_emergency);
            return Ok(Kind::Emergency);
        }
        let is_alerting = cx.service == Service::Mcptt && self.alerts.iter().any(Alert::is_raised);
        if is_alerting && cx.settings.may_private_emergency {
            return Ok(Kind::Emergency);
        }
        Ok(Kind::Basic)
    }
}
