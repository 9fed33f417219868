//! The error for an unknown word.

use crate::excerpt::{abbreviated, shown};

/// Says that there is no such `thing`, with the nearest word that there is.
pub fn unknown<'w>(thing: &str, word: &str, valid: impl IntoIterator<Item = &'w str>) -> String {
    let word = shown(word);
    let valid: Vec<&str> = valid.into_iter().collect();
    let lower = word.to_lowercase();
    let distance =
        |candidate: &str| strsim::osa_distance(&lower, &abbreviated(candidate, 64).to_lowercase());
    let hint = match valid.iter().min_by_key(|candidate| distance(candidate)) {
        None => String::new(),
        Some(nearest) if distance(nearest) <= word.len().div_ceil(3) => {
            format!("; did you mean `{}`?", shown(nearest))
        }
        Some(nearest) if valid.len() > 20 => format!("; the nearest is `{}`", shown(nearest)),
        Some(_) => format!("; use {}", valid.iter().map(shown).collect::<Vec<_>>().join(", ")),
    };
    format!("there is no {thing} `{word}`{hint}")
}
