//! Pairs the model's milliseconds with the standard's UTC seconds.
//!
//! No message says when the simulation began, so no fixed offset will do. Instead each time is paired
//! when it is first seen, and the pair is remembered. That keeps the two things that the procedures
//! need: a time comes back as it went, and a later time stays later, even within one second.

use std::hash::BuildHasher;
use std::time::Duration;

use foldhash::quality::RandomState;
use monp_call::Now;

use super::ie::Milliseconds;
use crate::recent::Recent;

/// The pairs that one timeline keeps.
const MOST_PAIRS: usize = 8;

/// Twice the longest gap between announcements. After it, the same milliseconds are of a new simulation.
const KEPT_FOR: Duration = Duration::from_secs(180);

/// The age given to a call that is heard for the first time. Its real age is unknown, and 0 would
/// claim that it has just begun.
const AGE_OF_A_CALL: u64 = 2;

/// Times that the procedures compare with one another.
#[derive(Clone, Copy, Hash)]
pub(super) enum Timeline<'m> {
    /// When the calls of a group began.
    Starts { group: &'m [u8] },
    /// When one user changed the type of a group's call.
    Changes { group: &'m [u8], user: &'m [u8] },
}

#[derive(Default)]
pub(super) struct Clock {
    timelines: Recent<Vec<Pair>>,
    keys: RandomState,
    /// How far the simulation's clock is known to be ahead of the monotonic one.
    lead: Duration,
}

#[derive(Clone, Copy)]
struct Pair {
    milliseconds: u32,
    seconds: u64,
    last_used: Duration,
}

impl Clock {
    /// The standard's time for one that was heard.
    pub(super) fn seconds(&mut self, now: Now, timeline: Timeline<'_>, time: Milliseconds) -> u64 {
        let Milliseconds(milliseconds) = time;
        let simulated = Duration::from_millis(milliseconds.into());
        self.lead = self.lead.max(simulated.saturating_sub(now.monotonic));

        // The model's own captures are dated from 1970, by the simulation's clock.
        let is_simulated_utc = now.utc.as_millis() <= u32::MAX.into();
        let estimate = match timeline {
            _ if is_simulated_utc => simulated.as_secs(),
            Timeline::Starts { .. } => now.utc.as_secs() - AGE_OF_A_CALL,
            Timeline::Changes { .. } => now.utc.as_secs(),
        };
        let pairs = self.pairs(now, timeline);
        let known = pairs.iter().find(|pair| pair.milliseconds == milliseconds);
        let seconds = match known {
            Some(pair) => pair.seconds,
            None => keep_order(pairs, milliseconds, estimate),
        };
        remember(pairs, Pair { milliseconds, seconds, last_used: now.monotonic });
        seconds
    }

    /// The model's time for one that is to be sent. One that was never heard is the client's own, and new.
    pub(super) fn milliseconds(
        &mut self,
        now: Now,
        timeline: Timeline<'_>,
        seconds: u64,
    ) -> Milliseconds {
        let simulated = now.monotonic.saturating_add(self.lead).as_millis();
        let simulated = u32::try_from(simulated).unwrap_or(u32::MAX);
        let pairs = self.pairs(now, timeline);
        let milliseconds = match pairs.iter().rfind(|pair| pair.seconds == seconds) {
            Some(pair) => pair.milliseconds,
            None => {
                let just_after = pairs.iter().map(|pair| pair.milliseconds.saturating_add(1));
                just_after.fold(simulated, u32::max)
            }
        };
        remember(pairs, Pair { milliseconds, seconds, last_used: now.monotonic });
        Milliseconds(milliseconds)
    }

    fn pairs(&mut self, now: Now, timeline: Timeline<'_>) -> &mut Vec<Pair> {
        let pairs = self.timelines.entry(self.keys.hash_one(timeline), Vec::new);
        pairs.retain(|pair| now.monotonic.abs_diff(pair.last_used) <= KEPT_FOR);
        pairs
    }
}

/// The seconds nearest to `estimate` that put a new time in its place among the known ones.
fn keep_order(pairs: &[Pair], milliseconds: u32, estimate: u64) -> u64 {
    let later = pairs.iter().filter(|pair| pair.milliseconds > milliseconds);
    let earlier = pairs.iter().filter(|pair| pair.milliseconds < milliseconds);
    let before_the_later =
        later.map(|pair| pair.seconds.saturating_sub(1)).fold(estimate, u64::min);
    earlier.map(|pair| pair.seconds.saturating_add(1)).fold(before_the_later, u64::max)
}

/// Puts a pair last, as the one used most recently.
fn remember(pairs: &mut Vec<Pair>, pair: Pair) {
    pairs.retain(|other| other.milliseconds != pair.milliseconds);
    if pairs.len() == MOST_PAIRS {
        pairs.remove(0);
    }
    pairs.push(pair);
}

#[cfg(test)]
mod tests {
    use super::*;

    const UTC: u64 = 1_768_469_400;
    const STARTS: Timeline<'_> = Timeline::Starts { group: b"g" };
    const CHANGES: Timeline<'_> = Timeline::Changes { group: b"g", user: b"u" };

    fn after(seconds: u64) -> Now {
        Now::new(Duration::from_secs(seconds), Duration::from_secs(UTC + seconds))
    }

    #[test]
    fn two_changes_in_one_second_keep_their_order_and_come_back_exactly() {
        let mut clock = Clock::default();
        assert_eq!(clock.seconds(after(600), CHANGES, Milliseconds(2000)), UTC + 600);
        assert_eq!(clock.seconds(after(600), CHANGES, Milliseconds(2150)), UTC + 601);
        assert_eq!(clock.seconds(after(610), CHANGES, Milliseconds(2000)), UTC + 600);
        assert_eq!(clock.milliseconds(after(620), CHANGES, UTC + 601), Milliseconds(2150));
    }

    #[test]
    fn both_sides_agree_which_call_began_first() {
        let mut clock = Clock::default();
        assert_eq!(clock.milliseconds(after(50), STARTS, UTC + 50), Milliseconds(50_000));
        assert_eq!(clock.seconds(after(90), STARTS, Milliseconds(7000)), UTC + 49);
    }

    #[test]
    fn a_time_that_is_heard_puts_the_clock_forward() {
        let mut clock = Clock::default();
        clock.seconds(after(1), STARTS, Milliseconds(900_000));
        assert_eq!(clock.milliseconds(after(3), CHANGES, UTC + 3), Milliseconds(902_000));
    }

    #[test]
    fn a_later_simulation_with_the_same_times_is_dated_anew() {
        let mut clock = Clock::default();
        clock.seconds(after(0), CHANGES, Milliseconds(2000));
        assert_eq!(clock.seconds(after(300), CHANGES, Milliseconds(2000)), UTC + 300);
    }
}
