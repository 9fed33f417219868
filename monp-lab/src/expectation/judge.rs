//! Counts what is sent towards each expectation.
//!
//! Many may be open at once, so a datagram is counted once for each pattern that it fits. It is
//! shown only to the expectations that will name it, and each of them names only a few.

use std::cell::LazyCell;
use std::collections::{BTreeMap, HashMap};
use std::time::Duration;

use serde_json::Value;

use super::patterns::Patterns;
use super::{Expectation, Unmet, seconds};
use crate::latest;
use crate::team::Roster;

/// How many datagrams a failure names, of those that fit and of those that do not.
const MOST_NAMED: usize = 8;

/// A datagram that was sent, whether or not it arrives.
pub(crate) struct SentDatagram<'s> {
    pub(crate) at: Duration,
    pub(crate) from: usize,
    pub(crate) to: Option<usize>,
    pub(crate) standard: &'s [u8],
    /// It may come only of the wait for the radio's user, so it is never one too many.
    pub(crate) may_precede_command: bool,
}

#[derive(Debug)]
pub(crate) struct Judge<'t> {
    roster: &'t Roster,
    /// In the order of their starts.
    waiting: &'t [Expectation],
    open: BTreeMap<TallyId, Tally<'t>>,
    patterns: Patterns<'t>,
    /// One for each pattern.
    counters: Vec<Counter>,
    /// For each `--from`, the patterns whose `naming_others` is not empty.
    naming_others: HashMap<Option<usize>, Vec<usize>>,
    opened: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct TallyId {
    end: Duration,
    opened_before: usize,
}

#[derive(Debug)]
struct Tally<'t> {
    expectation: &'t Expectation,
    pattern: usize,
    /// The pattern's count when the expectation began.
    count_before: u64,
    excused_before: u64,
    times: Vec<Duration>,
    /// What else its sender sent.
    others: Vec<String>,
}

/// The datagrams that have fitted one pattern. A tally leaves each list when it is full or closed.
#[derive(Debug, Default)]
struct Counter {
    count: u64,
    /// Those of them that are never too many.
    excused: u64,
    naming_times: Vec<TallyId>,
    naming_others: Vec<TallyId>,
}

impl<'t> Judge<'t> {
    pub(crate) fn new(expectations: &'t [Expectation], roster: &'t Roster) -> Self {
        Self {
            roster,
            waiting: expectations,
            open: BTreeMap::new(),
            patterns: Patterns::default(),
            counters: Vec::new(),
            naming_others: HashMap::new(),
            opened: 0,
        }
    }

    /// It goes by the time alone, so a line also counts what an earlier line of the same instant has sent.
    ///
    /// Call [`close_before`](Self::close_before) with that time first.
    pub(crate) fn note(&mut self, seen: &SentDatagram<'_>) {
        self.open_until(seen.at);
        if self.open.is_empty() {
            return;
        }
        let type_name = latest::type_name(seen.standard).unwrap_or("a bad datagram");
        let json = LazyCell::new(|| latest::to_json(seen.standard).unwrap_or(Value::Null));
        let roster = self.roster;
        let fitted = self.patterns.fitted_by(seen, type_name, || &*json, roster);
        for &pattern in &fitted {
            self.count(pattern, seen.at);
            self.counters[pattern].excused += u64::from(seen.may_precede_command);
        }
        self.name_as_other(seen.from, &fitted, |expected| {
            let conditions = expected.conditions.iter().filter(|_| type_name == expected.type_name);
            let differences: Vec<_> =
                conditions.filter_map(|condition| condition.difference(&json, roster)).collect();
            describe(seen, type_name, &differences, roster)
        });
    }

    /// Whether a line that is open forbids this user some message.
    pub(crate) fn expects_silence_of(&self, user: usize) -> bool {
        let mut open = self.open.values().map(|tally| tally.expectation);
        open.any(|line| line.is_of_silence() && line.from.is_none_or(|from| from == user))
    }

    fn count(&mut self, pattern: usize, at: Duration) {
        let counter = &mut self.counters[pattern];
        counter.count += 1;
        counter.naming_times.retain(|id| {
            let Some(tally) = self.open.get_mut(id) else { return false };
            tally.times.push(at);
            tally.times.len() < MOST_NAMED
        });
    }

    /// Tells of a datagram to the expectations of its sender that it does not fit.
    fn name_as_other(
        &mut self,
        sender: usize,
        fitted: &[usize],
        describe: impl Fn(&Expectation) -> String,
    ) {
        for from in [None, Some(sender)] {
            let Some(patterns) = self.naming_others.get_mut(&from) else { continue };
            patterns.retain(|pattern| {
                if fitted.binary_search(pattern).is_ok() {
                    return true;
                }
                let tallies = &mut self.counters[*pattern].naming_others;
                tallies.retain(|id| {
                    let Some(tally) = self.open.get_mut(id) else { return false };
                    tally.others.push(describe(tally.expectation));
                    tally.others.len() < MOST_NAMED
                });
                !tallies.is_empty()
            });
        }
    }

    /// Judges the expectations whose time is over before `now`.
    pub(crate) fn close_before(&mut self, now: Duration) -> Vec<Unmet> {
        self.close(now, Duration::MAX)
    }

    /// Judges all the others, because the run ends.
    pub(crate) fn close_all(&mut self, until: Duration) -> Vec<Unmet> {
        self.close(Duration::MAX, until)
    }

    /// In the order of their ends. The run lasts `until` then.
    fn close(&mut self, now: Duration, until: Duration) -> Vec<Unmet> {
        self.open_until(now);
        let mut failed = Vec::new();
        while let Some(first) = self.open.first_entry().filter(|first| first.key().end < now) {
            let (id, tally) = first.remove_entry();
            let count = self.counters[tally.pattern].count - tally.count_before;
            let excused = self.counters[tally.pattern].excused - tally.excused_before;
            let count = count - excused.min(count.saturating_sub(*tally.expectation.count.end()));
            failed.extend(tally.judge(count, until).map(|unmet| (id, unmet)));
        }
        failed.sort_by_key(|(id, unmet)| (unmet.end, id.opened_before));
        failed.into_iter().map(|(_, unmet)| unmet).collect()
    }

    fn open_until(&mut self, now: Duration) {
        while let Some(expectation) = self.waiting.first().filter(|next| next.start <= now) {
            self.begin(expectation);
            self.waiting = &self.waiting[1..];
        }
    }

    fn begin(&mut self, expectation: &'t Expectation) {
        let id = TallyId { end: expectation.end(), opened_before: self.opened };
        self.opened += 1;
        let pattern = self.patterns.add(expectation, self.roster);
        self.counters.resize_with(self.patterns.len(), Counter::default);
        let counter = &mut self.counters[pattern];
        if counter.naming_others.is_empty() {
            self.naming_others.entry(expectation.from).or_default().push(pattern);
        }
        counter.naming_others.push(id);
        counter.naming_times.push(id);
        let tally = Tally {
            expectation,
            pattern,
            count_before: counter.count,
            excused_before: counter.excused,
            times: Vec::new(),
            others: Vec::new(),
        };
        self.open.insert(id, tally);
    }
}

impl Tally<'_> {
    fn judge(self, count: u64, until: Duration) -> Option<Unmet> {
        let expected = self.expectation;
        let has_begun = expected.start <= until;
        // Silence is not proved by ending early.
        let is_cut_short =
            expected.end() > until && expected.has_highest_count() && expected.within.is_some();
        let text = if has_begun && !expected.count.contains(&count) {
            self.outcome(count)
        } else if is_cut_short || !has_begun {
            format!("the run ends at {}, too early to tell; raise `until`", seconds(until))
        } else {
            return None;
        };
        Some(Unmet {
            line: expected.words.clone(),
            start: expected.start,
            end: expected.end().min(until).max(expected.start),
            count,
            text,
        })
    }

    fn outcome(&self, count: u64) -> String {
        let times: Vec<_> = self.times.iter().copied().map(seconds).collect();
        let more = if count > times.len() as u64 { " and later" } else { "" };
        let came = match count {
            0 => "none came".into(),
            count => format!("{count} came, at {}{more}", times.join(", ")),
        };
        let is_too_few = count < *self.expectation.count.start();
        match &self.others[..] {
            [] if count == 0 => format!("{came}, and nothing else did"),
            [_, ..] if is_too_few => {
                format!("{came}; instead there was {}", self.others.join("; "))
            }
            _ => came,
        }
    }
}

fn describe(
    seen: &SentDatagram<'_>,
    type_name: &str,
    differences: &[String],
    roster: &Roster,
) -> String {
    let from = &roster.members[seen.from].name;
    let to = seen.to.map_or("someone else", |to| &roster.members[to].name);
    let with = match differences {
        [] => String::new(),
        _ => format!(" with {}", differences.join(" ")),
    };
    format!("{type_name} from {from} to {to}{with} at {}", seconds(seen.at))
}
