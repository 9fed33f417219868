//! What is told of an expectation that failed.

use std::fmt::{self, Display, Formatter};
use std::time::Duration;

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
