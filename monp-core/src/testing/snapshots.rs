use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use bytes::Bytes;

use super::Specimens;
use crate::decode::walk_datagram;
use crate::table::{Kind, Row, Table};
use crate::{Codec, Dissection, MessageSet};

impl<S: MessageSet + Codec> Specimens<S> {
    /// The name and text of each snapshot: `name` for the tables and their value types, and
    /// `name.TYPE` for each message's octets at its fullest and smallest.
    ///
    /// # Panics
    /// If no valid message can be made for a table.
    #[track_caller]
    pub fn snapshots(&self, name: &str) -> Vec<(String, String)> {
        let mut types = BTreeSet::new();
        S::ALL_TABLES
            .iter()
            .flat_map(|table| table.rows)
            .for_each(|row| value_types(row, &mut types));
        let blocks: Vec<_> = S::ALL_TABLES.iter().map(ToString::to_string).chain(types).collect();
        let layouts = |table: &&Table| {
            let [fullest, smallest] = self.both(table).map(layout::<S>);
            // Fullest first: if a new IE were the last line, insta would show the one before it as changed too.
            (
                format!("{name}.{}", table.type_name),
                format!("fullest: {fullest}\nsmallest: {smallest}"),
            )
        };
        [(name.into(), blocks.join("\n"))]
            .into_iter()
            .chain(S::ALL_TABLES.iter().map(layouts))
            .collect()
    }
}

fn layout<S: MessageSet + Codec>(message: Bytes) -> String {
    let datagram = [S::CARRIER.as_slice(), &message].concat();
    let dissection = Dissection::record(&datagram, |recorder| {
        walk_datagram::<S::Borrowing<'_>, S, _, _>(&datagram, recorder, drop)
    });
    dissection.to_string()
}

/// The enumerations, structures and lists that a row uses, which a table only names.
fn value_types(row: &Row, found: &mut BTreeSet<String>) {
    let named = |values: &[(u8, &str)]| -> String {
        values.iter().map(|(value, name)| format!("  {value:02X}  {name}\n")).collect()
    };
    row.parts().for_each(|part| value_types(&part, found));
    let lines = match row.kind {
        Kind::Enumeration(values) => named(values),
        Kind::OpenEnumeration(values) => named(values) + "  ..  kept as a number\n",
        Kind::Structure(_) | Kind::List(_) => {
            row.parts().map(|part| format!("  {part}\n")).collect()
        }
        Kind::Message(tables) => {
            tables.iter().map(|it| format!("  {:02X}  {}\n", it.code, it.name)).collect()
        }
        _ => return,
    };
    found.insert(format!("{}\n{lines}", row.value_type));
}
