//! A clock of the script or of the played users' timers. It waits while someone works the radio.

use std::time::Duration;

#[derive(Debug, Default)]
pub(super) struct ScriptClock {
    waited: Duration,
    stopped_at: Option<Duration>,
}

impl ScriptClock {
    /// What it shows when so much time has really passed.
    pub(super) fn shows(&self, elapsed: Duration) -> Duration {
        elapsed.saturating_sub(self.waited).min(self.stopped_at.unwrap_or(Duration::MAX))
    }

    /// When it will show this time, unless it stops before.
    pub(super) fn reaches(&self, time: Duration) -> Option<Duration> {
        self.stopped_at.is_none_or(|stop| time < stop).then(|| time.saturating_add(self.waited))
    }

    pub(super) fn stop(&mut self, elapsed: Duration) {
        self.stopped_at = Some(self.shows(elapsed));
    }

    pub(super) fn run_for(&mut self, elapsed: Duration, length: Duration) {
        self.start(elapsed);
        self.stopped_at = Some(self.shows(elapsed) + length);
    }

    pub(super) fn start(&mut self, elapsed: Duration) {
        self.waited = elapsed.saturating_sub(self.shows(elapsed));
        self.stopped_at = None;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn time_spent_stopped_does_not_count() {
        let seconds = Duration::from_secs;
        let mut clock = ScriptClock::default();
        clock.stop(seconds(2));
        assert_eq!(clock.shows(seconds(5)), seconds(2));
        assert_eq!(clock.reaches(seconds(3)), None);
        clock.start(seconds(7));
        assert_eq!(clock.reaches(seconds(3)), Some(seconds(8)));
    }
}
