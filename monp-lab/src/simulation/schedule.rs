//! Which client's timer is next.

use std::time::Duration;

/// A user's next timer. The least is the earliest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    /// In nanoseconds. A simulation ends long before 64 bits of them do.
    due: u64,
    started_before: u64,
    user: usize,
}

const NONE: Entry = Entry { due: u64::MAX, started_before: u64::MAX, user: usize::MAX };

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
        let mut entry = match next {
            Some((due, started_before)) => {
                Entry { due: due.as_nanos() as u64, started_before, user }
            }
            None => NONE,
        };
        while self.0[index] != entry {
            self.0[index] = entry;
            if index == 1 {
                break;
            }
            let sibling = self.0[index ^ 1];
            entry = entry.min(sibling);
            index /= 2;
        }
    }

    /// When the next timer is due, and whose it is.
    pub(super) fn next(&self) -> Option<(Duration, usize)> {
        let first = self.0[1];
        (first != NONE).then(|| (Duration::from_nanos(first.due), first.user))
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
