//! Compares two lists of rows: which were added, removed, moved or renumbered.

use monp_core::table::Presence;

use super::change::{Change, Side, Verdict};
use super::ie;
use super::pairing::Pairing;
use super::reading::{Radio, Tail, bits, is_unbounded};
use crate::names::key;
use crate::tables::{Layout, Row};

/// A row in its table.
#[derive(Clone, Copy)]
pub(super) struct Place<'t> {
    pub(super) radio: Radio<'t>,
    index: usize,
}

impl<'t> Place<'t> {
    pub(super) fn row(self) -> &'t Row {
        &self.radio.rows[self.index]
    }
}

pub(super) fn compare(old: Radio<'_>, new: Radio<'_>) -> Vec<Change> {
    let pairing = pair(old, new);
    let pairs: Vec<_> = pairing.pairs().collect();
    let mut changes = Vec::new();
    for &(one, other) in &pairs {
        let old = Place { radio: old, index: one };
        let new = Place { radio: new, index: other };
        // Code knows its field, and a document does not.
        let named = if new.row().rules.is_some() { new.row() } else { old.row() };
        let found = moved(old, new, &pairs).into_iter().chain(renumbered(old, new));
        changes.extend(found.chain(ie::compare(old, new)).map(|change| change.of_ie(&named.field)));
    }
    for (side, index) in pairing.alone() {
        let (holder, lacker) = side.first(old, new);
        let place = Place { radio: holder, index };
        let is_shared = |row: usize| pairs.iter().any(|pair| side.first(pair.0, pair.1).0 == row);
        let untagged = |radio: Radio<'_>| radio.rows.len() - radio.tagged().count();
        let is_last = (0..untagged(holder)).all(|row| is_shared(row) == (row < untagged(lacker)));
        changes.push(one_sided(side, place, lacker, is_last).of_ie(&place.row().field));
    }
    changes
}

fn pair(old: Radio<'_>, new: Radio<'_>) -> Pairing {
    let names = |rows: &[Row]| rows.iter().map(|row| key(&row.name)).collect::<Vec<_>>();
    let old_names = names(old.rows);
    let new_names = names(new.rows);
    let is_spare = |row: &Row| row.value.layout == Layout::Spare;
    let are_peers = |one: usize, other: usize| {
        old.rows[one].iei.is_some() == new.rows[other].iei.is_some()
            && !is_spare(&old.rows[one])
            && !is_spare(&new.rows[other])
    };
    let same_name = |one, other| are_peers(one, other) && old_names[one] == new_names[other];
    let same_field = |one: usize, other: usize| {
        are_peers(one, other) && old.rows[one].field == new.rows[other].field
    };
    let same_place = |one: usize, other: usize| {
        let iei = old.rows[one].iei;
        iei == new.rows[other].iei && (iei.is_some() || one == other)
    };

    let mut pairing = Pairing::new(old.rows.len(), new.rows.len());
    pairing.join(|one, other| {
        same_name(one, other) && same_field(one, other) && same_place(one, other)
    });
    pairing.join(|one, other| same_name(one, other) && same_field(one, other));
    pairing.join(|one, other| same_name(one, other) && same_place(one, other));
    pairing.join(same_name);
    pairing.join(same_field);
    pairing.join(same_place);
    pairing
}

/// A row has moved if another is now on its other side.
fn moved(old: Place<'_>, new: Place<'_>, pairs: &[(usize, usize)]) -> Option<Change> {
    let is_tagged = old.row().iei.is_some();
    let &(overtaken, _) = pairs.iter().find(|&&(one, other)| {
        old.radio.rows[one].iei.is_some() == is_tagged && one < old.index && other > new.index
    })?;
    let what = format!("it moves before {}", old.radio.rows[overtaken].field);
    Some(match is_tagged {
        true => Change::new(what, Verdict::Reads, Verdict::Reads),
        false => Change::judged(what, old.radio, new.radio, Radio::out_of_step),
    })
}

fn renumbered(old: Place<'_>, new: Place<'_>) -> Option<Change> {
    let (one, other) = old.row().iei.zip(new.row().iei).filter(|(one, other)| one != other)?;
    Some(Change::judged(format!("IEI {one} becomes {other}"), old, new, |reader, writer| {
        reader.radio.unknown(writer.radio, writer.index).max(absent(reader.row()))
    }))
}

/// The verdict of a reader that never gets this IE.
fn absent(row: &Row) -> Verdict {
    Verdict::fails_if(row.presence != Presence::Optional)
}

/// `is_last` says that the holder's rows without an IEI begin with all of the other side's.
fn one_sided(side: Side, place: Place<'_>, lacker: Radio<'_>, is_last: bool) -> Change {
    let Place { radio: holder, index } = place;
    let row = place.row();
    let columns = format!("{}, {}, length {}", row.presence, row.format, row.length);
    if let Some(iei) = row.iei {
        let what = format!("IE {iei} ({columns})");
        return Change::one_sided(side, &what, lacker.unknown(holder, index), absent(row));
    }
    let what = format!("an IE without an IEI ({columns})");
    let lacker_reads = match is_last {
        true => lacker.surplus(&holder.rows[index..]),
        false => lacker.out_of_step(holder),
    };
    let is_cut_off = is_last
        && lacker.tagged().next().is_none()
        && *bits(row).start() > 0
        && holder.tail != Tail::NextValue
        && !lacker.rows.last().is_some_and(is_unbounded);
    let holder_reads = if is_cut_off { Verdict::Fails } else { holder.out_of_step(lacker) };
    Change::one_sided(side, &what, lacker_reads, holder_reads)
}
