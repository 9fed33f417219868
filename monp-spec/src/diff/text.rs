//! The backstop: after the structure of two documents, it compares the text of the same rows.
//!
//! It lists each difference that no reported change explains. What it cannot judge has the worst verdict.

use std::collections::HashMap;

use super::change::Change;
use super::layout::first_values;
use super::pairing::Pairing;
use crate::rust_names::type_name;
use crate::standard::{Document, Reference, Target, message_name};
use crate::tables::{Family, Message, Row, Values};
use crate::text::{is_respelt, key, shown, split_notes, without_notes, without_spelling};
use crate::transcript::{Definition, Line, Role, RowText};

/// Compares the rows of one usable IE. `reported` is what its structure gave.
pub(super) fn ie(old: &Row, new: &Row, reported: &[Change]) -> Vec<Change> {
    let (Some(old_text), Some(new_text)) = (&old.text, &new.text) else { return Vec::new() };
    let is_reported = |differs: bool| differs && !reported.is_empty();
    let explained = [
        is_reported(old.iei != new.iei),
        is_reported(old.presence != new.presence),
        is_reported(old.format != new.format),
        is_reported(old.length != new.length),
    ];
    let mut changes = usable_row(old_text, new_text, explained);
    if let (Some(old_clause), Some(new_clause)) = (&old_text.definition, &new_text.definition)
        && is_one_clause(old_clause, new_clause)
    {
        let values = first_values(&old.value.layout).zip(first_values(&new.value.layout));
        let difference = match values.filter(|_| !reported.is_empty()) {
            Some((old, new)) => beside_values(&old_clause.lines, old, &new_clause.lines, new),
            None if values.is_some() => unordered(&old_clause.lines, &new_clause.lines, |_| true),
            None => lines(&old_clause.lines, &new_clause.lines),
        };
        let place = shown(&new_clause.number);
        changes.extend(
            difference.map(|what| Change::unreadable(format!("in clause {place}, {what}"))),
        );
    }
    changes
}

/// `explained` says of the IEI, the presence, the format and the length whether a change is reported.
fn usable_row(old: &RowText, new: &RowText, explained: [bool; 4]) -> Vec<Change> {
    let mut changes = identity(old, new);
    let [_, _, framing @ .., rest] = cells(old, new);
    for (cell, is_explained) in framing.into_iter().zip(explained) {
        if !is_explained && !is_respelt(&without_notes(cell.old), &without_notes(cell.new)) {
            // Both were read, and mean the same.
            changes.push(Change::harmless(cell.difference()));
        }
    }
    for cell in cells(old, new) {
        if !is_respelt(&split_notes(cell.old).1, &split_notes(cell.new).1) {
            changes.push(Change::unreadable(cell.difference()));
        }
    }
    if !is_respelt(&without_notes(rest.old), &without_notes(rest.new)) {
        changes.push(Change::unreadable(rest.difference()));
    }
    changes
}

/// Compares the row's name and its reference, which together say which IE it is.
fn identity(old: &RowText, new: &RowText) -> Vec<Change> {
    let [old_name, new_name] = [old, new].map(|row| without_notes(&row.name));
    let [old_cell, new_cell] = [old, new].map(|row| without_notes(&row.reference));
    let [old_reference, new_reference] = [&old_cell, &new_cell].map(|cell| Reference::parse(cell));
    let is_one_ie = match (&old.definition, &new.definition) {
        (Some(old), Some(new)) => is_one_clause(old, new),
        (None, None) => {
            let are_only_names =
                [old_reference, new_reference].iter().all(|own| own.target == Target::Unstated);
            are_only_names || is_respelt(&old_cell, &new_cell)
        }
        _ => false,
    };
    if !is_one_ie {
        let label = |name: &str, cell: &str| format!("`{}` (`{}`)", shown(name), shown(cell));
        let what = format!(
            "{} becomes {}, which is not known to be the same IE",
            label(&old_name, &old_cell),
            label(&new_name, &new_cell)
        );
        return vec![Change::unreadable(what)];
    }
    let mut changes = Vec::new();
    if !is_respelt(&old_name, &new_name) {
        changes.push(Change::renamed("it", &old_name, &new_name));
    }
    if !is_respelt(&old_cell, &new_cell) {
        let old_rest = &old_cell[old_reference.name.len()..];
        let new_rest = &new_cell[new_reference.name.len()..];
        if !is_respelt(old_rest, new_rest) {
            let cell = Cell { column: "reference", old: &old_cell, new: &new_cell };
            changes.push(Change::harmless(cell.difference()));
        } else {
            changes.push(Change::renamed("its type", old_reference.name, new_reference.name));
        }
    }
    changes
}

/// A clause may get another number or another title, but with both it is another clause.
fn is_one_clause(old: &Definition, new: &Definition) -> bool {
    old.number == new.number || is_respelt(&old.title, &new.title)
}

/// Every difference between two rows that cannot be used.
pub(super) fn unusable_row(old: &RowText, new: &RowText) -> Vec<String> {
    let changed = cells(old, new).into_iter().filter(|cell| !is_respelt(cell.old, cell.new));
    let mut found: Vec<_> = changed.map(|cell| cell.difference()).collect();
    let [old_lines, new_lines] =
        [old, new].map(|row| row.definition.as_ref().map_or(&[][..], |clause| &clause.lines));
    found.extend(lines(old_lines, new_lines).map(|what| format!("in its values, {what}")));
    found
}

/// One cell in both versions.
#[derive(Clone, Copy)]
struct Cell<'r> {
    column: &'static str,
    old: &'r str,
    new: &'r str,
}

impl Cell<'_> {
    fn difference(&self) -> String {
        format!("{} {}", self.column, becomes(self.old, self.new))
    }
}

fn cells<'r>(old: &'r RowText, new: &'r RowText) -> [Cell<'r>; 7] {
    let cell = |column, old: &'r String, new: &'r String| Cell { column, old, new };
    [
        cell("name", &old.name, &new.name),
        cell("type", &old.reference, &new.reference),
        cell("IEI", &old.iei, &new.iei),
        cell("presence", &old.presence, &new.presence),
        cell("format", &old.format, &new.format),
        cell("length", &old.length, &new.length),
        cell("comment", &old.rest, &new.rest),
    ]
}

/// Compares the row of the type octet, the headings and the notes.
pub(super) fn message(old: &Message, new: &Message) -> Vec<Change> {
    let (Some(old), Some(new)) = (&old.text, &new.text) else { return Vec::new() };
    let mut changes = usable_row(&old.type_row, &new.type_row, [false; 4]);
    for change in &mut changes {
        change.change = format!("in the row of its message type, {}", change.change);
    }
    let (old, new) = (&old.other_lines, &new.other_lines);
    let of_headings = unordered(old, new, |line| line.role == Role::Headings);
    changes.extend(of_headings.map(|what| Change::harmless(format!("in its headings, {what}"))));
    let of_notes = unordered(old, new, |line| line.role != Role::Headings);
    changes.extend(of_notes.map(|what| Change::unreadable(format!("in its table, {what}"))));
    changes
}

/// Compares two tables of types. A message that is added, removed, moved or renamed explains its line.
pub(super) fn types(old: &Family, new: &Family) -> Vec<Change> {
    let (Some(old_lines), Some(new_lines)) = (&old.types, &new.types) else { return Vec::new() };
    fn message_at(family: &Family, number: u64) -> Option<&Message> {
        family.messages.iter().find(|message| u64::from(message.code) == number)
    }
    let mut changes = Vec::new();
    let mut explained = Vec::new();
    for number in 0..=u64::from(u8::MAX) {
        match (message_at(old, number), message_at(new, number)) {
            (None, None) => continue,
            (Some(old_message), Some(new_message))
                if is_respelt(&old_message.name, &new_message.name) =>
            {
                let Some((old_name, new_name)) = renaming(old_lines, new_lines, number) else {
                    continue;
                };
                let change = Change::renamed(&format!("type {number:02X}"), old_name, new_name);
                changes.push(change.of_message(&old_message.type_name));
            }
            _ => {}
        }
        explained.push(number);
    }
    let is_unexplained = |line: &Line| match line.role {
        Role::Value { number, .. } => !explained.contains(&number),
        _ => true,
    };
    if let Some(what) = unordered(old_lines, new_lines, is_unexplained) {
        let change = Change::unreadable(format!("in the table of types, {what}"));
        changes.push(change.of_message(&type_name(&new.name)));
    }
    changes
}

/// The two names of a number that has one line on each side, if they differ.
fn renaming<'l>(old: &'l [Line], new: &'l [Line], number: u64) -> Option<(&'l str, &'l str)> {
    let only_name = |lines: &'l [Line]| {
        let mut names = lines.iter().filter(|line| line.number() == Some(number));
        names.next().filter(|_| names.next().is_none())?.name()
    };
    only_name(old).zip(only_name(new)).filter(|(old, new)| !is_respelt(old, new))
}

/// Compares the clauses that no row leads to. One that a row has begun to use is compared with that row.
pub(super) fn strays(old: &Document, new: &Document) -> Vec<Change> {
    let [old_titles, new_titles] =
        [old, new].map(|own| Vec::from_iter(own.strays.iter().map(|clause| key(&clause.title))));
    let mut pairing = Pairing::new(old.strays.len(), new.strays.len());
    pairing.join(|pair| old_titles[pair.old] == new_titles[pair.new]);
    let mut found = Vec::new();
    for pair in pairing.pairs() {
        let clause = &new.strays[pair.new];
        found.extend(lines(&old.strays[pair.old].lines, &clause.lines).map(|what| (clause, what)));
    }
    for (side, index) in pairing.alone() {
        let (holder, other) = side.own_and_other(old, new);
        let clause = &holder.strays[index];
        if other.clauses_with_tables(&clause.title) < holder.clauses_with_tables(&clause.title) {
            found.push((clause, format!("only the {} side has its tables", side.name())));
        }
    }
    let change = |(clause, what): (&Definition, String)| {
        let what = format!("in clause {}, which no row leads to, {what}", shown(&clause.number));
        Change::unreadable(what).of_message(&type_name(&clause.title))
    };
    found.into_iter().map(change).collect()
}

/// Leaves out the lines of a table of types that list these messages.
pub(super) fn forget_types(family: &mut Family, is_forgotten: impl Fn(&str) -> bool) {
    if let Some(lines) = &mut family.types {
        lines.retain(|line| {
            !line.name().is_some_and(|name| is_forgotten(&key(&message_name(name))))
        });
    }
}

/// Compares the tables of an enumeration, apart from the lines that a change to its values explains.
fn beside_values(
    old_lines: &[Line],
    old: &Values,
    new_lines: &[Line],
    new: &Values,
) -> Option<String> {
    let names = |values: &Values| -> HashMap<u64, String> {
        values.named.iter().map(|own| (own.number, without_spelling(&own.name).collect())).collect()
    };
    let (old_names, new_names) = (names(old), names(new));
    let has_other_numbers = old_names.len() != new_names.len()
        || old_names.keys().any(|own| !new_names.contains_key(own));
    unordered(old_lines, new_lines, |line| match line.role {
        Role::Value { number, .. } => match (old_names.get(&number), new_names.get(&number)) {
            // It is spare or reserved.
            (None, None) => old.is_open == new.is_open,
            (old_name, new_name) => old_name == new_name,
        },
        // A range gives way to each new value.
        Role::OtherValues => !has_other_numbers && old.is_open == new.is_open,
        Role::Unassigned { .. } | Role::Headings | Role::Words => true,
    })
}

/// Like [`lines`] for those that `counts`, where the order of the values does not matter.
fn unordered(old: &[Line], new: &[Line], counts: impl Fn(&Line) -> bool) -> Option<String> {
    let [old, new] = [old, new].map(|lines| {
        let mut lines: Vec<_> = lines.iter().filter(|line| counts(line)).collect();
        lines.sort_by_key(|line| line.number());
        lines
    });
    first_difference(&old, &new)
}

/// Words for the first line that differs, and for how many more may.
pub(super) fn lines(old: &[Line], new: &[Line]) -> Option<String> {
    first_difference(&Vec::from_iter(old), &Vec::from_iter(new))
}

fn first_difference(old: &[&Line], new: &[&Line]) -> Option<String> {
    let is_same = |(old, new): &(&&Line, &&Line)| is_respelt(&old.text, &new.text);
    let start = old.iter().zip(new).take_while(is_same).count();
    let (old, new) = (&old[start..], &new[start..]);
    let end = old.iter().rev().zip(new.iter().rev()).take_while(is_same).count();
    let (old, new) = (&old[..old.len() - end], &new[..new.len() - end]);
    let what = match (old.first(), new.first()) {
        (None, None) => return None,
        (Some(old), None) => format!("the line `{}` is removed", shown(&old.text)),
        (None, Some(new)) => format!("the line `{}` is added", shown(&new.text)),
        (Some(old), Some(new)) => format!("the line {}", becomes(&old.text, &new.text)),
    };
    Some(if old.len().max(new.len()) > 1 {
        format!("{what}, and later lines differ too")
    } else {
        what
    })
}

/// Shows two texts from shortly before the place where they begin to differ.
fn becomes(old: &str, new: &str) -> String {
    const CONTEXT: usize = 40;
    let same = old.char_indices().zip(new.chars()).take_while(|((_, old), new)| old == new);
    let starts: Vec<usize> = same.map(|((start, _), _)| start).collect();
    let start = starts.len().checked_sub(CONTEXT).map_or(0, |index| starts[index]);
    let dots = if start > 0 { "..." } else { "" };
    format!("`{dots}{}` becomes `{dots}{}`", shown(&old[start..]), shown(&new[start..]))
}
