//! The start of a text or an ID, for a message.

use monp_core::Octets;

/// How many characters of an ID or a word are shown.
pub(crate) const SHOWN: usize = 60;

/// The first `count` characters, and `...` if there are more.
pub fn abbreviated(text: &str, count: usize) -> String {
    match text.char_indices().nth(count) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into(),
    }
}

/// The start of an ID or a word, safe to print.
pub(crate) fn shown(octets: impl AsRef<[u8]>) -> String {
    let octets = octets.as_ref();
    // No character has more than four octets.
    let start = &octets[..octets.len().min(4 * (SHOWN + 1))];
    abbreviated(&Octets::borrowed(start).to_string(), SHOWN)
}

/// An ID as `monp decode` writes it: text, or else `0x` and hex. A long one is cut short.
pub(crate) fn shown_id(id: &[u8]) -> String {
    match str::from_utf8(id) {
        Ok(text) if !text.contains(char::is_control) => shown(id),
        _ => shown(format!("0x{:x}", Octets::borrowed(&id[..id.len().min(SHOWN)]))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_text_is_cut_between_characters() {
        assert_eq!(abbreviated("äöü", 3), "äöü");
        assert_eq!(abbreviated("äöü", 2), "äö...");
        assert_eq!(shown("😀".repeat(SHOWN + 1)), "😀".repeat(SHOWN) + "...");
    }

    #[test]
    fn an_id_that_is_not_text_is_hex() {
        assert_eq!(shown_id(b"sip:a"), "sip:a");
        assert_eq!(shown_id(b"\0\0\0\x01"), "0x00000001");
        assert_eq!(shown_id(&[0xff; 100]), format!("0x{}...", "f".repeat(SHOWN - 2)));
    }
}
