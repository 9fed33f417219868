//! Which client's timer is next.

use std::time::Duration;

/// When a timer is due in nanoseconds, how many were started before it, and its user.
type Entry = (u64, u64, usize);

const NONE: Entry = (u64::MAX, u64::MAX, usize::MAX);

/// A tournament: the second half has each user's next timer, and entry N is the earlier of 2N and 2N + 1.
/// One announcement restarts every radio's timer, and most of those changes reach only a level or two.
#[derive(Debug)]
pub(super) struct Schedule(Vec<Entry>);

impl Schedule {
    pub(super) fn new(users: usize) -> Self {
        Self(vec![NONE; 2 * users.max(1)])
    }

    pub(super) fn update(&mut self, user: usize, next: Option<(Duration, u64)>) {
        let mut index = self.0.len() / 2 + user;
        // A simulation ends long before 64 bits of nanoseconds do.
        let mut entry = next.map_or(NONE, |(due, order)| (due.as_nanos() as u64, order, user));
        while std::mem::replace(&mut self.0[index], entry) != entry && index > 1 {
            entry = entry.min(self.0[index ^ 1]);
            index /= 2;
        }
    }

    /// When the next timer is due, and whose it is.
    pub(super) fn next(&self) -> Option<(Duration, usize)> {
        let (due, _, user) = Some(self.0[1]).filter(|&first| first != NONE)?;
        Some((Duration::from_nanos(due), user))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn of_timers_due_together_the_first_started_is_next() {
        let due = Duration::from_secs(1);
        let mut schedule = Schedule::new(3);
        schedule.update(0, Some((due, 2)));
        schedule.update(2, Some((due, 1)));
        assert_eq!(schedule.next(), Some((due, 2)));
        schedule.update(2, None);
        assert_eq!(schedule.next(), Some((due, 0)));
        schedule.update(0, None);
        assert_eq!(schedule.next(), None);
    }
}
