//! The wait for a person or a slow operator to work the radio.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

use super::Simulation;
use crate::latest;

/// How long the others' timers run after each datagram of the radio's, so that they can answer it.
const TIME_TO_ANSWER: Duration = Duration::from_millis(250);

const MOST_KNOWN: usize = 4096;

#[derive(Debug, Default)]
pub(super) struct Waits {
    /// When the operator's time is up. A person's never is.
    pub(super) deadline: Option<Duration>,
    is_waiting: bool,
    begun: u64,
    /// For each datagram that the radio may repeat, how many waits had begun when it was first sent.
    known: HashMap<u64, u64>,
    hasher: RandomState,
}

impl Simulation<'_> {
    pub(super) fn wait(&mut self, longest: Option<Duration>) {
        let now = self.now.monotonic;
        self.clock.stop(now);
        self.timer_clock.stop(now);
        self.waits.deadline = longest.map(|longest| now + longest);
        self.waits.is_waiting = true;
        self.waits.begun += 1;
    }

    pub(super) fn resume(&mut self, elapsed: Duration) {
        self.clock.start(elapsed);
        self.timer_clock.start(elapsed);
        self.waits.deadline = None;
        self.waits.is_waiting = false;
    }

    /// Says whether the radio sends an old message again during a wait, so that its command may still be to come.
    pub(super) fn note_for_waits(&mut self, sender: usize, standard: &[u8]) -> bool {
        let Some(radio) = self.user_under_test() else { return false };
        // Every radio in a call repeats its announcement.
        if sender != radio && latest::type_name(standard) != Some("group_call_announcement") {
            return false;
        }
        let waits = &mut self.waits;
        let key = waits.hasher.hash_one(standard);
        let is_old = waits.known.get(&key).is_some_and(|&begun| begun < waits.begun);
        if waits.known.len() < MOST_KNOWN {
            waits.known.entry(key).or_insert(waits.begun);
        }
        if sender != radio || !waits.is_waiting {
            return false;
        }
        if !is_old && waits.deadline.is_some() {
            // The operator has acted.
            self.resume(self.now.monotonic);
        } else {
            self.timer_clock.run_for(self.now.monotonic, TIME_TO_ANSWER);
        }
        is_old
    }
}
