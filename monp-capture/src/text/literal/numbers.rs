//! The numbers of a list, read in both of the bases that it could have.

use crate::text::Fault;
use crate::text::hex::{parse_hex, quote};

#[derive(Default)]
pub(super) struct Numbers {
    /// As the languages read them: decimal, unless they have `0x`.
    octets: Vec<u8>,
    /// As `{:02x?}` prints them, while every word is a pair of hex digits.
    pairs: Vec<u8>,
    count: usize,
    first: Option<String>,
    fault: Option<Fault>,
    has_name: bool,
    pub(super) has_commas: bool,
}

impl Numbers {
    pub(super) fn push(&mut self, line: u64, word: &str) {
        self.count += 1;
        self.first.get_or_insert_with(|| word.into());
        let pair = parse_hex(word).filter(|_| word.len() == 2);
        self.has_name |=
            pair.is_none() && !word.starts_with(|c: char| c.is_ascii_digit() || c == '-');
        self.pairs.extend(pair.unwrap_or_default());
        match octet(word) {
            Some(octet) => self.octets.push(octet),
            None if self.fault.is_some() => {}
            None => {
                let why =
                    format!("{} is not an octet: write -128 to 255, or 0x00 to 0xff", quote(word));
                self.fault = Some(Fault::new(line, why));
            }
        }
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    pub(super) fn first(&self) -> Option<&str> {
        self.first.as_deref()
    }

    pub(super) fn has_only_numbers(&self) -> bool {
        !self.has_name
    }

    /// The list is hex pairs only if it cannot be decimal.
    pub(super) fn finish(self) -> Result<Vec<u8>, Fault> {
        match self.fault {
            None => Ok(self.octets),
            Some(_) if self.pairs.len() == self.count => Ok(self.pairs),
            Some(fault) => Err(fault),
        }
    }
}

fn octet(word: &str) -> Option<u8> {
    let word = word.strip_suffix("u8").unwrap_or(word).trim_end_matches('_').to_ascii_lowercase();
    let digits = word.strip_prefix('-').unwrap_or(&word);
    let magnitude = match digits.strip_prefix("0x") {
        Some(digits) => u8::from_str_radix(digits, 16).ok()?,
        // A leading zero means octal in C and nothing in Rust.
        None => digits.parse().ok().filter(|_| digits == "0" || !digits.starts_with('0'))?,
    };
    // Java's bytes have a sign.
    if digits == word {
        Some(magnitude)
    } else {
        (magnitude <= 128).then(|| magnitude.wrapping_neg())
    }
}
