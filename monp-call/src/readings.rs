//! The readings that the client and the checker must share. `docs/call-readings.md` has their reasons.

use core::time::Duration;

/// The refresh interval to time a call by. One under a second would flood, and may be meant as seconds (R5).
pub const fn usable_refresh_interval(milliseconds: u16) -> Duration {
    Duration::from_millis(if milliseconds < 1000 { 10_000 } else { milliseconds as u64 })
}

/// How many copies of an END or of short data a counter allows. The first starts its timer whatever the limit (R18, D5).
pub fn copies_allowed(limit: u32) -> u32 {
    limit.max(2)
}
