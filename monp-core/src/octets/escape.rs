//! Shows octets from the wire without letting them steer a terminal.

use core::fmt::{self, Display, Formatter, Write};

/// The octets as text, if they are UTF-8 with no control character but tab, CR and LF.
pub(crate) fn plain_text(octets: &[u8]) -> Option<&str> {
    let text = str::from_utf8(octets).ok()?;
    let is_odd = |c: char| c.is_control() && !matches!(c, '\t' | '\r' | '\n');
    // Most text is printable ASCII, and a loop without an early exit checks many octets at once.
    let is_printable = octets.iter().fold(true, |all, octet| all & matches!(octet, b' '..=b'~'));
    (is_printable || !text.contains(is_odd)).then_some(text)
}

/// Controls, line separators, and the invisible characters that reorder or hide text.
pub fn is_unsafe_to_show(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}')
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{206f}')
}

/// Text with unsafe characters and stray octets escaped. Quoted, it reads back without doubt.
pub(crate) struct Escaped<'a> {
    pub(crate) octets: &'a [u8],
    pub(crate) quoted: bool,
}

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let quote = if self.quoted { "\"" } else { "" };
        f.write_str(quote)?;
        let is_plain = |octet: &u8| matches!(octet, b' '..=b'~') && !matches!(octet, b'"' | b'\\');
        // Most text needs no escape, and goes out in one piece.
        let plain_len = self.octets.iter().take_while(|octet| is_plain(octet)).count();
        let (plain, rest) = self.octets.split_at(plain_len);
        f.write_str(str::from_utf8(plain).unwrap_or_default())?;
        for chunk in rest.utf8_chunks() {
            for c in chunk.valid().chars() {
                match c {
                    '"' | '\\' if self.quoted => write!(f, "\\{c}")?,
                    '\t' | '\r' | '\n' => write!(f, "{}", c.escape_default())?,
                    _ if !is_unsafe_to_show(c) => f.write_char(c)?,
                    _ if c.is_ascii() => write!(f, "\\x{:02x}", u32::from(c))?,
                    _ => write!(f, "{}", c.escape_unicode())?,
                }
            }
            for octet in chunk.invalid() {
                write!(f, "\\x{octet:02x}")?;
            }
        }
        f.write_str(quote)
    }
}

/// Lower-case hex without separators.
pub(crate) struct Hex<'a>(pub(crate) &'a [u8]);

impl Display for Hex<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|octet| write!(f, "{octet:02x}"))
    }
}

/// Writes quoted text if the octets are text, else hex.
pub(crate) fn describe_octets(octets: &[u8], f: &mut Formatter<'_>) -> fmt::Result {
    match plain_text(octets) {
        Some(_) => Escaped { octets, quoted: true }.fmt(f),
        None => write!(f, "0x{}", Hex(octets)),
    }
}
