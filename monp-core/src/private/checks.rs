//! The steps of encoding that need the message's table or two fields.

use alloc::vec;

use crate::error::{DecodeErrorKind, EncodeError, EncodeErrorKind, Violation, cold_path};
use crate::framed::only_octet;
use crate::message::Condition;
use crate::message::encode::Encode;
use crate::octets::reader::Reader;
use crate::octets::writer::Writer;
use crate::table::Table;
use crate::value::IeValue;

/// Names the field of row `index` in the outcome of its check.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn check_ie(
    table: &Table,
    index: usize,
    outcome: Result<(), EncodeErrorKind>,
) -> Result<(), EncodeError> {
    outcome.map_err(|kind| {
        cold_path();
        EncodeError { kind, message: Some(table.name), field: Some(table.rows[index].field) }
    })
}

/// Names the message in the outcome of its `check` function.
#[inline]
pub fn check_rule(table: &Table, outcome: Result<(), Violation>) -> Result<(), EncodeError> {
    outcome.map_err(|violation| EncodeError {
        kind: violation.into(),
        message: Some(table.name),
        field: violation.field,
    })
}

/// Holds a conditional IE to its condition.
#[inline]
pub fn check_condition(condition: Condition, present: bool) -> Result<(), EncodeErrorKind> {
    match (condition, present) {
        (Condition::Required, false) => Err(EncodeErrorKind::MissingConditional),
        (Condition::Forbidden, true) => Err(EncodeErrorKind::UnexpectedConditional),
        _ => Ok(()),
    }
}

/// Refuses a mandatory format T IE that is `false`.
#[inline]
pub fn require_flag(present: bool) -> Result<(), EncodeErrorKind> {
    if present { Ok(()) } else { Err(EncodeErrorKind::MissingMandatory) }
}

/// Refuses a type octet outside the message's range.
#[inline]
pub fn check_type_octet<'a>(
    table: &Table,
    value: &impl IeValue<'a>,
) -> Result<(), EncodeErrorKind> {
    let code = only_octet(value);
    if table.has_code(code) {
        Ok(())
    } else {
        Err(EncodeErrorKind::ReservedValue { value: code.into() })
    }
}

/// Refuses a message whose type octet its set would read as another message.
pub fn check_not_shadowed(
    tables: &[&Table],
    own: &Table,
    message: &impl Encode,
) -> Result<(), EncodeError> {
    let mut code = [0];
    message.write_checked(&mut Writer::new(&mut code));
    if tables.iter().any(|table| table.code == code[0] && table.type_name != own.type_name) {
        let taken = Violation::invalid("another message of the set has this type octet");
        return check_rule(own, Err(taken));
    }
    Ok(())
}

/// Refuses a hand-written value that would read into the field after it. `read` is its own reader.
pub fn check_ends_by_itself(
    length: usize,
    write: impl FnOnce(&mut Writer<'_>),
    read: impl FnOnce(&mut Reader<'_>) -> Result<(), DecodeErrorKind>,
) -> Result<(), EncodeErrorKind> {
    const NEXT_FIELDS: usize = 16;
    let mut octets = vec![0; length + NEXT_FIELDS];
    write(&mut Writer::new(&mut octets));
    let mut reader = Reader::new(&octets);
    if read(&mut reader).is_ok() && reader.remaining().len() == NEXT_FIELDS {
        return Ok(());
    }
    let greedy = "a hand-written value would read the field after it; put it last, or in an LV";
    Err(Violation::invalid(greedy).into())
}

/// Writes a pair of half-octet IEs.
#[inline]
pub fn write_halves<'a>(low: &impl IeValue<'a>, high: &impl IeValue<'a>, writer: &mut Writer<'_>) {
    writer.u8(only_octet(high) * 0x10 + only_octet(low));
}
