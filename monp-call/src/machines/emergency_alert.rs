//! A group's emergency alerts (TS 24.379 12.2.3, TS 24.281 11.3.3, TS 24.282 16.3.3).

use alloc::vec::Vec;

use monp_mcptt::{
    GroupEmergencyAlert, GroupEmergencyAlertAck, GroupEmergencyAlertCancel,
    GroupEmergencyAlertCancelAck, GroupId, UserId, UserLocation,
};

use super::{Idle, is_below};
use crate::context::{Context, Row};
use crate::event::Event;
use crate::identity::is_same_id;
use crate::output::{Machine, Purpose};
use crate::refusal::{Refusal, needs};
use crate::timers::Owner;
use crate::timers::Timer::{Tfe1, Tfe2};
use State::{E1, E2};

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// The user is not in an emergency.
    E1,
    /// The user is.
    E2,
}

pub(super) enum Input<'m> {
    Raise(Option<UserLocation<'static>>),
    Locate(Option<UserLocation<'static>>),
    Cancel,
    Alert(&'m GroupEmergencyAlert<'m>),
    Cancelled(&'m UserId<'m>),
    Tfe2Expired,
    /// That of the listed user at this index.
    Tfe1Expired(usize),
}

pub(super) struct Alert {
    pub(super) group: GroupId<'static>,
    owner: Owner,
    state: State,
    location: Option<UserLocation<'static>>,
    listed: Vec<Listed>,
}

/// Another user who is in an emergency.
struct Listed {
    user: UserId<'static>,
    location: Option<UserLocation<'static>>,
    owner: Owner,
}

impl Alert {
    pub(super) fn new(group: GroupId<'static>, cx: &mut Context) -> Self {
        Self { group, owner: cx.new_owner(), state: E1, location: None, listed: Vec::new() }
    }

    fn row(&mut self, input: Input<'_>, cx: &mut Context) -> Result<Option<(Row, State)>, Refusal> {
        let service = cx.service;
        let group = self.group.clone();
        let listed = match input {
            Input::Alert(GroupEmergencyAlert { originating_user_id: user, .. })
            | Input::Cancelled(user) => {
                self.listed.iter().position(|listed| is_same_id(&listed.user, user))
            }
            _ => None,
        };
        Ok(Some(match (self.state, input, listed) {
            (E1, Input::Raise(location), _) => {
                needs!(cx.may_alert);
                needs!(cx.group_allows_alert, &group);
                self.location = location;
                ("12.2.3.1", self.send_alert(cx))
            }
            (E2, Input::Tfe2Expired, _) => ("12.2.3.2", self.send_alert(cx)),
            (state, Input::Alert(heard), None)
                if is_below(self.listed.len(), cx.settings.max_alerts) =>
            {
                let heard = heard.clone().into_owned();
                let user = heard.originating_user_id;
                let location = heard.user_location;
                let owner = cx.new_owner();
                self.listed.push(Listed { user: user.clone(), location: location.clone(), owner });
                let group_id = group.clone();
                let originating_user_id = user.clone();
                let sending_user_id = cx.me().clone();
                cx.send(
                    group.clone(),
                    Purpose::Alert,
                    GroupEmergencyAlertAck { group_id, originating_user_id, sending_user_id },
                );
                cx.start(owner, Tfe1, cx.settings.tfe1);
                let organization = Some(heard.organization_name).filter(|name| !name.is_empty());
                cx.tell(Event::InEmergency { service, group, user, organization, location });
                ("12.2.3.3", state)
            }
            (state, Input::Alert(heard), Some(index)) => {
                let Listed { user, location, owner } = &mut self.listed[index];
                cx.start(*owner, Tfe1, cx.settings.tfe1);
                if *location != heard.user_location {
                    *location = heard.user_location.clone().map(UserLocation::into_owned);
                    cx.tell(Event::Moved {
                        service,
                        group,
                        user: user.clone(),
                        location: location.clone(),
                    });
                }
                ("12.2.3.4", state)
            }
            (E2, Input::Cancel, _) => {
                needs!(cx.may_cancel_alert);
                self.cancel(cx);
                ("12.2.3.5", E1)
            }
            (state, Input::Cancelled(_), Some(index)) => {
                let Listed { user, owner, .. } = self.listed.remove(index);
                let group_id = group.clone();
                let originating_user_id = user.clone();
                let sending_user_id = cx.me().clone();
                cx.send(
                    group.clone(),
                    Purpose::Alert,
                    GroupEmergencyAlertCancelAck { group_id, originating_user_id, sending_user_id },
                );
                cx.timers.stop(owner, Tfe1);
                cx.tell(Event::OutOfEmergency { service, group, user, is_cancelled: true });
                ("12.2.3.6", state)
            }
            (state, Input::Tfe1Expired(index), _) => {
                let user = self.listed.remove(index).user;
                cx.tell(Event::OutOfEmergency { service, group, user, is_cancelled: false });
                ("12.2.3.7", state)
            }

            (E2, Input::Locate(location), _) => {
                self.location = location;
                return Ok(None);
            }
            (E2, Input::Raise(_), _) => {
                return Err(Refusal::NotNow("the user's alert is on already"));
            }
            (E1, Input::Cancel | Input::Locate(_), _) => {
                return Err(Refusal::NotNow("the user has no alert in that group"));
            }
            _ => return Ok(None),
        }))
    }

    pub(super) fn step(&mut self, input: Input<'_>, cx: &mut Context) -> Result<(), Refusal> {
        let Some((row, next)) = self.row(input, cx)? else { return Ok(()) };
        let codes = [self.state, next].map(|state| Some(if state == E1 { "E1" } else { "E2" }));
        self.state = next;
        cx.note(Machine::EmergencyAlert, row, codes, |cx| cx.call(self.group.clone()));
        Ok(())
    }

    pub(super) fn expire(&mut self, owner: Owner, cx: &mut Context) -> bool {
        let listed =
            self.listed.iter().position(|listed| listed.owner == owner).map(Input::Tfe1Expired);
        let input = listed.or((owner == self.owner).then_some(Input::Tfe2Expired));
        input.is_some_and(|input| self.step(input, cx).is_ok())
    }

    fn send_alert(&self, cx: &mut Context) -> State {
        let alert = GroupEmergencyAlert {
            group_id: self.group.clone(),
            originating_user_id: cx.me().clone(),
            organization_name: cx.settings.organization.clone().into(),
            user_location: self.location.clone(),
        };
        cx.send(self.group.clone(), Purpose::Alert, alert);
        cx.start(self.owner, Tfe2, cx.settings.tfe2);
        E2
    }

    fn cancel(&self, cx: &mut Context) {
        let cancel = GroupEmergencyAlertCancel {
            group_id: self.group.clone(),
            originating_user_id: cx.me().clone(),
            sending_user_id: cx.me().clone(),
        };
        cx.send(self.group.clone(), Purpose::Alert, cancel);
        cx.timers.stop(self.owner, Tfe2);
    }

    /// For a user who leaves the group. An alert that they may not cancel just falls silent.
    pub(super) fn abandon(mut self, cx: &mut Context) {
        let _ = self.step(Input::Cancel, cx);
        cx.timers.stop(self.owner, Tfe2);
        while let Some(listed) = self.listed.first() {
            cx.timers.stop(listed.owner, Tfe1);
            let _ = self.step(Input::Tfe1Expired(0), cx);
        }
    }

    pub(super) fn is_raised(&self) -> bool {
        self.state == E2
    }

    pub(super) fn users<'m>(
        &'m self,
        me: &'m UserId<'static>,
    ) -> impl Iterator<Item = &'m UserId<'static>> {
        self.is_raised()
            .then_some(me)
            .into_iter()
            .chain(self.listed.iter().map(|listed| &listed.user))
    }
}

impl Idle for Alert {
    fn is_idle(&self) -> bool {
        self.state == E1 && self.listed.is_empty()
    }
}

/// The two ACKs have no row, but the user likes to know who has heard.
pub(super) fn acknowledged(
    group: &GroupId<'_>,
    [originator, by]: [&UserId<'_>; 2],
    is_cancelled: bool,
    cx: &mut Context,
) {
    if cx.is_me(originator)
        && let Some(group) = cx.own_group(group)
    {
        cx.tell(Event::AlertHeard {
            service: cx.service,
            group: group.clone(),
            by: by.clone().into_owned(),
            is_cancelled,
        });
    }
}
