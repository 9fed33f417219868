//! A group's emergency alerts (TS 24.379 12.2.3, TS 24.281 11.3.3, TS 24.282 16.3.3).

use alloc::vec::Vec;

use monp_mcptt::{
    GroupEmergencyAlert, GroupEmergencyAlertAck, GroupEmergencyAlertCancel,
    GroupEmergencyAlertCancelAck, GroupId, UserId, UserLocation,
};

use super::{Idle, is_below};
use crate::client::context::Context;
use crate::command::refusal::{Refusal, needs};
use crate::event::Event;
use crate::identity::is_same_id;
use crate::output::Purpose;
use crate::timers::Owner;
use crate::timers::Timer::{Tfe1, Tfe2};
use crate::trace::{Machine, Row, States, Why, why};
use State::{E1, E2};

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// The user is not in an emergency.
    E1,
    /// The user is.
    E2,
}

impl State {
    const fn code(self) -> &'static str {
        match self {
            E1 => "E1",
            E2 => "E2",
        }
    }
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
    listed: Vec<ListedUser>,
}

/// Another user who is in an emergency.
struct ListedUser {
    user: UserId<'static>,
    location: Option<UserLocation<'static>>,
    owner: Owner,
}

impl Alert {
    pub(super) fn new(group: GroupId<'static>, cx: &mut Context) -> Self {
        Self { group, owner: cx.new_owner(), state: E1, location: None, listed: Vec::new() }
    }

    fn row(&mut self, input: Input<'_>, cx: &mut Context) -> Result<Option<(Row, State)>, Refusal> {
        let listed = match input {
            Input::Alert(heard) => self.index_of(&heard.originating_user_id),
            Input::Cancelled(user) => self.index_of(user),
            _ => None,
        };
        Ok(Some(match (self.state, input, listed) {
            (E1, Input::Raise(location), _) => {
                needs!(cx.may_alert);
                needs!(cx.group_allows_alert, &self.group);
                self.location = location;
                ("12.2.3.1", self.send_alert(cx))
            }
            (E2, Input::Tfe2Expired, _) => ("12.2.3.2", self.send_alert(cx)),
            (state, Input::Alert(heard), None)
                if is_below(self.listed.len(), cx.settings.max_alerts) =>
            {
                self.list(heard, cx);
                ("12.2.3.3", state)
            }
            (state, Input::Alert(heard), Some(index)) => {
                self.refresh(index, heard, cx);
                ("12.2.3.4", state)
            }
            (E2, Input::Cancel, _) => {
                needs!(cx.may_cancel_alert);
                self.cancel(cx);
                ("12.2.3.5", E1)
            }
            (state, Input::Cancelled(_), Some(index)) => {
                self.acknowledge_cancel(index, cx);
                self.unlist(index, true, cx);
                ("12.2.3.6", state)
            }
            (state, Input::Tfe1Expired(index), _) => {
                self.unlist(index, false, cx);
                ("12.2.3.7", state)
            }

            (E2, Input::Locate(location), _) => {
                self.location = location;
                return Ok(None);
            }
            (E2, Input::Raise(_), _) => return Err(Refusal::ALERT_IS_ON),
            (E1, Input::Cancel | Input::Locate(_), _) => return Err(Refusal::NO_ALERT),
            (_, Input::Alert(_), None) => {
                return Ok(self.discard("there are as many alerts as `max_alerts` allows", cx));
            }
            (_, Input::Cancelled(_), None) => {
                return Ok(self.discard("no alert of that user is known", cx));
            }
            (E1, Input::Tfe2Expired, _) => return Ok(self.discard(why::NO_ROW, cx)),
        }))
    }

    fn discard(&self, why: Why, cx: &mut Context) -> Option<(Row, State)> {
        cx.discard_in(Machine::EmergencyAlert, Some(self.state.code()), why, |cx| {
            cx.call(self.group.clone())
        });
        None
    }

    pub(super) fn step(&mut self, input: Input<'_>, cx: &mut Context) -> Result<(), Refusal> {
        let Some((row, next)) = self.row(input, cx)? else { return Ok(()) };
        let states = States { before: Some(self.state.code()), after: Some(next.code()) };
        self.state = next;
        cx.note(Machine::EmergencyAlert, row, states, |cx| cx.call(self.group.clone()));
        Ok(())
    }

    /// Says whether the timer was this machine's.
    pub(super) fn expire(&mut self, owner: Owner, cx: &mut Context) -> bool {
        let input = match self.listed.iter().position(|listed| listed.owner == owner) {
            Some(index) => Input::Tfe1Expired(index),
            None if owner == self.owner => Input::Tfe2Expired,
            None => return false,
        };
        self.step(input, cx).is_ok()
    }

    fn index_of(&self, user: &UserId<'_>) -> Option<usize> {
        self.listed.iter().position(|listed| is_same_id(&listed.user, user))
    }

    /// Takes the first alert of another user.
    fn list(&mut self, heard: &GroupEmergencyAlert<'_>, cx: &mut Context) {
        let heard = heard.clone().into_owned();
        let user = heard.originating_user_id;
        let location = heard.user_location;
        let owner = cx.new_owner();
        self.listed.push(ListedUser { user: user.clone(), location: location.clone(), owner });
        let ack = GroupEmergencyAlertAck {
            group_id: self.group.clone(),
            originating_user_id: user.clone(),
            sending_user_id: cx.me().clone(),
        };
        cx.send(self.group.clone(), Purpose::Alert, ack);
        cx.start(owner, Tfe1, cx.settings.tfe1);
        let organization = Some(heard.organization_name).filter(|name| !name.is_empty());
        cx.tell(Event::InEmergency {
            service: cx.service,
            group: self.group.clone(),
            user,
            organization,
            location,
        });
    }

    /// Takes a repeat of a listed user's alert.
    fn refresh(&mut self, index: usize, heard: &GroupEmergencyAlert<'_>, cx: &mut Context) {
        let listed = &mut self.listed[index];
        cx.start(listed.owner, Tfe1, cx.settings.tfe1);
        if listed.location != heard.user_location {
            listed.location = heard.user_location.clone().map(UserLocation::into_owned);
            cx.tell(Event::Moved {
                service: cx.service,
                group: self.group.clone(),
                user: listed.user.clone(),
                location: listed.location.clone(),
            });
        }
    }

    fn acknowledge_cancel(&self, index: usize, cx: &mut Context) {
        let ack = GroupEmergencyAlertCancelAck {
            group_id: self.group.clone(),
            originating_user_id: self.listed[index].user.clone(),
            sending_user_id: cx.me().clone(),
        };
        cx.send(self.group.clone(), Purpose::Alert, ack);
    }

    fn unlist(&mut self, index: usize, is_cancelled: bool, cx: &mut Context) {
        let ListedUser { user, owner, .. } = self.listed.remove(index);
        cx.timers.stop(owner, Tfe1);
        cx.tell(Event::OutOfEmergency {
            service: cx.service,
            group: self.group.clone(),
            user,
            is_cancelled,
        });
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
        for _ in 0..self.listed.len() {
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
        let others = self.listed.iter().map(|listed| &listed.user);
        self.is_raised().then_some(me).into_iter().chain(others)
    }
}

impl Idle for Alert {
    fn is_idle(&self) -> bool {
        self.state == E1 && self.listed.is_empty()
    }
}

/// ALERT ACK or ALERT CANCEL ACK. They have no row, but the user likes to know who has heard.
pub(super) struct Ack<'m> {
    pub(super) group: &'m GroupId<'m>,
    pub(super) originator: &'m UserId<'m>,
    pub(super) by: &'m UserId<'m>,
    pub(super) is_of_cancel: bool,
}

impl Ack<'_> {
    /// Tells the application, if the alert is this user's.
    pub(super) fn tell(&self, cx: &mut Context) {
        if !cx.is_me(self.originator) {
            return cx.discard(Machine::EmergencyAlert, self.group, why::FOR_ANOTHER_USER);
        }
        let Some(group) = cx.own_group(self.group) else {
            return cx.discard(Machine::EmergencyAlert, self.group, why::NOT_A_MEMBER);
        };
        cx.tell(Event::AlertHeard {
            service: cx.service,
            group: group.clone(),
            by: self.by.clone().into_owned(),
            is_cancelled: self.is_of_cancel,
        });
    }
}
