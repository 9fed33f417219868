//! The rows of one dump, from `xxd`, `hexdump -C`, Wireshark, tcpdump, a debugger or a log.

mod row;

use super::{Fault, Found};
use crate::findings::Findings;
use crate::limits;
use crate::options::Format;
use row::{Contents, Row};

/// How far, and with how many tries, the end of a datagram in a stream is looked for.
const SPLIT_OCTETS: usize = 8 << 10;
const SPLIT_TRIES: usize = 1024;

#[derive(Clone, Copy)]
struct RowStart {
    line: u64,
    /// Where the row's octets start among the dump's.
    at: usize,
}

pub(super) struct Dump {
    octets: Vec<u8>,
    rows: Vec<RowStart>,
    first_offset: u64,
    offset_width: usize,
    indent: usize,
    /// Whether it is laid out like Follow Stream, whose offsets run on from one datagram to the next.
    may_be_stream: bool,
    has_text: bool,
    is_in_log: bool,
    /// The line of a `*`, which repeats the last row up to the next offset.
    squeezed_at: Option<u64>,
    fault: Option<Fault>,
}

impl Dump {
    /// Starts a block, if the line can only be a dump.
    pub(super) fn begin(number: u64, line: &str) -> Option<Self> {
        let bare = Row::parse(line).filter(starts_a_dump);
        let is_in_log = bare.is_none();
        let is_first = |row: &Row<'_>| row.offset == 0 && row.is_set_off() && starts_a_dump(row);
        let row = bare.or_else(|| rows_behind_prefix(line).find(is_first))?;
        let mut dump = Self {
            octets: Vec::new(),
            rows: Vec::new(),
            first_offset: row.offset,
            offset_width: row.digits.len(),
            indent: row.indent,
            may_be_stream: row.digits.len() == 8 && !row.has_colon,
            has_text: true,
            is_in_log,
            squeezed_at: None,
            fault: None,
        };
        dump.push_row(number, &row);
        Some(dump)
    }

    /// Takes the line, if it belongs to this block.
    pub(super) fn push(&mut self, number: u64, line: &str) -> bool {
        if line.trim() == "*" {
            self.squeezed_at = Some(number);
            return true;
        }
        let is_alike = |row: &Row<'_>| row.digits.len() == self.offset_width;
        let row = if self.is_in_log {
            rows_behind_prefix(line).find(|row| is_alike(row) && row.is_set_off())
        } else {
            Row::parse(line).filter(is_alike)
        };
        let Some(row) = row.filter(|row| row.offset != 0) else { return false };
        let follows = row.offset == self.next_offset() || self.squeezed_at.is_some();
        let looks_like_a_row =
            row.is_set_off() || (row.digits.starts_with("00") && self.offset_width > 4);
        let belongs = (follows || looks_like_a_row) && !self.is_followed_by_another(&row, follows);
        if belongs && self.fault.is_none() {
            self.push_row(number, &row);
        }
        belongs
    }

    /// Whether `row` starts another dump. It `follows` if its offset is where this one ends.
    fn is_followed_by_another(&self, row: &Row<'_>, follows: bool) -> bool {
        if !self.may_be_stream {
            // A debugger shows each buffer at its own address.
            let is_address = self.first_offset > limits::MESSAGE as u64;
            return !follows && is_address && self.has_ended_or_jumps(row);
        }
        if row.first_group_len() == 0 || self.squeezed_at.is_some() {
            return false;
        }
        if follows {
            // A short row ends a datagram.
            return self.last_row().len() < 16 && self.last_row().len() != 8;
        }
        // The other direction has offsets and an indent of its own.
        row.indent != self.indent
    }

    fn has_ended_or_jumps(&self, row: &Row<'_>) -> bool {
        let first_row_len = self.rows.get(1).map_or(0, |row| row.at);
        self.last_row().len() < first_row_len || row.offset.wrapping_sub(self.next_offset()) > 0x100
    }

    fn next_offset(&self) -> u64 {
        self.first_offset.wrapping_add(self.octets.len() as u64)
    }

    fn last_row(&self) -> &[u8] {
        &self.octets[self.rows.last().map_or(0, |row| row.at)..]
    }

    fn push_row(&mut self, number: u64, row: &Row<'_>) {
        self.fault = self.append(number, row).err().map(|why| Fault::new(number, why));
    }

    fn append(&mut self, number: u64, row: &Row<'_>) -> Result<(), String> {
        let length = row.offset.saturating_sub(self.first_offset);
        if length > limits::MESSAGE as u64 {
            return Err(limits::over("the dump", limits::MESSAGE));
        }
        let repeated = self.last_row().len();
        if self.squeezed_at.take().is_some() && repeated > 0 {
            while self.octets.len() < length as usize {
                self.octets.extend_from_within(self.octets.len() - repeated..);
            }
        }
        let offset = row.offset;
        let expected = self.next_offset();
        if offset != expected {
            return Err(format!(
                "the offset is {offset:x}, but the rows before it end at {expected:x}"
            ));
        }
        let Contents { octets, has_text } = row.contents(self.has_text)?;
        if !octets.is_empty() {
            self.has_text = has_text || octets.iter().all(|&octet| octet == b' ');
            self.rows.push(RowStart { line: number, at: self.octets.len() });
            self.octets.extend(octets);
        }
        Ok(())
    }

    pub(super) fn finish(self, findings: &Findings) -> Result<Vec<Found>, Fault> {
        if let Some(fault) = self.fault {
            return Err(fault);
        }
        if let Some(line) = self.squeezed_at {
            return Err(Fault::new(line, "no offset follows this `*`"));
        }
        let can_split = self.may_be_stream
            && findings.options.is_message.is_some()
            && findings.options.format == Format::Auto;
        let mut datagrams = Vec::new();
        let mut rows = &self.rows[..];
        while let Some(first) = rows.first() {
            let next = if can_split { self.next_datagram(rows, findings) } else { None };
            rows = &rows[next.unwrap_or(rows.len())..];
            let end = rows.first().map_or(self.octets.len(), |row| row.at);
            datagrams.push(Found { line: first.line, octets: self.octets[first.at..end].to_vec() });
        }
        Ok(datagrams)
    }

    /// A stream does not show where a datagram ends that fills its last row. It ends at the first
    /// row that has a message before it and starts another.
    fn next_datagram(&self, rows: &[RowStart], findings: &Findings) -> Option<usize> {
        let mut tries = 0..SPLIT_TRIES;
        let mut is_message = |start: usize, end: usize| {
            end - start <= SPLIT_OCTETS
                && tries.next().is_some()
                && findings.is_message(&self.octets[start..end])
        };
        (1..rows.len().min(SPLIT_TRIES)).find(|&index| {
            let start = rows[0].at;
            let middle = rows[index].at;
            let later = rows[index + 1..].iter().take(SPLIT_TRIES).map(|row| row.at);
            is_message(start, middle)
                && later.chain([self.octets.len()]).any(|end| is_message(middle, end))
        })
    }
}

fn starts_a_dump(row: &Row<'_>) -> bool {
    let width = row.digits.len();
    let group = row.first_group_len();
    if !row.digits.starts_with("00") {
        // A debugger's address. A clock time or a frame number has no such form.
        return row.is_set_off() && group > 0 && (row.has_prefix || (width >= 8 && group == 2));
    }
    // No message has the type octet 00.
    let is_plain_hexdump = width == 7 && group > 0;
    let has_dump_groups = group == 2 || (row.has_colon && group > 0);
    is_plain_hexdump
        || (has_dump_groups && (row.is_set_off() || (row.offset == 0 && !row.has_colon)))
}

/// The rows that could start after a log's own words.
fn rows_behind_prefix(line: &str) -> impl Iterator<Item = Row<'_>> {
    let ends = line.match_indices([':', ']', '|']).take(16);
    ends.filter_map(|(at, _)| Row::parse(line[at + 1..].strip_prefix([' ', '\t'])?))
}
