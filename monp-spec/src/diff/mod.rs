//! What differs between two sets of tables, and what a radio of each makes of the other's messages.

mod change;
mod ie;
mod layout;
mod messages;
mod pairing;
mod reading;
mod rows;

pub use change::{Change, Verdict};

use crate::names::{key, tidy, type_name};
use crate::tables::{Family, Message, Tables};
use pairing::Pairing;

/// Every difference on the wire. A difference of spelling is none, and nor is what one side does not say.
///
/// The verdicts take a sender to write its IEs in table order. A table only names its `check`,
/// `conditional` and `with` functions, so one with another name is taken to do something else.
pub fn diff(old: &Tables, new: &Tables) -> Vec<Change> {
    let mut changes = left_out(old, new, "old");
    changes.extend(left_out(new, old, "new"));
    let (old, new) = (&comparable(old, new), &comparable(new, old));
    let pairing = pair_families(old, new);
    for (one, other) in pairing.pairs() {
        changes.extend(messages::compare(&old[one], &new[other]));
    }
    let nothing = Family::default();
    for (side, index) in pairing.alone() {
        let (holder, _) = side.first(old, new);
        let (old, new) = side.first(&holder[index], &nothing);
        changes.extend(messages::compare(old, new));
    }
    for change in &mut changes {
        change.type_name = tidy(&change.type_name);
        change.ie = change.ie.as_deref().map(tidy);
        change.change = tidy(&change.change);
    }
    changes
}

fn is_left_out(tables: &Tables, name: &str) -> bool {
    tables.left_out.iter().any(|left_out| key(left_out) == key(name))
}

/// A message that only one side had to leave out might be anything there.
fn left_out(tables: &Tables, other: &Tables, side: &str) -> Vec<Change> {
    let alone = tables.left_out.iter().filter(|name| !is_left_out(other, name));
    let change = |name: &String| Change {
        type_name: type_name(name),
        ..Change::unreadable(format!("the {side} table cannot be used"))
    };
    alone.map(change).collect()
}

/// The families without the messages that the other side has and cannot read.
fn comparable(tables: &Tables, other: &Tables) -> Vec<Family> {
    let has = |name: &str| {
        let mut messages = other.families.iter().flat_map(|family| &family.messages);
        messages.any(|message| key(&message.name) == key(name))
    };
    let mut families = tables.families.clone();
    for family in &mut families {
        family.messages.retain(|message| !is_left_out(other, &message.name) || has(&message.name));
    }
    families
}

/// The most alike first. If one is left on each side, those two are the same.
fn pair_families(old: &[Family], new: &[Family]) -> Pairing {
    let new_keys: Vec<_> = new.iter().map(message_keys).collect();
    let mut candidates = Vec::new();
    for (one, old_family) in old.iter().enumerate() {
        let old_keys = message_keys(old_family);
        for (other, new_family) in new.iter().enumerate() {
            let same_title =
                !old_family.name.is_empty() && key(&old_family.name) == key(&new_family.name);
            let likeness = likeness(&old_keys, &new_keys[other]) + usize::from(same_title);
            if likeness > 0 {
                candidates.push((std::cmp::Reverse(likeness), one, other));
            }
        }
    }
    candidates.sort_unstable();
    let mut pairing = Pairing::new(old.len(), new.len());
    for (_, one, other) in candidates {
        pairing.join(|old, new| old == one && new == other);
    }
    if pairing.alone().count() == 2 {
        pairing.join(|_, _| true);
    }
    pairing
}

/// The type octet and the name of each message. A fallback's octet is not that of any other.
fn message_keys(family: &Family) -> Vec<(Option<u8>, String)> {
    let code = |message: &Message| message.last_code.is_none().then_some(message.code);
    family.messages.iter().map(|message| (code(message), key(&message.name))).collect()
}

/// A shared name counts for more than any number of shared type octets.
fn likeness(old: &[(Option<u8>, String)], new: &[(Option<u8>, String)]) -> usize {
    let names = old.iter().filter(|one| new.iter().any(|other| one.1 == other.1)).count();
    let codes = old.iter().filter(|one| new.iter().any(|other| one.0 == other.0)).count();
    if names == 0 { 0 } else { 512 * names + codes }
}
