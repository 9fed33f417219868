//! Compares the two rows of one IE: its columns, and the functions that its code names.

use std::ops::RangeInclusive;

use monp_core::table::Presence;

use super::change::{Change, Side, Verdict};
use super::place::Place;
use super::sizes::{allowed_bits, is_unbounded, may_grow, most_bits, stated_bits};
use super::{branching, layout};
use crate::tables::{Layout, Row};

pub(super) fn compare(old: Place<'_>, new: Place<'_>) -> Vec<Change> {
    let mut framing = format(old, new).or_else(|| length(old, new));
    let mut contents = layout::compare(old.row(), new.row());
    if let Some(framing) = &mut framing {
        if old.row().iei != new.row().iei {
            // Under another IEI, neither radio gets as far as the IE's length.
            *framing = Change::harmless(&framing.change);
        } else if !is_measured_alike(old.row(), new.row()) && !branches(old) && !branches(new) {
            for change in &mut contents {
                change.fail_with(framing);
            }
        }
    }
    let mut changes = Vec::from_iter(framing);
    changes.extend(presence(old.row(), new.row()));
    changes.extend(repetition(old.row(), new.row()));
    changes.extend(rules(old.row(), new.row()));
    changes.extend(contents);
    changes
}

/// Whether some of its values may have a size that the other side takes, though others fail.
fn branches(place: Place<'_>) -> bool {
    branching::is_in(&place.row().value.layout)
}

/// Whether both rows find the IE's end in the same way, and not by a fixed size.
fn is_measured_alike(old: &Row, new: &Row) -> bool {
    old.format == new.format
        && (old.has_length_octets() || (is_unbounded(old) && is_unbounded(new)))
}

fn format(old: Place<'_>, new: Place<'_>) -> Option<Change> {
    if old.row().format == new.row().format {
        return None;
    }
    let columns = |row: &Row| format!("{} of length {}", row.format, row.length);
    let what = format!("{} becomes {}", columns(old.row()), columns(new.row()));
    Some(Change::new(what, old.side.out_of_step(), new.side.out_of_step()))
}

fn length(old: Place<'_>, new: Place<'_>) -> Option<Change> {
    // A document says nothing of a type's own length, so that counts only between two sets.
    let are_both_code = old.row().rules.is_some() && new.row().rules.is_some();
    let bits = if are_both_code { allowed_bits } else { stated_bits };
    let old_bits = bits(old.row());
    let new_bits = bits(new.row());
    if old_bits == new_bits {
        return None;
    }
    let what = if stated_bits(old.row()) == stated_bits(new.row()) {
        format!("length {} becomes {}, by its type", octets(&old_bits), octets(&new_bits))
    } else {
        format!("length {} becomes {}", old.row().length, new.row().length)
    };
    Some(Change::judged(what, old, new, |reader, writer| {
        if !finds_the_end(reader, writer) {
            return reader.side.out_of_step();
        }
        let accepted = bits(reader.row());
        let sent = bits(writer.row());
        let shorter = Verdict::fails_if(sent.start() < accepted.start());
        if sent.end() > accepted.end() { shorter.max(too_long(reader.row())) } else { shorter }
    }))
}

/// Whether the reader can tell where the writer's IE ends, whatever its length.
fn finds_the_end(reader: Place<'_>, writer: Place<'_>) -> bool {
    if is_unbounded(reader.row()) {
        is_unbounded(writer.row()) || writer.is_last()
    } else {
        reader.row().has_length_octets()
    }
}

/// The sizes as the Length column would have them.
fn octets(bits: &RangeInclusive<usize>) -> String {
    match *bits.end() {
        usize::MAX => format!("{}-x", bits.start() / 8),
        end if end == *bits.start() => (end / 8).to_string(),
        end => format!("{}-{}", bits.start() / 8, end / 8),
    }
}

/// The verdict on a value that is longer than the reader's row allows.
fn too_long(reader: &Row) -> Verdict {
    let type_is_shorter = allowed_bits(reader).end() < stated_bits(reader).end();
    if !reader.has_length_octets() {
        return if type_is_shorter { Verdict::Misreads } else { Verdict::Fails };
    }
    let room = stated_bits(reader).end().saturating_sub(8 * reader.format.header_len());
    let ends_itself =
        |fields: &Vec<Row>| !fields.iter().any(is_unbounded) && most_bits(fields) <= room;
    let skips_if =
        |it_ends| if it_ends && may_grow(reader) { Verdict::Skips } else { Verdict::Fails };
    match &reader.value.layout {
        Layout::Structure(fields) => skips_if(ends_itself(fields)),
        Layout::Choice { cases, .. } => skips_if(cases.iter().all(ends_itself)),
        // The first octets of a longer number are another number.
        _ if may_grow(reader) || type_is_shorter => Verdict::Misreads,
        _ => Verdict::Fails,
    }
}

fn presence(old: &Row, new: &Row) -> Option<Change> {
    if old.presence == new.presence {
        return None;
    }
    let what = format!("presence {} becomes {}", old.presence, new.presence);
    Some(Change::judged(what, old, new, |reader, _| {
        Verdict::fails_if(reader.presence != Presence::Optional)
    }))
}

fn repetition(old: &Row, new: &Row) -> Option<Change> {
    match (old.repeats?, new.repeats?) {
        (false, true) => Some(Change::new("it may now repeat", Verdict::Skips, Verdict::Reads)),
        (true, false) => Some(Change::new("it no longer repeats", Verdict::Reads, Verdict::Skips)),
        _ => None,
    }
}

fn rules(old_row: &Row, new_row: &Row) -> Vec<Change> {
    let (Some(old), Some(new)) = (&old_row.rules, &new_row.rules) else { return Vec::new() };
    let name = |function: &Option<String>| function.clone().unwrap_or_else(|| "none".into());
    let mut changes = checks(&old.checks, &new.checks);
    if old.condition != new.condition && old_row.presence == new_row.presence {
        let what = format!("condition {} becomes {}", name(&old.condition), name(&new.condition));
        changes.push(Change::new(what, Verdict::Fails, Verdict::Fails));
    }
    if old.with != new.with {
        let what = format!("its `with` module {} becomes {}", name(&old.with), name(&new.with));
        changes.push(Change::unreadable(what));
    }
    let has_a_maximum = old_row.length.max() != usize::MAX || old.value_length.is_some();
    let can_be_too_long = old_row.has_length_octets() && has_a_maximum;
    let is_as_long = allowed_bits(old_row) == allowed_bits(new_row);
    if old.may_grow != new.may_grow && can_be_too_long && is_as_long {
        let fate = if new.may_grow { "accepted" } else { "refused" };
        changes.push(Change::harmless(format!("an IE that is too long is now {fate}")));
    }
    changes
}

/// A check may refuse whatever a sender without it writes.
pub(super) fn checks(old: &[String], new: &[String]) -> Vec<Change> {
    let mut changes = Vec::new();
    for side in [Side::Old, Side::New] {
        let (holder, lacker) = side.own_and_other(old, new);
        for check in holder.iter().filter(|check| !lacker.contains(check)) {
            let what = format!("the check {check}");
            changes.push(Change::one_sided(side, &what, Verdict::Reads, Verdict::Fails));
        }
    }
    changes
}
