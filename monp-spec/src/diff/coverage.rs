//! How much of two sets of tables a comparison can judge.

use std::collections::HashMap;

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
}

/// Says how far the result of [`diff`](super::diff) can be trusted where a side is a document.
pub fn coverage(old: &Tables, new: &Tables) -> Coverage {
    let mut counts = unusable(old);
    for (place, in_new) in unusable(new) {
        let count = counts.entry(place).or_default();
        *count = in_new.max(*count);
    }
    let has_nothing = |tables, other| {
        super::comparable(tables, other).iter().all(|family| family.messages.is_empty())
    };
    Coverage {
        is_empty: has_nothing(old, new) || has_nothing(new, old),
        unusable: counts.values().sum(),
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
