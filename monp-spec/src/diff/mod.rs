//! What differs between two sets of tables, and what a radio of each makes of the other's messages.

mod change;
mod coverage;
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
mod unusable;
mod values;

use std::collections::HashSet;

pub use change::{Change, Verdict};
pub use coverage::{Coverage, coverage};

use crate::tables::{Family, Tables};
use crate::text::{key, tidy};

/// Every difference on the wire. A difference of spelling is none, and nor is what one side does not say.
///
/// The verdicts take a sender to write its IEs in table order. A table only names its `check`,
/// `conditional` and `with` functions, so one with another name is taken to do something else.
/// Where the tables cannot rule out a wrong value, the verdict is [`Verdict::Misreads`].
/// So it is for any change to the text of a row or a message that cannot be used, which [`coverage`] counts.
pub fn diff(old: &Tables, new: &Tables) -> Vec<Change> {
    let mut changes = unusable::messages(&old.left_out, &new.left_out);
    changes.extend(families::compare(&comparable(old, new), &comparable(new, old)));
    for change in &mut changes {
        change.type_name = tidy(&change.type_name);
        change.ie = change.ie.as_deref().map(tidy);
        change.change = tidy(&change.change);
    }
    changes
}

/// The families without the messages that the other side has and cannot read.
fn comparable(tables: &Tables, other: &Tables) -> Vec<Family> {
    let mut unreadable: HashSet<_> =
        other.left_out.iter().map(|message| key(&message.name)).collect();
    for message in other.families.iter().flat_map(|family| &family.messages) {
        unreadable.remove(&key(&message.name));
    }
    let mut families = tables.families.clone();
    for family in &mut families {
        family.messages.retain(|message| !unreadable.contains(&key(&message.name)));
    }
    families
}
