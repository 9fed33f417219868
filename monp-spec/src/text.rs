//! A document's text, made fit to compare and safe to print.

use std::hash::{DefaultHasher, Hash, Hasher};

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

/// Like [`key`], but it keeps what gives numbers their meaning, so that `1-4` is not `14`.
pub(crate) fn normalised(text: &str) -> String {
    let mut normal = String::new();
    let mut follows_a_mark = false;
    for c in text.chars().filter(|c| !c.is_whitespace()) {
        if !c.is_alphanumeric() && !"<=>+*\u{2264}\u{2265}".contains(c) {
            follows_a_mark = true;
            continue;
        }
        if follows_a_mark && c.is_ascii_digit() && normal.ends_with(|c: char| c.is_ascii_digit()) {
            normal.push('-');
        }
        normal.extend(c.to_lowercase());
        follows_a_mark = false;
    }
    normal
}

/// Stands for text that is compared, and is too long to keep.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Digest(u64);

impl Digest {
    pub(crate) fn add(&mut self, more: &[u8]) {
        let mut hasher = DefaultHasher::new();
        self.hash(&mut hasher);
        hasher.write(more);
        self.0 = hasher.finish();
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.add(&other.0.to_le_bytes());
    }

    pub(crate) fn is_empty(self) -> bool {
        self == Self::default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tidying_leaves_one_plain_line() {
        assert_eq!(tidy(" 3\u{2011}x\u{a0}\n\u{202e}a\u{ad}b "), "3-x ab");
    }

    #[test]
    fn normalising_drops_the_spelling_and_keeps_the_numbers() {
        assert_eq!(normalised("0 1\tCome-back, 1 \u{2013} 4 or > 9."), "01comeback1-4or>9");
    }
}
