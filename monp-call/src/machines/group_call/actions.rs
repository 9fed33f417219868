//! What the rows of a group's call do, and what their guards ask.

use core::cmp::Reverse;
use core::time::Duration;

use monp_mcptt::{GroupCallAccept, GroupCallAnnouncement, GroupCallProbe, Sdp};

use super::values::call_type;
use super::{GroupCall, S3, Type};
use crate::call::{Call, Kind};
use crate::context::Context;
use crate::event::{Cause, Event};
use crate::group_settings::in_group;
use crate::identity::is_same_id;
use crate::media::{Media, Role};
use crate::output::Purpose;
use crate::readings::usable_refresh_interval;
use crate::timers::Timer::{Tfg2, Tfg3, Tfg5, Tfg6};

impl GroupCall {
    pub(super) fn probe(&self, kind: Kind, cx: &mut Context) {
        cx.send(
            self.group.clone(),
            Purpose::Call(kind),
            GroupCallProbe { group_id: self.group.clone() },
        );
        cx.start(self.owner, Tfg3, cx.settings.tfg3);
    }

    pub(super) fn send_accept(&self, kind: Kind, cx: &mut Context) {
        let group_id = self.group.clone();
        let sending_user_id = cx.me().clone();
        let accept = GroupCallAccept {
            call_id: self.call.id,
            call_type: call_type(kind),
            group_id,
            sending_user_id,
        };
        cx.send(self.group.clone(), Purpose::Call(kind), accept);
    }

    pub(super) fn join(&mut self, cx: &mut Context) {
        self.probed = false;
        self.limit_duration(cx);
        self.periodic(cx);
    }

    pub(super) fn limit_duration(&self, cx: &mut Context) {
        let limit = in_group!(cx.max_duration, &self.group);
        cx.start(self.owner, Tfg6, cx.left(limit, self.call.start_time));
    }

    pub(super) fn periodic(&self, cx: &mut Context) {
        let milliseconds = usable_refresh_interval(self.call.refresh_interval.0).as_millis() as u64;
        let wait = Duration::from_micros(milliseconds * (2_000_000 + 2 * cx.jitter()) / 3000);
        cx.start(self.owner, Tfg2, wait);
    }

    pub(super) fn leave(&self, cause: Cause, cx: &mut Context) -> Option<Type<'static>> {
        cx.start(self.owner, Tfg5, cx.settings.tfg5);
        if self.state == S3 {
            cx.tell(Event::StopMedia { call: self.name(cx) });
        }
        cx.tell(Event::Ended { call: self.name(cx), cause });
        Some(Type::Leave)
    }

    pub(super) fn is_refused(&self, sdp: &Sdp<'_>, kind: Kind, cx: &mut Context) -> bool {
        let call = self.name(cx);
        cx.negotiator.judge(&call, kind, sdp).is_err()
    }

    pub(super) fn is_repeated_by(&self, heard: &GroupCallAnnouncement<'_>, kind: Kind) -> bool {
        let own = &self.type_machine.values;
        (heard.call_id, heard.call_start_time.0) == (self.call.id, self.call.start_time)
            && (kind, heard.last_call_type_change_time.0) == (own.kind, own.change_time)
            && is_same_id(&heard.last_user_to_change_call_type, &own.changer)
    }

    /// Another call wins by a higher type, then an earlier start, then a lower ID.
    pub(super) fn loses_to(&self, heard: &GroupCallAnnouncement<'_>, kind: Kind) -> bool {
        let own =
            (Reverse(self.type_machine.values.kind.rank()), self.call.start_time, self.call.id);
        (heard.call_id != self.call.id
            || !is_same_id(&heard.originating_user_id, &self.call.originator))
            && (Reverse(kind.rank()), heard.call_start_time.0, heard.call_id) < own
    }

    pub(super) fn media(&self, role: Role) -> Media {
        Media { sdp: self.call.sdp.clone(), own_sdp: None, role: Some(role) }
    }

    pub(super) fn name(&self, cx: &Context) -> Call {
        cx.call(self.group.clone())
    }
}
