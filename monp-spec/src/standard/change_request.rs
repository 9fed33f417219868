//! Lays the clauses of a change request over the tables that it changes.

use std::io::{Read, Seek};

use super::budget::Budget;
use super::columns::Columns;
use super::ie::Ies;
use super::outline::{Clause, Outline, ValueTable};
use super::remarks::Remarks;
use super::{Extent, Options, check_clauses, is_under, message_name, outline, read};
use crate::read_error::ReadError;
use crate::tables::{Family, Layout, Message, Row, Tables};
use crate::text::{key, shown};

impl Tables {
    /// Reads a document that holds only the clauses which it changes. Whatever it lacks is taken from `base`.
    ///
    /// # Errors
    /// As for [`from_document`](Self::from_document), or if its tables cannot be placed among those of `base`.
    pub fn from_change_request(
        document: impl Read + Seek,
        base: &Self,
        options: &Options,
    ) -> Result<Self, ReadError> {
        let mut budget = Budget::default();
        let excerpt = outline::read(document, &mut budget)?;
        check_numbers(&excerpt)?;
        if let Some(document) = &base.document {
            let outline = merged(&document.outline, &excerpt);
            check_clauses(&outline, options)?;
            return read(outline, options, Extent::Amended, budget);
        }
        over_code(excerpt, base, options, budget)
    }
}

/// A clause is placed by its number.
fn check_numbers(excerpt: &Outline) -> Result<(), ReadError> {
    let (unnumbered, numbered): (Vec<_>, Vec<_>) =
        excerpt.clauses.iter().partition(|clause| clause.number.is_empty());
    let has_tables =
        |clause: &&Clause| !clause.message_tables.is_empty() || !clause.value_tables.is_empty();
    let has_no_clause = numbered.is_empty() && excerpt.deleted_clauses.is_empty();
    if has_no_clause || unnumbered.iter().any(has_tables) {
        return Err(ReadError(
            "a change request must have its tables under numbered headings; \
             type the number of each clause into its heading"
                .into(),
        ));
    }
    Ok(())
}

/// Whether the change request deletes this clause, or one above it.
fn is_deleted(number: &str, excerpt: &Outline) -> bool {
    let ends = number.match_indices('.').map(|(end, _)| end).chain([number.len()]);
    ends.map(|end| &number[..end]).any(|above| match excerpt.clause(above) {
        Some(clause) => clause.is_void,
        None => excerpt.deleted_clauses.contains(above),
    })
}

fn merged(base: &Outline, excerpt: &Outline) -> Outline {
    let mut outline = Outline::default();
    outline.spec.clone_from(&base.spec);
    for clause in &base.clauses {
        match excerpt.clause(&clause.number) {
            Some(changed) if !is_only_a_heading(changed, excerpt) => {
                copy(changed, excerpt, &mut outline)
            }
            _ if is_deleted(&clause.number, excerpt) => {}
            _ => copy(clause, base, &mut outline),
        }
    }
    for clause in excerpt.clauses.iter().filter(|clause| !clause.number.is_empty()) {
        let is_last_of_its_number =
            excerpt.clause(&clause.number).is_some_and(|last| last.index == clause.index);
        if base.clause(&clause.number).is_none() || !is_last_of_its_number {
            copy(clause, excerpt, &mut outline);
        }
    }
    outline
}

/// A change request repeats the headings above the clause that it changes.
fn is_only_a_heading(clause: &Clause, excerpt: &Outline) -> bool {
    clause.message_tables.is_empty()
        && clause.lines.is_empty()
        && excerpt.below(&clause.number).next().is_some()
}

fn copy(clause: &Clause, from: &Outline, to: &mut Outline) {
    to.begin_clause(clause.number.clone(), clause.title.clone());
    to.current().is_void = clause.is_void;
    to.current().lists = clause.lists;
    to.current().lines.clone_from(&clause.lines);
    for &table in &clause.message_tables {
        to.add_message_table(from.message_tables[table].clone());
    }
    for &table in &clause.value_tables {
        to.add_value_table(from.value_tables[table].clone());
    }
}

/// A set of messages has no clauses for its IEs, so those are placed by their names.
fn over_code(
    mut excerpt: Outline,
    base: &Tables,
    options: &Options,
    budget: Budget,
) -> Result<Tables, ReadError> {
    let mut family = base.families.first().cloned().unwrap_or_default();
    let mut remarks = Remarks::new(options);
    let mut unplaced = deleted_without_a_message(&family, &excerpt);
    family.messages.retain(|message| !is_rewritten(message, &excerpt));
    unplaced.extend(change_values(&mut family, &excerpt, &mut remarks));
    match excerpt.value_tables.iter().find(|table| table.is_of_types()) {
        Some(types) => renumber(&mut family, types),
        None => {
            excerpt.begin_clause(String::new(), String::new());
            excerpt.add_value_table(ValueTable::of_types(&base.families));
        }
    }
    let mut tables = read(excerpt, options, Extent::Excerpt, budget)?;
    let changed: Vec<_> = tables.families.drain(..).flat_map(|own| own.messages).collect();

    let rows = changed.iter().flat_map(|message| &message.rows);
    let used: Vec<_> = rows.filter_map(|row| row.value.clause.as_ref()).collect();
    if let Some(clause) = unplaced.iter().find(|&number| !used.contains(&number)) {
        return Err(ReadError(format!(
            "clause {} fits no message or IE of the old tables; give the standard's Word file as the old side",
            shown(clause)
        )));
    }
    family.messages.retain(|own| changed.iter().all(|new| key(&new.name) != key(&own.name)));
    family.messages.extend(changed);
    tables.families.push(family);
    tables.remarks.extend(remarks.finish());
    Ok(tables)
}

/// The deleted clauses that hold no message, and so may have been those of IEs.
fn deleted_without_a_message(family: &Family, excerpt: &Outline) -> Vec<String> {
    let void = excerpt.clauses.iter().filter(|clause| clause.is_void).map(|clause| &clause.number);
    let own_clauses = || family.messages.iter().filter_map(|message| message.clause.as_deref());
    let deleted = void.chain(&excerpt.deleted_clauses);
    let holds_a_message =
        |number: &&String| own_clauses().any(|own| is_under(own, number) || is_under(number, own));
    deleted.filter(|number| !holds_a_message(number)).cloned().collect()
}

/// Whether the change request has the clause of this message's table, or deletes it.
fn is_rewritten(message: &Message, excerpt: &Outline) -> bool {
    let Some(number) = &message.clause else { return false };
    let mut tables = excerpt.message_tables.iter();
    is_deleted(number, excerpt) || tables.any(|table| is_under(&table.clause, number))
}

/// A message keeps its name, or else its type octet. One with neither is removed.
fn renumber(family: &mut Family, types: &ValueTable) {
    let named = &types.values.named;
    family.messages.retain_mut(|message| {
        let name = key(&message.name);
        match named.iter().find(|value| key(&message_name(&value.name)) == name) {
            Some(value) => message.code = value.number as u8,
            None => return message.is_fallback() || types.values.has(message.code.into()),
        }
        true
    });
}

/// Gives each IE the values of the clause that has its name. Gives the clauses of values that no IE took.
fn change_values(family: &mut Family, excerpt: &Outline, remarks: &mut Remarks) -> Vec<String> {
    let ies = Ies::new(excerpt, true, false);
    let mut unplaced = Vec::new();
    for clause in excerpt.clauses.iter().filter(|own| own.lists > 0 && !own.number.is_empty()) {
        if clause.value_tables.iter().any(|&table| excerpt.value_tables[table].is_of_types()) {
            continue;
        }
        remarks.enter_type(&clause.number, &clause.title);
        let title = key(&clause.title);
        let has_its_name = |row: &&mut Row| {
            let is_enum = !matches!(row.value.layout, Layout::Plain | Layout::Text);
            is_enum && (key(&row.value.name) == title || key(&row.name) == title)
        };
        let rows = family.messages.iter_mut().flat_map(|message| &mut message.rows);
        let mut is_placed = false;
        for row in rows.filter(has_its_name) {
            let Row { iei, presence, format, length, .. } = *row;
            let columns = Columns { iei, presence, format, length };
            row.value.layout = ies.layout(clause, &clause.title, &columns, remarks);
            is_placed = true;
        }
        if !is_placed {
            unplaced.push(clause.number.clone());
        }
    }
    unplaced
}
