//! Whether a call that is heard for the first time is joined, and what the application is told if not.

use alloc::collections::VecDeque;
use core::time::Duration;

use monp_mcptt::{CallId, Reason, Sdp, UserId};

use crate::call::{Call, Kind};
use crate::client::context::Context;
use crate::event::Event;
use crate::trace::{Machine, Why};

/// How many calls are remembered, beside one for each group.
const MORE_THAN_GROUPS: usize = 64;

/// A call that is going on is heard several times in this long.
const REMEMBERED_FOR: Duration = Duration::from_secs(180);

pub(super) const NO_ROOM: Why = "there is no room for another call";

/// Another user's call, for which there is no machine yet.
pub(super) struct NewCall<'m> {
    pub(super) machine: Machine,
    pub(super) call: Call,
    pub(super) id: CallId,
    pub(super) kind: Kind,
    pub(super) originator: &'m UserId<'m>,
    /// The last user to change its kind.
    pub(super) changer: &'m UserId<'m>,
}

#[derive(Default)]
pub(super) struct Admission {
    /// The calls that the application knows it has missed, oldest first.
    missed: VecDeque<MissedCall>,
}

struct MissedCall {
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
        if !has_room {
            self.turn_down(new, Reason::Busy, NO_ROOM, cx);
            return false;
        }
        let verdict = cx.negotiator.judge(&new.call, new.kind, sdp);
        match verdict {
            Ok(()) => self.missed.retain(|missed| missed.call != new.call),
            Err(reason) => self.turn_down(new, reason, "the application refuses its SDP", cx),
        }
        verdict.is_ok()
    }

    pub(super) fn forget_silent_calls(&mut self, now: Duration) {
        self.missed.retain(|missed| now.saturating_sub(missed.last_heard) < REMEMBERED_FOR);
        if self.missed.is_empty() {
            self.missed = VecDeque::new();
        }
    }

    pub(super) fn turn_down(
        &mut self,
        new: NewCall<'_>,
        reason: Reason,
        why: Why,
        cx: &mut Context,
    ) {
        cx.discard_in(new.machine, None, why, |_| new.call.clone());
        let now = cx.time.monotonic;
        self.forget_silent_calls(now);
        let is_same_call = |missed: &&mut MissedCall| {
            missed.id == new.id && missed.kind == new.kind && missed.call == new.call
        };
        if let Some(missed) = self.missed.iter_mut().find(is_same_call) {
            missed.last_heard = now;
            return;
        }
        if self.missed.len() >= cx.groups.len() + MORE_THAN_GROUPS {
            self.missed.pop_front();
        }
        self.missed.push_back(MissedCall {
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
            raised_by: new.kind.is_raised().then(|| new.changer.clone().into_owned()),
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Profile, Target};

    fn context() -> Context {
        Context::new(Profile::new("me", [192, 0, 2, 1]), 0)
    }

    /// Turns a call down, and says whether the application is told.
    fn is_told(admission: &mut Admission, id: u16, cx: &mut Context) -> bool {
        let user = UserId::from("other");
        let call = cx.call(Target::group("g"));
        let new = NewCall {
            machine: Machine::GroupCall,
            call,
            id: CallId(id),
            kind: Kind::Basic,
            originator: &user,
            changer: &user,
        };
        admission.turn_down(new, Reason::Busy, NO_ROOM, cx);
        cx.outputs.pop_front().is_some()
    }

    #[test]
    fn a_call_is_told_again_only_after_it_has_been_silent() {
        let mut admission = Admission::default();
        let mut cx = context();
        assert!(is_told(&mut admission, 1, &mut cx));
        for _ in 0..2 {
            cx.time.monotonic += REMEMBERED_FOR - Duration::from_secs(1);
            assert!(!is_told(&mut admission, 1, &mut cx));
        }
        cx.time.monotonic += REMEMBERED_FOR;
        assert!(is_told(&mut admission, 1, &mut cx));
    }

    #[test]
    fn the_oldest_call_is_forgotten_to_keep_the_bound() {
        let mut admission = Admission::default();
        let mut cx = context();
        for id in 0..=MORE_THAN_GROUPS as u16 {
            assert!(is_told(&mut admission, id, &mut cx));
        }
        assert!(!is_told(&mut admission, 1, &mut cx));
        assert!(is_told(&mut admission, 0, &mut cx));
    }
}
