//! Integers of 3, 5, 6 or 7 octets, which a row's `length` makes of the next larger type.

use crate::error::{EncodeErrorKind, Violation};
use crate::octets::writer::Writer;
use crate::table::{Kind, Row};
use crate::value::IeValue;

/// Whether a row of this length has fewer octets than an integer of `type_octets`, and no smaller type would do.
pub(crate) const fn is_narrow_length(row: &Row, type_octets: usize) -> bool {
    let octets = row.max_value_len;
    row.min_value_len == octets && matches!(octets, 3 | 5..=7) && octets < type_octets
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn applies<'a, T: IeValue<'a>>(row: &Row) -> bool {
    T::__IS_INTEGER && is_narrow_length(row, T::LENGTH.max())
}

/// The number in `octets`, extended to 64 bits by its sign if it has one.
pub(crate) fn extend(octets: &[u8], kind: Kind) -> u64 {
    let is_negative = kind == Kind::Int && octets.first().is_some_and(|first| *first >= 0x80);
    let start = if is_negative { u64::MAX } else { 0 };
    octets.iter().fold(start, |number, &octet| number << 8 | u64::from(octet))
}

/// The value, extended to 64 bits.
fn widened<'a, T: IeValue<'a>>(value: &T) -> u64 {
    let mut room = [0; 8];
    let octets = &mut room[..T::LENGTH.max().min(8)];
    value.write(&mut Writer::new(octets));
    extend(octets, T::KIND)
}

pub(crate) fn check<'a, T: IeValue<'a>>(value: &T, row: &Row) -> Result<(), EncodeErrorKind> {
    check_fits(widened(value), T::KIND, 8 * row.max_value_len as u32)
}

/// Says whether a number, extended to 64 bits, is the same in `bits` bits.
#[inline]
pub(crate) fn check_fits(number: u64, kind: Kind, bits: u32) -> Result<(), EncodeErrorKind> {
    let is_signed = matches!(kind, Kind::Int);
    let max = if is_signed { largest(bits) >> 1 } else { largest(bits) };
    if is_signed && number.cast_signed() < 0 {
        let min = -max.cast_signed() - 1;
        if number.cast_signed() < min {
            return Err(Violation::invalid("the number is too far below 0 for its bits").into());
        }
    } else if number > max {
        return Err(EncodeErrorKind::OutOfRange { value: number, max });
    }
    Ok(())
}

/// The largest unsigned number of 1 to 64 bits.
#[inline]
pub(crate) const fn largest(bits: u32) -> u64 {
    u64::MAX >> (u64::BITS - bits)
}

pub(crate) fn write<'a, T: IeValue<'a>>(value: &T, row: &Row, writer: &mut Writer<'_>) {
    writer.octets(&widened(value).to_be_bytes()[8 - row.max_value_len..]);
}
