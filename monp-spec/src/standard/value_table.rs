//! A table of bits, with a meaning beside each pattern.

use super::budget::Budget;
use super::wording::{cut, without_notes};
use crate::read_error::ReadError;
use crate::tables::{NamedValue, Values};
use crate::text::key;
use crate::word::Cell;

/// The lines of a cell after this many lie beyond the text that is kept of it.
const MOST_JOINED_LINES: usize = 200;

pub(super) struct ValueTable {
    /// The caption without its number.
    pub(super) title: String,
    pub(super) values: Values,
    /// Whether it is one list of the values of the lowest bits. Otherwise it has several fields, or ranges.
    pub(super) is_plain: bool,
    /// Whether it says that the bits above those of the value are spare.
    pub(super) has_spare_bits: bool,
    /// Whether it has a range of values that are not reserved.
    pub(super) has_ranges: bool,
    /// The indices of the values that have bits marked `x`, which are read as 0. They ascend.
    pub(super) with_free_bits: Vec<usize>,
    /// The names that have a placeholder, such as `x` for every bit, where their value should be.
    pub(super) unassigned: Vec<String>,
    /// The lines that begin like a pattern, and are none of this table's width.
    pub(super) unread_lines: u64,
    /// The patterns without a meaning beside them. The two ends of a range may have none.
    nameless: u64,
    ranges: u64,
}

impl ValueTable {
    pub(super) fn read(
        rows: &[Vec<Cell>],
        title: String,
        budget: &mut Budget,
    ) -> Result<Option<Self>, ReadError> {
        // Most tables have no pattern, and are not worth their texts' tidying.
        if !rows.iter().any(|row| begins_like_a_pattern(row)) {
            return Ok(None);
        }
        let mut table = Self {
            title,
            values: Values { bits: 0, named: Vec::new(), is_open: false },
            is_plain: true,
            has_spare_bits: false,
            has_ranges: false,
            with_free_bits: Vec::new(),
            unassigned: Vec::new(),
            unread_lines: 0,
            nameless: 0,
            ranges: 0,
        };
        for row in rows {
            table.add_row(row, budget)?;
        }
        if table.values.named.is_empty() {
            return Ok(None);
        }
        table.unread_lines += table.nameless.saturating_sub(2 * table.ranges);
        table.is_plain &= table.unread_lines == 0;
        budget.keep(&table.title)?;
        Ok(Some(table))
    }

    /// If each of its cells has the same number of lines, they are as many rows in one.
    fn add_row(&mut self, row: &[Cell], budget: &mut Budget) -> Result<(), ReadError> {
        let mut cells = Vec::new();
        let mut heights = Vec::new();
        for cell in row {
            let height = lines(cell).count();
            if height > 0 {
                cells.push(lines(cell));
                heights.push(height);
            }
        }
        let is_stacked = cells.len() > 1 && heights.iter().all(|height| *height == heights[0]);
        if !is_stacked {
            let texts: Vec<_> = cells.into_iter().map(joined).collect();
            let line = Line::read(&texts);
            if matches!(line, Line::Pattern { .. } | Line::Words(_)) && self.hides_values(row) {
                self.unread_lines += 1;
            }
            return self.add_line(line, budget);
        }
        for _ in 0..heights[0] {
            let texts: Vec<_> = cells.iter_mut().filter_map(Iterator::next).collect();
            self.add_line(Line::read(&texts), budget)?;
        }
        Ok(())
    }

    /// Whether a cell has lines of bits below its first line, as one with a table inside it does.
    fn hides_values(&self, row: &[Cell]) -> bool {
        let mut later_lines = row.iter().flat_map(|cell| lines(cell).skip(1));
        later_lines.any(|line| self.after_bits(&line).is_some_and(|rest| !rest.is_empty()))
    }

    /// The rest of a line that begins with bits. One or two digits are bits only if the table is that wide.
    fn after_bits<'l>(&self, line: &'l str) -> Option<&'l str> {
        let rest = line.trim_start_matches(['0', '1', 'x', 'X', ' ']);
        let bits = line[..line.len() - rest.len()].chars().filter(|&c| c != ' ').count();
        (bits > 2 || (bits > 0 && bits == self.values.bits as usize)).then_some(rest)
    }

    fn add_line(&mut self, line: Line, budget: &mut Budget) -> Result<(), ReadError> {
        let is_first = self.values.bits == 0;
        match line {
            Line::Heading { highest, lowest } => {
                self.is_plain &= lowest == 1 && (is_first || self.values.bits == highest);
                self.values.bits = highest;
            }
            Line::Pattern { bits, .. } if !is_first && bits != self.values.bits => {
                self.unread_lines += 1;
            }
            Line::Pattern { bits, has_free_bits, value } => {
                self.values.bits = bits;
                budget.keep(&value.name)?;
                self.is_plain &= !has_free_bits;
                self.add_value(value, has_free_bits);
            }
            Line::Placeholder(name) => {
                budget.keep(&name)?;
                self.unassigned.push(name);
                self.unread_lines += 1;
            }
            Line::Unreadable => self.unread_lines += 1,
            Line::Words(words) => self.add_words(&words),
        }
        Ok(())
    }

    fn add_value(&mut self, value: NamedValue, has_free_bits: bool) {
        match key(&value.name).as_str() {
            "spare" | "unused" => self.values.is_open = true,
            "reserved" | "void" => {}
            meaning if meaning.starts_with("reservedfor") => {}
            // A figure of an IE has bits too, but ends its lines in "octet 1".
            meaning if meaning.starts_with("octet") => {}
            "" if value.name.is_empty() => self.nameless += 1,
            // A brace that is drawn with strokes joins a range.
            "" => self.is_plain = false,
            _ => {
                self.is_plain = self.is_plain && !self.values.has(value.number);
                if has_free_bits {
                    self.with_free_bits.push(self.values.named.len());
                }
                self.values.named.push(value);
            }
        }
    }

    /// A line such as "0100 to 1111 Spare", without its first bits.
    fn add_range(&mut self, rest: &str) {
        let rest = key(rest);
        let end = rest.strip_prefix("to").or(rest.strip_prefix("through")).unwrap_or(&rest);
        match end.trim_start_matches(['0', '1']) {
            "reserved" | "reservedforfutureuse" => {}
            "spare" | "unused" => {
                self.values.is_open = true;
                self.has_ranges = true;
            }
            _ => self.unread_lines += 1,
        }
    }

    fn add_words(&mut self, words: &str) {
        let key = key(words);
        let has = |parts: &[&str]| parts.iter().any(|part| key.contains(part));
        let first_word = words.split([' ', '.']).next().unwrap_or_default();
        let is_range =
            words.starts_with(['.', ' ']) || ["to", "through", "\u{2026}"].contains(&first_word);
        if let Some(rest) = self.after_bits(words) {
            self.add_range(rest);
        } else if is_range {
            self.ranges += 1;
            self.has_ranges |= !has(&["reserved"]);
            self.values.is_open |= has(&["spare", "unused"]) || key == "to";
            self.is_plain &= has(&["spare", "unused", "reserved"]) || key == "to";
        } else if has(&["othervalue", "doesnotunderstand"]) {
            self.values.is_open |= has(&["treat", "interpret", "spare", "unused", "ignored"]);
        }
        let is_on_spare_bits =
            |sentence: &str| sentence.starts_with("Bit") && sentence.contains("spare");
        self.has_spare_bits |= words.split(". ").any(is_on_spare_bits);
    }
}

fn begins_like_a_pattern(row: &[Cell]) -> bool {
    let first = row.iter().find(|cell| !cell.is_blank());
    first.is_some_and(|cell| cell.text.trim_start().starts_with(['0', '1', 'x', 'X']))
}

fn lines(cell: &Cell) -> impl Iterator<Item = String> {
    cell.text.lines().map(cut).filter(|line| !line.is_empty())
}

fn joined(lines: impl Iterator<Item = String>) -> String {
    cut(&lines.take(MOST_JOINED_LINES).collect::<Vec<_>>().join(" "))
}

enum Line {
    /// The numbers of the bits, such as 4 3 2 1.
    Heading {
        highest: u32,
        lowest: u32,
    },
    Pattern {
        bits: u32,
        has_free_bits: bool,
        value: NamedValue,
    },
    /// The name of a value that is not yet assigned.
    Placeholder(String),
    Words(String),
    /// It begins like a pattern, and is none.
    Unreadable,
}

impl Line {
    fn read(texts: &[String]) -> Self {
        if let [marks @ .., name] = texts
            && is_placeholder(&marks.concat())
        {
            return Self::Placeholder(without_notes(name));
        }
        let count = texts.iter().take_while(|text| is_digits(text)).count();
        let digits = texts[..count].concat().replace(' ', "").into_bytes();
        let meaning = without_notes(&texts[count..].join(" "));

        let counts_down = digits.windows(2).all(|pair| pair[0] == pair[1] + 1);
        let is_pattern = digits.len() <= 8 && digits.iter().all(|digit| b"01xX".contains(digit));
        match (digits.first(), digits.last()) {
            // A few standards number the bits from 0.
            (Some(b'7'), Some(b'0')) if counts_down => Self::Heading { highest: 8, lowest: 1 },
            (Some(highest @ b'1'..=b'8'), Some(lowest @ b'1'..))
                if counts_down && (*highest > b'1' || meaning.is_empty()) =>
            {
                Self::Heading { highest: (highest - b'0').into(), lowest: (lowest - b'0').into() }
            }
            (Some(_), _) if is_pattern => Self::pattern(&digits, meaning),
            (Some(b'0' | b'1'), _) => Self::Unreadable,
            _ => Self::Words(texts.join(" ")),
        }
    }

    fn pattern(digits: &[u8], name: String) -> Self {
        let number = digits.iter().fold(0, |number, &digit| number << 1 | u64::from(digit == b'1'));
        Self::Pattern {
            bits: digits.len() as u32,
            has_free_bits: digits.iter().any(u8::is_ascii_alphabetic),
            value: NamedValue { number, name },
        }
    }
}

/// `TBD`, or one letter for every bit.
fn is_placeholder(text: &str) -> bool {
    let text = key(text);
    let is_one_letter = matches!(text.as_bytes(), [first @ b'a'..=b'z', _, ..]
        if text.bytes().all(|letter| letter == *first));
    is_one_letter || matches!(text.as_str(), "tbd" | "tba" | "ffs")
}

/// Whether a cell holds bits, or the numbers of bits. They have a cell each, or share one.
fn is_digits(text: &str) -> bool {
    let is_bits = text.chars().all(|c| matches!(c, '0' | '1' | 'x' | 'X' | ' '));
    is_bits || text.split(' ').all(|digit| matches!(digit.as_bytes(), [b'0'..=b'8']))
}
