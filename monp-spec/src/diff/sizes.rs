//! How many bits a row takes on the wire.

use std::ops::RangeInclusive;

use monp_core::table::Length;

use crate::tables::{Dependence, Layout, Row};

/// The size of the whole IE by its columns, within what its format can frame.
pub(super) fn stated_bits(row: &Row) -> RangeInclusive<usize> {
    let header = row.format.header_len();
    let capacity = match row.format.length_octets() {
        0 => usize::MAX,
        1 => header + 0xff,
        _ => header + 0xffff,
    };
    match row.length {
        Length::Half => 4..=4,
        Length::Bits(bits) => bits as usize..=bits as usize,
        length => {
            let min = length.min().max(header);
            let max = length.max().min(capacity);
            min.saturating_mul(8)..=max.saturating_mul(8)
        }
    }
}

/// The sizes that both the row and its type allow.
pub(super) fn allowed_bits(row: &Row) -> RangeInclusive<usize> {
    let stated = stated_bits(row);
    let Some(of_type) = row.rules.as_ref().and_then(|rules| rules.value_length) else {
        return stated;
    };
    let with_header =
        |octets: usize| octets.saturating_add(row.format.header_len()).saturating_mul(8);
    let min = with_header(of_type.min()).max(*stated.start());
    let max = with_header(of_type.max()).min(*stated.end());
    // A number may be given fewer octets than its type has.
    if min > max { stated } else { min..=max }
}

/// The size of these rows together, each at its longest.
pub(super) fn most_bits(rows: &[Row]) -> usize {
    let bits = |row| stated_bits(row).end().saturating_mul(most_values(rows, row));
    rows.iter().map(bits).fold(0, usize::saturating_add)
}

/// How many values a field among `rows` can have.
fn most_values(rows: &[Row], row: &Row) -> usize {
    let dependence = row.rules.as_ref().and_then(|rules| rules.dependence.as_ref());
    let Some(Dependence::Counted { field, plus }) = dependence else { return 1 };
    let count = rows.iter().find(|row| row.field == *field && !row.is_spare());
    match count.map(|count| *stated_bits(count).end()) {
        Some(bits @ ..=16) => (1 << bits) - 1 + usize::from(*plus),
        _ => usize::MAX,
    }
}

/// Whether only its value, or the end of the message, says where the IE ends.
pub(super) fn is_unbounded(row: &Row) -> bool {
    let bits = stated_bits(row);
    !row.has_length_octets() && bits.start() != bits.end()
}

/// Whether octets after the longest value are ignored. For a document, it is what `import` would write.
pub(super) fn may_grow(row: &Row) -> bool {
    match &row.rules {
        Some(rules) => rules.may_grow,
        None => row.length.min() == row.length.max() && row.value.layout == Layout::Opaque,
    }
}
