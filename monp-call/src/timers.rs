//! The running timers of all machines. There are few, so a list serves better than a heap.

use alloc::vec::Vec;
use core::time::Duration;

use crate::names::Service;

/// A timer of the standard. TFG1 to TFG6 are a group call's, TFG11 to TFG14 its type's, and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub(crate) enum Timer {
    Tfg1, Tfg2, Tfg3, Tfg4, Tfg5, Tfg6, Tfg11, Tfg12, Tfg13, Tfg14,
    Tfb1, Tfb2, Tfb3,
    Tfp1, Tfp2, Tfp3, Tfp4, Tfp5, Tfp6, Tfp7, Tfp8, Tfp9,
    Tfe1, Tfe2,
    #[cfg(feature = "mcdata")] Tfs1,
    #[cfg(feature = "mcdata")] Tfs2,
    #[cfg(feature = "mcdata")] Tfs3,
}

/// The machine, listed user or message that a timer belongs to. No two ever have the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Owner(pub(crate) u64);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Running {
    pub(crate) due: Duration,
    /// See `Now::turn`.
    pub(crate) turn: u64,
    pub(crate) service: Service,
    pub(crate) owner: Owner,
    pub(crate) timer: Timer,
}

/// The next one due is last. Of two that are due together, that is the one started first.
#[derive(Debug, Default)]
pub(crate) struct Timers(Vec<Running>);

impl Timers {
    pub(crate) fn start(&mut self, started: Running) {
        let mut index = self.position(started.owner, started.timer).unwrap_or_else(|| {
            self.0.push(started);
            self.0.len() - 1
        });
        // A timer that is started again mostly keeps its place, and then nothing moves.
        while index > 0 && self.0[index - 1].due <= started.due {
            self.0[index] = self.0[index - 1];
            index -= 1;
        }
        while self.0.get(index + 1).is_some_and(|next| next.due > started.due) {
            self.0[index] = self.0[index + 1];
            index += 1;
        }
        self.0[index] = started;
    }

    pub(crate) fn stop(&mut self, owner: Owner, timer: Timer) {
        if let Some(index) = self.position(owner, timer) {
            self.0.remove(index);
        }
    }

    /// Entering a state stops every timer that it does not list.
    pub(crate) fn keep_only(&mut self, owner: Owner, listed: &[Timer]) {
        self.0.retain(|running| running.owner != owner || listed.contains(&running.timer));
    }

    pub(crate) fn runs(&self, owner: Owner, timer: Timer) -> bool {
        self.position(owner, timer).is_some()
    }

    fn position(&self, owner: Owner, timer: Timer) -> Option<usize> {
        self.0.iter().position(|running| running.owner == owner && running.timer == timer)
    }

    pub(crate) fn next(&self) -> Option<&Running> {
        self.0.last()
    }

    pub(crate) fn take_due(&mut self, now: Duration) -> Option<Running> {
        self.0.pop_if(|next| next.due <= now)
    }

    /// Gives back the memory of an empty list.
    pub(crate) fn tidy(&mut self) {
        if self.0.is_empty() {
            self.0 = Vec::new();
        }
    }
}
