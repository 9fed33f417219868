//! Follows a row's Type/Reference cell to the clause that defines its value.

use monp_core::table::{Format, Length};

use super::columns::Columns;
use super::message_table::Cells;
use super::outline::{Clause, Outline};
use super::remarks::Remarks;
use super::value_table::ValueTable;
use super::wording::is_clause_number;
use crate::tables::{Layout, Listings, Value};
use crate::text::{key, shown, words};

/// A Type/Reference cell, such as "Call type 15.2.11".
pub(super) struct Reference<'c> {
    pub(super) name: &'c str,
    /// None if the definition is in another standard.
    pub(super) clause: Option<&'c str>,
}

impl<'c> Reference<'c> {
    pub(super) fn parse(text: &'c str) -> Self {
        let mut start = 0;
        for word in text.split(' ') {
            let name = text[..start].trim_end();
            let number = word.trim_matches(['.', ',', '(', ')']);
            if word == "TS" || text[start..].starts_with("3GPP TS") {
                return Self { name, clause: None };
            }
            if number.contains('.') && is_clause_number(number) {
                let name =
                    name.strip_suffix("subclause").or(name.strip_suffix("clause")).unwrap_or(name);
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
    let definition = definition(cells, &reference, outline);
    let clause = match definition {
        Some(Definition { clause, instead_of: Some(stated) }) => {
            let guess = format!(
                "{} is taken from clause {}, which has its name, and not from {stated}",
                shown(&clause.title),
                clause.number
            );
            remarks.guess(&guess).then_some(clause)
        }
        _ => definition.map(|definition| definition.clause),
    };
    let name = value_name(cells, reference.name, clause);
    let tables = clause.map_or(&[][..], |clause| &clause.value_tables);
    let layout = match tables {
        _ if columns.length == Length::Half && key(&cells.name).starts_with("spare") => {
            Layout::Spare
        }
        [only] => layout(&outline.value_tables[*only], columns),
        _ => Layout::Opaque,
    };
    let has_unread_values = match layout {
        Layout::Irregular { .. } => true,
        Layout::Opaque => clause.is_some_and(|clause| !clause.listings.all.is_empty()),
        _ => false,
    };
    if has_unread_values && columns.format != Format::T && columns.is_half_or_one_octet() {
        let why = format!("the values of {} are not one plain list for all its bits", shown(name));
        if !remarks.guess(&format!("{why}, so any value is taken to be valid")) {
            remarks.unusable(&format!("{why}, so it stays octets"));
        }
    }
    Value {
        name: name.into(),
        clause: clause.map(|clause| clause.number.clone()),
        layout,
        listings: Some(listings_of(definition, &reference, outline)),
    }
}

/// The tables of values that may be this row's. They are only compared, so this needs no guess.
pub(super) fn listings(cells: &Cells, outline: &Outline) -> Listings {
    let reference = Reference::parse(&cells.reference);
    listings_of(definition(cells, &reference, outline), &reference, outline)
}

fn listings_of(
    definition: Option<Definition<'_>>,
    reference: &Reference<'_>,
    outline: &Outline,
) -> Listings {
    let clause = match definition {
        Some(definition) => Some(definition.clause),
        None => reference.clause.and_then(|number| outline.clause(number)),
    };
    clause.map(|clause| clause.listings).unwrap_or_default()
}

/// The best name for the value: its clause's title, the Type/Reference cell's, or the row's own.
fn value_name<'t>(cells: &'t Cells, type_name: &'t str, clause: Option<&'t Clause>) -> &'t str {
    if let Some(Clause { title, .. }) = clause {
        // "Result" says less than "Request result".
        let says_less = !title.contains(' ') && key(type_name).ends_with(&key(title));
        if !says_less {
            return title.strip_suffix(" information element").unwrap_or(title);
        }
    }
    let is_generic = matches!(key(type_name).as_str(), "" | "binary" | "boolean" | "integer");
    if is_generic { &cells.name } else { type_name }
}

/// The clause that defines a row's value.
#[derive(Clone, Copy)]
struct Definition<'t> {
    clause: &'t Clause,
    /// The number that the cell has, if that is another.
    instead_of: Option<&'t str>,
}

/// The clause that the cell names, unless its title shows that to be a slip.
fn definition<'t>(
    cells: &Cells,
    reference: &Reference<'t>,
    outline: &'t Outline,
) -> Option<Definition<'t>> {
    let number = reference.clause?;
    let stated = outline.clause(number);
    let names = [reference.name, &cells.name];
    let is_near = |clause: &&Clause| chapter(&clause.number) == chapter(number);
    let clause = stated
        .filter(|stated| names.iter().any(|name| key(name) == key(&stated.title)))
        .or_else(|| names.iter().find_map(|name| outline.titled(name).find(is_near)))
        .or_else(|| {
            stated.filter(|stated| names.iter().any(|name| is_alike(name, &stated.title)))
        })?;
    Some(Definition { clause, instead_of: (clause.number != number).then_some(number) })
}

fn chapter(clause: &str) -> &str {
    clause.split_once('.').map_or(clause, |(chapter, _)| chapter)
}

/// Whether at least half the words of the shorter name are in the other.
fn is_alike(one: &str, other: &str) -> bool {
    let one = words(one);
    let other = words(other);
    let common = one.iter().filter(|word| other.contains(word)).count();
    common > 0 && 2 * common >= one.len().min(other.len())
}

fn layout(table: &ValueTable, columns: &Columns) -> Layout {
    let is_half = columns.is_half_octet();
    let room = if is_half { 4 } else { 8 };
    let bits = table.values.bits;
    let fills_the_room = bits == room || (bits < room && table.has_spare_bits);
    if columns.format == Format::T {
        Layout::Opaque
    } else if !table.is_plain {
        Layout::Irregular { named: table.values.named.clone(), unread_lines: table.unread_lines }
    } else if columns.is_half_or_one_octet() && fills_the_room {
        Layout::Values(table.values.clone())
    } else if !is_half && bits == 8 && key(&table.title).ends_with("type") {
        Layout::LedBy { title: table.title.clone(), values: table.values.clone() }
    } else {
        Layout::Opaque
    }
}
