//! What several rules allow a radio before they blame it.

use std::time::Duration;

/// Times in messages are whole seconds, so a limit may seem this much longer or shorter.
pub(super) const ROUNDING: Duration = Duration::from_secs(2);

/// How many times faster or slower than its timer is "much". One missed frame doubles a gap.
pub(super) const MUCH: u32 = 3;

/// What a busy radio may add to any timer.
pub(super) const JITTER: Duration = Duration::from_millis(10);

/// Two messages that are this close may have crossed on the air.
pub(super) const CROSSING: Duration = Duration::from_millis(100);

/// How long an answer may take for which no timer waits.
pub(super) const PATIENCE: Duration = Duration::from_secs(1);

/// No call rings for longer. A later message does not answer its request, even with the same call ID.
pub(super) const LONGEST_RINGING: Duration = Duration::from_secs(61);
