//! Reads and writes one whole IE as its table row says: IEI, length octets and value.
//!
//! Every field uses this module unless `with = path` names another. That one has the same four
//! functions, for its own field type, and can re-export those that it does not change.

// `inline(always)`: each row is a constant, so only the branches for its format remain.

use crate::error::{DecodeErrorKind, EncodeErrorKind, cold_path};
use crate::message::unknown_ies::UnknownIes;
use crate::octets::reader::Reader;
use crate::octets::writer::Writer;
use crate::table::{Format, Iei, Kind, Row};
use crate::value::IeValue;
use crate::value::narrow;

/// Reads an IE. `reader` is at its first octet, and runs to the end of the message.
///
/// # Errors
/// If the IE is cut off, its length is not the row's, or its value is bad.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn read<'a, T: IeValue<'a>>(reader: &mut Reader<'a>, row: &Row) -> Result<T, DecodeErrorKind> {
    if row.is_half_octet() {
        return read_half(reader.u8()?);
    }
    if is_unmeasured(row) && !T::TAKES_THE_REST {
        reader.take(row.format.header_len())?;
        return T::read(reader);
    }
    let octets = take_value(reader, row)?;
    let length = octets.len();
    let min = row.min_value_len;
    let max = row.max_value_len;
    if length < min || (length > max && !T::MAY_GROW) {
        cold_path();
        return Err(DecodeErrorKind::BadLength { length, min, max });
    }
    if narrow::applies::<T>(row) {
        let integer = T::__from_integer(narrow::extend(octets, T::KIND));
        return integer.ok_or(DecodeErrorKind::BadLength { length, min, max });
    }
    match T::read(&mut Reader::new(octets)) {
        // Extra octets may be ignored, but not kept in a value that could not be written back.
        Ok(value) if length > max && value.encoded_len() > max => {
            Err(DecodeErrorKind::BadLength { length, min, max })
        }
        Err(DecodeErrorKind::Truncated { needed, present }) => {
            let min = length.saturating_sub(present).saturating_add(needed);
            Err(DecodeErrorKind::BadLength { length, min, max })
        }
        other => other,
    }
}

/// Exactly how many octets [`write()`] writes.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn encoded_len<'a, T: IeValue<'a>>(value: &T, row: &Row) -> usize {
    if row.is_half_octet() { 1 } else { row.format.header_len() + value_len(value, row) }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn value_len<'a, T: IeValue<'a>>(value: &T, row: &Row) -> usize {
    if narrow::applies::<T>(row) { row.max_value_len } else { value.encoded_len() }
}

/// Says whether the IE can be written.
///
/// # Errors
/// If the value is bad, or does not fit the row.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn check<'a, T: IeValue<'a>>(value: &T, row: &Row) -> Result<(), EncodeErrorKind> {
    value.check()?;
    if narrow::applies::<T>(row) {
        return narrow::check(value, row);
    }
    let length = value.encoded_len();
    let min = row.min_value_len;
    let max = row.max_value_len;
    if length < min || length > max {
        return Err(EncodeErrorKind::BadLength { length, min, max });
    }
    if row.is_half_octet() && only_octet(value) > 0x0f {
        return Err(EncodeErrorKind::OutOfRange { value: only_octet(value).into(), max: 0x0f });
    }
    Ok(())
}

/// Writes an IE that passed [`check`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn write<'a, T: IeValue<'a>>(value: &T, row: &Row, writer: &mut Writer<'_>) {
    match row.iei {
        Some(Iei::Half(iei)) => return writer.u8(iei * 0x10 + only_octet(value)),
        Some(Iei::Octet(iei)) => writer.u8(iei),
        None => {}
    }
    // `check` has seen that the length fits.
    match row.format.length_octets() {
        0 => {}
        1 => writer.u8(value_len(value, row) as u8),
        _ => writer.u16(value_len(value, row) as u16),
    }
    if narrow::applies::<T>(row) {
        return narrow::write(value, row, writer);
    }
    value.write(writer);
}

/// Whether the row is a V or TV with `with` and no `length`, so that only the value knows its end.
#[cfg_attr(not(debug_assertions), inline(always))]
const fn is_unmeasured(row: &Row) -> bool {
    matches!(row.kind, Kind::Custom) && row.min_value_len == 0 && row.max_value_len == usize::MAX
}

/// Passes over an IE of a known row without looking at its value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn skip(reader: &mut Reader<'_>, row: &Row) -> Result<(), DecodeErrorKind> {
    if row.is_half_octet() {
        reader.u8()?;
    } else {
        take_value(reader, row)?;
    }
    Ok(())
}

/// Passes over an IE that the table lacks, by the rule of TS 24.379 I.2.2.7.
///
/// # Errors
/// If it is cut off.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_unknown(reader: &mut Reader<'_>) -> Result<(), DecodeErrorKind> {
    UnknownIes::AnnexI.skip(reader)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn take_value<'a>(reader: &mut Reader<'a>, row: &Row) -> Result<&'a [u8], DecodeErrorKind> {
    if row.iei.is_some() {
        reader.u8()?;
    }
    let length = match row.format {
        Format::Lv | Format::Tlv => reader.u8()?.into(),
        Format::LvE | Format::TlvE => reader.u16()?.into(),
        _ if row.min_value_len == row.max_value_len => row.min_value_len,
        _ => reader.remaining().len().max(row.min_value_len),
    };
    reader.take(length)
}

/// Reads bits 4 to 1 of `octet` as a one-octet value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn read_half<'a, T: IeValue<'a>>(octet: u8) -> Result<T, DecodeErrorKind> {
    // A value may borrow its octets, so they must outlive this call.
    const HALVES: &[u8; 16] = &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
    let half = usize::from(octet & 0x0f);
    T::read(&mut Reader::new(&HALVES[half..=half]))
}

/// The octet of a one-octet value.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn only_octet<'a, T: IeValue<'a>>(value: &T) -> u8 {
    let mut octet = [0];
    value.write(&mut Writer::new(&mut octet));
    octet[0]
}
