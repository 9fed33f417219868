//! The progress bar, which shows on standard error if that is a terminal.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// The size from which reading takes long enough to notice.
const LONG_INPUT: u64 = 8 << 20;

const NOTICEABLE: Duration = Duration::from_millis(500);

/// Clears the progress bar when dropped.
pub(crate) struct Progress(ProgressBar);

impl Progress {
    /// Only a long input gets a bar.
    pub(crate) fn of_input(size: u64) -> Self {
        if size < LONG_INPUT {
            return Self::hidden();
        }
        Self::new(size, "{wide_bar} {bytes} of {total_bytes}, {eta} left")
    }

    pub(crate) fn of_simulation(end: Duration) -> Self {
        Self::new(end.as_secs(), "{wide_bar} {pos} s of {len} s, {eta} left")
    }

    pub(crate) fn hidden() -> Self {
        Self(ProgressBar::hidden())
    }

    fn new(length: u64, template: &str) -> Self {
        match ProgressStyle::with_template(template) {
            Ok(style) => Self(ProgressBar::new(length).with_style(style)),
            Err(_) => Self::hidden(),
        }
    }

    pub(crate) fn bar(&self) -> ProgressBar {
        self.0.clone()
    }

    /// Moves the bar of a simulation. One that is soon over shows none.
    pub(crate) fn reach(&self, time: Duration) {
        if self.0.length().is_some()
            && self.0.position() != time.as_secs()
            && self.0.elapsed() >= NOTICEABLE
        {
            self.0.set_position(time.as_secs());
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
