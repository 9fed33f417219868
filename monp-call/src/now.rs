use core::time::Duration;

/// The time, by two clocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Now {
    /// Since any fixed start. Timers go by this alone.
    pub monotonic: Duration,
    /// Since 1970 UTC, for the times in messages. It may jump.
    pub utc: Duration,
}

impl Now {
    /// The two readings.
    pub const fn new(monotonic: Duration, utc: Duration) -> Self {
        Self { monotonic, utc }
    }
}
