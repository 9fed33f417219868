//! What a script says must be sent, and whether it was.

mod condition;
mod judge;

use std::ops::RangeInclusive;
use std::time::Duration;

pub(crate) use condition::{Condition, octets};
pub use judge::Unmet;
pub(crate) use judge::{Judge, Seen};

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
        self.start + self.within.unwrap_or(Duration::from_secs(1))
    }

    pub(crate) fn is_of_silence(&self) -> bool {
        *self.count.end() == 0
    }
}
