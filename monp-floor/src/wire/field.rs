//! The fields of a packet: an ID, a length, a value, and padding to a multiple of four (TS 24.380 8.1.3).

use core::ops::Range;

use monp_core::table::{Format, Iei, Kind, Length, Presence, Row, Table};
use monp_core::{
    DecodeError, DecodeErrorKind, EncodeError, EncodeErrorKind, Observer, Violation, Writer,
};

use super::packet::{self, HEADER_OCTETS};
use super::value::Value;

/// From this ID on, a length has two octets.
const FIRST_LONG_ID: u8 = 192;
/// The ID and the length of each field that we know.
const HEAD_OCTETS: usize = 2;
/// The most that a packet's length can say.
const LONGEST_PACKET: usize = 4 << 16;

pub(crate) struct Field<'a> {
    pub(crate) id: u8,
    pub(crate) value: &'a [u8],
    /// Where it lies in the packet, with its padding.
    pub(crate) range: Range<usize>,
}

/// The fields of a packet that are still to be read.
#[derive(Clone, Copy)]
pub(crate) struct Fields<'a> {
    rest: &'a [u8],
    packet_len: usize,
}

impl<'a> Fields<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn of(packet: &'a [u8]) -> Self {
        Self { rest: packet.get(HEADER_OCTETS..).unwrap_or_default(), packet_len: packet.len() }
    }

    /// None at the end of the packet, or if the next field reaches beyond that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn next(&mut self) -> Option<Field<'a>> {
        let start = self.offset();
        let (id, value) = match *self.rest {
            [id @ ..FIRST_LONG_ID, length, _, _, ..] => {
                (id, self.take(HEAD_OCTETS, length.into())?)
            }
            [id, high, low, _, ..] => {
                (id, self.take(HEAD_OCTETS + 1, u16::from_be_bytes([high, low]).into())?)
            }
            _ => return None,
        };
        Some(Field { id, value, range: start..self.offset() })
    }

    /// Takes a field whose value has this length, after a head of so many octets.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn take(&mut self, head: usize, length: usize) -> Option<&'a [u8]> {
        let value = self.rest.get(head..)?.get(..length)?;
        self.rest = self.rest.get(padded(head + length)..)?;
        Some(value)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offset(&self) -> usize {
        self.packet_len - self.rest.len()
    }

    /// An error if a field reaches beyond the packet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn finish(self, table: &'static Table) -> Result<(), DecodeError> {
        if self.rest.is_empty() { Ok(()) } else { Err(self.cut_off(table)) }
    }

    #[cold]
    fn cut_off(self, table: &'static Table) -> DecodeError {
        let (id, needed) = match *self.rest {
            [id @ ..FIRST_LONG_ID, length, ..] => (id, HEAD_OCTETS + usize::from(length)),
            [id, high, low, ..] => {
                (id, HEAD_OCTETS + 1 + usize::from(u16::from_be_bytes([high, low])))
            }
            _ => (u8::MAX, HEAD_OCTETS),
        };
        let kind = DecodeErrorKind::Truncated { needed: padded(needed), present: self.rest.len() };
        let mut error = packet::error(kind, self.offset());
        error.message = Some(table.name);
        error.field =
            table.rows.iter().find(|row| row.iei == Some(Iei::Octet(id))).map(|row| row.field);
        error
    }
}

/// The later fields that belong to an earlier one, as those of the waiting users do to the queue's size.
#[derive(Default)]
pub(crate) struct Followers {
    ids: &'static [u8],
    /// That of the earlier field, unless it is malformed.
    row: Option<&'static Row>,
}

impl Followers {
    /// Reports the field if it is one of them, and else gives it back.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn pass<'a>(
        &self,
        field: Field<'a>,
        observer: &mut impl Observer,
    ) -> Option<Field<'a>> {
        if self.ids.is_empty() || !self.ids.contains(&field.id) {
            return Some(field);
        }
        match self.row {
            Some(row) => observer.ie(row, field.range, &(), |(), _| Ok(())),
            None => observer.skipped(None, field.range),
        }
        None
    }
}

/// Reads a known field into its place. A second one, or one whose value is malformed, is skipped (8.1.4).
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn read<'a, T: Value<'a, Form>, Form>(
    place: &mut Option<T>,
    row: &'static Row,
    field: Field<'a>,
    (later, followers): (Fields<'a>, &mut Followers),
    observer: &mut impl Observer,
) {
    // Reading ahead again for each of many malformed sizes would take quadratic time.
    let has_followers = !T::LATER_IDS.is_empty();
    if place.is_some() || (has_followers && !followers.ids.is_empty()) {
        return observer.skipped(Some(row), field.range);
    }
    let value = T::read_with_later(field.value, later);
    if has_followers {
        *followers = Followers { ids: T::LATER_IDS, row: value.is_some().then_some(row) };
    }
    match value {
        Some(value) => observer.ie(row, field.range, place.get_or_insert(value), T::describe),
        None => observer.skipped(None, field.range),
    }
}

pub(crate) const fn padded(octets: usize) -> usize {
    (octets + 3) & !3
}

pub(crate) fn encoded_len<'a, T: Value<'a, Form>, Form>(value: &T) -> usize {
    padded(HEAD_OCTETS + value.len()) + value.later_len()
}

pub(crate) fn check<'a, T: Value<'a, Form>, Form>(value: &T) -> Result<(), EncodeErrorKind> {
    let (length, min, max) = (value.len(), T::LENGTH.min(), T::LENGTH.max());
    if !(min..=max).contains(&length) {
        return Err(EncodeErrorKind::BadLength { length, min, max });
    }
    value.check()
}

pub(crate) fn write<'a, T: Value<'a, Form>, Form>(id: u8, value: &T, writer: &mut Writer<'_>) {
    let length = value.len();
    writer.u8(id);
    writer.u8(length as u8);
    value.write(writer);
    write_padding(HEAD_OCTETS + length, writer);
    value.write_later(writer);
}

/// Writes the zeros that follow this many octets.
pub(crate) fn write_padding(octets: usize, writer: &mut Writer<'_>) {
    writer.octets(&[0; 3][..padded(octets) - octets]);
}

pub(crate) fn check_packet_length(length: usize) -> Result<(), EncodeErrorKind> {
    match length {
        ..=LONGEST_PACKET => Ok(()),
        _ => Err(EncodeErrorKind::BadLength { length, min: HEADER_OCTETS, max: LONGEST_PACKET }),
    }
}

#[cold]
pub(crate) fn encode_error(
    kind: EncodeErrorKind,
    table: &Table,
    field: Option<&'static str>,
) -> EncodeError {
    let mut error = EncodeError::from(Violation::invalid(""));
    error.kind = kind;
    error.message = Some(table.name);
    error.field = field;
    error
}

/// The row of a part of the header or of a value.
pub(crate) const fn part(field: &'static str, kind: Kind, length: Length) -> Row {
    let mut row = Row::of_value::<u8>(field);
    row.kind = kind;
    row.length = length;
    row.min_value_len = length.min();
    row.max_value_len = length.max();
    row
}

pub(crate) const fn row<'a, T: Value<'a, Form>, Form>(
    id: u8,
    field: &'static str,
    name: &'static str,
) -> Row {
    let mut row = part(field, T::KIND, T::LENGTH);
    row.name = name;
    row.value_type = T::NAME;
    row.iei = Some(Iei::Octet(id));
    row.presence = Presence::Optional;
    row.format = Format::Tlv;
    row.length = match (HEAD_OCTETS + row.min_value_len, HEAD_OCTETS + row.max_value_len) {
        (min, max) if min == max => Length::Exactly(min),
        (min, max) => Length::Between(min, max),
    };
    row
}

pub(crate) const SSRC_ROW: Row =
    header_row("ssrc", "SSRC of the sender", "u32", Kind::Uint, Length::Exactly(4));
pub(crate) const ACK_ROW: Row =
    header_row("ack_required", "Acknowledgment is required", "bool", Kind::Flag, Length::Bits(1));

const fn header_row(
    field: &'static str,
    name: &'static str,
    value_type: &'static str,
    kind: Kind,
    length: Length,
) -> Row {
    let mut row = part(field, kind, length);
    row.name = name;
    row.value_type = value_type;
    row
}
