//! When to ask the system what it has dropped, and how much of that is news.

use std::time::Duration;

/// How long after a datagram the system is asked. Asking is slow.
const DELAY: Duration = Duration::from_millis(500);

/// Times are by the radio's monotonic clock.
#[derive(Debug, Default)]
pub(super) struct LossAudit {
    due: Option<Duration>,
    reported: u64,
}

impl LossAudit {
    /// A datagram has come, so others may have been dropped. A flood does not put the audit off.
    pub(super) fn schedule(&mut self, now: Duration) {
        self.due.get_or_insert(now + DELAY);
    }

    /// Makes an audit due at once.
    pub(super) fn hurry(&mut self) {
        self.due = Some(Duration::ZERO);
    }

    pub(super) fn due(&self) -> Option<Duration> {
        self.due
    }

    /// The losses that are new since the last audit. It asks for their `total` only if one is due.
    pub(super) fn run(&mut self, now: Duration, total: impl FnOnce() -> u64) -> u64 {
        if self.due.take_if(|due| *due <= now).is_none() {
            return 0;
        }
        let total = total();
        let new = total.saturating_sub(self.reported);
        self.reported = total;
        new
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_datagram_sets_the_time_and_each_loss_is_told_once() {
        let mut audit = LossAudit::default();
        audit.schedule(Duration::ZERO);
        audit.schedule(DELAY / 2);
        assert_eq!(audit.run(DELAY / 2, || 3), 0);
        assert_eq!(audit.run(DELAY, || 3), 3);
        assert_eq!(audit.run(DELAY, || 5), 0);
        audit.hurry();
        assert_eq!(audit.run(DELAY, || 5), 2);
    }
}
