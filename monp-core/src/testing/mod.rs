//! Snapshots and properties for every message of a set. Needs the `testing` feature.
//!
//! The specimens are made from the tables, so no message can be forgotten.
//!
//! ```no_run
//! use monp_core::testing::Specimens;
//! use monp_core::{Message, MessageSet, assert_snapshots};
//!
//! #[derive(Debug, PartialEq, Message)]
//! #[message(type = 0x30)]
//! struct Ping;
//!
//! #[derive(Debug, PartialEq, MessageSet)]
//! enum Fleet {
//!     Ping(Ping),
//! }
//!
//! assert_snapshots!("fleet", Specimens::<Fleet>::new());
//! Specimens::<Fleet>::new().assert_properties();
//! ```

pub(crate) mod blocks;
mod octets;
mod properties;
mod search;
mod snapshots;

use alloc::vec::Vec;
use core::marker::PhantomData;

use bytes::Bytes;

use crate::table::Table;
use crate::{Codec, Decode, Encode, MessageSet};
use octets::Style;

/// Checks each of [`Specimens::snapshots`] with `insta`, which your crate must depend on.
#[macro_export]
macro_rules! assert_snapshots {
    ($name:expr, $specimens:expr $(,)?) => {
        for (name, text) in $specimens.snapshots($name) {
            ::insta::with_settings!({prepend_module_to_snapshot => false, omit_expression => true}, {
                ::insta::assert_snapshot!(name, text);
            });
        }
    };
}

/// Valid messages for each table of the set `S`, as octets without a carrier.
///
/// A table only names its `check`, `conditional` and `with` functions, so values are tried until
/// those pass. For a rule that no trial meets, such as a checksum, give a message with [`with`](Self::with).
#[derive(Debug)]
pub struct Specimens<S> {
    given: Vec<Bytes>,
    set: PhantomData<S>,
}

impl<S: MessageSet + Codec> Specimens<S> {
    /// The specimens that the tables give.
    pub fn new() -> Self {
        Self { given: Vec::new(), set: PhantomData }
    }

    /// Adds a message, which stands in where none can be made for its table.
    ///
    /// # Panics
    /// If it cannot be encoded.
    #[must_use]
    #[track_caller]
    pub fn with(mut self, message: &impl Encode) -> Self {
        self.given.push(message.to_bytes().expect("a specimen must be a valid message"));
        self
    }

    /// The message with only the IEs that it must have, each at its least.
    pub fn smallest(&self, table: &Table) -> Option<Bytes> {
        search::find::<S>(table, Style::Smallest)
            .or_else(|| self.given(table).min_by_key(Bytes::len))
    }

    /// The message with every IE that it may have. A text is both ends of its field's name.
    pub fn fullest(&self, table: &Table) -> Option<Bytes> {
        search::find::<S>(table, Style::Fullest)
            .or_else(|| self.given(table).max_by_key(Bytes::len))
    }

    /// A message with random IEs and values. One seed always gives the same one.
    pub fn random(&self, table: &Table, seed: u64) -> Option<Bytes> {
        search::find::<S>(table, Style::Random(seed))
    }

    fn given(&self, table: &Table) -> impl Iterator<Item = Bytes> {
        let is_of_table = move |octets: &&Bytes| S::Borrowing::dissect(octets).table == Some(table);
        self.given.iter().filter(is_of_table).cloned()
    }

    #[track_caller]
    fn fullest_and_smallest(&self, table: &Table) -> [Bytes; 2] {
        match (self.fullest(table), self.smallest(table)) {
            (Some(fullest), Some(smallest)) => [fullest, smallest],
            _ => panic!(
                "no valid {} could be made from its table; give one with `Specimens::with`",
                table.name
            ),
        }
    }
}

impl<S: MessageSet + Codec> Default for Specimens<S> {
    fn default() -> Self {
        Self::new()
    }
}
