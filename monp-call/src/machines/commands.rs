//! Turns a user's command into a machine's input.

use monp_mcptt::{CallId, GroupId, Reason, UserId};

use super::broadcast::{self, Broadcast};
use super::emergency_alert::{self, Alert};
use super::private_call::{self, Dial};
use super::{Machines, group_call};
use crate::call::Kind;
use crate::command::{Command, Options, Verb};
use crate::context::Context;
use crate::group_settings::in_group;
use crate::identity::is_same_id;
use crate::refusal::{Refusal, needs, require};
use crate::service::Service;
use crate::target::Target;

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
                let is_alerting = self
                    .alerts
                    .iter()
                    .any(|alert| is_same_id(&alert.group, group) && alert.is_raised());
                let wanted = match options.priority {
                    _ if is_alerting && in_group!(cx.group_allows_emergency, group) => {
                        Kind::Emergency
                    }
                    Some(Kind::Emergency) => {
                        needs!(cx.may_emergency_call);
                        needs!(cx.group_allows_emergency, group);
                        Kind::Emergency
                    }
                    Some(kind) => {
                        needs!(cx.may_imminent_peril_call);
                        needs!(cx.group_allows_imminent_peril, group);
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
        let meant = |call: &&Broadcast| {
            is_same_id(&call.group, group)
                && call.state == state
                && id.is_none_or(|id| id == call.id)
        };
        let newest_first = || self.broadcasts.iter().rev().filter(meant);
        let found = newest_first().find(|call| call.is_mine).or(newest_first().next());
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
        let in_group = || self.broadcasts.iter().filter(|call| is_same_id(&call.group, group));
        require(in_group().count() <= u16::MAX.into(), Refusal::NoRoom("max_broadcasts"))?;
        let mut id = cx.new_call_id();
        while in_group().any(|call| call.id == id) {
            id = cx.new_call_id();
        }
        self.broadcast(group, id, broadcast::Input::Start, cx);
        Ok(id)
    }

    pub(super) fn is_broadcasting(&self, group: &GroupId<'_>) -> bool {
        self.broadcasts.iter().any(|call| call.is_mine && is_same_id(&call.group, group))
    }

    fn private_command(
        &mut self,
        peer: &UserId<'_>,
        verb: &Verb,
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
            Verb::Reject => Input::Reject(options.reason.unwrap_or(Reason::Reject)),
            Verb::Release => Input::Release,
            Verb::Upgrade => Input::Upgrade(options.location),
            Verb::Downgrade => Input::Downgrade,
            _ => Input::Media,
        };
        self.private_call(peer, input, cx)
    }
}
