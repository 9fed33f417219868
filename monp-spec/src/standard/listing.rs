//! Knows a table of values in any form, so that its text can be compared even if it cannot be read.

use crate::text::{Digest, normalised};
use crate::word::Cell;

/// Whether any line begins with a value. It may be one of many in a cell, or a row of an inner table.
pub(super) fn has_values(rows: &[Vec<Cell>]) -> bool {
    rows.iter().flatten().flat_map(|cell| cell.text.lines()).any(begins_with_a_value)
}

/// A figure of an IE has numbers too, but ends its rows in "octet 1".
pub(super) fn is_figure(rows: &[Vec<Cell>]) -> bool {
    rows.iter().any(|row| {
        let [_, .., last] = &row[..] else { return false };
        last.text.trim_start().get(..5).is_some_and(|start| start.eq_ignore_ascii_case("octet"))
    })
}

pub(super) fn digest(rows: &[Vec<Cell>]) -> Digest {
    let mut digest = Digest::default();
    for row in rows {
        let text: String = row.iter().map(|cell| normalised(&cell.text)).collect();
        if !text.is_empty() {
            digest.add(text.as_bytes());
        }
    }
    digest
}

/// Such as `0 1`, `1xxx`, `17`, `0x1F` or `- A001H`.
fn begins_with_a_value(line: &str) -> bool {
    let mut words = line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let Some(word) = words.next() else { return false };
    let digits = word.strip_suffix('H').unwrap_or(word);
    digits.chars().all(|c| c.is_ascii_hexdigit() || matches!(c, 'x' | 'X'))
        && digits.contains(|c: char| c.is_ascii_digit())
}
