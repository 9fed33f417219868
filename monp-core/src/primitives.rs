//! [`IeValue`] for the types that a field may have without a derive.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Formatter};

use bytes::Bytes;

use crate::error::{DecodeErrorKind, Violation};
use crate::escape::describe_octets;
use crate::octets::Octets;
use crate::reader::Reader;
use crate::table::{Kind, Length};
use crate::value::IeValue;
use crate::writer::Writer;

/// The empty value of a format T IE.
impl IeValue<'_> for () {
    const LENGTH: Length = Length::Exactly(0);
    const KIND: Kind = Kind::Flag;

    #[inline]
    fn read(_: &mut Reader<'_>) -> Result<Self, DecodeErrorKind> {
        Ok(())
    }

    #[inline]
    fn encoded_len(&self) -> usize {
        0
    }

    #[inline]
    fn write(&self, _: &mut Writer<'_>) {}

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("true")
    }
}

macro_rules! fixed_size {
    ($($type:ty: $kind:ident, $from_octets:ident, $to_octets:ident;)*) => {$(
        impl IeValue<'_> for $type {
            const LENGTH: Length = Length::Exactly(size_of::<Self>());
            const KIND: Kind = Kind::$kind;

            #[inline]
            fn read(reader: &mut Reader<'_>) -> Result<Self, DecodeErrorKind> {
                reader.array().map(Self::$from_octets)
            }

            #[inline]
            fn encoded_len(&self) -> usize {
                size_of::<Self>()
            }

            #[inline]
            fn write(&self, writer: &mut Writer<'_>) {
                writer.octets(&self.$to_octets());
            }

            fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
                write!(f, "{self}")
            }
        }
    )*};
}

fixed_size! {
    u8: Uint, from_be_bytes, to_be_bytes;
    u16: Uint, from_be_bytes, to_be_bytes;
    u32: Uint, from_be_bytes, to_be_bytes;
    u64: Uint, from_be_bytes, to_be_bytes;
}

#[cfg(feature = "uuid")]
fixed_size! {
    uuid::Uuid: Uuid, from_bytes, into_bytes;
}

impl<const N: usize> IeValue<'_> for [u8; N] {
    const LENGTH: Length = Length::Exactly(N);
    const KIND: Kind = Kind::Octets;

    #[inline]
    fn read(reader: &mut Reader<'_>) -> Result<Self, DecodeErrorKind> {
        reader.array()
    }

    #[inline]
    fn encoded_len(&self) -> usize {
        N
    }

    #[inline]
    fn write(&self, writer: &mut Writer<'_>) {
        writer.octets(self);
    }

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        describe_octets(self, f)
    }
}

macro_rules! takes_the_rest {
    ($($type:ty: |$octets:ident| $read:expr;)*) => {$(
        impl<'a> IeValue<'a> for $type {
            const LENGTH: Length = Length::AtLeast(0);
            const KIND: Kind = Kind::Octets;

            #[inline]
            fn read(reader: &mut Reader<'a>) -> Result<Self, DecodeErrorKind> {
                let $octets = reader.take_rest();
                Ok($read)
            }

            #[inline]
            fn encoded_len(&self) -> usize {
                self.len()
            }

            #[inline]
            fn write(&self, writer: &mut Writer<'_>) {
                writer.octets(self.as_ref());
            }

            fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
                describe_octets(self.as_ref(), f)
            }
        }
    )*};
}

const NOT_UTF8: Violation = Violation::invalid("the text is not UTF-8");

takes_the_rest! {
    Octets<'a>: |octets| Octets::borrowed(octets);
    Bytes: |octets| Bytes::copy_from_slice(octets);
    Vec<u8>: |octets| octets.to_vec();
    String: |octets| str::from_utf8(octets).or(Err(NOT_UTF8))?.into();
}
