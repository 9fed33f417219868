//! What a script says must be sent, and whether it was.

mod condition;
mod judge;
mod patterns;

use std::fmt::{self, Display, Formatter};
use std::ops::RangeInclusive;
use std::time::Duration;

pub(crate) use condition::Condition;
pub(crate) use judge::{Judge, SentDatagram};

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

/// An `expect` line that was not met. `Display` says what was expected and what came instead, with the times.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Unmet {
    /// The line, without its time.
    pub line: String,
    /// The line's time.
    pub start: Duration,
    /// When it was judged.
    pub end: Duration,
    /// How many such datagrams were sent.
    pub count: u64,
    /// What happened, safe to print.
    pub text: String,
}

impl Display for Unmet {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { line, start, end, text, .. } = self;
        write!(f, "`{line}` is not met from {} to {}: {text}", seconds(*start), seconds(*end))
    }
}

pub(super) fn seconds(time: Duration) -> String {
    format!("{:.3}s", time.as_secs_f64())
}
