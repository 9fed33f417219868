use core::fmt::{self, Formatter};

use crate::__private::{BitField, Definition};
use crate::table::{Kind, Length};
use crate::value::narrow::{check_fits, extend};
use crate::{DecodeErrorKind, EncodeErrorKind, IeValue, Reader, Violation, Writer};

/// An enum that keeps the values that it has no name for, where a plain one fails the message.
///
/// It fits wherever `E` does: an octet, half an octet or a bit field. In serde it is a name or a number.
/// For an enum of more than one octet, use [`OpenWide`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(
    feature = "serde",
    serde(untagged, expecting = "expected a value's name, or a number up to 255")
)]
pub enum Open<E> {
    /// A value of `E`.
    Known(E),
    /// Any other. One that `E` has cannot be encoded this way, because it would come back as known.
    Unknown(u8),
}

impl<E> From<E> for Open<E> {
    fn from(value: E) -> Self {
        Self::Known(value)
    }
}

const fn opened(kind: Kind) -> Kind {
    match kind {
        Kind::Enumeration(values) => Kind::OpenEnumeration(values),
        Kind::WideEnumeration(_) => {
            panic!("`Open` keeps one octet; for a wider enum, write `OpenWide`")
        }
        _ => panic!("`Open` is for an enum with `#[derive(IeValue)]`; remove it, or give it one"),
    }
}

impl<E: for<'a> IeValue<'a>> Open<E> {
    fn from_octet(octet: u8) -> Result<Self, DecodeErrorKind> {
        match E::read(&mut Reader::new(&[octet])) {
            Err(DecodeErrorKind::ReservedValue { .. }) => Ok(Self::Unknown(octet)),
            other => other.map(Self::Known),
        }
    }
}

impl<'a, E: for<'b> IeValue<'b>> IeValue<'a> for Open<E> {
    const LENGTH: Length = Length::Exactly(1);
    const KIND: Kind = opened(<E as IeValue<'a>>::KIND);
    const __DEFINITION: Definition = Definition { shape: None, ..<E as IeValue<'a>>::__DEFINITION };

    fn read(reader: &mut Reader<'a>) -> Result<Self, DecodeErrorKind> {
        Self::from_octet(reader.u8()?)
    }

    fn encoded_len(&self) -> usize {
        1
    }

    fn check(&self) -> Result<(), EncodeErrorKind> {
        match *self {
            Self::Known(ref value) => value.check(),
            Self::Unknown(octet) if matches!(Self::from_octet(octet), Ok(Self::Unknown(_))) => {
                Ok(())
            }
            Self::Unknown(_) => Err(Violation::invalid("this value has a name; give that").into()),
        }
    }

    fn write(&self, writer: &mut Writer<'_>) {
        match self {
            Self::Known(value) => value.write(writer),
            Self::Unknown(octet) => writer.u8(*octet),
        }
    }

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Known(value) => value.describe(f),
            Self::Unknown(octet) => write!(f, "unknown ({octet})"),
        }
    }
}

impl<E: BitField + for<'a> IeValue<'a>> BitField for Open<E> {
    const MIN_BITS: u32 = E::MIN_BITS;
    const MAX_BITS: u32 = u8::BITS;
    const KIND: Kind = opened(<E as BitField>::KIND);
    const DEFINITION: Definition = Definition { shape: None, ..E::DEFINITION };

    fn from_bits(bits: u64) -> Result<Self, DecodeErrorKind> {
        Self::from_octet(u8::from_bits(bits)?)
    }

    fn to_bits(&self) -> u64 {
        match self {
            Self::Known(value) => value.to_bits(),
            Self::Unknown(octet) => (*octet).into(),
        }
    }

    fn check(&self) -> Result<(), EncodeErrorKind> {
        IeValue::check(self)
    }

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        IeValue::describe(self, f)
    }
}

/// An [`Open`] for an enum of more than one octet, whose other values do not fit in a `u8`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(untagged, expecting = "expected a value's name, or a number"))]
pub enum OpenWide<E> {
    /// A value of `E`.
    Known(E),
    /// Any other that fits in the octets of `E`.
    Unknown(u64),
}

impl<E> From<E> for OpenWide<E> {
    fn from(value: E) -> Self {
        Self::Known(value)
    }
}

impl<E: BitField + for<'a> IeValue<'a>> OpenWide<E> {
    const OCTETS: usize = <E as IeValue<'_>>::LENGTH.max();
}

impl<'a, E: BitField + for<'b> IeValue<'b>> IeValue<'a> for OpenWide<E> {
    const LENGTH: Length = Length::Exactly(Self::OCTETS);
    const KIND: Kind = <Self as BitField>::KIND;
    const __DEFINITION: Definition = <Self as BitField>::DEFINITION;

    fn read(reader: &mut Reader<'a>) -> Result<Self, DecodeErrorKind> {
        Self::from_bits(extend(reader.take(Self::OCTETS)?, Kind::Uint))
    }

    fn encoded_len(&self) -> usize {
        Self::OCTETS
    }

    fn check(&self) -> Result<(), EncodeErrorKind> {
        match *self {
            Self::Known(ref value) => IeValue::check(value),
            Self::Unknown(number) if matches!(Self::from_bits(number), Ok(Self::Unknown(_))) => {
                check_fits(number, Kind::Uint, Self::MAX_BITS)
            }
            Self::Unknown(_) => Err(Violation::invalid("this value has a name; give that").into()),
        }
    }

    fn write(&self, writer: &mut Writer<'_>) {
        writer.octets(&self.to_bits().to_be_bytes()[8 - Self::OCTETS..]);
    }

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Known(value) => IeValue::describe(value, f),
            Self::Unknown(number) => write!(f, "unknown ({number})"),
        }
    }
}

impl<E: BitField + for<'a> IeValue<'a>> BitField for OpenWide<E> {
    const MIN_BITS: u32 = E::MIN_BITS;
    const MAX_BITS: u32 = 8 * Self::OCTETS as u32;
    const KIND: Kind = match <E as BitField>::KIND {
        Kind::WideEnumeration(values) => Kind::OpenWideEnumeration(values),
        _ => panic!(
            "`OpenWide` is for a derived enum of more than one octet; for one octet, write `Open`"
        ),
    };
    const DEFINITION: Definition = Definition { shape: None, ..E::DEFINITION };

    fn from_bits(bits: u64) -> Result<Self, DecodeErrorKind> {
        match E::from_bits(bits) {
            Err(DecodeErrorKind::ReservedValue { .. }) => Ok(Self::Unknown(bits)),
            other => other.map(Self::Known),
        }
    }

    fn to_bits(&self) -> u64 {
        match self {
            Self::Known(value) => value.to_bits(),
            Self::Unknown(number) => *number,
        }
    }

    fn check(&self) -> Result<(), EncodeErrorKind> {
        IeValue::check(self)
    }

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        IeValue::describe(self, f)
    }
}
