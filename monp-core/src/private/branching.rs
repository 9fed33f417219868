//! The fields of a structure that an earlier field decides on.

use alloc::vec::Vec;

use super::BitField;
use crate::error::{DecodeErrorKind, EncodeErrorKind, Violation};
use crate::octets::reader::Reader;
use crate::table::origin::Occurs;
use crate::table::walk::largest_decider;
use crate::table::{Kind, Row};
use crate::value::list::read_item_with;

/// The type of a field that `present_if` or `count` names.
#[diagnostic::on_unimplemented(
    message = "`present_if` and `count` cannot name a field of type `{Self}`",
    note = "use `bool`, an unsigned integer, or an enum with `#[derive(IeValue)]`"
)]
pub trait Decider {
    /// What its number means.
    const KIND: Kind;

    /// How many values of `row` it calls for.
    fn times(&self, row: &Row) -> u64;
}

#[diagnostic::do_not_recommend]
impl<T: BitField> Decider for T {
    const KIND: Kind = <T as BitField>::KIND;

    #[inline]
    fn times(&self, row: &Row) -> u64 {
        row.__origin.0.occurs.times(self.to_bits())
    }
}

/// Reads `count` items. Room is taken only for those that are there.
pub fn read_counted<'a, T>(
    reader: &mut Reader<'a>,
    count: u64,
    read: impl Fn(&mut Reader<'a>) -> Result<T, DecodeErrorKind>,
) -> Result<Vec<T>, DecodeErrorKind> {
    (0..count).map(|_| read_item_with(reader, &read)).collect()
}

/// Refuses a list that is not as long as its count says.
#[inline]
pub fn check_count(
    stated: u64,
    actual: usize,
    reason: &'static str,
) -> Result<(), EncodeErrorKind> {
    let actual = actual as u64;
    if stated == actual { Ok(()) } else { Err(Violation::mismatch(reason, stated, actual).into()) }
}

/// Refuses a value that would be read back as another.
#[inline]
pub fn refuse_if(is_wrong: bool, reason: &'static str) -> Result<(), EncodeErrorKind> {
    if is_wrong { Err(Violation::invalid(reason).into()) } else { Ok(()) }
}

/// Whether the decider of `row`, which is of this kind, can have each value that it is tested for.
pub const fn can_have_the_values(kind: Kind, rows: &[Row], row: &Row) -> bool {
    let Occurs::If { field, mut values } = row.__origin.0.occurs else { return true };
    while let [value, rest @ ..] = values {
        if *value > largest_decider(rows, field) || !allows(kind, *value) {
            return false;
        }
        values = rest;
    }
    true
}

const fn allows(kind: Kind, number: u64) -> bool {
    match kind {
        Kind::Int => false,
        Kind::Flag => number <= 1,
        Kind::Enumeration(mut values) => {
            while let [(value, _), rest @ ..] = values {
                if *value as u64 == number {
                    return true;
                }
                values = rest;
            }
            false
        }
        Kind::WideEnumeration(mut values) => {
            while let [(value, _), rest @ ..] = values {
                if *value == number {
                    return true;
                }
                values = rest;
            }
            false
        }
        _ => true,
    }
}
