//! Finds which of the old tables of types is which of the new, and compares their messages.

use std::cmp::Reverse;

use super::change::{Change, Side};
use super::pairing::{Label, Pair, Pairing};
use super::{messages, text};
use crate::tables::Family;
use crate::text::key;

pub(super) fn compare(old: &[Family], new: &[Family]) -> Vec<Change> {
    let pairing = pair(old, new);
    let mut changes = Vec::new();
    for pair in pairing.pairs() {
        changes.extend(messages::compare(&old[pair.old], &new[pair.new]));
        changes.extend(text::types(&old[pair.old], &new[pair.new]));
    }
    let nothing = Family::default();
    for (side, index) in pairing.alone() {
        changes.extend(match side {
            Side::Old => messages::compare(&old[index], &nothing),
            Side::New => messages::compare(&nothing, &new[index]),
        });
    }
    changes
}

/// The most alike go first. If one is left on each side, those two are the same.
fn pair(old: &[Family], new: &[Family]) -> Pairing {
    let old_profiles: Vec<_> = old.iter().map(Profile::of).collect();
    let new_profiles: Vec<_> = new.iter().map(Profile::of).collect();
    let mut candidates = Vec::new();
    for (old, old_profile) in old_profiles.iter().enumerate() {
        for (new, new_profile) in new_profiles.iter().enumerate() {
            let likeness = old_profile.likeness(new_profile);
            if likeness.shared_names > 0 || likeness.has_same_title {
                candidates.push((likeness, Pair { old, new }));
            }
        }
    }
    candidates.sort_by_key(|(likeness, _)| Reverse(*likeness));

    let mut pairing = Pairing::new(old.len(), new.len());
    for (_, pair) in candidates {
        pairing.join_if_alone(pair);
    }
    if pairing.alone().count() == 2 {
        pairing.join(|_| true);
    }
    pairing
}

/// What a family is known by.
struct Profile {
    title: String,
    messages: Vec<Label>,
}

/// Each field counts only where those before it are equal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Likeness {
    shared_names: usize,
    has_same_title: bool,
    shared_type_octets: usize,
}

impl Profile {
    fn of(family: &Family) -> Self {
        Self { title: key(&family.name), messages: messages::labels(family) }
    }

    fn likeness(&self, other: &Self) -> Likeness {
        let shared = |is_same: fn(&Label, &Label) -> bool| {
            let is_shared = |own: &&Label| other.messages.iter().any(|theirs| is_same(own, theirs));
            self.messages.iter().filter(is_shared).count()
        };
        Likeness {
            shared_names: shared(|own, theirs| own.key == theirs.key),
            has_same_title: !self.title.is_empty() && self.title == other.title,
            shared_type_octets: shared(|own, theirs| own.number == theirs.number),
        }
    }
}
