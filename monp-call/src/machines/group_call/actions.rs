//! What the rows of a group's call do, and what their guards ask.

use core::cmp::Reverse;

use monp_mcptt::{CallId, GroupCallAccept, GroupCallAnnouncement, GroupCallProbe, Sdp};

use super::values::call_type;
use super::{GroupCall, S3, Type};
use crate::call::{Call, Kind};
use crate::client::context::Context;
use crate::event::{Cause, Event};
use crate::identity::is_same_id;
use crate::machines::readings::usable_refresh_milliseconds;
use crate::media::{Media, Role};
use crate::output::Purpose;
use crate::profile::settings::in_group;
use crate::timers::Timer::{Tfg2, Tfg3, Tfg5, Tfg6};

/// Of two calls the lesser wins: by a higher type, then an earlier start, then a lower ID.
#[derive(PartialEq, PartialOrd)]
struct Precedence {
    rank: Reverse<u8>,
    start_time: u64,
    id: CallId,
}

impl GroupCall {
    pub(super) fn probe(&self, kind: Kind, cx: &mut Context) {
        let probe = GroupCallProbe { group_id: self.group.clone() };
        cx.send(self.group.clone(), Purpose::Call(kind), probe);
        cx.start(self.owner, Tfg3, cx.settings.tfg3);
    }

    pub(super) fn send_accept(&self, kind: Kind, cx: &mut Context) {
        let accept = GroupCallAccept {
            call_id: self.call.id,
            call_type: call_type(kind),
            group_id: self.group.clone(),
            sending_user_id: cx.me().clone(),
        };
        cx.send(self.group.clone(), Purpose::Call(kind), accept);
    }

    pub(super) fn join(&mut self, cx: &mut Context) {
        self.probed = false;
        self.limit_duration(cx);
        self.schedule_announcement(cx);
    }

    pub(super) fn limit_duration(&self, cx: &mut Context) {
        let limit = in_group!(cx.max_duration, &self.group);
        cx.start(self.owner, Tfg6, cx.time_left(limit, self.call.start_time));
    }

    /// Starts TFG2 with (2 + 2X) / 3 of the refresh interval, for a random X from 0 to 1.
    #[inline]
    pub(super) fn schedule_announcement(&self, cx: &mut Context) {
        let milliseconds = usable_refresh_milliseconds(self.call.refresh_interval.0);
        let microseconds = milliseconds * (2_000_000 + 2 * cx.jitter()) / 3000;
        cx.start_microseconds(self.owner, Tfg2, microseconds);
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

    #[inline]
    pub(super) fn is_repeated_by(&self, heard: &GroupCallAnnouncement<'_>, kind: Kind) -> bool {
        let own = &self.type_machine.values;
        heard.call_id == self.call.id
            && heard.call_start_time.0 == self.call.start_time
            && kind == own.kind
            && heard.last_call_type_change_time.0 == own.change_time
            && is_same_id(&heard.last_user_to_change_call_type, &own.changer)
    }

    /// Whether the announcement is of another call, into which this one must merge.
    pub(super) fn loses_to(&self, heard: &GroupCallAnnouncement<'_>, kind: Kind) -> bool {
        let is_same_call = heard.call_id == self.call.id
            && is_same_id(&heard.originating_user_id, &self.call.originator);
        let own = Precedence {
            rank: Reverse(self.kind().rank()),
            start_time: self.call.start_time,
            id: self.call.id,
        };
        let other = Precedence {
            rank: Reverse(kind.rank()),
            start_time: heard.call_start_time.0,
            id: heard.call_id,
        };
        !is_same_call && other < own
    }

    pub(super) fn tell_connected(&self, role: Role, cx: &mut Context) {
        cx.tell(Event::Connected {
            call: self.name(cx),
            kind: self.kind(),
            originator: self.call.originator.clone(),
            call_id: self.call.id,
            raised_by: self.type_machine.values.raised_by(),
        });
        cx.tell(Event::StartMedia { call: self.name(cx), media: self.media(role) });
    }

    pub(super) fn tell_kind(&self, cx: &mut Context) {
        cx.tell(Event::KindChanged {
            call: self.name(cx),
            kind: self.kind(),
            raised_by: self.type_machine.values.raised_by(),
            location: None,
        });
    }

    pub(super) fn kind(&self) -> Kind {
        self.type_machine.values.kind
    }

    pub(super) fn media(&self, role: Role) -> Media {
        Media { sdp: self.call.sdp.clone(), own_sdp: None, role: Some(role) }
    }

    pub(super) fn name(&self, cx: &Context) -> Call {
        cx.call(self.group.clone())
    }
}
