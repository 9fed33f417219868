//! Compares two lists of rows: which were added, removed, moved or renumbered.

use monp_core::table::Presence;

use super::change::{Change, Side, Verdict};
use super::naming::Naming;
use super::pairing::{Pair, Pairing};
use super::place::{Place, Reader};
use super::radio::Radio;
use super::{ie, text, values};
use crate::tables::Row;
use crate::text::key;

pub(super) fn compare(old: Radio<'_>, new: Radio<'_>) -> Vec<Change> {
    let pairing = pair(old.rows, new.rows);
    let old_side = Reader::new(old, new.rows, pairing.partners_of(Side::Old));
    let new_side = Reader::new(new, old.rows, pairing.partners_of(Side::New));
    let mut changes = Vec::new();
    for pair in pairing.pairs() {
        let old = Place { side: &old_side, index: pair.old };
        let new = Place { side: &new_side, index: pair.new };
        let mut found = Vec::new();
        found.extend(moved(old, new, &pairing));
        found.extend(renumbered(old, new));
        found.extend(ie::compare(old, new));
        found.extend(text::ie(old.row(), new.row(), &found));
        found.extend(renaming(old.row(), new.row()));
        changes.extend(found.into_iter().map(|change| change.of_ie(field(old.row(), new.row()))));
    }
    for (side, index) in pairing.alone() {
        let (holder, lacker) = side.own_and_other(&old_side, &new_side);
        let place = Place { side: holder, index };
        changes.push(one_sided(side, place, lacker).of_ie(&place.row().field));
    }
    changes
}

/// The names of two documents are compared with the rest of their text.
fn renaming(old: &Row, new: &Row) -> Option<Change> {
    if (!is_code(old) && !is_code(new)) || old.is_spare() || new.is_spare() {
        return None;
    }
    let naming = Naming::of(old, new);
    let of_field = naming.renaming("its field", &old.field, &new.field);
    let of_field = of_field.filter(|_| is_code(old) && is_code(new));
    of_field.or_else(|| naming.renaming("it", &old.name, &new.name))
}

/// Code knows its field, and a document does not.
fn field<'r>(old: &'r Row, new: &'r Row) -> &'r str {
    if is_code(new) { &new.field } else { &old.field }
}

fn is_code(row: &Row) -> bool {
    row.text.is_none()
}

/// By name, then by field, and last by IEI or position. What agrees in more of these goes first.
fn pair(old: &[Row], new: &[Row]) -> Pairing {
    let names = |rows: &[Row]| rows.iter().map(|row| key(&row.name)).collect::<Vec<_>>();
    let old_names = names(old);
    let new_names = names(new);
    // All spare rows have one name, and an IE that gains or loses its IEI is another IE.
    let may_pair_by_name = |pair: Pair| {
        let old = &old[pair.old];
        let new = &new[pair.new];
        old.iei.is_some() == new.iei.is_some() && !old.is_spare() && !new.is_spare()
    };
    let same_name = |pair| may_pair_by_name(pair) && old_names[pair.old] == new_names[pair.new];
    let same_field = |pair| may_pair_by_name(pair) && old[pair.old].field == new[pair.new].field;
    let same_place = |pair: Pair| {
        let iei = old[pair.old].iei;
        iei == new[pair.new].iei && (iei.is_some() || pair.old == pair.new)
    };

    let mut pairing = Pairing::new(old.len(), new.len());
    pairing.join(|pair| same_name(pair) && same_field(pair));
    // A program gets each value by its field, whatever the row is called.
    pairing.join(|pair| same_field(pair) && is_code(&old[pair.old]) && is_code(&new[pair.new]));
    pairing.join(|pair| same_name(pair) && same_place(pair));
    pairing.join(same_name);
    pairing.join(same_field);
    pairing.join(same_place);
    pairing
}

/// A row has moved if one that came before it now comes after it.
fn moved(old: Place<'_>, new: Place<'_>, pairing: &Pairing) -> Option<Change> {
    let old_rows = old.side.radio.rows;
    let is_tagged = old.row().iei.is_some();
    let mut earlier = pairing.pairs().take_while(|pair| pair.old != old.index);
    let overtaken = earlier
        .find(|pair| old_rows[pair.old].iei.is_some() == is_tagged && pair.new > new.index)?;
    let overtaken = field(&old_rows[overtaken.old], &new.side.radio.rows[overtaken.new]);
    let what = format!("it moves before {overtaken}");
    Some(match is_tagged {
        true => Change::harmless(what),
        false => Change::new(what, old.side.out_of_step(), new.side.out_of_step()),
    })
}

fn renumbered(old: Place<'_>, new: Place<'_>) -> Option<Change> {
    let old_iei = old.row().iei?;
    let new_iei = new.row().iei?;
    if old_iei == new_iei {
        return None;
    }
    let what = format!("IEI {old_iei} becomes {new_iei}");
    Some(Change::judged(what, old, new, |reader, writer| {
        reader.side.unknown(writer.row()).max(absent(reader.row()))
    }))
}

/// The verdict of a reader that never gets this IE.
fn absent(row: &Row) -> Verdict {
    Verdict::fails_if(row.presence != Presence::Optional)
}

fn one_sided(side: Side, place: Place<'_>, lacker: &Reader<'_>) -> Change {
    let row = place.row();
    let columns = format!("{}, {}, length {}", row.presence, row.format, row.length);
    if let Some(iei) = row.iei {
        let what = format!("IE {iei} ({columns})");
        return Change::one_sided(side, &what, lacker.unknown(row), absent(row));
    }
    let what = format!("an IE without an IEI ({columns})");
    let lacker_reads = if row.is_spare() { lacker.out_of_step() } else { lacker.unknown(row) };
    // At best it lies on the other side's spare bits.
    let holder_reads = place.side.out_of_step().max(values::given_zero(&row.value.layout));
    Change::one_sided(side, &what, lacker_reads, holder_reads)
}
