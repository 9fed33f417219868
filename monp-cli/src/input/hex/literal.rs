//! A C, Rust or Python literal: a list of numbers or a run of strings, perhaps in a declaration.

use monp_core::__private::parse_hex;

use super::plain::quote;
use super::string::Strings;
use crate::limits;

/// The names that may stand around the octets without changing them.
const WRAPPERS: &[&str] = &[
    "b",
    "vec",
    "bytes",
    "bytearray",
    "fromhex",
    "hex",
    "Bytes",
    "from",
    "from_static",
    "to_vec",
    "as_slice",
];

#[derive(Default)]
pub(super) struct Literal {
    first_line: usize,
    size: usize,
    depth: usize,
    in_comment: bool,
    value: Value,
}

/// What came after the last `=`. All before it is a declaration.
#[derive(Default)]
struct Value {
    numbers: Vec<(usize, String)>,
    strings: Option<Strings>,
    has_brackets: bool,
    is_declared: bool,
    /// Set once no more octets can follow: after the closing bracket, or a comma behind a string.
    is_complete: bool,
    fault: Option<(usize, String)>,
}

impl Literal {
    pub(super) fn starts_in(code: &str) -> bool {
        let code = code.split("//").next().unwrap_or_default();
        code.contains(['[', '{', '(', '"', '\'', '=']) || code.contains("/*")
    }

    pub(super) fn new(first_line: usize) -> Self {
        Self { first_line, ..Self::default() }
    }

    /// Takes a line, and says whether the literal goes on. A blank line ends it in any case.
    pub(super) fn push(&mut self, number: usize, line: &str) -> bool {
        self.size += line.len();
        let mut rest = line.trim();
        let mut goes_on = false;
        while let Some(first) = rest.chars().next() {
            if self.in_comment {
                (self.in_comment, rest) =
                    rest.split_once("*/").map_or((true, ""), |(_, after)| (false, after));
            } else if let Some(after) = rest.strip_prefix("/*") {
                (self.in_comment, rest) = (true, after);
            } else if first == '#' || rest.starts_with("//") {
                break;
            } else {
                goes_on = matches!(first, '=' | '\\');
                rest = self.token(number, first, rest);
            }
            rest = rest.trim_start();
        }
        if self.size > limits::LINE {
            self.value = Value::default();
            self.value.fail(
                self.first_line,
                format!("the literal is over {}", limits::mebibytes(limits::LINE)),
            );
        }
        (goes_on || self.depth > 0 || self.in_comment) && !line.trim().is_empty()
    }

    /// Takes the token that `text` starts with, and gives what follows it.
    fn token<'t>(&mut self, number: usize, first: char, text: &'t str) -> &'t str {
        let value = &mut self.value;
        let word_len =
            text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(text.len());
        let (word, after_word) = text.split_at(word_len);
        let mut chars = after_word.chars();
        match (word, chars.next()) {
            ("" | "b", Some(mark @ ('"' | '\''))) => {
                if text.starts_with(r#""service""#) || text.starts_with(r#""frame""#) {
                    value.fail(number, "this is JSON, which `monp encode` turns into hex".into());
                }
                let strings = value.add(number).strings.get_or_insert_default();
                if let Err(why) = strings.push(&mut chars, mark, word == "b") {
                    value.fail(number, why);
                }
                return chars.as_str();
            }
            ("", _) => {}
            _ if WRAPPERS.contains(&word)
                && !matches!(after_word.trim_start().chars().next(), Some(',' | ']' | '}')) =>
            {
                return after_word;
            }
            _ => {
                value.add(number).numbers.push((number, word.into()));
                return after_word;
            }
        }
        match first {
            '=' if self.depth == 0 => *value = Value { is_declared: true, ..Value::default() },
            '[' | '{' | '(' => (self.depth, value.has_brackets) = (self.depth + 1, true),
            ']' | '}' | ')' if self.depth > 0 => {
                self.depth -= 1;
                value.is_complete = value.strings.is_some() || !value.numbers.is_empty();
            }
            ',' => value.is_complete |= value.strings.is_some(),
            ';' => value.is_complete = true,
            '.' | ':' if self.depth == 0 => {}
            '&' | '!' | '*' | '\\' if value.numbers.is_empty() => {}
            other => value.fail(number, format!("`{other}` has no place in a literal of octets")),
        }
        chars.as_str()
    }

    pub(super) fn finish(self) -> Option<Result<Vec<u8>, (usize, String)>> {
        let unclosed = (self.depth > 0 || self.in_comment)
            .then(|| (self.first_line, "the literal is not closed".into()));
        let Value { numbers, strings, has_brackets, is_declared, fault, .. } = self.value;
        if let Some(fault) = fault.or(unclosed) {
            return Some(Err(fault));
        }
        let is_length = |(_, word): &(usize, String)| is_declared && word.parse::<u32>().is_ok();
        match (strings, &numbers[..]) {
            (Some(strings), []) => Some(strings.finish().map_err(|why| (self.first_line, why))),
            (Some(_), [(number, word), ..]) => {
                Some(Err((*number, format!("{} has no place beside a string", quote(word)))))
            }
            (None, _) if has_brackets => Some(octets(&numbers)),
            // A comment alone, or the length that `xxd -i` declares after its array.
            (None, []) => None,
            (None, [only]) if is_length(only) => None,
            (None, _) => Some(Err((self.first_line, "a literal needs brackets or quotes".into()))),
        }
    }
}

impl Value {
    /// Makes ready for more octets.
    fn add(&mut self, number: usize) -> &mut Self {
        if self.is_complete {
            self.fail(number, "more follows the literal; write one message per line".into());
        }
        self
    }

    fn fail(&mut self, number: usize, why: String) {
        self.fault.get_or_insert((number, why));
    }
}

fn octets(numbers: &[(usize, String)]) -> Result<Vec<u8>, (usize, String)> {
    let words = || numbers.iter().map(|(_, word)| word.as_str());
    // A number without `0x` is decimal, unless the list can only be hex pairs, as `{:02x?}` prints.
    let are_pairs = words().all(|word| word.len() == 2 && parse_hex(word).is_some());
    let is_hex = are_pairs && words().any(|word| decimal(word).is_none());
    let octet = |word: &str| {
        let word =
            word.strip_suffix("u8").unwrap_or(word).trim_end_matches('_').to_ascii_lowercase();
        match word.strip_prefix("0x").or(is_hex.then_some(&word)) {
            Some(digits) => u8::from_str_radix(digits, 16).ok(),
            None => decimal(&word),
        }
    };
    let complaint =
        |word| format!("{} is not an octet: write 0 to 255, or 0x00 to 0xff", quote(word));
    numbers
        .iter()
        .map(|(number, word)| octet(word).ok_or_else(|| (*number, complaint(word))))
        .collect()
}

/// Refuses a leading zero, which means octal in C and nothing in Rust.
fn decimal(word: &str) -> Option<u8> {
    word.parse().ok().filter(|_| word == "0" || !word.starts_with('0'))
}
