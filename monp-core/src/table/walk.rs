//! The walk over a value's table: which parts a value has, in what order their octets come, and
//! what they add up to. The tools ask here, and keep only their own form for each part.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::slice;

use super::origin::{Occurs, fnv};
use super::{Case, Choice, Kind, Length, Presence, Row};
use crate::value::narrow::largest;

/// The rows of one way in which a value can go on: a structure's fields, a list's item, or the
/// fields of one case of a choice. It takes an index because a constant cannot use an iterator.
pub(crate) const fn branch(kind: Kind, index: usize) -> Option<&'static [Row]> {
    match kind {
        Kind::Structure(fields) if index == 0 => Some(fields),
        Kind::List(item) | Kind::CountedList { item, .. } if index == 0 => {
            Some(slice::from_ref(item))
        }
        Kind::Choice(choice) if index < choice.cases.len() => Some(choice.cases[index].parts),
        _ => None,
    }
}

/// The rows of every [`branch`].
pub(crate) fn branches(kind: Kind) -> impl Iterator<Item = &'static [Row]> {
    (0..).map_while(move |index| branch(kind, index))
}

/// A [`branch`] with the names that people know it by.
pub(crate) struct Branch {
    pub(crate) case: Option<&'static Case>,
    pub(crate) parts: Vec<Row>,
}

impl Branch {
    pub(crate) fn all(of: &Row) -> Vec<Self> {
        let cases = match of.kind {
            Kind::Choice(choice) => choice.cases,
            _ => &[],
        };
        let named = |part: &Row| {
            let value_type = if is_list(of) { item_type(of) } else { part.value_type };
            Row { value_type, ..*part }
        };
        let branch = |(index, rows): (usize, &[Row])| Self {
            case: cases.get(index),
            parts: rows.iter().map(named).collect(),
        };
        branches(of.kind).enumerate().map(branch).collect()
    }

    /// A part's field, behind the name of its case if it has one.
    pub(crate) fn name_of(&self, part: &Row) -> String {
        match self.case {
            Some(case) => format!("{}.{}", case.name, part.field),
            None => part.field.into(),
        }
    }
}

fn is_list(row: &Row) -> bool {
    matches!(row.kind, Kind::List(_) | Kind::CountedList { .. })
}

fn item_type(list: &Row) -> &'static str {
    let list_type = list.value_type.strip_prefix("Counted").unwrap_or(list.value_type);
    let item_type = list_type.strip_prefix("List<").and_then(|rest| rest.strip_suffix('>'));
    item_type.unwrap_or(list.field)
}

/// Each row and then all its parts at any depth, with paths such as `stops[].place.name`.
pub fn values(rows: &[Row]) -> Vec<(String, Row)> {
    let mut values = Vec::new();
    for row in rows {
        add_values(row.field, row, &mut values);
    }
    values
}

fn add_values(path: &str, row: &Row, values: &mut Vec<(String, Row)>) {
    values.push((path.into(), *row));
    for branch in Branch::all(row) {
        for part in &branch.parts {
            let step =
                if is_list(row) { "[]".into() } else { format!(".{}", branch.name_of(part)) };
            add_values(&format!("{path}{step}"), part, values);
        }
    }
}

/// The fields that a serde form shows.
pub fn shown_fields(rows: &[Row]) -> impl Iterator<Item = &Row> {
    rows.iter().filter(|row| row.kind != Kind::Spare)
}

/// The one shown field, if it has no name, so that a serde form shows it in the struct's place.
pub fn newtype_field(rows: &[Row]) -> Option<&Row> {
    let mut fields = shown_fields(rows);
    fields.next().filter(|first| first.field == "0" && fields.next().is_none())
}

/// What comes next in the octets of a structure.
pub(crate) enum Step<'r> {
    /// Bit fields or half octets that reach the end of an octet together, or the end of the structure.
    Bits { rows: &'r [Row], width: u32 },
    /// A field of whole octets.
    Field(&'r Row),
    /// A field that has no octets if its IE has ended. No other then follows.
    Optional(&'r Row),
    /// So many values of a field, which may be more than any input holds.
    Items { row: &'r Row, count: u64 },
}

/// The octets of these fields. `octets_of` reads or makes those of each step, in wire order.
pub(crate) fn fields<O: AsRef<[u8]>>(
    mut rows: &[Row],
    mut octets_of: impl FnMut(Step<'_>) -> Option<O>,
) -> Option<Vec<u8>> {
    let mut octets = Vec::new();
    let mut numbers: Vec<(&str, u64)> = Vec::new();
    while let [first, ..] = rows {
        let (group, width) = leading_bits(rows);
        rows = &rows[group.len().max(1)..];
        let occurs = first.__origin.0.occurs;
        let decided = numbers.iter().find(|(field, _)| Some(*field) == occurs.decider());
        let count = decided.map_or(1, |&(_, number)| occurs.times(number));
        let step = match occurs {
            _ if !group.is_empty() => Step::Bits { rows: group, width },
            _ if count == 0 => continue,
            Occurs::Counted { .. } => Step::Items { row: first, count },
            Occurs::IfOctetsAreLeft => Step::Optional(first),
            Occurs::Once | Occurs::If { .. } => Step::Field(first),
        };
        let taken = octets_of(step)?;
        let taken = taken.as_ref();
        if occurs == Occurs::IfOctetsAreLeft && taken.is_empty() {
            break;
        }
        octets.extend_from_slice(taken);
        if group.is_empty() {
            let value = taken.get(first.format.header_len()..).unwrap_or_default();
            numbers.push((first.field, big_endian(value)));
        }
        let mut shared = big_endian(taken);
        for row in group.iter().rev() {
            let bits = bits(row)?;
            numbers.extend(row.has_field().then_some((row.field, shared & largest(bits))));
            shared = shared.unbounded_shr(bits);
        }
    }
    Some(octets)
}

/// The number in the last eight of these octets.
pub(crate) fn big_endian(octets: &[u8]) -> u64 {
    octets.iter().fold(0, |number, &octet| number << 8 | u64::from(octet))
}

/// The row that `present_if` or `count` names.
pub const fn decider<'r>(mut rows: &'r [Row], field: &str) -> Option<&'r Row> {
    while let [row, rest @ ..] = rows {
        if row.has_field() && fnv(&[row.field.as_bytes()]) == fnv(&[field.as_bytes()]) {
            return Some(row);
        }
        rows = rest;
    }
    None
}

/// The largest number that fits in that row.
pub(crate) const fn largest_decider(rows: &[Row], field: &str) -> u64 {
    match decider(rows, field) {
        Some(Row { length: Length::Bits(bits), .. }) => largest(*bits),
        Some(Row { max_value_len: octets @ 1..=8, .. }) => largest(8 * *octets as u32),
        _ => u64::MAX,
    }
}

/// The fewest and the most values that a field among `rows` has.
const fn occurrences(rows: &[Row], row: &Row) -> (usize, usize) {
    match row.__origin.0.occurs {
        Occurs::Once => (1, 1),
        Occurs::If { .. } | Occurs::IfOctetsAreLeft => (0, 1),
        // Above 16 bits, no IE has room for as many items as the count can state.
        Occurs::Counted { field, plus } => match largest_decider(rows, field) {
            most @ ..=0xffff => (plus as usize, (most + plus) as usize),
            _ => (plus as usize, usize::MAX),
        },
    }
}

/// The first rows, as far as they share octets, and their width.
fn leading_bits(rows: &[Row]) -> (&[Row], u32) {
    let mut count = 0;
    let mut width = 0_u32;
    for bits in rows.iter().map_while(bits) {
        count += 1;
        width += bits;
        if width.is_multiple_of(8) {
            break;
        }
    }
    (&rows[..count], width)
}

fn bits(row: &Row) -> Option<u32> {
    match row.length {
        Length::Half => Some(4),
        Length::Bits(bits) => Some(bits),
        _ => None,
    }
}

/// The lengths of a structure with these fields.
pub const fn structure_length(mut rows: &[Row]) -> Length {
    if let [Row { length: Length::Half, .. }] = rows {
        return Length::Half;
    }
    let all = rows;
    let mut min = 0;
    let mut max = 0_usize;
    let mut bits = 0;
    while let [row, rest @ ..] = rows {
        if let Length::Bits(count) = row.length {
            bits += count as usize;
        }
        let (fewest, most) = occurrences(all, row);
        let header = row.format.header_len();
        min += fewest * (header + row.min_value_len);
        max = max.saturating_add(most.saturating_mul(row.max_value_len.saturating_add(header)));
        rows = rest;
    }
    if bits == 4 {
        return Length::Half;
    }
    Length::from_bounds(min + bits / 8, max.saturating_add(bits / 8))
}

/// From the shortest case to the longest, with the tag.
pub const fn choice_length(choice: &Choice) -> Length {
    let mut cases = choice.cases;
    let mut min = if cases.is_empty() { 0 } else { usize::MAX };
    let mut max = 0;
    while let [case, rest @ ..] = cases {
        let length = structure_length(case.parts);
        min = smaller(min, length.min());
        max = larger(max, length.max());
        cases = rest;
    }
    Length::from_bounds(min + choice.tag_octets(), max.saturating_add(choice.tag_octets()))
}

/// Whether the last field of any case takes the rest.
pub const fn any_case_ends_open(choice: &Choice) -> bool {
    let mut cases = choice.cases;
    while let [case, rest @ ..] = cases {
        if ends_open(case.parts) {
            return true;
        }
        cases = rest;
    }
    false
}

/// Whether only the end of the IE says where the last of these fields ends, or whether it is there.
pub const fn ends_open(rows: &[Row]) -> bool {
    matches!(
        rows,
        [
            ..,
            Row { takes_the_rest: true, .. } | Row { presence: Presence::Optional, iei: None, .. }
        ]
    )
}

/// Whether hand-written code decides where a value of this kind ends.
pub const fn ends_by_hand(kind: Kind) -> bool {
    // A list without a count ends with its IE.
    if matches!(kind, Kind::List(_)) {
        return false;
    }
    let mut index = 0;
    while let Some(rows) = branch(kind, index) {
        if let [.., last] = rows
            && last.format.length_octets() == 0
            && ends_by_hand(last.kind)
        {
            return true;
        }
        index += 1;
    }
    matches!(kind, Kind::Custom)
}

pub(crate) const fn smaller(a: usize, b: usize) -> usize {
    if a < b { a } else { b }
}

const fn larger(a: usize, b: usize) -> usize {
    if a > b { a } else { b }
}
