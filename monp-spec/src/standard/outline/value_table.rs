//! A table of bits, with a meaning beside each pattern.

use crate::standard::wording::{LONGEST_NAME, is_note};
use crate::tables::{Family, NamedValue, Values};
use crate::text::{key, tidy, without_notes};
use crate::transcript::{self, Role};
use crate::word::{Cell, Markup};

#[derive(Clone, Debug)]
pub(crate) struct ValueTable {
    /// The caption without its number.
    pub(crate) title: String,
    pub(crate) values: Values,
    /// Whether it is one list of the values of the lowest bits. Otherwise it has several fields, or ranges.
    pub(crate) is_plain: bool,
    /// Whether it says that the bits above those of the value are spare.
    pub(crate) has_spare_bits: bool,
    /// The first thing in it that is not plain text, and that may change what its values are.
    pub(crate) markup: Option<Markup>,
    /// The first sentence below its values that has no known meaning.
    pub(crate) comment: Option<String>,
    /// The indices of the values that have bits marked `x`, which are read as 0. They ascend.
    pub(crate) with_free_bits: Vec<usize>,
    /// The names that have a placeholder, such as `x` for every bit, where their value should be.
    pub(crate) unassigned: Vec<String>,
    /// The lines that begin like a pattern, and are none of this table's width.
    pub(crate) unread_lines: u64,
    /// The patterns without a meaning beside them. The two ends of a range may have none.
    nameless: u64,
    ranges: u64,
}

impl ValueTable {
    fn new(title: String) -> Self {
        Self {
            title,
            values: Values { bits: 0, named: Vec::new(), is_open: false },
            is_plain: true,
            has_spare_bits: false,
            markup: None,
            comment: None,
            with_free_bits: Vec::new(),
            unassigned: Vec::new(),
            unread_lines: 0,
            nameless: 0,
            ranges: 0,
        }
    }

    /// The table of types that these messages would have in a document.
    pub(crate) fn of_types(families: &[Family]) -> Self {
        let mut table = Self::new("Message types".into());
        table.values.bits = 8;
        for message in families.iter().flat_map(|family| &family.messages) {
            table
                .values
                .named
                .push(NamedValue { number: message.code.into(), name: message.name.clone() });
        }
        table
    }

    pub(crate) fn is_of_types(&self) -> bool {
        key(&self.title).contains("messagetype")
    }

    /// The text of any table, and its values if it has patterns of bits.
    pub(crate) fn read(rows: &[Vec<Cell>], title: String) -> (Vec<transcript::Line>, Option<Self>) {
        let mut table = Self::new(title);
        let has_patterns = rows.iter().any(|row| begins_like_a_pattern(row));
        let mut text = Vec::new();
        for row in rows {
            let lines = split_row(row);
            let is_stacked = lines.len() > 1;
            for texts in lines {
                let mut role = Role::Words;
                if has_patterns {
                    let line = Line::read(&texts);
                    let may_hide_values = matches!(line, Line::Pattern { .. } | Line::Words(_));
                    if may_hide_values && !is_stacked && table.hides_values(row) {
                        table.unread_lines += 1;
                    }
                    role = table.add_line(line);
                }
                // An exponent is common in a sentence.
                let markup = row.iter().find_map(|cell| cell.markup);
                if role != Role::Words || texts.len() > 1 || markup != Some(Markup::Raised) {
                    table.markup = table.markup.or(markup);
                }
                text.push(transcript::Line { text: texts.join(" "), role });
            }
        }
        // A figure of an IE has bits too, but ends its lines in "octet 1".
        if table.values.named.iter().all(|value| key(&value.name).starts_with("octet")) {
            return (
                text.into_iter().map(|line| transcript::Line::words(line.text)).collect(),
                None,
            );
        }
        table.unread_lines += table.nameless.saturating_sub(2 * table.ranges);
        table.is_plain &= table.unread_lines == 0 && table.markup.is_none();
        (text, Some(table))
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

    fn add_line(&mut self, line: Line) -> Role {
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
                self.is_plain &= !has_free_bits;
                return self.add_value(value, has_free_bits);
            }
            Line::Placeholder(name) => {
                self.unassigned.push(name.clone());
                return Role::Unassigned { name };
            }
            Line::Unreadable => self.unread_lines += 1,
            Line::Words(texts) => return self.add_words(&texts),
        }
        Role::Words
    }

    fn add_value(&mut self, value: NamedValue, has_free_bits: bool) -> Role {
        let role = Role::Value { number: value.number, name: value.name.clone() };
        // What follows a stop or a bracket only explains it, as in "Reserved, see NOTE 1".
        let first_part = value.name.split([',', ';', ':', '.', '(']).next().unwrap_or_default();
        let meaning = key(if key(first_part) == "reserved" { first_part } else { &value.name });
        match meaning.as_str() {
            "spare" | "unused" => self.values.is_open = true,
            "reserved" | "void" | "shallnotbeused" => {}
            meaning if meaning.starts_with("reservedfor") => {}
            "" if value.name.is_empty() => {
                self.nameless += 1;
                return Role::OtherValues;
            }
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
        role
    }

    /// A line such as "0100 to 1111 Spare", without its first bits.
    fn add_range(&mut self, rest: &str) {
        let rest = key(rest);
        let end = rest.strip_prefix("to").or(rest.strip_prefix("through")).unwrap_or(&rest);
        match end.trim_start_matches(['0', '1']) {
            "reserved" | "reservedforfutureuse" => {}
            "spare" | "unused" => self.values.is_open = true,
            _ => self.unread_lines += 1,
        }
    }

    fn add_words(&mut self, texts: &[String]) -> Role {
        let words = texts.join(" ");
        let key = key(&words);
        let has = |parts: &[&str]| parts.iter().any(|part| key.contains(part));
        let is_on_spare_bits =
            |sentence: &str| sentence.starts_with("Bit") && sentence.contains("spare");
        let has_spare_bits = words.split(". ").any(is_on_spare_bits);
        self.has_spare_bits |= has_spare_bits;

        let first_word = words.split([' ', '.']).next().unwrap_or_default();
        let is_range =
            words.starts_with(['.', ' ']) || ["to", "through", "\u{2026}"].contains(&first_word);
        let is_on_others = has(&["othervalue", "doesnotunderstand"]);
        if let Some(rest) = self.after_bits(&words) {
            self.add_range(rest);
        } else if is_range {
            self.ranges += 1;
            self.values.is_open |= has(&["spare", "unused"]) || key == "to";
            self.is_plain &= has(&["spare", "unused", "reserved"]) || key == "to";
        } else if is_on_others && has(&["treat", "interpret", "spare", "unused", "ignored"]) {
            self.values.is_open = true;
        } else if !(is_on_others && has(&["reserved"])) {
            let is_below_a_value = !self.values.named.is_empty();
            if begins_with_a_value(&words) || (texts.len() > 1 && is_below_a_value) {
                self.unread_lines += u64::from(!is_note(&words));
            } else if is_below_a_value && !has_spare_bits {
                self.comment.get_or_insert(words);
            }
            return Role::Words;
        }
        Role::OtherValues
    }
}

/// Whether a table lists values in any form. They may be lines of one cell, or rows of an inner table.
pub(crate) fn has_values(rows: &[Vec<Cell>]) -> bool {
    let mut cells = rows.iter().flatten();
    !is_figure(rows) && cells.any(|cell| cell.text.lines().any(begins_with_a_value))
}

/// A figure of an IE has numbers too, but ends its rows in "octet 1".
fn is_figure(rows: &[Vec<Cell>]) -> bool {
    rows.iter().any(|row| {
        let [_, .., last] = &row[..] else { return false };
        last.text.trim_start().get(..5).is_some_and(|start| start.eq_ignore_ascii_case("octet"))
    })
}

/// Such as `0 1`, `1xxx`, `17`, `0x1F` or `- A001H`.
fn begins_with_a_value(line: &str) -> bool {
    let mut words = line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let Some(word) = words.next() else { return false };
    let digits = word.strip_suffix('H').unwrap_or(word);
    digits.chars().all(|c| c.is_ascii_hexdigit() || matches!(c, 'x' | 'X'))
        && digits.contains(|c: char| c.is_ascii_digit())
}

fn begins_like_a_pattern(row: &[Cell]) -> bool {
    let first = row.iter().find(|cell| !cell.is_blank());
    first.is_some_and(|cell| cell.text.trim_start().starts_with(['0', '1', 'x', 'X']))
}

/// The texts of a row's cells. If each has the same number of lines, they are as many rows in one.
fn split_row(row: &[Cell]) -> Vec<Vec<String>> {
    let cells = row.iter().map(|cell| lines(cell).collect::<Vec<_>>());
    let cells: Vec<_> = cells.filter(|lines| !lines.is_empty()).collect();
    let Some(height) = cells.first().map(Vec::len) else { return Vec::new() };
    if cells.len() > 1 && cells.iter().all(|lines| lines.len() == height) {
        let line = |index: usize| cells.iter().map(|lines| lines[index].clone()).collect();
        return (0..height).map(line).collect();
    }
    vec![cells.iter().map(|lines| lines.join(" ")).collect()]
}

fn lines(cell: &Cell) -> impl Iterator<Item = String> {
    cell.text.lines().map(tidy).filter(|line| !line.is_empty())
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
    /// The texts of its cells.
    Words(Vec<String>),
    /// It begins like a pattern, and is none.
    Unreadable,
}

impl Line {
    fn read(texts: &[String]) -> Self {
        if let [marks @ .., name] = texts
            && is_placeholder(&marks.concat())
            && name.len() <= LONGEST_NAME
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
            (Some(_), _) if is_pattern && meaning.len() <= LONGEST_NAME => {
                Self::pattern(&digits, meaning)
            }
            (Some(b'0' | b'1'), _) => Self::Unreadable,
            _ => Self::Words(texts.to_vec()),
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
