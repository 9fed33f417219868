//! How a standard writes its clause numbers, its names and its references to notes.

use crate::text::{key, tidy};

/// The characters of a title or cell that are kept. The rest cannot change a name.
const LONGEST_TEXT: usize = 200;
const LONGEST_CLAUSE_NUMBER: usize = 32;

/// The start of a text, tidied.
pub(super) fn cut(text: &str) -> String {
    let end = text.char_indices().nth(LONGEST_TEXT).map_or(text.len(), |(end, _)| end);
    tidy(&text[..end])
}

/// Such as `15.1.2`, `11.4.12A` or `D.6.1`.
pub(super) fn is_clause_number(word: &str) -> bool {
    let begins_like_one = matches!(word.as_bytes(), [b'0'..=b'9', ..] | [b'A'..=b'Z', b'.', ..]);
    let is_part = |part: &str| !part.is_empty() && part.chars().all(|c| c.is_ascii_alphanumeric());
    begins_like_one && word.len() <= LONGEST_CLAUSE_NUMBER && word.split('.').all(is_part)
}

/// The text without any "(NOTE 1)" or "(see note)".
pub(super) fn without_notes(text: &str) -> String {
    let mut kept = String::new();
    let mut rest = text;
    while let Some(start) = rest.find('(') {
        let end = rest[start..].find(')').map_or(rest.len(), |length| start + length + 1);
        let inside = key(&rest[start..end]);
        let is_note = inside.starts_with("note") || inside.starts_with("seenote");
        kept += if is_note { &rest[..start] } else { &rest[..end] };
        rest = &rest[end..];
    }
    cut(&(kept + rest))
}

/// A caption or heading without the words that follow the name. In capitals, "MESSAGE" is part of the name.
pub(super) fn message_name(text: &str) -> String {
    let text = without_notes(&text.replace('_', " "));
    let mut name = text.trim_end_matches(['.', ' ']);
    for suffix in [" contents", " content", " identity", " type", " message"] {
        name = name.strip_suffix(suffix).unwrap_or(name);
    }
    name.into()
}
