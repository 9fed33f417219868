//! Hex digits with any of the usual separators and prefixes.

mod paragraph;
pub(crate) mod prefix;
mod wrapped;

use monp_core::Octets;

pub(crate) use paragraph::Paragraph;
pub(crate) use wrapped::Run;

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
    let end = word.char_indices().nth(24).map_or(word.len(), |(end, _)| end);
    format!("`{}{}`", &word[..end], if end < word.len() { "..." } else { "" })
}

pub(super) fn parse_hex(digits: &str) -> Option<Vec<u8>> {
    Octets::from_hex(digits).map(|octets| octets.to_vec())
}

/// Whether a line that is not hex was meant to be: nearly all of it is, and it has no clock time.
pub(super) fn is_meant(line: &str) -> bool {
    let line = line.trim_end().trim_end_matches(['.', '\u{2026}']);
    let marks = || line.chars().filter(|&c| !c.is_whitespace() && !":-,x\\".contains(c));
    let strays = marks().filter(|c| !c.is_ascii_hexdigit()).count();
    line.trim_start().starts_with(|c: char| c.is_ascii_digit())
        && !line.contains('.')
        && (strays <= 1 || strays * 8 <= marks().count())
}

fn groups(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t', ',']).filter(|group| !group.is_empty())
}

/// Whether every group is written like the first, so that none stands out as a time or a number.
/// The last may be shorter.
pub(super) fn is_evenly_grouped(line: &str) -> bool {
    let mut groups = groups(line).peekable();
    let Some(first) = groups.next() else { return true };
    let is_alike = |(one, other): (u8, u8)| one.is_ascii_hexdigit() == other.is_ascii_hexdigit();
    while let Some(group) = groups.next() {
        let is_short_last = group.len() < first.len() && groups.peek().is_none();
        if !(group.len() == first.len() || is_short_last)
            || !group.bytes().zip(first.bytes()).all(is_alike)
        {
            return false;
        }
    }
    true
}

/// Whether a line that is not hex is groups of it, with a digit lost or wrong here and there.
pub(super) fn is_damaged_groups(line: &str) -> bool {
    let mut lengths = groups(line).map(str::len);
    let Some(width) = lengths.next() else { return false };
    let is_like_hex =
        |group: &str| group.len() <= width && group.contains(|c: char| c.is_ascii_hexdigit());
    is_meant(line) && lengths.next() == Some(width) && groups(line).all(is_like_hex)
}
