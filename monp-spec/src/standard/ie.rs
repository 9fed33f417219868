//! Follows a row's Type/Reference cell to the clause that defines its value.

use monp_core::table::{Format, Iei, Length};

use super::columns::Columns;
use super::message_table::Cells;
use super::outline::{Clause, Outline, is_clause_number};
use super::remarks::Remarks;
use super::value_table::ValueTable;
use crate::names::{key, shown, words};
use crate::tables::{Layout, Value};

/// A Type/Reference cell, such as "Call type 15.2.11".
pub(super) struct Reference<'c> {
    name: &'c str,
    /// None if the definition is in another standard.
    pub(super) clause: Option<&'c str>,
}

impl<'c> Reference<'c> {
    pub(super) fn parse(text: &'c str) -> Self {
        let mut start = 0;
        for word in text.split(' ') {
            let name = text[..start].trim_end();
            let number = word.trim_matches(['.', ',', '(', ')']);
            if word == "TS" || (word == "3GPP" && text[start..].starts_with("3GPP TS")) {
                return Self { name, clause: None };
            } else if number.contains('.') && is_clause_number(number) {
                let name = ["subclause", "clause"]
                    .iter()
                    .find_map(|word| name.strip_suffix(word))
                    .unwrap_or(name);
                return Self { name: name.trim_end(), clause: Some(number) };
            }
            start += word.len() + 1;
        }
        Self { name: text, clause: None }
    }
}

pub(super) fn value(
    cells: &Cells,
    columns: &Columns,
    outline: &Outline,
    remarks: &mut Remarks,
) -> Value {
    let reference = Reference::parse(&cells.reference);
    let clause = defining_clause(cells, &reference, outline, remarks);
    let is_generic = matches!(key(reference.name).as_str(), "" | "binary" | "boolean" | "integer");
    let name = match clause {
        // "Result" says less than "Request result".
        Some(clause)
            if clause.title.contains(' ')
                || !key(reference.name).ends_with(&key(&clause.title)) =>
        {
            clause.title.strip_suffix(" information element").unwrap_or(&clause.title)
        }
        _ if is_generic => &cells.name,
        _ => reference.name,
    };
    let tables = clause.map_or(&[][..], |clause| &clause.value_tables);
    let layout = match tables {
        _ if columns.length == Length::Half && key(&cells.name).starts_with("spare") => {
            Layout::Spare
        }
        [only] => layout(&outline.value_tables[*only], columns),
        _ => Layout::Opaque,
    };
    if matches!(layout, Layout::Irregular { .. }) && is_half_or_one_octet(columns) {
        let why = format!("the values of {} are not one plain list", shown(name));
        if !remarks.guess(&format!("{why}, so any value is taken to be valid")) {
            remarks.unusable(&format!("{why}, so it stays octets"));
        }
    }
    Value { name: name.into(), clause: clause.map(|clause| clause.number.clone()), layout }
}

/// The clause that the cell names, unless its title shows that to be a slip.
fn defining_clause<'o>(
    cells: &Cells,
    reference: &Reference<'_>,
    outline: &'o Outline,
    remarks: &mut Remarks,
) -> Option<&'o Clause> {
    let number = reference.clause?;
    let stated = outline.clause(number);
    let names = [reference.name, &cells.name];
    if let Some(stated) =
        stated.filter(|stated| names.iter().any(|name| key(name) == key(&stated.title)))
    {
        return Some(stated);
    }
    let chapter = |number: &str| number.split('.').next().map(str::to_owned);
    let is_near = |clause: &&Clause| chapter(&clause.number) == chapter(number);
    let namesake = names.iter().find_map(|name| outline.titled(name).find(is_near));
    if let Some(namesake) = namesake {
        let guess = format!(
            "{} is taken from clause {}, which has its name, and not from {number}",
            shown(&namesake.title),
            namesake.number
        );
        return (namesake.number == number || remarks.guess(&guess)).then_some(namesake);
    }
    stated.filter(|stated| names.iter().any(|name| is_alike(name, &stated.title)))
}

/// Whether at least half the words of the shorter name are in the other.
fn is_alike(one: &str, other: &str) -> bool {
    let one = words(one);
    let other = words(other);
    let common = one.iter().filter(|word| other.contains(word)).count();
    common > 0 && 2 * common >= one.len().min(other.len())
}

fn is_half(columns: &Columns) -> bool {
    columns.length == Length::Half || matches!(columns.iei, Some(Iei::Half(_)))
}

fn is_half_or_one_octet(columns: &Columns) -> bool {
    is_half(columns) || columns.length == Length::Exactly(columns.format.header_len() + 1)
}

fn layout(table: &ValueTable, columns: &Columns) -> Layout {
    let is_half = is_half(columns);
    let room = if is_half { 4 } else { 8 };
    let bits = table.values.bits;
    let fills_the_room = bits == room || (bits < room && table.has_spare_bits);
    if columns.format == Format::T {
        Layout::Opaque
    } else if !table.is_plain || table.has_free_bits {
        Layout::Irregular { named: table.values.named.clone(), unread_lines: table.unread_lines }
    } else if is_half_or_one_octet(columns) && fills_the_room {
        Layout::Values(table.values.clone())
    } else if !is_half && bits == 8 && key(&table.title).ends_with("type") {
        Layout::LedBy(table.title.clone(), table.values.clone())
    } else {
        Layout::Opaque
    }
}
