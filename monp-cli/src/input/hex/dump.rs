//! The dumps of `xxd`, `hexdump -C`, Wireshark and tcpdump: an offset, octets, and perhaps a text column.

use monp_core::__private::parse_hex;

use super::plain::quote;
use crate::limits;

/// One block of a dump.
pub(super) struct Dump {
    octets: Vec<u8>,
    first_offset: usize,
    offset_width: usize,
    last_row_len: usize,
    /// The line of a `*`, which repeats the last row up to the next offset.
    squeezed_at: Option<usize>,
    fault: Option<(usize, String)>,
}

/// A line that starts with what could be an offset.
struct Row<'l> {
    offset: usize,
    digits: &'l str,
    has_colon: bool,
    rest: &'l str,
}

impl<'l> Row<'l> {
    fn parse(line: &'l str) -> Option<Self> {
        let line = line.trim_start();
        let (word, rest) = line.split_at(line.find([' ', '\t']).unwrap_or(line.len()));
        let digits = word.strip_suffix(':').unwrap_or(word);
        let (has_colon, digits) = (digits != word, digits.strip_prefix("0x").unwrap_or(digits));
        let is_offset = (4..=8).contains(&digits.len())
            && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        Some(Self {
            offset: usize::from_str_radix(digits, 16).ok().filter(|_| is_offset)?,
            digits,
            has_colon,
            rest,
        })
    }

    /// Whether the offset stands apart, as a first group of plain hex does not.
    fn is_set_off(&self) -> bool {
        (self.has_colon || self.rest.starts_with("  ") || self.rest.starts_with('\t'))
            && !self.rest.trim().is_empty()
    }

    fn first_group_len(&self) -> usize {
        self.rest.split_whitespace().next().map_or(0, str::len)
    }

    fn octets(&self) -> Result<Vec<u8>, String> {
        if !self.has_colon && self.first_group_len() > 2 {
            return Err(
                "these groups may have their octets swapped; dump with `hexdump -C` or `xxd`"
                    .into(),
            );
        }
        let (mut octets, mut rest) = (Vec::new(), self.rest.trim());
        loop {
            let (group, after) = rest.split_at(rest.find([' ', '\t']).unwrap_or(rest.len()));
            octets.extend(
                parse_hex(group)
                    .ok_or_else(|| format!("{} in this dump is not hex", quote(group)))?,
            );
            rest = after.trim_start();
            // A wider gap starts the text column, except for the one in the middle of a row of 16.
            let next_is_pair = rest
                .split(' ')
                .next()
                .is_some_and(|next| next.len() == 2 && parse_hex(next).is_some());
            match after.len() - rest.len() {
                1 if after.starts_with(' ') => {}
                2 if octets.len() == 8 && group.len() == 2 && next_is_pair => {}
                _ => break,
            }
        }
        // The text has a character per octet, and perhaps two bars and a space.
        if rest.chars().count() > octets.len() + 3 {
            return Err(format!("{} is too long to be this dump's text column", quote(rest)));
        }
        Ok(octets)
    }
}

impl Dump {
    /// Starts a block, if the line can only be a dump: no message has the type octet 00.
    pub(super) fn begin(number: usize, line: &str) -> Option<Self> {
        let row = Row::parse(line).filter(|row| row.digits.starts_with("00"))?;
        let is_plain_hexdump = row.digits.len() == 7 && row.first_group_len() > 0;
        let has_dump_groups = row.first_group_len() == 2 || row.has_colon;
        if !(is_plain_hexdump
            || (has_dump_groups && (row.is_set_off() || (row.offset == 0 && !row.has_colon))))
        {
            return None;
        }
        let (first_offset, offset_width) = (row.offset, row.digits.len());
        let mut dump = Self {
            octets: Vec::new(),
            first_offset,
            offset_width,
            last_row_len: 0,
            squeezed_at: None,
            fault: None,
        };
        dump.push_row(number, &row);
        Some(dump)
    }

    /// Takes the line, if it belongs to this block.
    pub(super) fn push(&mut self, number: usize, line: &str) -> bool {
        if line.trim() == "*" {
            self.squeezed_at = Some(number);
            return true;
        }
        let Some(row) =
            Row::parse(line).filter(|row| row.digits.len() == self.offset_width && row.offset != 0)
        else {
            return false;
        };
        let follows =
            row.offset == self.first_offset + self.octets.len() || self.squeezed_at.is_some();
        let belongs =
            follows || row.is_set_off() || (row.digits.starts_with("00") && self.offset_width > 4);
        if belongs && self.fault.is_none() {
            self.push_row(number, &row);
        }
        belongs
    }

    fn push_row(&mut self, number: usize, row: &Row<'_>) {
        self.fault = self.append(row).err().map(|why| (number, why));
    }

    fn append(&mut self, row: &Row<'_>) -> Result<(), String> {
        let length = row.offset.saturating_sub(self.first_offset);
        if length > limits::MESSAGE {
            return Err(format!("the dump is over {}", limits::mebibytes(limits::MESSAGE)));
        }
        if self.squeezed_at.take().is_some() && self.last_row_len > 0 {
            while self.octets.len() < length {
                self.octets.extend_from_within(self.octets.len() - self.last_row_len..);
            }
        }
        let expected = self.first_offset + self.octets.len();
        if row.offset != expected {
            return Err(format!(
                "the offset is {:x}, but the rows before it end at {expected:x}",
                row.offset
            ));
        }
        let octets = row.octets()?;
        self.last_row_len = octets.len();
        self.octets.extend(octets);
        Ok(())
    }

    pub(super) fn finish(self) -> Result<Vec<u8>, (usize, String)> {
        let unbounded =
            self.squeezed_at.map(|number| (number, "no offset follows this `*`".into()));
        self.fault.or(unbounded).map_or(Ok(self.octets), Err)
    }
}
