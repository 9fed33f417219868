//! Finds the `expect` lines that a datagram fits, without trying each of them.

use std::collections::HashMap;

use serde_json::Value;

use super::Expectation;
use super::condition::{Condition, Key};
use super::judge::SentDatagram;
use crate::team::Roster;

/// A type, a sender and a receiver. `None` is anyone.
type Route = (&'static str, Option<usize>, Option<usize>);

/// A pattern is what a line asks of a datagram, and is known by its number. Lines that ask the same share one.
///
/// They form a tree: a root asks for a route, and each other pattern adds one condition to its parent.
#[derive(Debug, Default)]
pub(super) struct Patterns<'t> {
    roots: HashMap<Route, usize>,
    children: HashMap<(usize, &'t Condition), usize>,
    branches: Vec<Branches<'t>>,
}

/// One pattern's children, by the field that they look at and then by its value.
type Branches<'t> = HashMap<&'t str, HashMap<Key, Vec<(&'t Condition, usize)>>>;

impl<'t> Patterns<'t> {
    pub(super) fn len(&self) -> usize {
        self.branches.len()
    }

    /// Gives the line's pattern.
    pub(super) fn add(&mut self, line: &'t Expectation, roster: &Roster) -> usize {
        let route = (line.type_name, line.from, line.to);
        let mut pattern = *self.roots.entry(route).or_insert_with(|| grow(&mut self.branches));
        let mut conditions: Vec<_> = line.conditions.iter().collect();
        conditions.sort_by_key(|condition| &condition.field);
        for condition in conditions {
            let parent = pattern;
            pattern = *self.children.entry((parent, condition)).or_insert_with(|| {
                let child = grow(&mut self.branches);
                let by_key = self.branches[parent].entry(&condition.field).or_default();
                for key in condition.keys(roster) {
                    by_key.entry(key).or_default().push((condition, child));
                }
                child
            });
        }
        pattern
    }

    /// The patterns that a datagram fits, in order and each once.
    pub(super) fn fitted_by<'j>(
        &self,
        seen: &SentDatagram<'_>,
        type_name: &'static str,
        json: impl Fn() -> &'j Value,
        roster: &Roster,
    ) -> Vec<usize> {
        let mut fitted = Vec::new();
        for from in [None, Some(seen.from)] {
            for to in [None].into_iter().chain(seen.to.map(Some)) {
                fitted.extend(self.roots.get(&(type_name, from, to)));
            }
        }
        let mut searched = 0;
        while let Some(&pattern) = fitted.get(searched) {
            searched += 1;
            let branches: &Branches<'_> = &self.branches[pattern];
            for (field, by_key) in branches {
                let candidates = by_key.get(&Key::of_field(field, json())).into_iter().flatten();
                let met = candidates.filter(|(condition, _)| condition.is_met(json(), roster));
                fitted.extend(met.map(|&(_, child)| child));
            }
        }
        fitted.sort_unstable();
        fitted
    }
}

/// Gives the number of a new pattern.
fn grow(branches: &mut Vec<Branches<'_>>) -> usize {
    branches.push(Branches::new());
    branches.len() - 1
}
