//! What a script says must be sent, and whether it was.

mod condition;
mod judge;
mod patterns;
mod unmet;

use std::ops::RangeInclusive;
use std::time::Duration;

pub(crate) use condition::Condition;
pub(crate) use judge::{Judge, Seen};
pub use unmet::Unmet;

const DEFAULT_WITHIN: Duration = Duration::from_secs(1);

/// An `expect` line. Users and groups are given by their place in the file.
#[derive(Clone, Debug)]
pub(crate) struct Expectation {
    pub(crate) words: String,
    pub(crate) start: Duration,
    /// None if the line gives no `--within`.
    pub(crate) within: Option<Duration>,
    pub(crate) type_name: &'static str,
    pub(crate) from: Option<usize>,
    pub(crate) to: Option<usize>,
    pub(crate) count: RangeInclusive<u64>,
    pub(crate) conditions: Vec<Condition>,
}

impl Expectation {
    pub(crate) fn end(&self) -> Duration {
        self.start + self.within.unwrap_or(DEFAULT_WITHIN)
    }

    fn has_highest_count(&self) -> bool {
        *self.count.end() != u64::MAX
    }

    pub(crate) fn is_of_silence(&self) -> bool {
        *self.count.end() == 0
    }
}
