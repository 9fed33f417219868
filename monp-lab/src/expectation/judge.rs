//! Counts what is sent towards each expectation.

use std::cell::LazyCell;
use std::fmt::{self, Display, Formatter};
use std::time::Duration;

use monp_net::{Datagram, Decode};
use serde_json::Value;

use super::Expectation;
use crate::names::Names;

/// How many datagrams a failure names, of those that fit and of those that do not.
const MOST_NAMED: usize = 8;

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

/// A datagram that was sent, whether or not it arrives.
pub(crate) struct Seen<'s> {
    pub(crate) at: Duration,
    pub(crate) from: usize,
    pub(crate) to: Option<usize>,
    pub(crate) standard: &'s [u8],
}

#[derive(Debug)]
pub(crate) struct Judge<'t> {
    names: &'t Names,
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
    pub(crate) fn new(expectations: &'t [Expectation], names: &'t Names) -> Self {
        Self { names, waiting: expectations, open: Vec::new() }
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
            let conditions = expected.conditions.iter().filter(|_| is_of_the_type);
            let differences: Vec<_> =
                conditions.filter_map(|condition| condition.difference(&json)).collect();
            let is_for_them = expected.to.is_none() || expected.to == seen.to;
            if is_of_the_type && is_for_them && differences.is_empty() {
                tally.count += 1;
                if tally.times.len() < MOST_NAMED {
                    tally.times.push(seen.at);
                }
            } else if tally.others.len() < MOST_NAMED {
                tally.others.push(describe(seen, type_name, &differences, self.names));
            }
        }
    }

    /// Judges the expectations whose time is over before `now`.
    pub(crate) fn close_before(&mut self, now: Duration) -> Vec<Unmet> {
        self.open_until(now);
        let over = self.open.extract_if(.., |tally| tally.expectation.end() < now);
        let mut unmet: Vec<_> = over.filter_map(|tally| tally.judge(Duration::MAX)).collect();
        unmet.sort_by_key(|unmet| unmet.end);
        unmet
    }

    /// Judges all the others, because the run ends.
    pub(crate) fn close_all(&mut self, until: Duration) -> Vec<Unmet> {
        self.open_until(Duration::MAX);
        let mut unmet: Vec<_> =
            self.open.drain(..).filter_map(|tally| tally.judge(until)).collect();
        unmet.sort_by_key(|unmet| unmet.end);
        unmet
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
        let has_a_most = *expected.count.end() != u64::MAX;
        // Silence is not proved by ending early.
        let is_cut_short = expected.end() > until && has_a_most && expected.within.is_some();
        let text = if !expected.count.contains(&self.count) && expected.start <= until {
            self.outcome()
        } else if is_cut_short || expected.start > until {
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

fn describe(seen: &Seen<'_>, type_name: &str, differences: &[String], names: &Names) -> String {
    let from = &names.members[seen.from].name;
    let to = seen.to.map_or("someone else", |to| &names.members[to].name);
    let with = match differences {
        [] => String::new(),
        _ => format!(" with {}", differences.join(" ")),
    };
    format!("{type_name} from {from} to {to}{with} at {}", seconds(seen.at))
}

fn seconds(time: Duration) -> String {
    format!("{:.3}s", time.as_secs_f64())
}
