//! A document's text, made fit to compare and safe to print.

use monp_core::__private::is_unsafe_to_show;
use monp_core::Octets;

/// The text on one line, with ordinary spaces and hyphens, and without invisible characters.
pub(crate) fn tidy(text: &str) -> String {
    let plain = |c: char| match c {
        '\u{2010}'..='\u{2015}' | '\u{2212}' => Some('-'),
        '\u{ad}' | '\u{200c}' | '\u{200d}' => None,
        _ if c.is_whitespace() => Some(' '),
        _ if is_unsafe_to_show(c) => None,
        _ => Some(c),
    };
    let text: String = text.chars().filter_map(plain).collect();
    text.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// The start of a document's text, for a message to the user.
pub(crate) fn shown(text: &str) -> String {
    const SHOWN: usize = 80;
    let start: String = text.chars().take(SHOWN).collect();
    let more = if start.len() < text.len() { "..." } else { "" };
    format!("{}{more}", Octets::from(start))
}

/// The runs of ASCII letters and digits, in lower case.
pub(crate) fn words(text: &str) -> Vec<String> {
    let runs = text.split(|c: char| !c.is_ascii_alphanumeric());
    runs.filter(|run| !run.is_empty()).map(str::to_ascii_lowercase).collect()
}

/// What is left of a name without its spelling: case, spaces and punctuation.
pub(crate) fn key(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether two tidy texts differ only in case, white space, or the kind of a dash or a quotation mark.
pub(crate) fn is_respelt(one: &str, other: &str) -> bool {
    one == other || without_spelling(one).eq(without_spelling(other))
}

pub(crate) fn without_spelling(text: &str) -> impl Iterator<Item = char> {
    let plain = |c: char| match c {
        ' ' => None,
        '\'' | '\u{ab}' | '\u{bb}' | '\u{2018}'..='\u{201f}' => Some('"'),
        _ => Some(c),
    };
    text.chars().filter_map(plain).flat_map(char::to_lowercase)
}

/// A text without any "(NOTE 1)" or "(see note)", and then those references.
pub(crate) fn split_notes(text: &str) -> (String, String) {
    let mut kept = String::new();
    let mut notes = String::new();
    let mut rest = text;
    while let Some(start) = rest.find('(') {
        let end = rest[start..].find(')').map_or(rest.len(), |length| start + length + 1);
        let inside = key(&rest[start..end]);
        let is_note = inside.starts_with("note") || inside.starts_with("seenote");
        kept += &rest[..start];
        *(if is_note { &mut notes } else { &mut kept }) += &rest[start..end];
        rest = &rest[end..];
    }
    (tidy(&(kept + rest)), notes)
}

pub(crate) fn without_notes(text: &str) -> String {
    split_notes(text).0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tidying_leaves_one_plain_line() {
        assert_eq!(tidy(" 3\u{2011}x\u{a0}\n\u{202e}a\u{ad}b "), "3-x ab");
    }

    #[test]
    fn a_sign_or_a_stop_is_not_spelling() {
        assert!(is_respelt("Come \u{201c}back\u{201d}", "come'BACK\""));
        assert!(!is_respelt("+1 m", "-1 m"));
        assert!(!is_respelt("1.5", "15"));
    }
}
