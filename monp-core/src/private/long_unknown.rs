//! The tables that `Nested` shows of a set, which carry that set's rule for unknown IEs.

use super::NO_TABLE;
use crate::table::Table;

/// Copies of the `N` tables, with the rule.
pub const fn with_unknown_rule<const N: usize>(tables: &[&Table], is_long: bool) -> [Table; N] {
    let mut copies = [*NO_TABLE; N];
    let mut index = 0;
    while index < N {
        copies[index] = Table { long_unknown_ies: is_long, ..*tables[index] };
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
