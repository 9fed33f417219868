//! A literal of C, Rust, Python, Java, Go, ASN.1 or TTCN-3: a list of numbers or a run of strings,
//! perhaps in a declaration.

mod numbers;
mod string;

use super::hex::quote;
use super::words;
use super::{Fault, Found};
use crate::limits;
use numbers::Numbers;
use string::Strings;

/// The names that may stand around the octets without changing them.
const WRAPPERS: &str = "b vec bytes bytearray fromhex hex Bytes from from_static to_vec as_slice \
    new byte uint8 uint8_t unsigned char byteArrayOf toByte DecodeString HexFormat of parseHex \
    Buffer Uint8Array";

const MORE_FOLLOWS: &str = "more follows the literal; write one message per line";

pub(super) enum ParsedLiteral {
    Octets(Found),
    Fault(Fault),
    /// A comment alone, or the length that `xxd -i` declares after its array.
    Comment,
    NoLiteral,
}

#[derive(Default)]
pub(super) struct Literal {
    first_line: u64,
    size: usize,
    depth: usize,
    in_comment: bool,
    /// The digits so far of an ASN.1 string that runs over several lines.
    open_string: Option<String>,
    declares_a_length: bool,
    is_json: bool,
    value: Value,
}

/// What came after the last `=`. All before it is a declaration.
#[derive(Default)]
struct Value {
    numbers: Numbers,
    strings: Option<Strings>,
    has_brackets: bool,
    is_declared: bool,
    /// Set once no more octets can follow: after the closing bracket, or a comma behind a string.
    is_complete: bool,
    fault: Option<Fault>,
}

impl Literal {
    pub(super) fn starts_in(code: &str) -> bool {
        code.contains(['[', '{', '(', '"', '\'', '=']) || code.contains("/*")
    }

    pub(super) fn new(first_line: u64) -> Self {
        Self { first_line, ..Self::default() }
    }

    /// Whether all so far could be the start of a literal.
    pub(super) fn is_sound(&self) -> bool {
        self.value.fault.is_none() && self.value.numbers.has_only_numbers()
    }

    /// Whether it is a declaration whose value is still to come.
    pub(super) fn awaits_value(&self) -> bool {
        let Value { numbers, strings, has_brackets, is_declared, .. } = &self.value;
        *is_declared
            && !has_brackets
            && strings.is_none()
            && numbers.count() == 0
            && self.open_string.is_none()
    }

    /// Whether this list was cut off, because `line` opens another.
    pub(super) fn is_cut_off_by(&self, line: &str) -> bool {
        !self.in_comment
            && self.value.numbers.has_commas
            && line.trim_start().starts_with(['[', '{'])
    }

    /// Whether this was meant as a literal, and is not just a line with a bracket in it.
    pub(super) fn is_surely_meant(&self) -> bool {
        let Value { numbers, strings, has_brackets, .. } = &self.value;
        self.is_json
            || (*has_brackets
                && numbers.count() >= 2
                && numbers.has_only_numbers()
                && numbers.has_commas)
            || strings.as_ref().is_some_and(Strings::are_octets)
    }

    /// Takes a line, and says whether the literal goes on. A blank line ends it in any case.
    pub(super) fn push(&mut self, number: u64, line: &str) -> bool {
        self.size += line.len();
        let line = line.trim();
        let mut rest = line;
        self.is_json |=
            ["{\"", "[{"].iter().any(|opening| rest.starts_with(opening)) && rest.contains("\":");
        let mut goes_on = false;
        while let Some(first) = rest.chars().next().filter(|_| self.size <= limits::LINE) {
            if self.in_comment {
                let Some((_, after)) = rest.split_once("*/") else { break };
                self.in_comment = false;
                rest = after;
            } else if let Some(digits) = self.open_string.take() {
                rest = self.asn1_string(number, digits, rest);
            } else if let Some(after) = rest.strip_prefix("/*") {
                self.in_comment = true;
                rest = after;
            } else if first == '#' || rest.starts_with("//") || rest.starts_with("-- ") {
                break;
            } else if first == '=' && self.depth == 0 {
                self.declare(number, &line[..line.len() - rest.len()]);
                goes_on = true;
                rest = &rest[1..];
            } else {
                goes_on = matches!(first, '\\' | '&' | '+');
                rest = self.token(number, first, rest);
            }
            rest = rest.trim_start();
        }
        if self.size > limits::LINE {
            self.value.fail(self.first_line, limits::over("the literal", limits::LINE));
        }
        (goes_on || self.is_open()) && !line.is_empty()
    }

    fn is_open(&self) -> bool {
        self.depth > 0 || self.in_comment || self.open_string.is_some()
    }

    /// Forgets what came before an `=`, unless that could be a message.
    fn declare(&mut self, number: u64, before: &str) {
        let Value { numbers, strings, .. } = &self.value;
        if self.value.is_declared
            || strings.is_some()
            || numbers.has_commas
            || words::has_hex(before)
        {
            return self.value.fail(number, MORE_FOLLOWS.into());
        }
        self.declares_a_length = before.trim_end().to_ascii_lowercase().ends_with("_len");
        self.value = Value { is_declared: true, ..Value::default() };
    }

    /// Takes the token that `text` starts with, and gives what follows it.
    fn token<'t>(&mut self, number: u64, first: char, text: &'t str) -> &'t str {
        let value = &mut self.value;
        let sign = usize::from(first == '-');
        let is_in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let word_end = text[sign..].find(|c| !is_in_word(c)).map_or(text.len(), |end| end + sign);
        let (word, after_word) = text.split_at(word_end);
        let mut chars = after_word.chars();
        match (word, chars.next()) {
            ("", Some('\'')) if is_asn1(chars.as_str()) => {
                return self.asn1_string(number, String::new(), chars.as_str());
            }
            ("" | "b", Some(mark @ ('"' | '\''))) => {
                let strings = value.add(number).strings.get_or_insert_default();
                if let Err(why) = strings.push(&mut chars, mark, word == "b") {
                    value.fail(number, why);
                }
                return chars.as_str();
            }
            ("", _) => {}
            _ if WRAPPERS.split(' ').any(|wrapper| wrapper == word)
                && !matches!(after_word.trim_start().chars().next(), Some(',' | ']' | '}')) =>
            {
                return after_word;
            }
            _ => {
                value.add(number).numbers.push(number, word);
                return after_word;
            }
        }
        if let Some(rest) = after_cast_or_size(text) {
            return rest;
        }
        match first {
            '[' | '{' | '(' => {
                if let Some(word) = value.numbers.first().filter(|_| self.depth == 0) {
                    value.fail(number, format!("{} has no place before a list", quote(word)));
                }
                self.depth += 1;
                value.has_brackets = true;
            }
            ']' | '}' | ')' if self.depth > 0 => {
                self.depth -= 1;
                value.is_complete = value.strings.is_some() || value.numbers.count() > 0;
            }
            ',' => {
                value.is_complete |= value.strings.is_some();
                value.numbers.has_commas |= self.depth > 0;
            }
            ';' => value.is_complete = true,
            '.' | ':' if self.depth == 0 => {}
            '&' | '!' | '*' | '\\' | '+' if value.numbers.count() == 0 => {}
            other => value.fail(number, format!("`{other}` has no place in a literal of octets")),
        }
        chars.as_str()
    }

    /// Reads on in `'0C9A'H`, `'0C9A'O` or `'00001100'B`.
    fn asn1_string<'t>(&mut self, number: u64, mut digits: String, text: &'t str) -> &'t str {
        let Some((inside, after)) = text.split_once('\'') else {
            digits.push_str(text);
            self.open_string = Some(digits);
            return "";
        };
        digits.push_str(inside);
        let rest = after.strip_prefix(['H', 'O', 'B']).unwrap_or(after);
        let strings = self.value.add(number).strings.get_or_insert_default();
        if let Err(why) = strings.push_digits(&digits, after.starts_with('B')) {
            self.value.fail(number, why);
        }
        rest
    }

    pub(super) fn finish(self) -> ParsedLiteral {
        let line = self.first_line;
        let refusal = |why: String| ParsedLiteral::Fault(Fault::new(line, why));
        if self.is_json {
            return refusal("this is JSON, which `monp encode` turns into hex".into());
        }
        if let Some(fault) = self.value.fault {
            return ParsedLiteral::Fault(fault);
        }
        if self.is_open() {
            return refusal("the literal is not closed".into());
        }
        let Value { numbers, strings, has_brackets, is_declared, .. } = self.value;
        let found = |octets| ParsedLiteral::Octets(Found { line, octets });
        match (strings, numbers.first()) {
            (Some(strings), None) => strings.finish().map_or_else(refusal, found),
            (Some(_), Some(word)) => {
                refusal(format!("{} has no place beside a string", quote(word)))
            }
            (None, Some(_)) if has_brackets => {
                numbers.finish().map_or_else(ParsedLiteral::Fault, found)
            }
            (None, None) if !has_brackets && !is_declared => ParsedLiteral::Comment,
            (None, _) if self.declares_a_length && numbers.count() == 1 => ParsedLiteral::Comment,
            (None, _) => ParsedLiteral::NoLiteral,
        }
    }
}

impl Value {
    /// Makes ready for more octets.
    fn add(&mut self, number: u64) -> &mut Self {
        if self.is_complete {
            self.fail(number, MORE_FOLLOWS.into());
        }
        self
    }

    fn fail(&mut self, number: u64, why: String) {
        self.fault.get_or_insert(Fault::new(number, why));
    }
}

/// Whether the text after a quote is hex digits up to `'H`, `'O` or `'B`, or up to the line's end.
fn is_asn1(text: &str) -> bool {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_hexdigit() || c == ' ');
    ["'H", "'O", "'B"].iter().any(|end| rest.starts_with(end))
        || (rest.is_empty() && text.len() >= 8)
}

/// What follows Java's `(byte)`, Kotlin's `.toByte()`, or the `[4]` or `[...]` of a Go or C# array type.
fn after_cast_or_size(text: &str) -> Option<&str> {
    let size = text
        .strip_prefix('[')
        .map(|after| after.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.'));
    let typed = size.and_then(|after| after.strip_prefix(']')).filter(|rest| {
        ["byte", "uint8", "{"].iter().any(|next| rest.trim_start().starts_with(next))
    });
    typed.or(["(byte)", ".toByte()"].iter().find_map(|cast| text.strip_prefix(cast)))
}
