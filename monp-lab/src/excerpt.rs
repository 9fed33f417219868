//! The start of a text or an ID, for a message.

use monp_core::Octets;

/// The first `count` characters, and `...` if there are more.
pub fn abbreviated(text: &str, count: usize) -> String {
    match text.char_indices().nth(count) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into(),
    }
}

/// The start of an ID or a word, safe to print.
pub(crate) fn shown(octets: impl AsRef<[u8]>) -> String {
    const SHOWN: usize = 60;
    let octets = octets.as_ref();
    // No character has more than four octets.
    abbreviated(&Octets::borrowed(&octets[..octets.len().min(4 * (SHOWN + 1))]).to_string(), SHOWN)
}

/// An ID as `monp decode` writes it: text, or else `0x` and hex. A long one is cut short.
pub(crate) fn shown_id(id: &[u8]) -> String {
    match str::from_utf8(id) {
        Ok(text) if !text.contains(char::is_control) => shown(id),
        _ => shown(format!("0x{:x}", Octets::borrowed(&id[..id.len().min(64)]))),
    }
}
