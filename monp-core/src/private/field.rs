//! The one trait through which generated code reaches a field's type. If that type is no
//! `IeValue`, every use then gives the same diagnostic, which the compiler shows once.

use core::fmt::{self, Formatter};

use super::Definition;
use crate::error::{DecodeError, DecodeErrorKind, EncodeErrorKind};
use crate::framed;
use crate::message::observer::Observer;
use crate::message::walk::Walk;
use crate::octets::reader::Reader;
use crate::octets::writer::Writer;
use crate::table::{Kind, Length, Row};
use crate::value::IeValue;

/// An `IeValue`, with its own functions and those of [`framed`] and of a [`Walk`].
#[expect(missing_docs, reason = "each item forwards to its namesake")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the value of an IE",
    label = "this type does not implement `IeValue`",
    note = "add `#[derive(IeValue)]` to it, or use an integer, `bool`, an IP address, `[u8; N]`, `Octets<'a>`, `Bytes`, `Vec<u8>` or `String`",
    note = "for an IE that is `optional` or `repeated`, write `Option<T>` or `Vec<T>` itself, not an alias"
)]
pub trait Field<'a>: Sized {
    const LENGTH: Length;
    const KIND: Kind;
    const TAKES_THE_REST: bool;
    const MAY_GROW: bool;
    const USES_HIGH_HALF: bool;
    const DEFINITION: Definition;
    const IS_TEXT: bool;
    const IS_INTEGER: bool;
    fn read_value(reader: &mut Reader<'a>) -> Result<Self, DecodeErrorKind>;
    fn encoded_len_value(&self) -> usize;
    fn check_value(&self) -> Result<(), EncodeErrorKind>;
    fn write_value(&self, writer: &mut Writer<'_>);
    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result;
    fn ie<O: Observer, const N: usize>(
        walk: &mut Walk<'a, O, N>,
        index: usize,
    ) -> Result<Self, DecodeError>;
    fn once<O: Observer, const N: usize>(
        walk: &mut Walk<'a, O, N>,
        index: usize,
        slot: &mut Option<Self>,
    ) -> Result<(), DecodeError>;
    fn read(reader: &mut Reader<'a>, row: &Row) -> Result<Self, DecodeErrorKind>;
    fn encoded_len(&self, row: &Row) -> usize;
    fn check(&self, row: &Row) -> Result<(), EncodeErrorKind>;
    fn write(&self, row: &Row, writer: &mut Writer<'_>);
}

#[diagnostic::do_not_recommend]
impl<'a, T: IeValue<'a>> Field<'a> for T {
    const LENGTH: Length = <T as IeValue>::LENGTH;
    const KIND: Kind = <T as IeValue>::KIND;
    const TAKES_THE_REST: bool = <T as IeValue>::TAKES_THE_REST;
    const MAY_GROW: bool = <T as IeValue>::MAY_GROW;
    const USES_HIGH_HALF: bool = T::__USES_HIGH_HALF;
    const DEFINITION: Definition = T::__DEFINITION;
    const IS_TEXT: bool = T::__IS_TEXT;
    const IS_INTEGER: bool = T::__IS_INTEGER;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read_value(reader: &mut Reader<'a>) -> Result<Self, DecodeErrorKind> {
        IeValue::read(reader)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encoded_len_value(&self) -> usize {
        IeValue::encoded_len(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check_value(&self) -> Result<(), EncodeErrorKind> {
        IeValue::check(self)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_value(&self, writer: &mut Writer<'_>) {
        IeValue::write(self, writer);
    }

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        IeValue::describe(self, f)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ie<O: Observer, const N: usize>(
        walk: &mut Walk<'a, O, N>,
        index: usize,
    ) -> Result<Self, DecodeError> {
        walk.ie(index, read_inline(), IeValue::describe)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn once<O: Observer, const N: usize>(
        walk: &mut Walk<'a, O, N>,
        index: usize,
        slot: &mut Option<Self>,
    ) -> Result<(), DecodeError> {
        walk.once(index, slot, read_inline(), IeValue::describe)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(reader: &mut Reader<'a>, row: &Row) -> Result<Self, DecodeErrorKind> {
        framed::read(reader, row)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encoded_len(&self, row: &Row) -> usize {
        framed::encoded_len(self, row)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn check(&self, row: &Row) -> Result<(), EncodeErrorKind> {
        framed::check(self, row)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&self, row: &Row, writer: &mut Writer<'_>) {
        framed::write(self, row, writer);
    }
}

/// [`framed::read`] as a closure, because a function that is passed by name is not always inlined.
#[cfg_attr(not(debug_assertions), inline(always))]
fn read_inline<'a, T: IeValue<'a>>()
-> impl FnOnce(&mut Reader<'a>, &'static Row) -> Result<T, DecodeErrorKind> {
    #[inline(always)]
    |reader, row| framed::read(reader, row)
}

/// The rows of a structure with const generics, which no constant outside an impl can hold.
pub trait Structure {
    /// The fields.
    const ROWS: &'static [Row];
}
