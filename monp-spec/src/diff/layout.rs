//! Compares what the two rows of one IE hold.

use std::slice;

use monp_core::table::Length;

use super::change::{Change, Verdict};
use super::pairing::Pairing;
use super::reading::{Radio, Tail, bits};
use super::{ie, messages, rows};
use crate::names::{key, shown};
use crate::tables::{Layout, Row, Values};

pub(super) fn compare(old: &Row, new: &Row) -> Vec<Change> {
    match (&old.value.layout, &new.value.layout) {
        (Layout::Opaque, _) | (_, Layout::Opaque) => Vec::new(),
        (one @ Layout::Irregular { .. }, other) | (other, one @ Layout::Irregular { .. }) => {
            let what = "its values change, and are not one plain list that can be judged";
            let differs = listed(other).is_some_and(|lines| Some(lines) != listed(one));
            differs.then(|| Change::unreadable(what)).into_iter().collect()
        }
        (one @ Layout::LedBy(..), other) | (one, other @ Layout::LedBy(..)) => leader(one)
            .zip(leader(other))
            .map(|(one, other)| values(one, other))
            .unwrap_or_default(),
        (Layout::Structure(one), Layout::Structure(other)) => {
            fields("", Radio { rows: one, tail: tail(old) }, Radio { rows: other, tail: tail(new) })
        }
        (
            Layout::List { count_octets: old_count, item: one },
            Layout::List { count_octets: new_count, item: other },
        ) if old_count == new_count => {
            let radio = |item| Radio { rows: slice::from_ref(item), tail: Tail::NextValue };
            fields("", radio(&**one), radio(&**other))
        }
        (
            Layout::Choice { tag_bits: old_bits, tags: old_tags, cases: old_cases },
            Layout::Choice { tag_bits: new_bits, tags: new_tags, cases: new_cases },
        ) if old_bits == new_bits => {
            let mut changes = values(old_tags, new_tags);
            for (one, other) in pair_values(old_tags, new_tags).pairs() {
                let old = Radio { rows: &old_cases[one], tail: tail(old) };
                let new = Radio { rows: &new_cases[other], tail: tail(new) };
                changes.extend(fields(&new_tags.named[other].1, old, new));
            }
            changes
        }
        (Layout::Nested(one), Layout::Nested(other)) => {
            messages::compare(one, other).into_iter().map(nested).collect()
        }
        (one, other) => match enumeration(one).zip(enumeration(other)) {
            Some((one, other)) => {
                let mut changes = values(one, other);
                if one.bits != other.bits && bits(old) == bits(new) {
                    let what =
                        format!("a value of {} bits becomes one of {}", one.bits, other.bits);
                    changes.push(Change::new(what, Verdict::Reads, Verdict::Reads));
                }
                changes
            }
            None if one == other => Vec::new(),
            None => {
                let what = format!("{} becomes {}", describe(one), describe(other));
                vec![Change::judged(what, one, other, other_kind)]
            }
        },
    }
}

/// The numbers and meanings that a layout lists, however they are spelt, and how many lines it lacks.
fn listed(layout: &Layout) -> Option<(Vec<(u64, String)>, u64)> {
    let (named, unread_lines) = match layout {
        Layout::Irregular { named, unread_lines } => (named, *unread_lines),
        Layout::Values(values) | Layout::LedBy(_, values) => (&values.named, 0),
        _ => return None,
    };
    Some((named.iter().map(|(number, name)| (*number, key(name))).collect(), unread_lines))
}

fn tail(row: &Row) -> Tail {
    match row.format.length_octets() {
        0 => Tail::NextValue,
        _ if ie::may_grow(row) => Tail::Ignored,
        _ => Tail::Refused,
    }
}

fn fields(case: &str, old: Radio<'_>, new: Radio<'_>) -> Vec<Change> {
    rows::compare(old, new).into_iter().map(|change| change.inside(case)).collect()
}

/// A nested message of an unknown type is not skipped: it fails the message that holds it.
fn nested(mut change: Change) -> Change {
    if change.ie.is_none() {
        for verdict in [&mut change.old_reads_new, &mut change.new_reads_old] {
            if *verdict == Verdict::Skips {
                *verdict = Verdict::Fails;
            }
        }
    }
    change.inside("")
}

/// The values of an enum, alone or below spare bits.
fn enumeration(layout: &Layout) -> Option<&Values> {
    match layout {
        Layout::Values(values) => Some(values),
        Layout::Structure(fields) => match fields.as_slice() {
            [spare, field]
                if spare.value.layout == Layout::Spare
                    && matches!(field.length, Length::Bits(_))
                    && field.rules.as_ref().is_some_and(|rules| rules.checks.is_empty()) =>
            {
                enumeration(&field.value.layout)
            }
            _ => None,
        },
        _ => None,
    }
}

/// The values of its first octet, where it has a table of them.
fn leader(layout: &Layout) -> Option<&Values> {
    match layout {
        Layout::LedBy(_, values) | Layout::Values(values) | Layout::Choice { tags: values, .. } => {
            Some(values)
        }
        Layout::Structure(fields) => leader(&fields.first()?.value.layout),
        _ => None,
    }
}

fn describe(layout: &Layout) -> String {
    match layout {
        Layout::Opaque | Layout::Plain | Layout::LedBy(..) | Layout::Irregular { .. } => {
            "a plain value".into()
        }
        Layout::Spare => "spare room".into(),
        Layout::Values(_) => "an enumeration".into(),
        Layout::Text => "UTF-8 text".into(),
        Layout::Special(held) => format!("a value of the kind {}", shown(held)),
        Layout::Structure(_) => "a structure".into(),
        Layout::List { count_octets: None, .. } => "a list".into(),
        Layout::List { count_octets: Some(octets), .. } => {
            format!("a list with a {octets}-octet count")
        }
        Layout::Choice { tag_bits, .. } => format!("a choice by a tag of {}", shown(tag_bits)),
        Layout::Nested(_) => "a nested message".into(),
    }
}

fn other_kind(reader: &Layout, writer: &Layout) -> Verdict {
    match (reader, writer) {
        (Layout::Spare, _) => Verdict::Skips,
        // Spare bits are sent as 0.
        (Layout::Values(values), Layout::Spare) => Verdict::fails_if(
            !values.is_open && values.named.iter().all(|(number, _)| *number != 0),
        ),
        (Layout::Plain, Layout::Spare | Layout::Text | Layout::Values(_)) => Verdict::Reads,
        (Layout::Values(values), Layout::Plain) => Verdict::fails_if(!takes_any(values)),
        (Layout::Text, Layout::Plain) => Verdict::Fails,
        _ => Verdict::Misreads,
    }
}

fn takes_any(values: &Values) -> bool {
    values.is_open || 1_usize.checked_shl(values.bits) == Some(values.named.len())
}

fn pair_values(old: &Values, new: &Values) -> Pairing {
    let keys = |values: &Values| -> Vec<_> {
        values.named.iter().map(|(number, name)| (*number, key(name))).collect()
    };
    Pairing::by_name_and_number(&keys(old), &keys(new))
}

fn values(old: &Values, new: &Values) -> Vec<Change> {
    let pairing = pair_values(old, new);
    let mut changes = Vec::new();
    for (one, other) in pairing.pairs() {
        let was = old.named[one].0;
        let (is, name) = &new.named[other];
        if was != *is {
            // An open reader keeps the number, and so misses a meaning that it knows.
            let judge = |reader, number| match foreign(reader, number) {
                Verdict::Reads => Verdict::Misreads,
                verdict => verdict,
            };
            let what = format!("value {was:02X} ({}) becomes {is:02X}", shown(name));
            changes.push(Change::new(what, judge(old, *is), judge(new, was)));
        }
    }
    for (side, index) in pairing.alone() {
        let (holder, lacker) = side.first(old, new);
        let (number, name) = &holder.named[index];
        let what = format!("value {number:02X} ({})", shown(name));
        changes.push(Change::one_sided(side, &what, foreign(lacker, *number), Verdict::Reads));
    }
    if old.is_open != new.is_open {
        let fate = if new.is_open { "accepted" } else { "reserved" };
        let what = format!("values without a name are now {fate}");
        changes.push(Change::judged(what, old, new, |reader, _| {
            Verdict::fails_if(!takes_any(reader))
        }));
    }
    changes
}

/// The verdict on a number whose meaning the reader lacks, or has under another number.
fn foreign(reader: &Values, number: u64) -> Verdict {
    let seen = 1_u64.checked_shl(reader.bits).map_or(number, |limit| number % limit);
    if reader.named.iter().any(|(own, _)| *own == seen) || (reader.is_open && seen != number) {
        Verdict::Misreads
    } else {
        Verdict::fails_if(!reader.is_open)
    }
}
