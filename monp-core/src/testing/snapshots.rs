use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use bytes::Bytes;

use super::Specimens;
use super::blocks::tables_snapshot;
use crate::message::decode::walk_datagram;
use crate::{Codec, Dissection, MessageSet};

/// Tells a reader that a rule which the snapshot does not show is one that the set does not have.
const MARK: &str = "(snapshot format 2)";

impl<S: MessageSet + Codec> Specimens<S> {
    /// The name and text of each snapshot: `name` for the tables and their value types, and
    /// `name.TYPE` for each message's octets at its fullest and smallest.
    ///
    /// # Panics
    /// If no valid message can be made for a table.
    #[track_caller]
    pub fn snapshots(&self, name: &str) -> Vec<(String, String)> {
        let tables = format!("{MARK}\n\n{}{}", tables_snapshot(S::ALL_TABLES), set_block::<S>());
        let mut snapshots = Vec::from([(name.into(), tables)]);
        for table in S::ALL_TABLES {
            let [fullest, smallest] = self.fullest_and_smallest(table).map(layout::<S>);
            // If a new IE were the last line, insta would show the one before it as changed too.
            let layouts = format!("fullest: {fullest}\nsmallest: {smallest}");
            snapshots.push((format!("{name}.{}", table.type_name), layouts));
        }
        snapshots
    }
}

/// The set's own rules, if it has any. A carrier alone shows in each message's octets.
fn set_block<S: MessageSet>() -> String {
    let mut notes = String::new();
    if S::ACCEPTS_BARE {
        notes += "  + accept_bare\n";
    }
    if S::LONG_UNKNOWN_IES {
        notes += "  + long_unknown_ies 70-77\n";
    }
    match S::CARRIER {
        _ if notes.is_empty() => notes,
        Some(carrier) => format!("\n(set)\n  + carrier {carrier:02X}\n{notes}"),
        None => format!("\n(set)\n{notes}"),
    }
}

fn layout<S: MessageSet + Codec>(message: Bytes) -> String {
    let datagram = [S::CARRIER.as_slice(), &message].concat();
    let dissection = Dissection::record(&datagram, |recorder| {
        walk_datagram::<S::Borrowing<'_>, S, _, _>(&datagram, recorder, drop)
    });
    dissection.to_string()
}
