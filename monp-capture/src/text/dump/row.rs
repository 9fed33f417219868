//! One row of a dump: an offset or address, groups of hex digits, and perhaps a text column.

use crate::text::hex::{parse_hex, quote};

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

pub(super) struct Contents {
    pub(super) octets: Vec<u8>,
    /// Whether a text column follows them.
    pub(super) has_text: bool,
}

/// The groups of hex digits that a row starts with. The last few may turn out to be its text column.
#[derive(Default)]
struct Groups<'l> {
    octets: Vec<u8>,
    /// The same, with each group reversed.
    swapped: Vec<u8>,
    ends: Vec<GroupEnd<'l>>,
}

#[derive(Clone, Copy)]
struct GroupEnd<'l> {
    /// The octets up to here.
    count: usize,
    /// The rest of the row.
    after: &'l str,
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

    /// Where the rows above have no text column (`may_have_text`), a last group is not taken for one.
    pub(super) fn contents(&self, may_have_text: bool) -> Result<Contents, String> {
        let is_prefixed = self.rest.trim_start().starts_with("0x");
        if self.first_group_len() > 2 && (is_prefixed || !self.has_colon) {
            return Err(SWAPPED.into());
        }
        let rest = self.rest.trim();
        let groups = Groups::read(rest);
        if may_have_text {
            if let Some(count) = groups.shown_by_text(&groups.octets) {
                return Ok(Contents { octets: groups.octets[..count].to_vec(), has_text: true });
            }
            if groups.shown_by_text(&groups.swapped).is_some() {
                return Err(SWAPPED.into());
            }
        }
        let end = groups.end_by_gap().unwrap_or(GroupEnd { count: 0, after: rest });
        check_text_column(end)?;
        let has_text = !end.after.trim().is_empty();
        Ok(Contents { octets: groups.octets[..end.count].to_vec(), has_text })
    }
}

impl<'l> Groups<'l> {
    fn read(mut rest: &'l str) -> Self {
        let mut groups = Self::default();
        while !rest.is_empty() && groups.ends.len() <= WIDEST {
            let (group, after) = split_word(rest);
            let digits = group.trim_start_matches("0x").trim_end_matches(',').replacen('-', "", 1);
            let Some(group) = parse_hex(&digits) else { break };
            groups.swapped.extend(group.iter().rev());
            groups.octets.extend(group);
            groups.ends.push(GroupEnd { count: groups.octets.len(), after });
            rest = after.trim_start();
        }
        groups
    }

    /// How many of `octets` the rest of the row shows as text, if it does.
    fn shown_by_text(&self, octets: &[u8]) -> Option<usize> {
        let end = self.ends.iter().rfind(|end| is_text_of(&octets[..end.count], end.after))?;
        Some(end.count)
    }

    /// Without a column that matches, a wider gap ends the octets, except in the middle of a row.
    fn end_by_gap(&self) -> Option<GroupEnd<'l>> {
        for (index, &end) in self.ends.iter().enumerate() {
            let gap = end.after.len() - end.after.trim_start().len();
            let has_single_octets = end.count == index + 1;
            let is_middle = gap == 2 && has_single_octets && end.count % 8 == 0 && end.count != 16;
            if gap > 1 && !is_middle {
                return Some(end);
            }
        }
        self.ends.last().copied()
    }
}

/// Refuses what follows a row's octets and does not show them, unless it can only be a text column.
fn check_text_column(GroupEnd { count, after }: GroupEnd<'_>) -> Result<(), String> {
    let is_set_off = after.starts_with("  ") || after.starts_with('\t') || after.starts_with(" |");
    let text = after.trim();
    // The text has a character per octet, and perhaps two bars and a space.
    let longest = count + 3;
    if text.is_empty() {
        Ok(())
    } else if !is_set_off {
        Err(format!("{} in this dump is not hex", quote(split_word(text).0)))
    } else if text.split_whitespace().all(|group| parse_hex(group).is_some()) {
        Err(format!("{} may be octets, or this dump's text column", quote(text)))
    } else if text.chars().count() > longest {
        Err(format!("{} is too long to be this dump's text column", quote(text)))
    } else {
        Ok(())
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
