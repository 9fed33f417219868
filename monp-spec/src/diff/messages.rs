//! Compares the messages of two families.

use super::change::{Change, Verdict};
use super::naming::Naming;
use super::pairing::{Label, Pairing};
use super::radio::{Radio, Tail};
use super::set_rules::{self, Member};
use super::{ie, rows, search, text, unusable};
use crate::tables::{Family, Message};

pub(super) fn labels(family: &Family) -> Vec<Label> {
    let label = |message: &Message| {
        Label::new((!message.is_fallback()).then_some(message.code.into()), &message.name)
    };
    family.messages.iter().map(label).collect()
}

pub(super) fn compare(old: &Family, new: &Family) -> Vec<Change> {
    let pairing = Pairing::by_label(&labels(old), &labels(new));
    let mut changes = Vec::new();
    for pair in pairing.pairs() {
        let old = Member { family: old, message: &old.messages[pair.old] };
        let new = Member { family: new, message: &new.messages[pair.new] };
        // Code knows its name in JSON, and a document does not.
        let named = if new.message.text.is_none() { new.message } else { old.message };
        let found = compare_members(old, new);
        changes.extend(found.into_iter().map(|change| change.of_message(&named.type_name)));
    }
    for (side, index) in pairing.alone() {
        let (holder, lacker) = side.own_and_other(old, new);
        let message = &holder.messages[index];
        let what = format!("the message of type {}", codes(message));
        let lacker_reads = unknown(lacker, Member { family: holder, message });
        let change = Change::one_sided(side, &what, lacker_reads, Verdict::Reads);
        changes.push(change.of_message(&message.type_name));
    }
    changes
}

fn compare_members(old: Member<'_>, new: Member<'_>) -> Vec<Change> {
    let mut changes = set_rules::compare(old, new);
    if codes(old.message) != codes(new.message) {
        let what = format!("type {} becomes {}", codes(old.message), codes(new.message));
        changes.push(Change::judged(what, old, new, renumbered));
    }
    let naming = Naming::of_messages(old.message, new.message);
    changes.extend(naming.renaming("it", &old.message.name, &new.message.name));
    changes.extend(text::message(old.message, new.message));
    changes.extend(rows::compare(radio(old), radio(new)));
    if let (Some(old), Some(new)) = (&old.message.checks, &new.message.checks) {
        changes.extend(ie::checks(old, new));
    }
    let unusable_rows = unusable::rows(old.message, new.message);
    // Such a row would otherwise also seem to be added or removed.
    changes.retain(|change| unusable_rows.iter().all(|row| row.ie != change.ie));
    changes.extend(unusable_rows);
    changes
}

/// Each side has its own rule for unknown IEs. Where it states none, that is the rule of TS 24.379.
fn radio(own: Member<'_>) -> Radio<'_> {
    let long_unknown_ies = own.family.long_unknown_ies == Some(true);
    Radio { rows: &own.message.rows, tail: Tail::Ies { long_unknown_ies } }
}

fn codes(message: &Message) -> String {
    match message.last_code {
        Some(last) => format!("{:02X} to {last:02X}", message.code),
        None => format!("{:02X}", message.code),
    }
}

/// The verdict on a message that the reader does not have under this type octet.
fn unknown(reader: &Family, sent: Member<'_>) -> Verdict {
    // A fallback only passes on what others wrote, and those messages have verdicts of their own.
    if sent.message.is_fallback() {
        return Verdict::Skips;
    }
    let takers = reader.messages.iter().filter(|own| own.has_code(sent.message.code));
    match takers.min_by_key(|taker| taker.is_fallback()) {
        None => Verdict::Skips,
        // A fallback that asks nothing of a message only keeps its octets.
        Some(taker) if taker.is_fallback() => {
            let is_checked = taker.checks.iter().flatten().next().is_some();
            if is_checked { Verdict::Misreads } else { Verdict::Skips }
        }
        Some(taker) if !taker.unusable.is_empty() || !sent.message.unusable.is_empty() => {
            Verdict::Misreads
        }
        Some(taker) => {
            let taker = radio(Member { family: reader, message: taker });
            search::worst_of_another_message(taker, &sent.message.rows)
        }
    }
}

fn renumbered(reader: Member<'_>, writer: Member<'_>) -> Verdict {
    if reader.message.is_fallback() && writer.message.is_fallback() {
        let has_all = writer.message.codes().all(|code| reader.message.has_code(code));
        return if has_all { Verdict::Reads } else { Verdict::Skips };
    }
    // The message is not new to the reader, so losing it is a failure.
    unknown(reader.family, writer).max(Verdict::Fails)
}
