//! How a standard writes its clause numbers, its names and its references to notes.

use crate::text::{key, without_notes};

/// In octets. A longer text is no name, title or cell, which bounds the time that it takes to match them.
pub(super) const LONGEST_NAME: usize = 1_000;
const LONGEST_CLAUSE_NUMBER: usize = 32;

/// Such as `15.1.2`, `11.4.12A` or `D.6.1`.
pub(crate) fn is_clause_number(word: &str) -> bool {
    let begins_like_one = matches!(word.as_bytes(), [b'0'..=b'9', ..] | [b'A'..=b'Z', b'.', ..]);
    let is_part = |part: &str| !part.is_empty() && part.chars().all(|c| c.is_ascii_alphanumeric());
    begins_like_one && word.len() <= LONGEST_CLAUSE_NUMBER && word.split('.').all(is_part)
}

/// Whether it lies in that clause, or is that clause.
pub(super) fn is_under(number: &str, clause: &str) -> bool {
    let rest = number.strip_prefix(clause.trim().trim_end_matches('.'));
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// Whether a text begins as "NOTE 1:" does.
pub(super) fn is_note(text: &str) -> bool {
    let text = text.trim_start();
    let label = text.split_once(':').map(|(label, _)| key(label)).unwrap_or_default();
    let label = label.trim_end_matches(|c: char| c.is_ascii_digit());
    text.starts_with("NOTE") || label == "note" || label == "editorsnote"
}

/// A caption or heading without the words that follow the name. In capitals, "MESSAGE" is part of the name.
pub(crate) fn message_name(text: &str) -> String {
    let text = without_notes(&text.replace('_', " "));
    let mut name = text.trim_end_matches(['.', ' ']);
    for suffix in [" contents", " content", " identity", " type", " message"] {
        name = name.strip_suffix(suffix).unwrap_or(name);
    }
    name.into()
}
