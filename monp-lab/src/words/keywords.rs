//! The words for a service, a reason and a report in a team file, and the error for an unknown word.

use std::collections::HashSet;

use monp_call::{Reason, Reports, Service};

use super::excerpt::{abbreviated, shown};

pub(crate) const SERVICES: [Service; 3] = [Service::Mcptt, Service::Mcvideo, Service::Mcdata];

const REASONS: [(&str, Reason); 5] = [
    ("reject", Reason::Reject),
    ("media_failure", Reason::MediaFailure),
    ("busy", Reason::Busy),
    ("e2e_security_context_failure", Reason::E2eSecurityContextFailure),
    ("failed", Reason::Failed),
];

const REPORTS: [(&str, Reports); 3] =
    [("delivery", Reports::Delivery), ("read", Reports::Read), ("both", Reports::Both)];

pub(crate) fn service(word: &str) -> Result<Service, String> {
    choose("service", word, &SERVICES.map(|service| (service.name(), service)))
}

pub(crate) fn reason(word: &str) -> Result<Reason, String> {
    choose("reason", word, &REASONS)
}

pub(crate) fn reports(word: &str) -> Result<Reports, String> {
    choose("report", word, &REPORTS)
}

fn choose<T: Copy>(thing: &str, word: &str, choices: &[(&str, T)]) -> Result<T, String> {
    match choices.iter().find(|(name, _)| *name == word) {
        Some(&(_, choice)) => Ok(choice),
        None => Err(unknown(thing, word, choices.iter().map(|(name, _)| *name))),
    }
}

/// A longer list of choices is not spelled out.
const MOST_LISTED: usize = 20;

/// Says that there is no such `thing`, with the nearest word that there is.
pub fn unknown<'w>(thing: &str, word: &str, valid: impl IntoIterator<Item = &'w str>) -> String {
    unknown_among(thing, word, valid.into_iter().collect())
}

fn unknown_among(thing: &str, word: &str, mut valid: Vec<&str>) -> String {
    let mut listed = HashSet::new();
    valid.retain(|choice| listed.insert(*choice));
    let word = shown(word);
    let lower = word.to_lowercase();
    let distance =
        |candidate: &str| strsim::osa_distance(&lower, &abbreviated(candidate, 64).to_lowercase());
    let hint = match valid.iter().min_by_key(|candidate| distance(candidate)) {
        None => String::new(),
        Some(nearest) if distance(nearest) <= word.len().div_ceil(3) => {
            format!("; did you mean `{}`?", shown(nearest))
        }
        Some(nearest) if valid.len() > MOST_LISTED => {
            format!("; the nearest is `{}`", shown(nearest))
        }
        Some(_) => format!("; use {}", valid.iter().map(shown).collect::<Vec<_>>().join(", ")),
    };
    format!("there is no {thing} `{word}`{hint}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hint_is_a_near_word_or_else_the_choices() {
        let hint = |word, valid: &[&str]| unknown("user", word, valid.iter().copied());
        assert_eq!(hint("BOP", &["alice", "bob"]), "there is no user `BOP`; did you mean `bob`?");
        assert_eq!(hint("zed", &["alice", "bob"]), "there is no user `zed`; use alice, bob");
        assert_eq!(hint("zed", &["bob"; 21]), "there is no user `zed`; use bob");
        let letters: Vec<&str> = "a b c d e f g h i j k l m n o p q r s t u".split(' ').collect();
        assert_eq!(hint("zed", &letters), "there is no user `zed`; the nearest is `d`");
        assert_eq!(hint("zed", &[]), "there is no user `zed`");
    }
}
