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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tidying_leaves_one_plain_line() {
        assert_eq!(tidy(" 3\u{2011}x\u{a0}\n\u{202e}a\u{ad}b "), "3-x ab");
    }
}
