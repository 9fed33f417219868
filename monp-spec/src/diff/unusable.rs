//! Compares the rows and messages that a document cannot give. Only their text is known, so any change to
//! it has the worst verdict.

use super::change::{Change, Side, Verdict};
use super::pairing::{Pair, Pairing};
use super::text;
use crate::rust_names::{field_name, type_name};
use crate::tables::{LeftOut, Message, Unusable};
use crate::text::{is_respelt, key, shown};
use crate::transcript::RowText;

pub(super) fn messages(old: &[LeftOut], new: &[LeftOut]) -> Vec<Change> {
    let names = |all: &[LeftOut]| all.iter().map(|each| key(&each.name)).collect::<Vec<_>>();
    let old_names = names(old);
    let new_names = names(new);
    let same_name = |pair: Pair| old_names[pair.old] == new_names[pair.new];
    let mut pairing = Pairing::new(old.len(), new.len());
    pairing.join(|pair| same_name(pair) && old[pair.old] == new[pair.new]);
    pairing.join(same_name);

    let mut changes = Vec::new();
    for pair in pairing.pairs() {
        let type_name = type_name(&old[pair.old].name);
        for change in message(&old[pair.old], &new[pair.new]) {
            changes.push(change.of_message(&type_name));
        }
    }
    for (side, index) in pairing.alone() {
        let (holder, _) = side.own_and_other(old, new);
        let change = Change::unreadable(format!("the {} table cannot be used", side.name()));
        changes.push(change.of_message(&type_name(&holder[index].name)));
    }
    changes
}

fn message(old: &LeftOut, new: &LeftOut) -> Vec<Change> {
    let change = |what: &str| Change::unreadable(format!("{what}, in a table that cannot be used"));
    let field = |row: &RowText| field_name(&row.name, "");
    let mut changes = Vec::new();
    if old.codes != new.codes {
        changes.push(change("the type octet changes"));
    }
    changes.extend(text::lines(&old.other_lines, &new.other_lines).map(|what| change(&what)));
    if !is_respelt(&old.name, &new.name) {
        changes.push(Change::renamed("it", &old.name, &new.name));
    }
    let pairing = pair(&old.rows, &new.rows);
    let mut latest = 0;
    for pair in pairing.pairs() {
        let row = &old.rows[pair.old];
        let mut found = text::unusable_row(row, &new.rows[pair.new]);
        if pair.new < latest {
            found.push("the row moves".into());
        }
        latest = latest.max(pair.new);
        if !found.is_empty() {
            changes.push(change(&found.join(", and ")).of_ie(&field(row)));
        }
    }
    for (side, index) in pairing.alone() {
        let (holder, _) = side.own_and_other(old, new);
        let what = match side {
            Side::Old => "the row is removed",
            Side::New => "the row is added",
        };
        changes.push(change(what).of_ie(&field(&holder.rows[index])));
    }
    changes
}

/// The unusable rows of a message that both sides have.
pub(super) fn rows(old: &Message, new: &Message) -> Vec<Change> {
    let old_texts: Vec<_> = old.unusable.iter().map(text_of).collect();
    let new_texts: Vec<_> = new.unusable.iter().map(text_of).collect();
    let pairing = pair(&old_texts, &new_texts);
    let mut changes = Vec::new();
    for pair in pairing.pairs() {
        let row = &old.unusable[pair.old];
        let mut found = text::unusable_row(&old_texts[pair.old], &new_texts[pair.new]);
        if has_moved(old, new, pair, &pairing) {
            found.push("it moves".into());
        }
        if !found.is_empty() {
            let what = format!("{}, in a row that cannot be used", found.join(", and "));
            changes.push(Change::unreadable(what).of_ie(&field_name(&row.name, "")));
        }
    }
    for (side, index) in pairing.alone() {
        let (holder, other) = side.own_and_other(old, new);
        changes.push(one_sided(side, &holder.unusable[index], other));
    }
    changes
}

/// A row whose cells can be used is compared with the usable ones, so here it has only its name.
fn text_of(row: &Unusable) -> RowText {
    row.text.clone().unwrap_or_else(|| RowText { name: row.name.clone(), ..RowText::default() })
}

/// Whether a row that both sides have now lies on its other side. An IEI makes the order harmless.
fn has_moved(old: &Message, new: &Message, pair: Pair, pairing: &Pairing) -> bool {
    let old_row = &old.unusable[pair.old];
    let new_row = &new.unusable[pair.new];
    let Some(text) = &old_row.text else { return false };
    if old_row.is_optional && !text.iei.is_empty() {
        return false;
    }
    let passes_a_usable_row = old.rows.iter().enumerate().any(|(old_index, row)| {
        let new_index = new.rows.iter().position(|twin| twin.field == row.field);
        let is_passed =
            |new_index| (old_index < old_row.position) != (new_index < new_row.position);
        !row.is_spare() && new_index.is_some_and(is_passed)
    });
    passes_a_usable_row || pairing.pairs().any(|other| other.old < pair.old && other.new > pair.new)
}

/// A row that only one side cannot use might be anything there.
fn one_sided(side: Side, row: &Unusable, other: &Message) -> Change {
    let name = key(&row.name);
    let namesake = other.rows.iter().find(|usable| key(&usable.name) == name);
    let is_never_sent = row.is_optional && namesake.is_none();
    let holder_reads = if is_never_sent { Verdict::Reads } else { Verdict::Misreads };
    let what = format!("the {} row {} cannot be used: {}", side.name(), shown(&row.name), row.why);
    let change = match side {
        Side::Old => Change::new(what, holder_reads, Verdict::Misreads),
        Side::New => Change::new(what, Verdict::Misreads, holder_reads),
    };
    match namesake {
        Some(usable) => change.of_ie(&usable.field),
        None => change.of_ie(&field_name(&row.name, "")),
    }
}

/// By name and IEI, and then by name alone.
fn pair(old: &[RowText], new: &[RowText]) -> Pairing {
    let names = |rows: &[RowText]| rows.iter().map(|row| key(&row.name)).collect::<Vec<_>>();
    let (old_names, new_names) = (names(old), names(new));
    let same_name = |pair: Pair| old_names[pair.old] == new_names[pair.new];
    let same_iei = |pair: Pair| is_respelt(&old[pair.old].iei, &new[pair.new].iei);
    let mut pairing = Pairing::new(old.len(), new.len());
    pairing.join(|pair| same_name(pair) && same_iei(pair));
    pairing.join(same_name);
    pairing
}
