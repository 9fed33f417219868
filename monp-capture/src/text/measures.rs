//! The numbers that a log's line calls a length or gives a unit. Beside hex, they could pass for octets.

const NAMES: [&str; 3] = ["len", "length", "size"];
const UNITS: [&str; 5] = ["bytes", "octets", "db", "dbm", "ms"];

pub(super) fn without_measures(line: &str) -> String {
    let mut kept = String::with_capacity(line.len());
    let mut pieces = line.split_inclusive([' ', '\t', '=', ':', ',', '(', '[']).peekable();
    let mut is_named = false;
    while let Some(piece) = pieces.next() {
        let is_number = !piece.starts_with('0') && word(piece).parse::<u16>().is_ok();
        // The end of a clock time or of hex with colons is no number of its own.
        let has_unit = !kept.ends_with(':') && pieces.peek().copied().is_some_and(is_unit);
        kept.push_str(if is_number && (is_named || has_unit) { ";" } else { piece });
        if !word(piece).is_empty() {
            is_named = is_among(piece, &NAMES);
        }
    }
    kept
}

fn word(piece: &str) -> &str {
    piece.trim_end_matches(|c: char| !c.is_alphanumeric())
}

/// In `67 bytes=23`, the word belongs to the number after it.
fn is_unit(piece: &str) -> bool {
    is_among(piece, &UNITS) && !piece.ends_with(['=', ':'])
}

fn is_among(piece: &str, words: &[&str]) -> bool {
    words.iter().any(|known| word(piece).eq_ignore_ascii_case(known))
}
