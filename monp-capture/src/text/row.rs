//! One row of a dump: an offset or address, groups of hex digits, and perhaps a text column.

use super::plain::{parse_hex, quote};

/// More octets than any tool puts in a row.
const WIDEST: usize = 512;

const SWAPPED: &str = "these groups may have their octets swapped; dump single octets, as \
                       `hexdump -C`, `xxd` and gdb's `x/xb` do";

pub(super) struct Row<'l> {
    pub(super) offset: u64,
    pub(super) digits: String,
    pub(super) indent: usize,
    pub(super) has_colon: bool,
    pub(super) has_prefix: bool,
    rest: &'l str,
}

impl<'l> Row<'l> {
    pub(super) fn parse(line: &'l str) -> Option<Self> {
        let trimmed = line.trim_start();
        let (word, mut rest) = split_word(trimmed);
        let digits = word.strip_suffix(':').unwrap_or(word);
        let mut has_colon = digits != word;
        // gdb names the symbol after an address, and OpenSSL has a dash for the colon.
        if let Some((_, after)) = rest.strip_prefix(" <").and_then(|rest| rest.split_once(">:")) {
            has_colon = true;
            rest = after;
        } else if rest.starts_with(" - ") {
            has_colon = true;
            rest = &rest[2..];
        }
        let has_prefix = digits.starts_with("0x");
        let digits = digits.trim_start_matches("0x").replacen('`', "", 1);
        let is_offset = (4..=16).contains(&digits.len())
            && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        let offset = u64::from_str_radix(&digits, 16).ok().filter(|_| is_offset)?;
        Some(Self {
            offset,
            digits,
            indent: line.len() - trimmed.len(),
            has_colon,
            has_prefix,
            rest,
        })
    }

    /// Whether the offset stands apart, as a first group of plain hex does not.
    pub(super) fn is_set_off(&self) -> bool {
        (self.has_colon || self.rest.starts_with("  ") || self.rest.starts_with('\t'))
            && !self.rest.trim().is_empty()
    }

    /// The digits of the first group; 0 if the row starts with anything else.
    pub(super) fn first_group_len(&self) -> usize {
        let group = split_word(self.rest.trim_start()).0.trim_start_matches("0x");
        if group.bytes().all(|digit| digit.is_ascii_hexdigit()) { group.len() } else { 0 }
    }

    /// The octets, and whether a text column vouches for them. Where the rows above have none
    /// (`may_have_text`), a last group is not taken for one.
    pub(super) fn octets(&self, may_have_text: bool) -> Result<(Vec<u8>, bool), String> {
        let is_prefixed = self.rest.trim_start().starts_with("0x");
        if self.first_group_len() > 2 && (is_prefixed || !self.has_colon) {
            return Err(SWAPPED.into());
        }
        // Where each group ends: in the octets, and in the line.
        let mut octets = Vec::new();
        let mut swapped = Vec::new();
        let mut ends = Vec::new();
        let mut rest = self.rest.trim();
        while !rest.is_empty() && ends.len() <= WIDEST {
            let (group, after) = split_word(rest);
            let digits = group.trim_start_matches("0x").trim_end_matches(',').replacen('-', "", 1);
            let Some(group) = parse_hex(&digits) else { break };
            swapped.extend(group.iter().rev());
            octets.extend(group);
            ends.push((octets.len(), after));
            rest = after.trim_start();
        }
        let column_of = |octets: &[u8]| {
            ends.iter()
                .rev()
                .find(|(count, text)| may_have_text && is_text_of(&octets[..*count], text))
        };
        if let Some(&(count, _)) = column_of(&octets) {
            return Ok((octets[..count].to_vec(), true));
        } else if column_of(&swapped).is_some() {
            return Err(SWAPPED.into());
        }
        // Without a column that matches, a wider gap ends the octets, except in the middle of a row.
        let is_end = |(index, (count, after)): &(usize, &(usize, &str))| {
            let gap = after.len() - after.trim_start().len();
            index + 1 == ends.len()
                || (gap > 1 && !(gap == 2 && count % 8 == 0 && *count == index + 1 && *count != 16))
        };
        let (count, text) = ends.iter().enumerate().find(is_end).map_or((0, rest), |(_, end)| *end);
        let is_set_off = text.starts_with("  ") || text.starts_with('\t') || text.starts_with(" |");
        match text.trim() {
            "" => {}
            text if !is_set_off => {
                return Err(format!("{} in this dump is not hex", quote(split_word(text).0)));
            }
            // It does not show the octets before it, so it could be more of them.
            text if text.split_whitespace().all(|group| parse_hex(group).is_some()) => {
                return Err(format!("{} may be octets, or this dump's text column", quote(text)));
            }
            // The text has a character per octet, and perhaps two bars and a space.
            text if text.chars().count() > count + 3 => {
                return Err(format!("{} is too long to be this dump's text column", quote(text)));
            }
            _ => {}
        }
        Ok((octets[..count].to_vec(), !text.trim().is_empty()))
    }
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.find([' ', '\t']).unwrap_or(text.len()))
}

/// Whether `text` shows these octets, with any mark for those that cannot be printed.
fn is_text_of(octets: &[u8], text: &str) -> bool {
    let text = text.trim();
    let framed =
        [('|', '|'), ('>', '<')].map(|(open, close)| text.strip_prefix(open)?.strip_suffix(close));
    let shows = |text: &str| {
        let mut shown = text.chars().filter(|&c| c != ' ');
        let is_shown = |&octet: &u8| match shown.next() {
            Some(c) if octet.is_ascii_graphic() => c == char::from(octet),
            c => c.is_some_and(|c| !c.is_ascii_alphanumeric()),
        };
        octets.iter().filter(|&&octet| octet != b' ').all(is_shown) && shown.next().is_none()
    };
    !text.is_empty() && (shows(text) || framed.into_iter().flatten().any(shows))
}
