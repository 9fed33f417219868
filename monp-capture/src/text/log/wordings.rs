//! The words around the messages of a log. Hex that is cut very short passes for a number, so only
//! the words of its line show that a message was lost there.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{DefaultHasher, Hasher};

use super::embedded::has_both_cases;
use crate::findings::Findings;
use crate::problem::Severity;
use crate::text::remarks::LineNumbers;
use crate::text::words::{TRIES, octets_of, words};

/// How many wordings of each kind are remembered.
const REMEMBERED: usize = 1024;

#[derive(Default)]
pub(crate) struct Wordings {
    with_a_message: BTreeSet<u64>,
    without: BTreeMap<u64, LineNumbers>,
}

impl Wordings {
    pub(crate) fn had_a_message(&mut self, line: &str) {
        if self.with_a_message.len() < REMEMBERED {
            // A line that is cut off has only the first of its words.
            self.with_a_message.extend(beginnings(line));
        }
    }

    pub(crate) fn had_none(&mut self, number: u64, line: &str) {
        let Some(wording) = beginnings(line).last() else { return };
        if self.without.len() < REMEMBERED
            || self.without.contains_key(&wording)
            || self.with_a_message.contains(&wording)
        {
            self.without.entry(wording).or_default().add(number);
        }
    }

    pub(crate) fn report(&self, findings: &mut Findings) {
        for (wording, numbers) in &self.without {
            if self.with_a_message.contains(wording) {
                let why = format!(
                    "no message could be read at {}, though other lines with the same words have \
                     one; it may be cut off",
                    numbers.name()
                );
                findings.summarise(Severity::Loss, why);
            }
        }
    }
}

/// A hash of the words that are the same from line to line: of the first, of the first two, and so on.
fn beginnings(line: &str) -> impl Iterator<Item = u64> {
    let is_fixed = |word: &&str| {
        let after_initial = word.trim_start_matches(|c: char| c.is_ascii_uppercase());
        let is_like_base64 = has_both_cases(after_initial);
        word.contains(char::is_alphabetic)
            && !word.contains(|c: char| c.is_ascii_digit())
            && !is_like_base64
            && octets_of(word).is_none()
    };
    let without_values = line.split_whitespace().filter_map(|piece| piece.split('=').next());
    let mut hasher = DefaultHasher::new();
    without_values.flat_map(words).filter(is_fixed).take(TRIES).map(move |word| {
        hasher.write(word.as_bytes());
        hasher.finish()
    })
}
