//! What differs between two sets of tables, and what a radio of each makes of the other's messages.

mod change;
mod families;
mod ie;
mod layout;
mod messages;
mod pairing;
mod place;
mod radio;
mod rows;
mod search;
mod set_rules;
mod sizes;
mod values;

use std::collections::HashSet;

pub use change::{Change, Verdict};

use crate::rust_names::type_name;
use crate::tables::{Family, Tables};
use crate::text::{key, tidy};
use change::Side;

/// Every difference on the wire. A difference of spelling is none, and nor is what one side does not say.
///
/// The verdicts take a sender to write its IEs in table order. A table only names its `check`,
/// `conditional` and `with` functions, so one with another name is taken to do something else.
/// Where the tables cannot rule out a wrong value, the verdict is [`Verdict::Misreads`].
pub fn diff(old: &Tables, new: &Tables) -> Vec<Change> {
    let mut changes = left_out(Side::Old, old, new);
    changes.extend(left_out(Side::New, new, old));
    changes.extend(families::compare(&comparable(old, new), &comparable(new, old)));
    for change in &mut changes {
        change.type_name = tidy(&change.type_name);
        change.ie = change.ie.as_deref().map(tidy);
        change.change = tidy(&change.change);
    }
    changes
}

fn left_out_keys(tables: &Tables) -> HashSet<String> {
    tables.left_out.iter().map(|name| key(name)).collect()
}

/// A message that only one side had to leave out might be anything there.
fn left_out(side: Side, tables: &Tables, other: &Tables) -> Vec<Change> {
    let left_out_of_other = left_out_keys(other);
    let alone = tables.left_out.iter().filter(|name| !left_out_of_other.contains(&key(name)));
    let change = Change::unreadable(format!("the {} table cannot be used", side.name()));
    alone.map(|name| change.clone().of_message(&type_name(name))).collect()
}

/// The families without the messages that the other side has and cannot read.
fn comparable(tables: &Tables, other: &Tables) -> Vec<Family> {
    let mut unreadable = left_out_keys(other);
    for message in other.families.iter().flat_map(|family| &family.messages) {
        unreadable.remove(&key(&message.name));
    }
    let mut families = tables.families.clone();
    for family in &mut families {
        family.messages.retain(|message| !unreadable.contains(&key(&message.name)));
    }
    families
}
