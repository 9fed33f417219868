//! Compares two tables of values.

use super::change::{Change, Verdict};
use super::naming::Naming;
use super::pairing::{Label, Pairing};
use crate::tables::{Layout, NamedValue, Values};
use crate::text::shown;

fn labels(named: &[NamedValue]) -> Vec<Label> {
    named.iter().map(|value| Label::new(Some(value.number), &value.name)).collect()
}

pub(super) fn pair(old: &Values, new: &Values) -> Pairing {
    Pairing::by_label(&labels(&old.named), &labels(&new.named))
}

pub(super) fn compare(old: &Values, new: &Values, naming: Naming<'_>) -> Vec<Change> {
    let pairing = pair(old, new);
    let mut changes = Vec::new();
    for pair in pairing.pairs() {
        let old_number = old.named[pair.old].number;
        let NamedValue { number: new_number, ref name } = new.named[pair.new];
        if old_number == new_number {
            let what = format!("value {old_number:02X}");
            changes.extend(naming.renaming(&what, &old.named[pair.old].name, name));
        } else {
            let what = format!("value {old_number:02X} ({}) becomes {new_number:02X}", shown(name));
            changes.push(Change::new(
                what,
                renumbered(old, new_number),
                renumbered(new, old_number),
            ));
        }
    }
    for (side, index) in pairing.alone() {
        let (holder, lacker) = side.own_and_other(old, new);
        let NamedValue { number, name } = &holder.named[index];
        let what = format!("value {number:02X} ({})", shown(name));
        changes.push(Change::one_sided(side, &what, unknown(lacker, *number), Verdict::Reads));
    }
    if old.is_open != new.is_open {
        let fate = if new.is_open { "accepted" } else { "reserved" };
        let what = format!("values without a name are now {fate}");
        changes.push(Change::new(what, given_any(old), given_any(new)));
    }
    changes
}

/// The verdict on a number whose meaning the reader lacks.
fn unknown(reader: &Values, number: u64) -> Verdict {
    let seen = 1_u64.checked_shl(reader.bits).map_or(number, |limit| number % limit);
    if reader.has(seen) || (reader.is_open && seen != number) {
        Verdict::Misreads
    } else {
        Verdict::fails_if(!reader.is_open)
    }
}

/// The verdict on a number whose meaning the reader has under another.
fn renumbered(reader: &Values, number: u64) -> Verdict {
    // An open reader keeps the number, and so misses a meaning that it knows.
    if reader.is_open { Verdict::Misreads } else { unknown(reader, number) }
}

/// The verdict on a writer that may send any number.
pub(super) fn given_any(reader: &Values) -> Verdict {
    let names_all = 1_usize.checked_shl(reader.bits) == Some(reader.named.len());
    Verdict::fails_if(!reader.is_open && !names_all)
}

/// The verdict on spare bits, which are sent as 0.
pub(super) fn given_zero(reader: &Layout) -> Verdict {
    Verdict::fails_if(matches!(reader, Layout::Values(values) if !values.is_open && !values.has(0)))
}
