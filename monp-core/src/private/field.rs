//! The one trait through which generated code reaches a field's type. If that type is no
//! `IeValue`, every use then gives the same diagnostic, which the compiler shows once.

use core::fmt::{self, Formatter};

use crate::error::{DecodeErrorKind, EncodeErrorKind};
use crate::framed;
use crate::reader::Reader;
use crate::table::{Kind, Length, Row};
use crate::value::IeValue;
use crate::writer::Writer;

/// An `IeValue`, with the functions of [`framed`].
#[expect(missing_docs, reason = "each item forwards to its namesake")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the value of an IE",
    label = "this type does not implement `IeValue`",
    note = "add `#[derive(IeValue)]` to it, or use an unsigned integer, `[u8; N]`, `Octets<'a>`, `Bytes`, `Vec<u8>` or `String`"
)]
pub trait Field<'a>: Sized {
    const LENGTH: Length;
    const KIND: Kind;
    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result;
    fn read(reader: &mut Reader<'a>, row: &Row) -> Result<Self, DecodeErrorKind>;
    fn encoded_len(&self, row: &Row) -> usize;
    fn check(&self, row: &Row) -> Result<(), EncodeErrorKind>;
    fn write(&self, row: &Row, writer: &mut Writer<'_>);
}

#[diagnostic::do_not_recommend]
impl<'a, T: IeValue<'a>> Field<'a> for T {
    const LENGTH: Length = <T as IeValue>::LENGTH;
    const KIND: Kind = <T as IeValue>::KIND;

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        IeValue::describe(self, f)
    }

    #[inline(always)]
    fn read(reader: &mut Reader<'a>, row: &Row) -> Result<Self, DecodeErrorKind> {
        framed::read(reader, row)
    }

    #[inline(always)]
    fn encoded_len(&self, row: &Row) -> usize {
        framed::encoded_len(self, row)
    }

    #[inline(always)]
    fn check(&self, row: &Row) -> Result<(), EncodeErrorKind> {
        framed::check(self, row)
    }

    #[inline(always)]
    fn write(&self, row: &Row, writer: &mut Writer<'_>) {
        framed::write(self, row, writer);
    }
}
