//! Counts what is sent towards each expectation.

use std::cell::LazyCell;
use std::time::Duration;

use monp_net::{Datagram, Decode};
use serde_json::Value;

use super::Expectation;
use super::unmet::{Unmet, seconds};
use crate::roster::Roster;

/// How many datagrams a failure names, of those that fit and of those that do not.
const MOST_NAMED: usize = 8;

/// A datagram that was sent, whether or not it arrives.
pub(crate) struct Seen<'s> {
    pub(crate) at: Duration,
    pub(crate) from: usize,
    pub(crate) to: Option<usize>,
    pub(crate) standard: &'s [u8],
}

#[derive(Debug)]
pub(crate) struct Judge<'t> {
    roster: &'t Roster,
    /// In the order of their starts.
    waiting: &'t [Expectation],
    open: Vec<Tally<'t>>,
}

#[derive(Debug)]
struct Tally<'t> {
    expectation: &'t Expectation,
    count: u64,
    times: Vec<Duration>,
    /// What else its sender sent.
    others: Vec<String>,
}

impl<'t> Judge<'t> {
    pub(crate) fn new(expectations: &'t [Expectation], roster: &'t Roster) -> Self {
        Self { roster, waiting: expectations, open: Vec::new() }
    }

    /// It goes by the time alone, so a line also counts what an earlier line of the same instant has sent.
    pub(crate) fn note(&mut self, seen: &Seen<'_>) {
        self.open_until(seen.at);
        if self.open.is_empty() {
            return;
        }
        let message = Datagram::decode(seen.standard).ok();
        let type_name =
            message.as_ref().map_or("a bad datagram", |message| message.table().type_name);
        let json = LazyCell::new(|| serde_json::to_value(&message).unwrap_or(Value::Null));
        for tally in &mut self.open {
            let expected = tally.expectation;
            if seen.at > expected.end() || expected.from.is_some_and(|from| from != seen.from) {
                continue;
            }
            let is_of_the_type = type_name == expected.type_name;
            let mut differences = Vec::new();
            if is_of_the_type {
                let conditions = expected.conditions.iter();
                differences.extend(conditions.filter_map(|condition| condition.difference(&json)));
            }
            let is_for_them = expected.to.is_none() || expected.to == seen.to;
            if is_of_the_type && is_for_them && differences.is_empty() {
                tally.count += 1;
                if tally.times.len() < MOST_NAMED {
                    tally.times.push(seen.at);
                }
            } else if tally.others.len() < MOST_NAMED {
                tally.others.push(describe(seen, type_name, &differences, self.roster));
            }
        }
    }

    /// Judges the expectations whose time is over before `now`.
    pub(crate) fn close_before(&mut self, now: Duration) -> Vec<Unmet> {
        self.open_until(now);
        let over = self.open.extract_if(.., |tally| tally.expectation.end() < now);
        unmet_among(over, Duration::MAX)
    }

    /// Judges all the others, because the run ends.
    pub(crate) fn close_all(&mut self, until: Duration) -> Vec<Unmet> {
        self.open_until(Duration::MAX);
        unmet_among(self.open.drain(..), until)
    }

    fn open_until(&mut self, now: Duration) {
        while let Some(expectation) = self.waiting.first().filter(|next| next.start <= now) {
            self.open.push(Tally { expectation, count: 0, times: Vec::new(), others: Vec::new() });
            self.waiting = &self.waiting[1..];
        }
    }
}

impl Tally<'_> {
    fn judge(self, until: Duration) -> Option<Unmet> {
        let expected = self.expectation;
        let has_begun = expected.start <= until;
        // Silence is not proved by ending early.
        let is_cut_short =
            expected.end() > until && expected.has_highest_count() && expected.within.is_some();
        let text = if has_begun && !expected.count.contains(&self.count) {
            self.outcome()
        } else if is_cut_short || !has_begun {
            format!("the run ends at {}, too early to tell; raise `until`", seconds(until))
        } else {
            return None;
        };
        Some(Unmet {
            line: expected.words.clone(),
            start: expected.start,
            end: expected.end().min(until).max(expected.start),
            count: self.count,
            text,
        })
    }

    fn outcome(&self) -> String {
        let times: Vec<_> = self.times.iter().copied().map(seconds).collect();
        let more = if self.count > times.len() as u64 { " and later" } else { "" };
        let came = match self.count {
            0 => "none came".into(),
            count => format!("{count} came, at {}{more}", times.join(", ")),
        };
        let is_too_few = self.count < *self.expectation.count.start();
        match &self.others[..] {
            [] if self.count == 0 => format!("{came}, and nothing else did"),
            [_, ..] if is_too_few => {
                format!("{came}; instead there was {}", self.others.join("; "))
            }
            _ => came,
        }
    }
}

/// In the order of their ends. The run lasts `until` then.
fn unmet_among<'t>(tallies: impl Iterator<Item = Tally<'t>>, until: Duration) -> Vec<Unmet> {
    let mut unmet: Vec<_> = tallies.filter_map(|tally| tally.judge(until)).collect();
    unmet.sort_by_key(|unmet| unmet.end);
    unmet
}

fn describe(seen: &Seen<'_>, type_name: &str, differences: &[String], roster: &Roster) -> String {
    let from = &roster.members[seen.from].name;
    let to = seen.to.map_or("someone else", |to| &roster.members[to].name);
    let with = match differences {
        [] => String::new(),
        _ => format!(" with {}", differences.join(" ")),
    };
    format!("{type_name} from {from} to {to}{with} at {}", seconds(seen.at))
}
