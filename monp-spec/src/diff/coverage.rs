//! How much of two sets of tables a comparison can judge.

use std::collections::HashMap;
use std::sync::Arc;

use crate::standard::Document;
use crate::tables::Tables;
use crate::text::key;

/// What [`coverage`] gives.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coverage {
    /// Whether one side has no message that can be compared. Finding no change then proves nothing.
    pub is_empty: bool,
    /// The messages, and the rows of other messages, that cannot be used and so are compared only as text.
    /// One that both sides have counts once.
    pub unusable: usize,
    /// Whether one side is a snapshot of format 1, which cannot show rules such as a `check`.
    pub lacks_rules: bool,
    /// Whether the new side is a document that lacks its table of types, or most of the old messages.
    /// It may be a change request, for [`Tables::from_change_request`].
    pub looks_like_an_excerpt: bool,
}

/// Says how far the result of [`diff`](super::diff) can be trusted where a side is a document.
pub fn coverage(old: &Tables, new: &Tables) -> Coverage {
    let mut counts = unusable(old);
    for (place, in_new) in unusable(new) {
        let count = counts.entry(place).or_default();
        *count = in_new.max(*count);
    }
    let messages = |tables, other| -> usize {
        super::comparable(tables, other).iter().map(|family| family.messages.len()).sum()
    };
    let (in_old, in_new) = (messages(old, new), messages(new, old));
    let has_unreadable = !old.left_out.is_empty() || !new.left_out.is_empty();
    let is_excerpt = |document: &Arc<Document>| {
        !document.has_a_table_of_types() || 2 * (in_new + new.left_out.len()) <= in_old
    };
    Coverage {
        // One side may have nothing in a clause whose messages are all new.
        is_empty: in_old.max(in_new) == 0 || (in_old.min(in_new) == 0 && has_unreadable),
        unusable: counts.values().sum(),
        lacks_rules: old.hides_rules || new.hides_rules,
        looks_like_an_excerpt: new.document.as_ref().is_some_and(is_excerpt),
    }
}

/// The keys of the names of a message, and of a row unless the whole message is unusable.
#[derive(PartialEq, Eq, Hash)]
struct Place {
    message: String,
    row: Option<String>,
}

/// Names may repeat, so each has a count.
fn unusable(tables: &Tables) -> HashMap<Place, usize> {
    let mut counts = HashMap::new();
    let mut count = |message: &str, row: Option<&str>| {
        *counts.entry(Place { message: key(message), row: row.map(key) }).or_default() += 1;
    };
    for message in &tables.left_out {
        count(&message.name, None);
    }
    for message in tables.families.iter().flat_map(|family| &family.messages) {
        if !message.can_be_built() {
            count(&message.name, None);
            continue;
        }
        for row in &message.unusable {
            count(&message.name, Some(&row.name));
        }
    }
    counts
}
