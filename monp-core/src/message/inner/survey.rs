//! Finds the nested messages in a message's octets, from its table alone.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::framed;
use crate::message::unknown_ies::UnknownIes;
use crate::octets::reader::Reader;
use crate::table::origin::fnv;
use crate::table::walk::{self, Step, big_endian};
use crate::table::{Iei, Kind, Row, Table};
use crate::value::narrow::largest;

/// A nested message.
pub(super) struct Found {
    pub(super) path: String,
    pub(super) code: u8,
    /// The hash of its fields and their values, without what it skips or where it is in a list.
    pub(super) hash: u64,
    pub(super) end: usize,
    /// The values that it lies in.
    pub(super) frames: Vec<Frame>,
    pub(super) skipped: Vec<SkippedIe>,
}

/// An IE that a message passes over.
pub(super) struct SkippedIe {
    pub(super) range: Range<usize>,
    /// Whether it is a second copy of a known IE.
    pub(super) is_duplicate: bool,
}

/// A value whose length is stated or limited.
#[derive(Clone)]
pub(super) struct Frame {
    /// Tells it from the other frames.
    pub(super) number: usize,
    pub(super) length_at: Range<usize>,
    pub(super) length: usize,
    pub(super) max: usize,
}

/// Whether a message of this table can hold another.
pub fn has_nested(table: &Table) -> bool {
    table.rows.iter().any(holds_message)
}

fn holds_message(row: &Row) -> bool {
    matches!(row.kind, Kind::Message(_)) || walk::branches(row.kind).flatten().any(holds_message)
}

/// The nested messages in the order that they end, or none if the table does not explain the octets.
pub(super) fn survey(table: &Table, rule: UnknownIes, octets: &[u8]) -> Option<Vec<Found>> {
    let mut survey = Survey {
        octets,
        at: 0,
        end: octets.len(),
        hash: 0,
        path: String::new(),
        frames: Vec::new(),
        frame_count: 0,
        found: Vec::new(),
    };
    survey.message(table, rule)?;
    Some(survey.found)
}

struct Survey<'a> {
    octets: &'a [u8],
    at: usize,
    /// Where the innermost frame ends.
    end: usize,
    hash: u64,
    path: String,
    frames: Vec<Frame>,
    frame_count: usize,
    found: Vec<Found>,
}

impl<'a> Survey<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.octets[self.at..self.end]
    }

    fn take(&mut self, count: usize) -> Option<&'a [u8]> {
        let taken = self.rest().get(..count)?;
        self.at += count;
        Some(taken)
    }

    /// Takes octets that hold no message. The hashes are added, so the order of IEs does not count.
    fn leaf(&mut self, name: &str, count: usize) -> Option<&'a [u8]> {
        let taken = self.take(count)?;
        self.hash = self.hash.wrapping_add(fnv(&[name.as_bytes(), taken]));
        Some(taken)
    }

    /// Passes over a message, and gives what it skips.
    fn message(&mut self, table: &Table, rule: UnknownIes) -> Option<Vec<SkippedIe>> {
        if table.last_code.is_none() {
            self.leaf("", 1)?;
        }
        let imperative_len = table.rows.iter().take_while(|row| row.iei.is_none()).count();
        let (imperative, tagged) = table.rows.split_at(imperative_len);
        self.fields(imperative)?;
        let mut skipped = Vec::new();
        let mut occurrences = alloc::vec![Vec::new(); tagged.len()];
        while let Some(&first) = self.rest().first() {
            let start = self.at;
            let index = tagged.iter().position(|row| match row.iei {
                Some(Iei::Half(iei)) => iei == first >> 4,
                iei => iei == Some(Iei::Octet(first)),
            });
            match index {
                Some(index) if tagged[index].repeated || occurrences[index].is_empty() => {
                    let before = self.found.len();
                    self.named(&tagged[index])?;
                    occurrences[index].push(before..self.found.len());
                }
                _ => {
                    let mut reader = Reader::new(self.rest());
                    match index {
                        Some(index) => framed::skip(&mut reader, &tagged[index]).ok()?,
                        None => rule.skip(&mut reader).ok()?,
                    }
                    self.at = self.end - reader.remaining().len();
                    skipped
                        .push(SkippedIe { range: start..self.at, is_duplicate: index.is_some() });
                }
            }
        }
        let dot = if self.path.is_empty() { "" } else { "." };
        for (row, items) in tagged.iter().zip(&occurrences) {
            if row.repeated {
                self.number(items, self.path.len() + dot.len() + row.field.len());
            }
        }
        Some(skipped)
    }

    /// Writes each item's number into the paths of the messages that were found in it.
    fn number(&mut self, items: &[Range<usize>], position: usize) {
        for (index, item) in items.iter().enumerate() {
            for found in &mut self.found[item.clone()] {
                found.path.insert_str(position, &format!("[{}/{}]", index + 1, items.len()));
            }
        }
    }

    fn fields(&mut self, rows: &[Row]) -> Option<()> {
        let octets = self.octets;
        let pass_over = |step: Step<'_>| match step {
            Step::Bits { rows, width } => self.leaf(rows.last()?.field, width as usize / 8),
            Step::Optional(_) if self.at == self.end => Some(&[][..]),
            Step::Field(row) | Step::Optional(row) => {
                let start = self.at;
                self.named(row)?;
                Some(&octets[start..self.at])
            }
            Step::Items { row, count } => {
                let start = self.at;
                let count = usize::try_from(count).ok()?;
                self.inside(row, |survey| survey.items(row, Some(count)))?;
                Some(&octets[start..self.at])
            }
        };
        walk::fields(rows, pass_over).map(drop)
    }

    fn named(&mut self, row: &Row) -> Option<()> {
        self.inside(row, |survey| survey.ie(row))
    }

    /// Passes over a field, with its name on the path.
    fn inside(&mut self, row: &Row, pass_over: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let depth = self.path.len();
        if depth > 0 {
            self.path.push('.');
        }
        self.path.push_str(row.field);
        pass_over(self)?;
        self.path.truncate(depth);
        Some(())
    }

    fn ie(&mut self, row: &Row) -> Option<()> {
        if row.is_half_octet() {
            return self.leaf(row.field, 1).map(drop);
        }
        if row.iei.is_some() {
            self.take(1)?;
        }
        let length_at = self.at..self.at + row.format.length_octets();
        let stated = self.take(length_at.len())?;
        let length = if !stated.is_empty() {
            usize::try_from(big_endian(stated)).ok()?
        } else if row.min_value_len == row.max_value_len {
            row.min_value_len
        } else if row.takes_the_rest {
            self.rest().len()
        } else {
            return self.value(row);
        };
        if !holds_message(row) {
            return self.leaf(row.field, length).map(drop);
        }
        if length > self.rest().len() {
            return None;
        }
        let outer_end = core::mem::replace(&mut self.end, self.at + length);
        self.frame_count += 1;
        self.frames.push(Frame {
            number: self.frame_count,
            length_at,
            length,
            max: row.max_value_len,
        });
        self.value(row)?;
        self.frames.pop();
        self.at = core::mem::replace(&mut self.end, outer_end);
        Some(())
    }

    /// Passes over a value that holds a message, or that ends by itself.
    fn value(&mut self, row: &Row) -> Option<()> {
        match row.kind {
            Kind::Message(tables) => self.nested(tables),
            Kind::Structure(parts) => self.fields(parts),
            Kind::List(item) => self.items(item, None),
            Kind::CountedList { count_octets, item } => {
                let count = big_endian(self.leaf(row.field, count_octets)?);
                self.items(item, Some(usize::try_from(count).ok()?))
            }
            Kind::Choice(choice) => {
                let octets = big_endian(self.leaf(row.field, choice.tag_octets())?);
                let tag = (octets >> choice.spare_after) & largest(choice.bits);
                self.fields(choice.cases.iter().find(|case| case.tag == tag)?.parts)
            }
            Kind::ExtensionGroup => {
                let last = self.rest().iter().position(|octet| octet & 0x80 != 0)?;
                self.leaf(row.field, last + 1).map(drop)
            }
            _ => None,
        }
    }

    /// Passes over `count` items, or over all that are left.
    fn items(&mut self, item: &Row, count: Option<usize>) -> Option<()> {
        let mut items = Vec::new();
        while count.map_or(self.at < self.end, |count| items.len() < count) {
            let start = self.at;
            let before = self.found.len();
            self.ie(item)?;
            if self.at == start {
                return None;
            }
            items.push(before..self.found.len());
        }
        self.number(&items, self.path.len());
        Some(())
    }

    fn nested(&mut self, tables: &[&Table]) -> Option<()> {
        let code = *self.rest().first()?;
        let table = tables.iter().find(|table| table.has_code(code))?;
        let outer_hash = core::mem::take(&mut self.hash);
        let skipped = self.message(table, UnknownIes::of(table.long_unknown_ies))?;
        let hash = fnv(&[self.path.as_bytes(), &self.hash.to_be_bytes()]);
        self.hash = outer_hash.wrapping_add(hash);
        let path = self.path.clone();
        self.found.push(Found {
            path,
            code,
            hash,
            end: self.end,
            frames: self.frames.clone(),
            skipped,
        });
        Some(())
    }
}
