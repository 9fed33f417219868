//! The messages that a log's line holds as a list, a byte string or base64.

use crate::findings::Findings;
use crate::sip::from_base64;
use crate::text::literal::{Literal, ParsedLiteral};
use crate::text::words::{LEAST, TRIES};

/// Base64 of this many characters is more than an ID or a name.
const TELLING: usize = 32;

/// Those messages, and the rest of the line.
pub(crate) fn take_messages(line: &str, findings: &Findings) -> (Vec<Vec<u8>>, String) {
    let mut messages = Vec::new();
    let mut rest = line.to_owned();
    for (text, octets) in literals(line).chain(base64(line)) {
        if findings.is_message(&octets) {
            messages.push(octets);
            rest = rest.replace(text, ";");
        }
    }
    (messages, rest)
}

/// Whether the text has the start of such a message, as when a cut line runs into the next.
pub(crate) fn has_remains(text: &str) -> bool {
    let is_number = |item: &&str| item.trim().parse::<u8>().is_ok();
    let mut stretches = text.split(|c: char| !is_base64_digit(c));
    text.contains("\\x")
        || text.split(',').filter(is_number).count() >= LEAST
        || stretches.any(|digits| digits.len() >= TELLING && has_both_cases(digits))
}

/// The lists and byte strings that a program printed into the line, each with its text.
pub(crate) fn literals(line: &str) -> impl Iterator<Item = (&str, Vec<u8>)> {
    let openings = line.match_indices(['[', '{', '\'', '"']).take(TRIES);
    openings.filter_map(|(at, opening)| {
        let closing = match opening {
            "[" => "]",
            "{" => "}",
            quote => quote,
        };
        let text = &line[at..at + 2 + line[at + 1..].find(closing)?];
        let mut literal = Literal::new(0);
        literal.push(0, text);
        match literal.finish() {
            ParsedLiteral::Octets(found) if found.octets.len() >= LEAST => {
                Some((text, found.octets))
            }
            _ => None,
        }
    })
}

fn base64(line: &str) -> impl Iterator<Item = (&str, Vec<u8>)> {
    let words = line.split(|c: char| c.is_whitespace() || "\"',:;()[]<>".contains(c));
    let found = words.map(without_key).filter(|word| is_base64(word));
    found.take(TRIES).filter_map(|word| Some((word, from_base64(word.as_bytes())?)))
}

pub(crate) fn ends_in_base64(line: &str) -> bool {
    line.split_whitespace().last().map(without_key).is_some_and(is_base64)
}

/// What follows `data=`. The signs at the end of a word are base64's own.
fn without_key(word: &str) -> &str {
    word.trim_end_matches('=').rfind('=').map_or(word, |at| &word[at + 1..])
}

fn is_base64(word: &str) -> bool {
    let digits = word.trim_end_matches('=');
    let has = |class: fn(&u8) -> bool| digits.as_bytes().iter().any(class);
    word.len() >= 12
        && word.len().is_multiple_of(4)
        && digits.chars().all(is_base64_digit)
        && has(|digit| !digit.is_ascii_hexdigit())
        && has_both_cases(digits)
        && (has(u8::is_ascii_digit) || digits != word)
}

fn is_base64_digit(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '+' | '/')
}

pub(crate) fn has_both_cases(word: &str) -> bool {
    word.contains(|c: char| c.is_ascii_uppercase())
        && word.contains(|c: char| c.is_ascii_lowercase())
}
