//! The readings that the client and the checker must share. `docs/call-readings.md` has their reasons.

use core::time::Duration;

/// The refresh interval to time a call by. One under a second would flood, and may be meant as seconds (R5).
pub(crate) const fn usable_refresh_milliseconds(announced: u16) -> u64 {
    if announced < 1000 { 10_000 } else { announced as u64 }
}

/// The same as a duration.
pub const fn usable_refresh_interval(milliseconds: u16) -> Duration {
    Duration::from_millis(usable_refresh_milliseconds(milliseconds))
}

/// How many copies of an END or of short data a counter allows. The first starts its timer whatever the limit (R18, D5).
pub fn copies_allowed(limit: u32) -> u32 {
    limit.max(2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_interval_under_a_second_is_timed_as_ten() {
        assert_eq!(usable_refresh_interval(0), Duration::from_secs(10));
        assert_eq!(usable_refresh_interval(999), Duration::from_secs(10));
        assert_eq!(usable_refresh_interval(1000), Duration::from_secs(1));
    }

    #[test]
    fn a_limit_of_one_still_gives_two_copies() {
        assert_eq!([1, 2, 3].map(copies_allowed), [2, 2, 3]);
    }
}
