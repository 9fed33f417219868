//! The value of an IE: its trait, and the types that any table can use.

pub(crate) mod extension_group;
pub(crate) mod list;
pub(crate) mod narrow;
pub(crate) mod nested;
pub(crate) mod open;
pub(crate) mod primitives;

use core::fmt::{self, Formatter};

use crate::error::{DecodeErrorKind, EncodeErrorKind};
use crate::octets::reader::Reader;
use crate::octets::writer::Writer;
use crate::table::origin::{Definition, RowOrigin, Uncompared};
use crate::table::{Format, Kind, Length, Presence, Row};

/// The value part of an IE. The IEI and the length octets are the message's business.
///
/// [Derive](macro@crate::IeValue) it where you can. This is what a hand-written one looks like:
///
/// ```
/// use monp_core::table::Length;
/// use monp_core::{DecodeErrorKind, IeValue, Reader, Writer};
///
/// /// A channel, then a power level if the sender has one.
/// struct Channel {
///     number: u8,
///     power: Option<u8>,
/// }
///
/// impl IeValue<'_> for Channel {
///     const LENGTH: Length = Length::Between(1, 2);
///     const TAKES_THE_REST: bool = true;
///
///     fn read(reader: &mut Reader<'_>) -> Result<Self, DecodeErrorKind> {
///         Ok(Self { number: reader.u8()?, power: reader.u8().ok() })
///     }
///
///     fn encoded_len(&self) -> usize {
///         1 + usize::from(self.power.is_some())
///     }
///
///     fn write(&self, writer: &mut Writer<'_>) {
///         writer.u8(self.number);
///         writer.octets(self.power.as_slice());
///     }
/// }
/// ```
pub trait IeValue<'a>: Sized {
    /// How many octets the value can take. A table's `length` is checked against this when it compiles.
    const LENGTH: Length;

    /// What the value means, for tools that work from the tables.
    const KIND: Kind = Kind::Custom;

    /// Whether only the end of its IE says where the value ends, so that no field can follow it.
    /// Otherwise it ends by itself. By default a value takes the rest if its length has no maximum.
    const TAKES_THE_REST: bool = Self::LENGTH.max() == usize::MAX;

    /// Whether a later release may add octets at the end, so that an IE which arrives too long is
    /// read all the same (TS 24.379 I.2.2.5 g). Every derived struct may grow. By default so does a
    /// hand-written value, unless its `KIND` says that it is a plain number or string.
    const MAY_GROW: bool =
        matches!(Self::KIND, Kind::Structure(_) | Kind::ExtensionGroup | Kind::Custom);

    /// Whether a field lies wholly in bits 8 to 5 of a value of one octet.
    #[doc(hidden)]
    const __USES_HIGH_HALF: bool = false;

    /// How a derived type is declared.
    #[doc(hidden)]
    const __DEFINITION: Definition = Definition::NONE;

    /// Whether its octets must be UTF-8.
    #[doc(hidden)]
    const __IS_TEXT: bool = false;

    /// Whether `with` ignores this impl, as it did in the releases in which the type had none.
    #[doc(hidden)]
    const __IS_UNKNOWN_TO_WITH: bool = false;

    /// Whether a row may give it fewer octets than it has.
    #[doc(hidden)]
    const __IS_INTEGER: bool = false;

    /// An integer from its value, extended to 64 bits.
    #[doc(hidden)]
    fn __from_integer(_: u64) -> Option<Self> {
        None
    }

    /// Reads the value. `reader` ends where the IE does.
    ///
    /// # Errors
    /// If the octets run out, or hold a reserved or contradictory value.
    fn read(reader: &mut Reader<'a>) -> Result<Self, DecodeErrorKind>;

    /// Exactly how many octets [`write`](Self::write) writes.
    fn encoded_len(&self) -> usize;

    /// Says whether the value can be written. It runs before any octet of the message is.
    ///
    /// # Errors
    /// If the value is reserved or does not fit.
    #[inline]
    fn check(&self) -> Result<(), EncodeErrorKind> {
        Ok(())
    }

    /// Writes a value that passed [`check`](Self::check).
    fn write(&self, writer: &mut Writer<'_>);

    /// Writes the meaning, on one line, for a [`Dissection`](crate::Dissection). The default is nothing.
    ///
    /// # Errors
    /// Only those of the formatter.
    fn describe(&self, _f: &mut Formatter<'_>) -> fmt::Result {
        Ok(())
    }
}

impl Row {
    /// The row of a value by itself, for a hand-written [`Kind::List`] or [`Kind::Structure`].
    pub const fn of_value<'a, T: IeValue<'a>>(field: &'static str) -> Self {
        Self {
            field,
            name: field,
            value_type: field,
            kind: T::KIND,
            iei: None,
            presence: Presence::Mandatory,
            repeated: false,
            format: Format::V,
            length: T::LENGTH,
            min_value_len: T::LENGTH.min(),
            max_value_len: T::LENGTH.max(),
            takes_the_rest: T::TAKES_THE_REST,
            may_grow: T::MAY_GROW,
            is_text: T::__IS_TEXT,
            __origin: Uncompared(&const { origin_of::<T>() }),
        }
    }
}

const fn origin_of<'a, T: IeValue<'a>>() -> RowOrigin {
    RowOrigin {
        value: T::__DEFINITION,
        type_length: T::LENGTH,
        is_in_place: true,
        ..RowOrigin::NONE
    }
}
