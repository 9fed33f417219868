//! The words around the messages of a log. Hex that is cut very short passes for a number, so only
//! the words of its line show that a message was lost there.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{DefaultHasher, Hasher};

use super::places::Places;
use super::words::{octets_of, words};
use crate::findings::Findings;
use crate::problem::Severity;

/// How many wordings of each kind are remembered.
const REMEMBERED: usize = 1024;

#[derive(Default)]
pub(super) struct Wordings {
    with_a_message: BTreeSet<u64>,
    without: BTreeMap<u64, Places>,
}

impl Wordings {
    pub(super) fn had_a_message(&mut self, line: &str) {
        if self.with_a_message.len() < REMEMBERED {
            self.with_a_message.extend(wording(line));
        }
    }

    pub(super) fn had_none(&mut self, number: u64, line: &str) {
        let Some(wording) = wording(line) else { return };
        if self.without.len() < REMEMBERED
            || self.without.contains_key(&wording)
            || self.with_a_message.contains(&wording)
        {
            self.without.entry(wording).or_default().add(number);
        }
    }

    pub(super) fn report(&self, findings: &mut Findings) {
        for (wording, places) in &self.without {
            if self.with_a_message.contains(wording) {
                let why = format!(
                    "no message could be read at {}, though other lines with the same words have \
                     one; it may be cut off",
                    places.name()
                );
                findings.summarise(Severity::Loss, why);
            }
        }
    }
}

/// A hash of the words that are the same from line to line. Nothing if the line has none.
fn wording(line: &str) -> Option<u64> {
    let is_fixed = |word: &&str| {
        word.contains(char::is_alphabetic)
            && !word.contains(|c: char| c.is_ascii_digit())
            && octets_of(word).is_none()
    };
    let mut fixed = words(line).filter(is_fixed).peekable();
    fixed.peek()?;
    let mut hasher = DefaultHasher::new();
    for word in fixed {
        hasher.write(word.as_bytes());
    }
    Some(hasher.finish())
}
