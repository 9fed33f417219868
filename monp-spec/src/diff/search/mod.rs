//! Searches all that a writer can send for the worst that a reader does once it has lost its place.
//!
//! The two are followed together, an octet at a time. An IE on which they keep step is passed over
//! whole, because any change inside it has a verdict of its own.

mod octet_set;
mod phase;
mod slot;

use std::collections::HashSet;

use super::change::Verdict;
use super::radio::{Radio, Tail};
use super::sizes::is_unbounded;
use crate::tables::{Row, first_octets};
use octet_set::OctetSet;
use phase::{Frame, Phase};
use slot::Slot;

// A search that needs more than these has not ruled out a wrong value.
const MOST_STEPS: usize = 200_000;
const MOST_STATES: usize = 20_000;

/// The worst that `reader` does with `sent`. For each of its rows, `twins` has the index of the same one there.
/// An IE that is only skipped does not count.
pub(super) fn worst(reader: Radio<'_>, sent: &[Row], twins: &[Option<usize>]) -> Verdict {
    Search::new(reader, sent, twins).run(State::START)
}

/// The worst that `reader` does with another message that has its type octet.
pub(super) fn worst_of_another_message(reader: Radio<'_>, sent: &[Row]) -> Verdict {
    let no_twins = vec![None; reader.rows.len()];
    Search::new(reader, sent, &no_twins).run(State { is_wrong: true, ..State::START })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    writer: Phase,
    /// The index of the slot that the writer comes to next.
    next_sent: usize,
    reader: Phase,
    /// How many of its slots without an IEI the reader has begun.
    begun: usize,
    /// The first octets of the IEs that the reader may have had already.
    had: OctetSet,
    /// Whether the message will have a wrong value if it is accepted.
    is_wrong: bool,
}

impl State {
    const START: Self = Self {
        writer: Phase::BetweenIes,
        next_sent: 0,
        reader: Phase::BetweenIes,
        begun: 0,
        had: OctetSet::NONE,
        is_wrong: false,
    };

    fn having_had(mut self, slot: &Slot<'_>) -> Self {
        for octet in slot.row.iei.into_iter().flat_map(first_octets) {
            self.had.insert(octet);
        }
        self
    }

    fn has_had(&self, slot: &Slot<'_>) -> bool {
        slot.row.iei.is_some_and(|iei| self.had.contains(*first_octets(iei).start()))
    }
}

struct Search<'t> {
    reader: Radio<'t>,
    twins: &'t [Option<usize>],
    /// The reader's slots without an IEI, and those with one.
    untagged: Vec<Slot<'t>>,
    tagged: Vec<Slot<'t>>,
    sent: Vec<Slot<'t>>,
    /// The fewest octets that the reader needs from each of `untagged` on.
    needed_from: Vec<usize>,
    /// The most octets that the writer has from each of `sent` on.
    available_from: Vec<usize>,
    visited: HashSet<State>,
    pending: Vec<State>,
    steps: usize,
    worst: Verdict,
}

impl<'t> Search<'t> {
    fn new(reader: Radio<'t>, sent: &'t [Row], twins: &'t [Option<usize>]) -> Self {
        let (tagged, untagged): (Vec<_>, Vec<_>) =
            Slot::all(reader.rows).into_iter().partition(|slot| slot.row.iei.is_some());
        let sent = Slot::all(sent);
        Self {
            reader,
            twins,
            needed_from: sums_from_each(&untagged, Slot::fewest_octets),
            available_from: sums_from_each(&sent, Slot::most_octets),
            untagged,
            tagged,
            sent,
            visited: HashSet::new(),
            pending: Vec::new(),
            steps: 0,
            worst: Verdict::Reads,
        }
    }

    fn run(mut self, start: State) -> Verdict {
        self.reach(start);
        while let Some(state) = self.pending.pop() {
            if self.worst < self.worst_conceivable(state) {
                self.go_on_from(state);
            }
            let is_too_long = self.steps > MOST_STEPS || self.visited.len() > MOST_STATES;
            if self.worst == Verdict::Misreads || is_too_long {
                return Verdict::Misreads;
            }
        }
        self.worst
    }

    /// A reader that has all its values, and has them right, can only fail from then on.
    fn worst_conceivable(&self, state: State) -> Verdict {
        let has_all = state.begun == self.untagged.len() && self.tagged.is_empty();
        let reads_on = self.reader.takes_the_rest() || self.reader.tail == Tail::NextValue;
        if has_all && !reads_on && !state.is_wrong { Verdict::Fails } else { Verdict::Misreads }
    }

    fn find(&mut self, verdict: Verdict) {
        self.worst = self.worst.max(verdict);
    }

    /// Keeps a state for later, unless the message is bound to end before the reader does.
    fn reach(&mut self, state: State) {
        let needed = state.reader.fewest_octets().saturating_add(self.needed_from[state.begun]);
        let available =
            state.writer.most_octets().saturating_add(self.available_from[state.next_sent]);
        if needed > available {
            let runs_on = self.reader.tail == Tail::NextValue;
            self.find(if runs_on { Verdict::Misreads } else { Verdict::Fails });
        } else if self.visited.insert(state) {
            self.pending.push(state);
        }
    }

    fn go_on_from(&mut self, state: State) {
        if state.writer == Phase::BetweenIes {
            self.begin_to_write(state);
        } else if state.reader == Phase::BetweenIes {
            self.begin_to_read(state);
        } else {
            self.pass_octets(state);
        }
    }

    /// The writer ends the message, leaves its next IE out, or begins it.
    fn begin_to_write(&mut self, state: State) {
        let Some(slot) = self.sent.get(state.next_sent) else {
            return self.end_message(state);
        };
        let has_ended = state.reader == Phase::BetweenIes && state.begun == self.untagged.len();
        if has_ended && self.reader.tail == Tail::Ignored && !self.reader.takes_the_rest() {
            return self.end_message(state);
        }
        let past_it = State { next_sent: state.next_sent + 1, ..state };
        if let Some(in_step) = self.in_step(past_it, slot) {
            return self.reach(in_step);
        }
        if is_unbounded(slot.row) {
            return self.find(self.worst_conceivable(state));
        }
        let frame = slot.written_frame();
        let writer = match slot.row.iei {
            Some(iei) => Phase::Iei { allowed: OctetSet::of(first_octets(iei)), frame },
            None => frame.begin(),
        };
        let is_lost = self.tagged.iter().any(|own| own.is_twin_of(slot, self.twins));
        let mut inside = if slot.repeats() { state } else { past_it };
        inside.writer = writer;
        inside.is_wrong |= is_lost;
        if !slot.is_required() {
            self.reach(past_it);
        }
        self.reach(inside);
    }

    /// The state after the whole of `sent`, if the reader keeps step with the writer through it.
    fn in_step(&self, state: State, sent: &Slot<'_>) -> Option<State> {
        if state.reader != Phase::BetweenIes {
            return None;
        }
        let keeps_step = |own: &&Slot<'_>| own.keeps_step_with(sent, self.twins);
        if let Some(own) = self.untagged.get(state.begun) {
            return keeps_step(&own).then_some(State { begun: state.begun + 1, ..state });
        }
        match self.tagged.iter().find(keeps_step) {
            Some(own) => Some(state.having_had(own)),
            None => self.reader.skips(sent.row).then_some(state),
        }
    }

    fn end_message(&mut self, state: State) {
        if self.tagged.iter().any(|own| own.is_required() && !state.has_had(own)) {
            self.find(Verdict::Fails);
        } else if state.is_wrong {
            self.find(Verdict::Misreads);
        }
    }

    /// The reader comes to the end of an IE while the writer is inside one.
    fn begin_to_read(&mut self, state: State) {
        if let Some(own) = self.untagged.get(state.begun) {
            if is_unbounded(own.row) {
                return self.find(Verdict::Misreads);
            }
            let reader = own.read_frame().begin();
            return self.reach(State { reader, begun: state.begun + 1, is_wrong: true, ..state });
        }
        match self.reader.tail {
            _ if self.reader.takes_the_rest() => self.find(Verdict::Misreads),
            Tail::Ies { .. } => self.try_each_octet(state, Self::take_for_an_iei),
            Tail::Ignored => self.end_message(state),
            Tail::Refused => self.find(Verdict::Fails),
            Tail::NextValue => self.find(Verdict::Misreads),
        }
    }

    fn take_for_an_iei(&mut self, state: State, octet: u8) {
        let has_it = |row: &Row| row.iei.is_some_and(|iei| first_octets(iei).contains(&octet));
        let Some(own) = self.tagged.iter().find(|own| has_it(own.row)) else {
            let reader = Frame::unknown(self.reader.assumed_format(octet)).begin();
            return self.reach(State { reader, ..state });
        };
        let frame = own.read_frame();
        let as_first = State { reader: frame.begin(), is_wrong: true, ..state.having_had(own) };
        let as_copy = State { reader: frame.unchecked().begin(), ..state };
        let may_be_a_copy = state.has_had(own) && !own.repeats();
        // An optional IE on which the two kept step may as well have been left out.
        let may_be_the_first = !(state.has_had(own) && own.is_required());
        if may_be_a_copy {
            self.reach(as_copy);
        }
        if may_be_the_first {
            self.reach(as_first);
        }
    }

    /// Both are inside an IE.
    fn pass_octets(&mut self, state: State) {
        let free_in_writer = state.writer.free_octets();
        let free_in_reader = state.reader.free_octets();
        let free = free_in_writer.min(free_in_reader);
        if free == 0 {
            return self.try_each_octet(state, Self::read_on);
        }
        let writer = Phase::value(free_in_writer - free, OctetSet::ALL);
        let reader = Phase::value(free_in_reader - free, OctetSet::ALL);
        self.reach(State { writer, reader, ..state });
    }

    fn read_on(&mut self, state: State, octet: u8) {
        match state.reader.after(octet) {
            Some(reader) => self.reach(State { reader, ..state }),
            None => self.find(Verdict::Fails),
        }
    }

    /// Gives `read` each octet that the writer may send next. Small ones, and so short IEs, are followed first.
    fn try_each_octet(&mut self, state: State, read: fn(&mut Self, State, u8)) {
        for octet in (0..=u8::MAX).rev() {
            if let Some(writer) = state.writer.after(octet) {
                self.steps += 1;
                read(self, State { writer, ..state }, octet);
            }
        }
    }
}

/// For each slot, the sum of its size and those of the later ones. The last sum is of no slots.
fn sums_from_each<'t>(slots: &[Slot<'t>], size: fn(&Slot<'t>) -> usize) -> Vec<usize> {
    let mut sums = vec![0_usize; slots.len() + 1];
    for (index, slot) in slots.iter().enumerate().rev() {
        sums[index] = sums[index + 1].saturating_add(size(slot));
    }
    sums
}
