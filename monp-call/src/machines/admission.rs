//! Whether a call that is heard for the first time is joined, and what the application is told if not.

use alloc::collections::VecDeque;
use core::time::Duration;

use monp_mcptt::{CallId, Reason, Sdp, UserId};

use crate::call::{Call, Kind};
use crate::context::Context;
use crate::event::Event;

/// How many calls are remembered, beside one for each group.
const MORE_THAN_GROUPS: usize = 64;

/// A call that is going on is heard several times in this long.
const REMEMBERED_FOR: Duration = Duration::from_secs(180);

/// Another user's call, for which there is no machine yet.
pub(super) struct NewCall<'m> {
    pub(super) call: Call,
    pub(super) id: CallId,
    pub(super) kind: Kind,
    pub(super) originator: &'m UserId<'m>,
    /// The last user to change its kind.
    pub(super) changer: &'m UserId<'m>,
}

/// The calls that the application knows it has missed, oldest first.
#[derive(Default)]
pub(super) struct Admission(VecDeque<Missed>);

struct Missed {
    call: Call,
    id: CallId,
    kind: Kind,
    last_heard: Duration,
}

impl Admission {
    pub(super) fn admits(
        &mut self,
        new: NewCall<'_>,
        sdp: &Sdp<'_>,
        has_room: bool,
        cx: &mut Context,
    ) -> bool {
        let verdict = match has_room {
            true => cx.negotiator.judge(&new.call, new.kind, sdp),
            false => Err(Reason::Busy),
        };
        match verdict {
            Ok(()) => self.0.retain(|missed| missed.call != new.call),
            Err(reason) => self.turn_down(new, reason, cx),
        }
        verdict.is_ok()
    }

    pub(super) fn forget_silent_calls(&mut self, now: Duration) {
        self.0.retain(|missed| now.saturating_sub(missed.last_heard) < REMEMBERED_FOR);
        if self.0.is_empty() {
            self.0 = VecDeque::new();
        }
    }

    pub(super) fn turn_down(&mut self, new: NewCall<'_>, reason: Reason, cx: &mut Context) {
        let now = cx.time.monotonic;
        self.forget_silent_calls(now);
        let is_it = |missed: &&mut Missed| {
            missed.id == new.id && missed.kind == new.kind && missed.call == new.call
        };
        if let Some(missed) = self.0.iter_mut().find(is_it) {
            missed.last_heard = now;
            return;
        }
        if self.0.len() >= cx.groups.len() + MORE_THAN_GROUPS {
            self.0.pop_front();
        }
        self.0.push_back(Missed {
            call: new.call.clone(),
            id: new.id,
            kind: new.kind,
            last_heard: now,
        });
        cx.tell(Event::NotJoined {
            call: new.call,
            kind: new.kind,
            reason,
            call_id: new.id,
            originator: new.originator.clone().into_owned(),
            raised_by: (new.kind.rank() > 0).then(|| new.changer.clone().into_owned()),
        });
    }
}
