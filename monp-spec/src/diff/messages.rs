//! Compares the messages of two families, and the rules of their sets.

use super::change::{Change, Side, Verdict};
use super::pairing::Pairing;
use super::reading::{Radio, Tail};
use super::{ie, message_keys, rows};
use crate::names::{key, shown};
use crate::tables::{Carrier, Family, Message, Unusable};

pub(super) fn compare(old: &Family, new: &Family) -> Vec<Change> {
    let pairing = Pairing::by_name_and_number(&message_keys(old), &message_keys(new));
    let mut changes = Vec::new();
    let mut add = |message: &Message, change| {
        changes.push(Change { type_name: message.type_name.clone(), ..change });
    };
    for (one, other) in pairing.pairs() {
        let old = Member { family: old, message: &old.messages[one] };
        let new = Member { family: new, message: &new.messages[other] };
        // Code knows its name in JSON, and a document does not.
        let named = if new.message.checks.is_some() { new.message } else { old.message };
        for change in compare_members(old, new) {
            add(named, change);
        }
    }
    for (side, index) in pairing.alone() {
        let (holder, lacker) = side.first(old, new);
        let message = &holder.messages[index];
        let what = format!("the message of type {}", codes(message));
        let taken = mistaken_for_another(lacker, message).unwrap_or(Verdict::Skips);
        add(message, Change::one_sided(side, &what, taken, Verdict::Reads));
    }
    changes
}

#[derive(Clone, Copy)]
struct Member<'t> {
    family: &'t Family,
    message: &'t Message,
}

impl<'t> Member<'t> {
    fn radio(self, other: Self) -> Radio<'t> {
        let rule = self.family.long_unknown_ies.or(other.family.long_unknown_ies);
        let tail = Tail::Ies { long_unknown_ies: rule.unwrap_or(false) };
        Radio { rows: &self.message.rows, tail }
    }
}

fn codes(message: &Message) -> String {
    match message.last_code {
        Some(last) => format!("{:02X} to {last:02X}", message.code),
        None => format!("{:02X}", message.code),
    }
}

fn has_code(message: &Message, code: u8) -> bool {
    (message.code..=message.last_code.unwrap_or(message.code)).contains(&code)
}

/// What becomes of a message whose type octet is that of another in the reader's tables.
fn mistaken_for_another(reader: &Family, sent: &Message) -> Option<Verdict> {
    let takers = reader.messages.iter().filter(|own| has_code(own, sent.code));
    let verdict = |taker: &Message| match (taker.last_code, sent.last_code, &taker.checks) {
        // A fallback that asks nothing of a message only keeps its octets.
        (Some(_), _, Some(checks)) if checks.is_empty() => Verdict::Skips,
        // The message that takes a fallback's octet has a record of its own.
        (None, Some(_), _) => Verdict::Skips,
        _ => Verdict::Misreads,
    };
    takers.map(verdict).max()
}

fn compare_members(old: Member<'_>, new: Member<'_>) -> Vec<Change> {
    let mut changes = set_rules(old, new);
    if codes(old.message) != codes(new.message) {
        let what = format!("type {} becomes {}", codes(old.message), codes(new.message));
        changes.push(Change::judged(what, old, new, renumbered));
    }
    changes.extend(rows::compare(old.radio(new), new.radio(old)));
    if let (Some(old), Some(new)) = (&old.message.checks, &new.message.checks) {
        changes.extend(ie::checks(old, new));
    }
    let mut unusable_rows = Vec::new();
    for side in [Side::Old, Side::New] {
        let (holder, other) = side.first(old.message, new.message);
        unusable_rows.extend(holder.unusable.iter().filter_map(|row| unusable(side, row, other)));
    }
    // Such a row would otherwise also seem to be added or removed.
    changes.retain(|change| unusable_rows.iter().all(|row| row.ie != change.ie));
    changes.extend(unusable_rows);
    changes
}

fn renumbered(reader: Member<'_>, writer: Member<'_>) -> Verdict {
    let Message { code, last_code, .. } = *writer.message;
    if reader.message.last_code.is_some() && last_code.is_some() {
        let has_all = has_code(reader.message, code) && last_code <= reader.message.last_code;
        return if has_all { Verdict::Reads } else { Verdict::Skips };
    }
    // The message is not new to the reader, so losing it is a failure.
    let mistaken = mistaken_for_another(reader.family, writer.message);
    mistaken.unwrap_or(Verdict::Fails).max(Verdict::Fails)
}

/// A row that cannot be used might be anything, unless the other side has the same one.
fn unusable(side: Side, row: &Unusable, other: &Message) -> Option<Change> {
    let name = key(&row.name);
    let is_the_same = |twin: &Unusable| {
        key(&twin.name) == name
            && key(&twin.why) == key(&row.why)
            && twin.is_optional == row.is_optional
            && (row.is_optional || twin.position == row.position)
    };
    if other.unusable.iter().any(is_the_same) {
        return None;
    }
    let namesake = other.rows.iter().find(|usable| key(&usable.name) == name);
    let is_sent = namesake.is_some() || other.unusable.iter().any(|twin| key(&twin.name) == name);
    let holder = if row.is_optional && !is_sent { Verdict::Reads } else { Verdict::Misreads };
    let (old_reads_new, new_reads_old) = side.first(holder, Verdict::Misreads);
    let (table, _) = side.first("old", "new");
    let what = format!("the {table} row {} cannot be used: {}", shown(&row.name), row.why);
    let field = namesake
        .map_or_else(|| crate::names::field_name(&row.name, ""), |usable| usable.field.clone());
    Some(Change::new(what, old_reads_new, new_reads_old).of_ie(&field))
}

fn set_rules(old: Member<'_>, new: Member<'_>) -> Vec<Change> {
    let mut changes = Vec::new();
    if let (Some(one), Some(other)) = (old.family.carrier, new.family.carrier)
        && one != other
    {
        let name = |carrier| match carrier {
            Carrier::Nothing => "none".into(),
            Carrier::Octet(octet) => format!("{octet:02X}"),
        };
        let what = format!("the carrier {} becomes {}", name(one), name(other));
        changes.push(Change::judged(what, old, new, other_carrier));
    }
    // Neither key changes what a radio sends, or how it reads an IE that it knows.
    let keys = [
        ("accept_bare", old.family.accepts_bare, new.family.accepts_bare),
        ("long_unknown_ies", old.family.long_unknown_ies, new.family.long_unknown_ies),
    ];
    for (name, old, new) in keys {
        let side = match old.zip(new) {
            Some((true, false)) => Side::Old,
            Some((false, true)) => Side::New,
            _ => continue,
        };
        let what = format!("the set's {name}");
        changes.push(Change::one_sided(side, &what, Verdict::Reads, Verdict::Reads));
    }
    changes
}

fn other_carrier(reader: Member<'_>, writer: Member<'_>) -> Verdict {
    let Family { carrier, accepts_bare, messages, .. } = reader.family;
    let takes_bare = *carrier == Some(Carrier::Nothing) || *accepts_bare == Some(true);
    match writer.family.carrier {
        Some(Carrier::Octet(octet)) => {
            let is_a_type = takes_bare && messages.iter().any(|own| has_code(own, octet));
            if is_a_type { Verdict::Misreads } else { Verdict::Fails }
        }
        _ if matches!(carrier, Some(Carrier::Octet(octet)) if has_code(writer.message, *octet)) => {
            Verdict::Misreads
        }
        _ => Verdict::fails_if(!takes_bare),
    }
}
