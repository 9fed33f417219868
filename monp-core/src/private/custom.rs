//! Lets a `with` field have any type. Inherent items win over a trait's, so `Custom::<T>::KIND` is
//! that of `IeValue` where `T` has it, and the trait's default elsewhere.

use core::fmt::{self, Formatter};
use core::marker::PhantomData;

use super::Definition;
use crate::table::{Kind, Length};
use crate::value::IeValue;

/// The type of a `with` field.
#[derive(Debug)]
pub struct Custom<T>(PhantomData<T>);

impl<'a, T: IeValue<'a>> Custom<T> {
    /// The value's own length.
    pub const LENGTH: Length = if T::__IS_UNKNOWN_TO_WITH { Length::AtLeast(0) } else { T::LENGTH };
    /// The value's own kind.
    pub const KIND: Kind = if T::__IS_UNKNOWN_TO_WITH { Kind::Custom } else { T::KIND };
    /// How the value is declared.
    pub const DEFINITION: Definition = T::__DEFINITION;
    /// Whether the value may grow.
    pub const MAY_GROW: bool = T::__IS_UNKNOWN_TO_WITH || T::MAY_GROW;

    /// The value's own meaning.
    pub fn describe(value: &T, f: &mut Formatter<'_>) -> fmt::Result {
        if T::__IS_UNKNOWN_TO_WITH { Ok(()) } else { value.describe(f) }
    }
}

/// The defaults for a type of which nothing is known.
pub trait NotAnIeValue<T> {
    /// Any length.
    const LENGTH: Length = Length::AtLeast(0);
    /// Read by hand.
    const KIND: Kind = Kind::Custom;
    /// Not derived.
    const DEFINITION: Definition = Definition::NONE;
    /// The module decides.
    const MAY_GROW: bool = true;

    /// No meaning.
    fn describe(_: &T, _: &mut Formatter<'_>) -> fmt::Result {
        Ok(())
    }
}

impl<T> NotAnIeValue<T> for Custom<T> {}
