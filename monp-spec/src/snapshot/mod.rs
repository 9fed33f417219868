//! From a table snapshot to [`Tables`]. A set of messages goes the same way, through its snapshot.

mod blocks;
mod built_in;
mod lines;
mod notes;
mod resolve;

use monp_core::__private::tables_snapshot;
use monp_core::table::Table;
use monp_core::{Codec, MessageSet};

use crate::read_error::ReadError;
use crate::tables::{Carrier, Tables};

/// A hundred times the snapshot of the largest set that we know.
const MOST_OCTETS: usize = 16 << 20;

impl Tables {
    /// Reads the snapshot of a set's tables, such as `mcptt.snap`, with or without insta's header.
    ///
    /// A snapshot of format 1 cannot show rules such as `check` functions, so they are not compared.
    /// A block that is not compared gets one of the [`remarks`](Self::remarks).
    ///
    /// # Errors
    /// If it is any other text, such as the snapshot of one message's octets, has a later format
    /// or a line that means nothing, or is over a limit.
    pub fn from_snapshot(text: &str) -> Result<Self, ReadError> {
        if text.len() > MOST_OCTETS {
            return Err(ReadError(format!(
                "a table snapshot has at most {} MiB; give the file that is named for the set",
                MOST_OCTETS >> 20
            )));
        }
        let snapshot = blocks::split(text)?;
        resolve::tables(&snapshot.blocks, snapshot.shows_rules())
    }

    /// The tables of a set of messages.
    ///
    /// # Panics
    /// If its types nest more than 32 deep, or a name in it holds a line break.
    pub fn of<S: MessageSet + Codec>() -> Self {
        Self::__of_set(S::ALL_TABLES, S::CARRIER, S::ACCEPTS_BARE, S::LONG_UNKNOWN_IES)
            .unwrap_or_else(|error| panic!("the set's tables cannot be compared: {error}"))
    }

    /// [`of`](Self::of) for a set whose type is not known. `tables` includes any fallback's.
    #[doc(hidden)]
    pub fn __of_set(
        tables: &[&Table],
        carrier: Option<u8>,
        accepts_bare: bool,
        long_unknown_ies: bool,
    ) -> Result<Self, ReadError> {
        let text = tables_snapshot(tables);
        let mut set = resolve::tables(&blocks::split(&text)?.blocks, true)?;
        let family = &mut set.families[0];
        for (message, table) in family.messages.iter_mut().zip(tables) {
            message.type_name = table.type_name.into();
        }
        family.carrier = Some(carrier.map_or(Carrier::Nothing, Carrier::Octet));
        family.accepts_bare = Some(accepts_bare);
        family.long_unknown_ies = Some(long_unknown_ies);
        Ok(set)
    }
}

#[cfg(test)]
mod tests {
    use super::Tables;

    #[test]
    fn only_a_snapshot_with_no_mark_and_no_rule_hides_its_rules() {
        let hides_rules = |text| Tables::from_snapshot(text).unwrap().hides_rules;
        assert!(hides_rules("A, type 01\n"));
        assert!(!hides_rules("A, type 01\n  + check lax\n"));
        assert!(!hides_rules("(snapshot format 2)\n\nA, type 01\n"));
    }
}
