//! The running timers of all machines and messages.

#[cfg(feature = "mcdata")]
mod of_messages;

use alloc::vec::Vec;
use core::time::Duration;

use crate::service::Service;
#[cfg(feature = "mcdata")]
use of_messages::MessageTimers;

/// A timer of the standard. TFG1 to TFG6 are a group call's, TFG11 to TFG14 its type's, and so on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[rustfmt::skip]
pub(crate) enum Timer {
    Tfg1, Tfg2, Tfg3, Tfg4, Tfg5, Tfg6, Tfg11, Tfg12, Tfg13, Tfg14,
    Tfb1, Tfb2, Tfb3,
    Tfp1, Tfp2, Tfp3, Tfp4, Tfp5, Tfp6, Tfp7, Tfp8, Tfp9,
    Tfe1, Tfe2,
    T201, T203, T204, T205, T206, T207, T230, T233,
    #[cfg(feature = "mcdata")] Tfs1,
    #[cfg(feature = "mcdata")] Tfs2,
    #[cfg(feature = "mcdata")] Tfs3,
}

#[cfg(feature = "mcdata")]
impl Timer {
    const fn is_of_a_message(self) -> bool {
        matches!(self, Self::Tfs1 | Self::Tfs2 | Self::Tfs3)
    }
}

/// The machine, listed user or message that a timer belongs to. No two ever have the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Owner(pub(crate) u64);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Running {
    pub(crate) due: Duration,
    /// How many timers were started before it.
    pub(crate) order: u64,
    pub(crate) service: Service,
    pub(crate) owner: Owner,
    pub(crate) timer: Timer,
}

/// Of two timers that are due together, the one that was started first expires first.
#[derive(Debug, Default)]
pub(crate) struct Timers {
    /// The machines have few, so a list serves better than a tree. The next one due is last.
    of_machines: Vec<Running>,
    #[cfg(feature = "mcdata")]
    of_messages: MessageTimers,
    /// How many have been started.
    pub(crate) started: u64,
}

impl Timers {
    /// Starts a timer, or starts it again.
    pub(crate) fn start(&mut self, service: Service, owner: Owner, timer: Timer, due: Duration) {
        let started = Running { due, order: self.started, service, owner, timer };
        self.started += 1;
        #[cfg(feature = "mcdata")]
        if timer.is_of_a_message() {
            return self.of_messages.start(started);
        }
        let mut index = match self.position(owner, timer) {
            Some(index) => index,
            None => {
                self.of_machines.push(started);
                self.of_machines.len() - 1
            }
        };
        let list = self.of_machines.as_mut_slice();
        // A timer that is started again mostly keeps its place, and then nothing moves.
        while index > 0 && list[index - 1].due <= due {
            list[index] = list[index - 1];
            index -= 1;
        }
        while list.get(index + 1).is_some_and(|next| next.due > due) {
            list[index] = list[index + 1];
            index += 1;
        }
        list[index] = started;
    }

    pub(crate) fn stop(&mut self, owner: Owner, timer: Timer) {
        #[cfg(feature = "mcdata")]
        if timer.is_of_a_message() {
            return self.of_messages.stop(owner, timer);
        }
        if let Some(index) = self.position(owner, timer) {
            self.of_machines.remove(index);
        }
    }

    /// A machine that enters a state stops every timer that the state does not list.
    pub(crate) fn keep_only(&mut self, machine: Owner, listed: &[Timer]) {
        self.of_machines
            .retain(|running| running.owner != machine || listed.contains(&running.timer));
    }

    pub(crate) fn runs(&self, owner: Owner, timer: Timer) -> bool {
        #[cfg(feature = "mcdata")]
        if timer.is_of_a_message() {
            return self.of_messages.runs(owner, timer);
        }
        self.position(owner, timer).is_some()
    }

    fn position(&self, owner: Owner, timer: Timer) -> Option<usize> {
        self.of_machines.iter().position(|running| running.owner == owner && running.timer == timer)
    }

    #[inline]
    pub(crate) fn next(&self) -> Option<&Running> {
        let next = self.of_machines.last();
        #[cfg(feature = "mcdata")]
        if let Some(message) = self.of_messages.next() {
            return match next {
                Some(machine) if machine.place() < message.place() => Some(machine),
                _ => Some(message),
            };
        }
        next
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.of_machines.is_empty() && self.next().is_none()
    }

    pub(crate) fn take_due(&mut self, now: Duration) -> Option<Running> {
        let expired = *self.next().filter(|next| next.due <= now)?;
        self.stop(expired.owner, expired.timer);
        Some(expired)
    }

    /// Gives back the memory of an empty list.
    #[inline]
    pub(crate) fn tidy(&mut self) {
        if self.of_machines.is_empty() {
            self.of_machines = Vec::new();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn start(timers: &mut Timers, owner: u64, timer: Timer, seconds: u64) {
        timers.start(Service::Mcptt, Owner(owner), timer, Duration::from_secs(seconds));
    }

    fn expiring_by(timers: &mut Timers, seconds: u64) -> Vec<u64> {
        let expired = core::iter::from_fn(|| timers.take_due(Duration::from_secs(seconds)));
        expired.map(|running| running.owner.0).collect()
    }

    /// One of a machine, and with MCData one of a message.
    const KINDS: &[Timer] = &[
        Timer::Tfg1,
        #[cfg(feature = "mcdata")]
        Timer::Tfs1,
    ];

    #[test]
    fn timers_expire_by_their_time_and_then_in_the_order_started() {
        let mut timers = Timers::default();
        for (owner, seconds) in [(0, 2), (1, 2), (2, 3), (3, 1), (4, 2)] {
            start(&mut timers, owner, KINDS[owner as usize % KINDS.len()], seconds);
        }
        assert_eq!(expiring_by(&mut timers, 0), [0; 0]);
        assert_eq!(expiring_by(&mut timers, 2), [3, 0, 1, 4]);
        assert_eq!(timers.next().map(|running| running.due.as_secs()), Some(3));
    }

    #[test]
    fn a_timer_that_is_started_again_or_stopped_leaves_its_old_place() {
        for &timer in KINDS {
            let mut timers = Timers::default();
            for (owner, seconds) in [(0, 1), (1, 2), (2, 3), (3, 4), (0, 2), (3, 1)] {
                start(&mut timers, owner, timer, seconds);
            }
            timers.stop(Owner(2), timer);
            assert!(timers.runs(Owner(0), timer) && !timers.runs(Owner(2), timer));
            assert_eq!(expiring_by(&mut timers, 9), [3, 1, 0]);
        }
    }

    #[test]
    fn a_new_state_keeps_its_own_timers_and_those_of_other_machines() {
        let mut timers = Timers::default();
        start(&mut timers, 0, Timer::Tfg1, 1);
        start(&mut timers, 0, Timer::Tfg3, 2);
        start(&mut timers, 1, Timer::Tfg1, 3);
        timers.keep_only(Owner(0), &[Timer::Tfg3]);
        assert!(!timers.runs(Owner(0), Timer::Tfg1));
        assert_eq!(expiring_by(&mut timers, 9), [0, 1]);
    }
}
