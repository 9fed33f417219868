//! The tables of a message that extends another, and of a set that includes another.

use super::TableSpec;
use crate::table::origin::{TableOrigin, Uncompared};
use crate::table::{Iei, Row, Table};

/// `first`, then `second`. `N` is their sum.
pub const fn concat<T: Copy, const N: usize>(first: &[T], second: &[T], filler: T) -> [T; N] {
    let mut all = [filler; N];
    let mut index = 0;
    while index < N {
        all[index] = if index < first.len() { first[index] } else { second[index - first.len()] };
        index += 1;
    }
    all
}

/// The base's table with these rows.
pub const fn extended(base: &Table, rows: &'static [Row], origin: &'static TableOrigin) -> Table {
    Table { rows, __origin: Uncompared(origin), ..*base }
}

/// Whether a row of `base` has an IEI that could be `row`'s.
pub const fn has_iei_of(mut base: &[Row], row: &Row) -> bool {
    while let [other, rest @ ..] = base {
        if ieis_overlap(other, row) {
            return true;
        }
        base = rest;
    }
    false
}

/// Whether one octet could begin either IE.
const fn ieis_overlap(row: &Row, other: &Row) -> bool {
    match (row.iei, other.iei) {
        (Some(Iei::Octet(a)), Some(Iei::Octet(b))) | (Some(Iei::Half(a)), Some(Iei::Half(b))) => {
            a == b
        }
        (Some(Iei::Octet(octet)), Some(Iei::Half(half)))
        | (Some(Iei::Half(half)), Some(Iei::Octet(octet))) => octet >> 4 == half,
        _ => false,
    }
}

/// Whether a row of `base` has `row`'s field.
pub const fn has_field_of(mut base: &[Row], row: &Row) -> bool {
    while let [other, rest @ ..] = base {
        if is_same_text(other.field, row.field) {
            return true;
        }
        base = rest;
    }
    false
}

/// `==`, which a constant cannot use on text.
pub(super) const fn is_same_text(a: &str, b: &str) -> bool {
    let mut a = a.as_bytes();
    let mut b = b.as_bytes();
    while let ([first, a_rest @ ..], [second, b_rest @ ..]) = (a, b) {
        if *first != *second {
            return false;
        }
        a = a_rest;
        b = b_rest;
    }
    a.is_empty() && b.is_empty()
}

/// The table with this type octet.
pub const fn with_code(mut tables: &[&'static Table], code: u8) -> Option<&'static Table> {
    while let [table, rest @ ..] = tables {
        if table.code == code {
            return Some(table);
        }
        tables = rest;
    }
    None
}

/// How many tables [`merged`] gives.
pub const fn merged_len(included: &[&'static Table], mut own: &[&'static Table]) -> usize {
    let mut count = included.len();
    while let [table, rest @ ..] = own {
        if with_code(included, table.code).is_none() {
            count += 1;
        }
        own = rest;
    }
    count
}

/// The included tables, each in its place or replaced, and then the new ones.
pub const fn merged<const N: usize>(
    included: &[&'static Table],
    mut own: &[&'static Table],
    filler: &'static Table,
) -> [&'static Table; N] {
    let mut all = [filler; N];
    let mut count = 0;
    while count < included.len() {
        all[count] = match with_code(own, included[count].code) {
            Some(replacement) => replacement,
            None => included[count],
        };
        count += 1;
    }
    while let [table, rest @ ..] = own {
        if with_code(included, table.code).is_none() {
            all[count] = table;
            count += 1;
        }
        own = rest;
    }
    all
}

/// Fills an array before its tables are known.
pub const NO_TABLE: &Table = &TableSpec {
    name: "",
    type_name: "",
    summary: "",
    spec: None,
    clause: None,
    code: 0,
    last_code: None,
    rows: &[],
    origin: &TableOrigin::NONE,
}
.build();
