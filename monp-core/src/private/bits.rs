//! Bit fields of a structure.

use core::fmt::{self, Formatter};

use super::Definition;
use crate::error::{DecodeErrorKind, EncodeErrorKind};
use crate::table::Kind;
use crate::value::narrow::{check_fits, largest};

/// A type that can take part of an octet, or an odd number of octets.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a bit field",
    note = "use `bool`, an integer, or an enum with `#[derive(IeValue)]`"
)]
pub trait BitField: Sized {
    /// The fewest bits that hold every value which the type must hold.
    const MIN_BITS: u32;
    /// The most bits whose values the type can hold or refuse.
    const MAX_BITS: u32;
    /// What the bits mean.
    const KIND: Kind;
    /// How an enum is declared.
    const DEFINITION: Definition = Definition::NONE;

    /// Reads the low bits of `bits`.
    fn from_bits(bits: u64) -> Result<Self, DecodeErrorKind>;

    /// The value as a number.
    fn to_bits(&self) -> u64;

    /// Runs the type's own `check`.
    #[inline]
    fn check(&self) -> Result<(), EncodeErrorKind> {
        Ok(())
    }

    /// Writes the meaning.
    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        describe_bits(self, f)
    }
}

impl BitField for bool {
    const MIN_BITS: u32 = 1;
    const MAX_BITS: u32 = 1;
    const KIND: Kind = Kind::Flag;

    #[inline]
    fn from_bits(bits: u64) -> Result<Self, DecodeErrorKind> {
        Ok(bits != 0)
    }

    #[inline]
    fn to_bits(&self) -> u64 {
        (*self).into()
    }
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl BitField for $type {
            const MIN_BITS: u32 = 1;
            const MAX_BITS: u32 = Self::BITS;
            const KIND: Kind = Kind::Uint;

            #[inline]
            fn from_bits(bits: u64) -> Result<Self, DecodeErrorKind> {
                Self::try_from(bits).or(Err(DecodeErrorKind::ReservedValue { value: bits }))
            }

            #[inline]
            fn to_bits(&self) -> u64 {
                (*self).into()
            }
        }
    )*};
}

integers!(u8, u16, u32, u64);

macro_rules! signed_integers {
    ($($type:ty),*) => {$(
        /// Its bits are extended to 64 by the sign.
        impl BitField for $type {
            const MIN_BITS: u32 = 1;
            const MAX_BITS: u32 = Self::BITS;
            const KIND: Kind = Kind::Int;

            #[inline]
            fn from_bits(bits: u64) -> Result<Self, DecodeErrorKind> {
                Self::try_from(bits.cast_signed()).or(Err(DecodeErrorKind::ReservedValue { value: bits }))
            }

            #[inline]
            fn to_bits(&self) -> u64 {
                i64::from(*self).cast_unsigned()
            }
        }
    )*};
}

signed_integers!(i8, i16, i32, i64);

/// Reads `bits` bits that lie `shift` bits above the lowest of `group`.
#[inline]
pub fn get_bits<T: BitField>(group: u64, shift: u32, bits: u32) -> Result<T, DecodeErrorKind> {
    let field = (group >> shift) & largest(bits);
    let is_negative = matches!(T::KIND, Kind::Int) && field > largest(bits) >> 1;
    T::from_bits(if is_negative { field | !largest(bits) } else { field })
}

/// A value that passed [`check_bits`], in its place in a group.
#[inline]
pub fn put_bits<T: BitField>(value: &T, shift: u32, bits: u32) -> u64 {
    match T::KIND {
        Kind::Int => (value.to_bits() & largest(bits)) << shift,
        _ => value.to_bits() << shift,
    }
}

/// Says whether `value` fits in `bits` bits.
#[inline]
pub fn check_bits<T: BitField>(value: &T, bits: u32) -> Result<(), EncodeErrorKind> {
    value.check()?;
    check_fits(value.to_bits(), T::KIND, bits)
}

/// Writes a bit field's meaning.
pub fn describe_bits<T: BitField>(value: &T, f: &mut Formatter<'_>) -> fmt::Result {
    let bits = value.to_bits();
    match T::KIND {
        Kind::Flag => write!(f, "{}", bits != 0),
        Kind::Int => write!(f, "{}", bits.cast_signed()),
        Kind::Enumeration(_) | Kind::WideEnumeration(_) => {
            let named = T::KIND.values().find(|(value, _)| *value == bits);
            f.write_str(named.map_or("", |(_, name)| name))
        }
        _ => write!(f, "{bits}"),
    }
}
