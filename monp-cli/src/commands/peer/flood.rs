//! Folds the complaints about a flood of bad datagrams into a count.

use std::mem;
use std::time::Duration;

/// How many bad datagrams in a row get a line each.
const TOLD_IN_FULL: u64 = 10;

/// How often the count is told. A pause of this length ends a flood.
const PERIOD: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Flood {
    in_a_row: u64,
    last_at: Duration,
    folded: u64,
    last_folded: String,
    due: Option<Duration>,
}

impl Flood {
    /// Notes a bad datagram, and gives the complaint unless it is folded.
    pub(super) fn add(&mut self, now: Duration, source_and_fault: String) -> Option<String> {
        if now >= self.last_at + PERIOD {
            self.in_a_row = 0;
        }
        self.last_at = now;
        self.in_a_row += 1;
        if self.in_a_row <= TOLD_IN_FULL {
            return Some(format!("a bad datagram from {source_and_fault}"));
        }
        self.folded += 1;
        self.last_folded = source_and_fault;
        self.due.get_or_insert(now + PERIOD);
        None
    }

    /// When the count is to be told.
    pub(super) fn due(&self) -> Option<Duration> {
        self.due
    }

    /// The complaint about those that were folded, if it is due.
    pub(super) fn take_count(&mut self, now: Duration) -> Option<String> {
        self.due.take_if(|due| *due <= now)?;
        let last = &self.last_folded;
        Some(match mem::take(&mut self.folded) {
            1 => format!("a bad datagram from {last}"),
            count => format!("{count} more bad datagrams, the last from {last}"),
        })
    }
}
