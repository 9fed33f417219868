use core::fmt::{self, Formatter};

use crate::table::{Kind, Length};
use crate::{DecodeErrorKind, IeValue, Reader, Writer};

/// The value of a spare half octet, which has a row but no field.
#[derive(Debug)]
pub struct Spare;

impl IeValue<'_> for Spare {
    const LENGTH: Length = Length::Half;
    const KIND: Kind = Kind::Spare;

    fn read(reader: &mut Reader<'_>) -> Result<Self, DecodeErrorKind> {
        reader.u8().map(|_| Self)
    }

    fn encoded_len(&self) -> usize {
        1
    }

    fn write(&self, writer: &mut Writer<'_>) {
        writer.u8(0);
    }

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("ignored")
    }
}
