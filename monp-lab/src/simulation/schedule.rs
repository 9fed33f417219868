//! Which client's timer is next.

use std::collections::BTreeSet;
use std::time::Duration;

/// When a timer is due, and the turn in which it was started.
type Timer = (Duration, u64);

/// Each client's entry is no later than its next timer. Most timers are restarted before they are due,
/// so an entry is put off only when its time has come.
#[derive(Debug)]
pub(super) struct Schedule {
    queue: BTreeSet<(Timer, usize)>,
    entries: Vec<Option<Timer>>,
}

impl Schedule {
    pub(super) fn new(users: usize) -> Self {
        Self { queue: BTreeSet::new(), entries: vec![None; users] }
    }

    pub(super) fn update(&mut self, user: usize, next: Option<Timer>) {
        let Some(next) = next.filter(|&next| self.entries[user].is_none_or(|it| next < it)) else {
            return;
        };
        if let Some(later) = self.entries[user].replace(next) {
            self.queue.remove(&(later, user));
        }
        self.queue.insert((next, user));
    }

    pub(super) fn next_due(&self) -> Option<Duration> {
        self.queue.first().map(|((due, _), _)| *due)
    }

    pub(super) fn take(&mut self) -> Option<(usize, Timer)> {
        let (timer, user) = self.queue.pop_first()?;
        self.entries[user] = None;
        Some((user, timer))
    }
}
