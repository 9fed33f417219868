//! A table of bits, with a meaning beside each pattern.

use super::message_table::without_notes;
use super::outline::cut;
use crate::names::key;
use crate::tables::Values;
use crate::word::Cell;

pub(super) struct ValueTable {
    /// The caption without its number.
    pub(super) title: String,
    pub(super) values: Values,
    /// Whether it is one list of the values of the lowest bits. Otherwise it has several fields, or ranges.
    pub(super) is_plain: bool,
    /// Whether it says that the bits above those of the value are spare.
    pub(super) has_spare_bits: bool,
    /// Whether a pattern has bits marked `x`, which are read as 0.
    pub(super) has_free_bits: bool,
    /// The lines that begin like a pattern, and are none of this table's width.
    pub(super) unread_lines: u64,
}

enum Line {
    /// The numbers of the bits, such as 4 3 2 1.
    Heading {
        highest: u32,
        lowest: u32,
    },
    Pattern {
        bits: u32,
        value: u64,
        has_free_bits: bool,
        meaning: String,
    },
    Words(String),
    /// It begins like a pattern, and is none.
    Unreadable,
}

impl ValueTable {
    pub(super) fn read(rows: &[Vec<Cell>], title: String) -> Option<Self> {
        // Most tables have no pattern, and are not worth their texts' tidying.
        let starts_like_one = |row: &Vec<Cell>| {
            let first = row.iter().map(|cell| cell.text.trim()).find(|text| !text.is_empty());
            first.is_some_and(|text| text.starts_with(['0', '1', 'x', 'X']))
        };
        if !rows.iter().any(starts_like_one) {
            return None;
        }
        let values = Values { bits: 0, named: Vec::new(), is_open: false };
        let mut table = Self {
            title,
            values,
            is_plain: true,
            has_spare_bits: false,
            has_free_bits: false,
            unread_lines: 0,
        };
        let mut headings = 0;
        for line in rows.iter().flat_map(|row| unstacked(row)) {
            match Line::read(&line) {
                Line::Heading { highest, lowest } => {
                    headings += 1;
                    table.is_plain &= lowest == 1 && [0, highest].contains(&table.values.bits);
                    table.values.bits = highest;
                }
                Line::Pattern { bits, value, has_free_bits, meaning } => {
                    if headings == 0 && table.values.bits == 0 {
                        table.values.bits = bits;
                    }
                    if bits == table.values.bits {
                        table.has_free_bits |= has_free_bits;
                        table.add(value, meaning);
                    } else {
                        table.unread_lines += 1;
                    }
                }
                Line::Unreadable => table.unread_lines += 1,
                Line::Words(words) => table.note(&words),
            }
        }
        table.is_plain &= table.unread_lines == 0;
        // A figure of an IE has bits too, but ends its lines in "octet 1".
        (!table.values.named.is_empty()).then_some(table)
    }

    fn add(&mut self, value: u64, meaning: String) {
        match key(&meaning).as_str() {
            "spare" | "unused" => self.values.is_open = true,
            "" if meaning.is_empty() => {}
            "reserved" | "void" => {}
            other if other.starts_with("octet") || other.starts_with("reservedfor") => {}
            // A brace that is drawn with strokes joins a range.
            "" => self.is_plain = false,
            _ => {
                self.is_plain &=
                    self.values.named.iter().take(256).all(|(known, _)| *known != value);
                self.values.named.push((value, meaning));
            }
        }
    }

    fn note(&mut self, words: &str) {
        let key = key(words);
        let has = |parts: &[&str]| parts.iter().any(|part| key.contains(part));
        if matches!(words.split([' ', '.']).next(), Some("to" | "through" | "" | "\u{2026}"))
            && !words.is_empty()
        {
            self.values.is_open |= has(&["spare", "unused"]) || key == "to";
            self.is_plain &= has(&["spare", "unused", "reserved"]) || key == "to";
        } else if has(&["othervalue", "doesnotunderstand"]) {
            self.values.is_open |= has(&["treat", "interpret", "spare", "unused", "ignored"]);
        }
        self.has_spare_bits |= words
            .split(". ")
            .any(|sentence| sentence.starts_with("Bit") && sentence.contains("spare"));
    }
}

/// The texts of a row's cells. If each has the same number of lines, they are as many rows in one.
fn unstacked(row: &[Cell]) -> Vec<Vec<String>> {
    let lines = |cell: &Cell| -> Vec<String> {
        cell.text.lines().map(cut).filter(|line| !line.is_empty()).collect()
    };
    let cells: Vec<_> = row.iter().map(lines).filter(|lines| !lines.is_empty()).collect();
    let height = cells.first().map_or(0, Vec::len);
    if cells.len() > 1 && cells.iter().all(|lines| lines.len() == height) {
        return (0..height)
            .map(|line| cells.iter().map(|lines| lines[line].clone()).collect())
            .collect();
    }
    vec![cells.iter().map(|lines| cut(&lines.join(" "))).collect()]
}

impl Line {
    fn read(texts: &[String]) -> Self {
        // Bits have a cell each, or share one.
        let is_digits = |text: &&String| {
            let is_bits = text.chars().all(|c| matches!(c, '0' | '1' | 'x' | 'X' | ' '));
            is_bits || text.split(' ').all(|digit| matches!(digit.as_bytes(), [b'0'..=b'8']))
        };
        let count = texts.iter().take_while(is_digits).count();
        let digits: Vec<u8> =
            texts[..count].concat().bytes().filter(|&digit| digit != b' ').collect();
        let meaning = without_notes(&texts[count..].join(" "));

        let counts_down = digits.windows(2).all(|pair| pair[0] == pair[1] + 1);
        match (digits.first(), digits.last()) {
            // A few standards number the bits from 0.
            (Some(b'7'), Some(b'0')) if counts_down => Self::Heading { highest: 8, lowest: 1 },
            (Some(highest @ b'1'..=b'8'), Some(lowest @ b'1'..))
                if counts_down && (*highest > b'1' || meaning.is_empty()) =>
            {
                Self::Heading { highest: (highest - b'0').into(), lowest: (lowest - b'0').into() }
            }
            (Some(_), _)
                if digits.len() <= 8 && digits.iter().all(|digit| b"01xX".contains(digit)) =>
            {
                Self::Pattern {
                    bits: digits.len() as u32,
                    value: digits
                        .iter()
                        .fold(0, |value, &digit| value << 1 | u64::from(digit == b'1')),
                    has_free_bits: digits.iter().any(u8::is_ascii_alphabetic),
                    meaning,
                }
            }
            (Some(b'0' | b'1'), _) => Self::Unreadable,
            _ => Self::Words(texts.join(" ")),
        }
    }
}
