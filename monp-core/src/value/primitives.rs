//! [`IeValue`] for the types that a field may have without a derive.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Formatter};
use core::net::{Ipv4Addr, Ipv6Addr};

use bytes::Bytes;

use crate::error::{DecodeErrorKind, Violation};
use crate::octets::Octets;
use crate::octets::escape::describe_octets;
use crate::octets::reader::Reader;
use crate::octets::writer::Writer;
use crate::table::{Kind, Length};
use crate::value::IeValue;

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

/// One octet, or half of one: 0 or 1. Every other value is reserved.
impl IeValue<'_> for bool {
    const LENGTH: Length = Length::Exactly(1);
    const KIND: Kind = Kind::Boolean;
    const __IS_UNKNOWN_TO_WITH: bool = true;

    #[inline]
    fn read(reader: &mut Reader<'_>) -> Result<Self, DecodeErrorKind> {
        match reader.u8()? {
            0 => Ok(false),
            1 => Ok(true),
            other => Err(DecodeErrorKind::ReservedValue { value: other.into() }),
        }
    }

    #[inline]
    fn encoded_len(&self) -> usize {
        1
    }

    #[inline]
    fn write(&self, writer: &mut Writer<'_>) {
        writer.u8((*self).into());
    }

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

macro_rules! fixed_size {
    ($type:ty: $kind:ident, $from_octets:expr, $to_octets:expr; $($more:item)*) => {
        impl IeValue<'_> for $type {
            const LENGTH: Length = Length::Exactly(size_of::<Self>());
            const KIND: Kind = Kind::$kind;
            $($more)*

            #[inline]
            fn read(reader: &mut Reader<'_>) -> Result<Self, DecodeErrorKind> {
                reader.array().map($from_octets)
            }

            #[inline]
            fn encoded_len(&self) -> usize {
                size_of::<Self>()
            }

            #[inline]
            fn write(&self, writer: &mut Writer<'_>) {
                writer.octets(&$to_octets(*self));
            }

            fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
                write!(f, "{self}")
            }
        }
    };
}

macro_rules! integers {
    ($kind:ident: $($type:ty),*) => {$(
        fixed_size! {
            $type: $kind, Self::from_be_bytes, Self::to_be_bytes;
            const __IS_UNKNOWN_TO_WITH: bool = Self::MIN != 0;
            const __IS_INTEGER: bool = true;

            fn __from_integer(extended: u64) -> Option<Self> {
                Some(extended as Self)
            }
        }
    )*};
}

integers!(Uint: u8, u16, u32, u64);
integers!(Int: i8, i16, i32, i64);

fixed_size! {
    Ipv4Addr: Ipv4, <Self as From<[u8; 4]>>::from, |address: Self| address.octets();
    const __IS_UNKNOWN_TO_WITH: bool = true;
}

fixed_size! {
    Ipv6Addr: Ipv6, <Self as From<[u8; 16]>>::from, |address: Self| address.octets();
    const __IS_UNKNOWN_TO_WITH: bool = true;
}

#[cfg(feature = "uuid")]
fixed_size!(uuid::Uuid: Uuid, Self::from_bytes, Self::into_bytes;);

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
    ($($type:ty, is_text: $is_text:literal, |$octets:ident| $read:expr;)*) => {$(
        impl<'a> IeValue<'a> for $type {
            const LENGTH: Length = Length::AtLeast(0);
            const KIND: Kind = Kind::Octets;
            const __IS_TEXT: bool = $is_text;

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
    Octets<'a>, is_text: false, |octets| Octets::borrowed(octets);
    Bytes, is_text: false, |octets| Bytes::copy_from_slice(octets);
    Vec<u8>, is_text: false, |octets| octets.to_vec();
    String, is_text: true, |octets| str::from_utf8(octets).or(Err(NOT_UTF8))?.into();
}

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
