//! Hex digits with any of the usual separators and prefixes.

use monp_core::__private::parse_hex;

use crate::abbreviation::abbreviated;

/// Reads one line's octets.
pub(super) fn parse(line: &str) -> Result<Vec<u8>, String> {
    let mut octets = Vec::new();
    let words = line.split(|c: char| c.is_whitespace() || matches!(c, ':' | '-' | ','));
    for word in words.filter(|word| !word.is_empty()) {
        let unified = word.to_ascii_lowercase().replace("\\x", "0x");
        let mut runs = unified.split("0x");
        octets.extend(digits(runs.next().unwrap_or_default(), word)?);
        for run in runs {
            // A prefix says where the octet starts, so `0x1` needs no leading zero.
            octets.extend(match run.len() {
                0 => return Err(format!("{} has a prefix without digits", quote(word))),
                1 => digits(&format!("0{run}"), word)?,
                _ => digits(run, word)?,
            });
        }
    }
    Ok(octets)
}

fn digits(run: &str, word: &str) -> Result<Vec<u8>, String> {
    parse_hex(run).ok_or_else(|| match run.chars().find(|c| !c.is_ascii_hexdigit()) {
        Some(stray) => format!("`{stray}` in {} is not a hex digit", quote(word)),
        None => format!("{} has an odd number of hex digits", quote(word)),
    })
}

/// The start of a word, for a complaint.
pub(super) fn quote(word: &str) -> String {
    format!("`{}`", abbreviated(word, 24))
}
