//! Compares the two rows of one IE: its columns, and the functions that its code names.

use std::ops::RangeInclusive;

use monp_core::table::Presence;

use super::change::{Change, Side, Verdict};
use super::layout;
use super::reading::{bits, is_unbounded};
use super::rows::Place;
use crate::tables::{Layout, Row};

pub(super) fn compare(old: Place<'_>, new: Place<'_>) -> Vec<Change> {
    let one = old.row();
    let other = new.row();
    let mut changes = Vec::from_iter(framing(old, new));
    if one.presence != other.presence {
        let what = format!("presence {} becomes {}", one.presence, other.presence);
        changes.push(Change::judged(what, one, other, |reader, _| {
            Verdict::fails_if(reader.presence != Presence::Optional)
        }));
    }
    match one.repeats.zip(other.repeats) {
        Some((false, true)) => {
            changes.push(Change::new("it may now repeat", Verdict::Skips, Verdict::Reads));
        }
        Some((true, false)) => {
            changes.push(Change::new("it no longer repeats", Verdict::Reads, Verdict::Skips));
        }
        _ => {}
    }
    changes.extend(rules(one, other));
    changes.extend(layout::compare(one, other));
    changes
}

/// A change of format or length.
fn framing(old: Place<'_>, new: Place<'_>) -> Option<Change> {
    let one = old.row();
    let other = new.row();
    // Under another IEI, neither radio gets as far as the IE's format.
    let judge = |verdict| if one.iei == other.iei { verdict } else { Verdict::Reads };
    let out_of_step = |reader: Place<'_>, writer: Place<'_>| reader.radio.out_of_step(writer.radio);
    if one.format != other.format {
        let what = format!(
            "{} of length {} becomes {} of length {}",
            one.format, one.length, other.format, other.length
        );
        return Some(Change::judged(what, old, new, |reader, writer| {
            judge(out_of_step(reader, writer))
        }));
    }
    let are_both_code = one.rules.is_some() && other.rules.is_some();
    let size = |row| if are_both_code { narrowed_bits(row) } else { bits(row) };
    if size(one) == size(other) {
        return None;
    }
    let what = if bits(one) == bits(other) {
        format!("length {} becomes {}, by its type", octets(&size(one)), octets(&size(other)))
    } else {
        format!("length {} becomes {}", one.length, other.length)
    };
    Some(Change::judged(what, old, new, |reader, writer| {
        let row = reader.row();
        if row.format.length_octets() == 0 && !(is_unbounded(row) && is_unbounded(writer.row())) {
            return judge(out_of_step(reader, writer));
        }
        let accepted = size(row);
        let sent = size(writer.row());
        let longer = if sent.end() > accepted.end() { too_long(row) } else { Verdict::Reads };
        judge(longer.max(Verdict::fails_if(sent.start() < accepted.start())))
    }))
}

fn octets(bits: &RangeInclusive<usize>) -> String {
    match *bits.end() {
        usize::MAX => format!("{}-x", bits.start() / 8),
        end if end == *bits.start() => (end / 8).to_string(),
        end => format!("{}-{}", bits.start() / 8, end / 8),
    }
}

/// The sizes that both the row and its type allow.
fn narrowed_bits(row: &Row) -> RangeInclusive<usize> {
    let stated = bits(row);
    let Some(own) = row.rules.as_ref().and_then(|rules| rules.value_length) else { return stated };
    let whole = |octets: usize| octets.saturating_add(row.format.header_len()).saturating_mul(8);
    let both = whole(own.min()).max(*stated.start())..=whole(own.max()).min(*stated.end());
    // A number may be given fewer octets than its type has.
    if both.is_empty() { stated } else { both }
}

pub(super) fn may_grow(row: &Row) -> bool {
    match &row.rules {
        Some(rules) => rules.may_grow,
        None => row.length.min() == row.length.max() && row.value.layout == Layout::Opaque,
    }
}

/// The verdict on a value that is longer than the reader's row allows.
fn too_long(reader: &Row) -> Verdict {
    let ends_itself = |fields: &[Row]| {
        let is_settled = |field: &Row| field.length.min() == field.length.max();
        fields.iter().all(is_settled)
    };
    let is_narrowed = narrowed_bits(reader).end() < bits(reader).end();
    match &reader.value.layout {
        _ if reader.format.length_octets() == 0 && is_narrowed => Verdict::Misreads,
        _ if reader.format.length_octets() == 0 => Verdict::Fails,
        Layout::Structure(fields) if may_grow(reader) && ends_itself(fields) => Verdict::Skips,
        Layout::Structure(_) | Layout::Choice { .. } => Verdict::Fails,
        // The first octets of a longer number are another number.
        _ if may_grow(reader) || is_narrowed => Verdict::Misreads,
        _ => Verdict::Fails,
    }
}

fn rules(old: &Row, new: &Row) -> Vec<Change> {
    let (Some(one), Some(other)) = (&old.rules, &new.rules) else { return Vec::new() };
    let name = |function: &Option<String>| function.clone().unwrap_or_else(|| "none".into());
    let mut changes = checks(&one.checks, &other.checks);
    if one.condition != other.condition && old.presence == new.presence {
        let what = format!("condition {} becomes {}", name(&one.condition), name(&other.condition));
        changes.push(Change::new(what, Verdict::Fails, Verdict::Fails));
    }
    if one.with != other.with {
        let what = format!("its `with` module {} becomes {}", name(&one.with), name(&other.with));
        changes.push(Change::unreadable(what));
    }
    let can_be_too_long = old.format.length_octets() > 0
        && (old.length.max() != usize::MAX || one.value_length.is_some());
    if one.may_grow != other.may_grow && can_be_too_long && narrowed_bits(old) == narrowed_bits(new)
    {
        let fate = if other.may_grow { "accepted" } else { "refused" };
        let what = format!("an IE that is too long is now {fate}");
        changes.push(Change::new(what, Verdict::Reads, Verdict::Reads));
    }
    changes
}

/// A check may refuse whatever a sender without it writes.
pub(super) fn checks(old: &[String], new: &[String]) -> Vec<Change> {
    let mut changes = Vec::new();
    for side in [Side::Old, Side::New] {
        let (holder, lacker) = side.first(old, new);
        for check in holder.iter().filter(|check| !lacker.contains(check)) {
            let what = format!("the check {check}");
            changes.push(Change::one_sided(side, &what, Verdict::Reads, Verdict::Fails));
        }
    }
    changes
}
