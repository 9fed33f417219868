//! What differs between two sets of tables, and what a radio of each makes of the other's messages.

mod branching;
mod change;
mod coverage;
mod families;
mod ie;
mod layout;
mod messages;
mod naming;
mod pairing;
mod place;
mod radio;
mod rows;
mod search;
mod set_rules;
mod sizes;
mod text;
mod unusable;
mod values;

use std::collections::HashSet;

pub use change::{Change, Verdict};
pub use coverage::{Coverage, coverage};

use crate::tables::{Family, Tables};
use crate::text::{key, tidy};

/// Every difference on the wire. A difference of spelling is none, and nor is what one side does not say.
/// Between two documents, any other difference in the text of their tables is listed too.
///
/// The verdicts take a sender to write its IEs in table order. A table only names its `check`,
/// `conditional` and `with` functions, so one with another name is taken to do something else.
/// Where the tables cannot rule out a wrong value, the verdict is [`Verdict::Misreads`].
/// So it is for any change to the text of a row or a message that cannot be used, which [`coverage`] counts.
pub fn diff(old: &Tables, new: &Tables) -> Vec<Change> {
    let mut changes = unusable::messages(&old.left_out, &new.left_out);
    changes.extend(families::compare(&comparable(old, new), &comparable(new, old)));
    if let (Some(old), Some(new)) = (&old.document, &new.document) {
        changes.extend(text::strays(old, new));
    }
    for change in &mut changes {
        change.type_name = tidy(&change.type_name);
        change.ie = change.ie.as_deref().map(tidy);
        change.change = tidy(&change.change);
    }
    changes
}

/// The families without the messages that the other side cannot read, or was not asked to.
fn comparable(tables: &Tables, other: &Tables) -> Vec<Family> {
    let unreadable_there = unreadable(other);
    let unreadable_here = unreadable(tables);
    let mut families = tables.families.clone();
    for family in &mut families {
        family.messages.retain(|message| !unreadable_there.contains(&key(&message.name)));
        text::forget_types(family, |name| {
            unreadable_there.contains(name) != unreadable_here.contains(name)
        });
        // A document is narrowed to the clauses while it is read, and code by the document.
        for document in [tables, other].into_iter().flat_map(|side| &side.document) {
            family.messages.retain(|message| message.text.is_some() || document.wants(message));
        }
    }
    families
}

/// The keys of the names of the messages that can be read.
fn names(tables: &Tables) -> HashSet<String> {
    let messages = tables.families.iter().flat_map(|family| &family.messages);
    messages.map(|message| key(&message.name)).collect()
}

fn unreadable(tables: &Tables) -> HashSet<String> {
    let left_out = tables.left_out.iter().map(|message| key(&message.name));
    let readable = names(tables);
    left_out.filter(|name| !readable.contains(name)).collect()
}
