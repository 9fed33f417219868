//! What the rows of a private call do. Most give the state that follows.

use core::time::Duration;

use super::State::{self, Answered, P1, P2, P3, P4};
use super::session::{Dial, send_plain};
use super::{PrivateCall, Room};
use crate::client::context::Context;
use crate::command::refusal::{Refusal, needs, require};
use crate::event::{Cause, Event};
use crate::media::Role;
use crate::timers::Timer::{self, Tfp1, Tfp3, Tfp4, Tfp5, Tfp7};

impl PrivateCall {
    pub(super) fn dial(&mut self, dial: Dial, room: Room, cx: &mut Context) -> Result<(), Refusal> {
        let Dial { kind, is_manual, location, watcher } = dial;
        needs!(cx.may_private_call);
        require(room.for_call, Refusal::NoRoom("max_private_calls"))?;
        let is_manual = is_manual || !cx.settings.may_automatic;
        if is_manual {
            needs!(cx.may_manual);
        }
        self.session.begin(cx.new_call_id(), kind, Role::Originating, cx);
        self.session.is_manual = is_manual;
        self.session.location = location;
        self.has_rung = false;
        self.watcher = watcher;
        self.session.sdps.own =
            cx.next_offer(self.session.name.clone(), kind, &mut self.session.history);
        self.send_first_copy(Self::send_setup, cx);
        cx.tell(Event::Outgoing {
            call: self.session.name.clone(),
            kind,
            call_id: Some(self.session.id),
        });
        Ok(())
    }

    fn send_first_copy(
        &mut self,
        send: fn(&mut Self, &mut Context) -> State,
        cx: &mut Context,
    ) -> State {
        self.copies = 0;
        send(self, cx)
    }

    /// Counts a copy that was sent, and starts the timer for the next.
    fn count_copy(&mut self, timer: Timer, length: Duration, cx: &mut Context) {
        self.copies += 1;
        cx.start(self.owner, timer, length);
    }

    pub(super) fn send_setup(&mut self, cx: &mut Context) -> State {
        self.session.send_setup(&self.session.sdps.own, self.session.is_manual, cx);
        self.count_copy(Tfp1, cx.settings.tfp1, cx);
        P2
    }

    pub(super) fn release(&mut self, cause: Cause, cx: &mut Context) -> State {
        self.release_cause = cause;
        self.send_first_copy(Self::send_release, cx)
    }

    pub(super) fn send_release(&mut self, cx: &mut Context) -> State {
        send_plain!(self.session, PrivateCallRelease, cx);
        self.count_copy(Tfp3, cx.settings.tfp3, cx);
        P3
    }

    pub(super) fn send_accept(&mut self, cx: &mut Context) -> State {
        self.session.send_accept(&self.session.sdps.own, cx);
        self.count_copy(Tfp4, cx.settings.tfp4, cx);
        Answered
    }

    pub(super) fn answer(&mut self, cx: &mut Context) -> State {
        let next = self.send_first_copy(Self::send_accept, cx);
        cx.tell(Event::Answered { call: self.session.name.clone(), media: self.session.media() });
        next
    }

    pub(super) fn connect(&mut self, cx: &mut Context) -> State {
        cx.start(self.owner, Tfp5, cx.settings.tfp5);
        self.session.start_media(cx);
        P4
    }

    pub(super) fn released(&mut self, cx: &mut Context) -> State {
        send_plain!(self.session, PrivateCallReleaseAck, cx);
        self.end(Cause::ReleasedByPeer, cx)
    }

    pub(super) fn end(&mut self, cause: Cause, cx: &mut Context) -> State {
        cx.start(self.owner, Tfp7, cx.settings.tfp7);
        self.session.stop_media(cx);
        cx.tell(Event::Ended { call: self.session.name.clone(), cause });
        P1
    }
}
