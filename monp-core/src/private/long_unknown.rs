//! The tables that `Nested` shows of a set, which carry that set's rule for unknown IEs.

use super::NO_TABLE;
use crate::table::{Kind, Row, Table};

/// Copies of the `N` tables, with the rule.
pub const fn with_unknown_rule<const N: usize>(
    tables: &[&Table],
    long_unknown_ies: bool,
) -> [Table; N] {
    let mut copies = [*NO_TABLE; N];
    let mut index = 0;
    while index < N {
        copies[index] = Table { long_unknown_ies, ..*tables[index] };
        index += 1;
    }
    copies
}

/// A reference to each table.
pub const fn each_table<const N: usize>(tables: &[Table; N]) -> [&Table; N] {
    let mut references = [NO_TABLE; N];
    let mut index = 0;
    while index < N {
        references[index] = &tables[index];
        index += 1;
    }
    references
}

/// Whether these rows nest a lone message, at any depth, that skips unknown IEs by Annex I alone.
pub const fn nests_a_lone_message(mut rows: &[Row]) -> bool {
    while let [row, rest @ ..] = rows {
        if holds_a_lone_message(row.kind) {
            return true;
        }
        rows = rest;
    }
    false
}

const fn holds_a_lone_message(kind: Kind) -> bool {
    match kind {
        Kind::Message([only]) => !only.long_unknown_ies,
        Kind::Structure(parts) => nests_a_lone_message(parts),
        Kind::List(item) | Kind::CountedList { item, .. } => holds_a_lone_message(item.kind),
        Kind::Choice(choice) => {
            let mut cases = choice.cases;
            while let [case, rest @ ..] = cases {
                if nests_a_lone_message(case.parts) {
                    return true;
                }
                cases = rest;
            }
            false
        }
        _ => false,
    }
}
