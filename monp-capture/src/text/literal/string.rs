//! The quoted strings of a literal.

use std::str::Chars;

use crate::text::hex;

/// Strings that stand side by side. They hold hex digits, unless one has an escape or a `b` before it.
#[derive(Default)]
pub(super) struct Strings {
    octets: Vec<u8>,
    are_octets: bool,
}

impl Strings {
    /// Reads one more, up to the closing `quote`.
    pub(super) fn push(
        &mut self,
        chars: &mut Chars<'_>,
        quote: char,
        has_b: bool,
    ) -> Result<(), String> {
        self.are_octets |= has_b;
        loop {
            match chars.next().ok_or("the string is not closed on its line")? {
                c if c == quote => return Ok(()),
                '\\' => {
                    self.are_octets = true;
                    self.octets.push(escape(chars)?);
                }
                char::REPLACEMENT_CHARACTER => return Err("the string is not UTF-8".into()),
                c => self.octets.extend(c.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
    }

    /// Adds an ASN.1 or TTCN-3 string of hex digits, or of bits.
    pub(super) fn push_digits(&mut self, digits: &str, are_bits: bool) -> Result<(), String> {
        self.are_octets = true;
        let digits = digits.replace([' ', '\t'], "");
        let octets = if are_bits {
            from_bits(&digits).ok_or("the bits are not whole octets")?
        } else {
            hex::parse(&digits)?
        };
        self.octets.extend(octets);
        Ok(())
    }

    pub(super) fn are_octets(&self) -> bool {
        self.are_octets
    }

    pub(super) fn finish(self) -> Result<Vec<u8>, String> {
        if self.are_octets {
            Ok(self.octets)
        } else {
            hex::parse(&String::from_utf8_lossy(&self.octets))
        }
    }
}

fn from_bits(digits: &str) -> Option<Vec<u8>> {
    let (octets, []) = digits.as_bytes().as_chunks::<8>() else { return None };
    octets.iter().map(|bits| u8::from_str_radix(str::from_utf8(bits).ok()?, 2).ok()).collect()
}

/// Reads what follows a backslash.
fn escape(chars: &mut Chars<'_>) -> Result<u8, String> {
    let rest = chars.as_str();
    let number = |digits: &str, radix| {
        u8::from_str_radix(digits, radix)
            .ok()
            .filter(|_| digits.chars().all(|digit| digit.is_digit(radix)))
    };
    let (octet, length) = match rest.as_bytes().first() {
        Some(b'x') => (rest.get(1..3).and_then(|digits| number(digits, 16)), 3),
        Some(b'0'..=b'7') => {
            let length =
                rest.bytes().take(3).take_while(|digit| matches!(digit, b'0'..=b'7')).count();
            (number(&rest[..length], 8), length)
        }
        Some(&same @ (b'\\' | b'\'' | b'"')) => (Some(same), 1),
        Some(&letter) => (control(letter), 1),
        None => (None, 0),
    };
    let octet = octet.ok_or_else(|| {
        format!(
            "`\\{}` is not an escape for an octet",
            rest.chars().take(length).collect::<String>()
        )
    })?;
    *chars = rest[length..].chars();
    Ok(octet)
}

/// The control character that a letter stands for in C.
fn control(letter: u8) -> Option<u8> {
    Some(match letter {
        b'a' => 0x07,
        b'b' => 0x08,
        b't' => b'\t',
        b'n' => b'\n',
        b'v' => 0x0b,
        b'f' => 0x0c,
        b'r' => b'\r',
        _ => return None,
    })
}
