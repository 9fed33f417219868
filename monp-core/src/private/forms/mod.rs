//! Serde forms for the field types that have none of their own: long arrays and nested sets.
//!
//! Derived code calls a method of [`Form`]. Rust takes the inherent one if the type has serde's
//! trait, and otherwise that of [`Fallback`], so a type's own form always wins.

mod buffered;
mod nested;

use alloc::vec::Vec;
use core::fmt::{self, Formatter};
use core::marker::PhantomData;

use serde::de::{DeserializeOwned, Error, SeqAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{CountedList, List};
pub use buffered::Buffered;

/// Chooses the serde form of `T`.
#[derive(Debug)]
pub struct Form<T>(pub PhantomData<T>);

impl<T: Serialize> Form<T> {
    /// What to serialize for `value`.
    #[inline]
    pub fn lend(self, value: &T) -> &T {
        value
    }
}

impl<T: DeserializeOwned> Form<T> {
    /// Turns what is deserialized into the value.
    #[inline]
    pub fn taker(self) -> impl Fn(T) -> T {
        |value| value
    }
}

/// The methods of [`Form`] for a type without serde's traits.
pub trait Fallback<T>: Sized {
    /// What to serialize for `value`.
    fn lend(self, value: &T) -> Lent<'_, T> {
        Lent(value)
    }

    /// Turns what is deserialized into the value.
    fn taker(self) -> fn(Taken<T>) -> T {
        |taken| taken.0
    }
}

impl<T> Fallback<T> for Form<T> {}

/// A type whose form is supplied here.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no serde form",
    note = "give a value `#[ie(serde)]` and a message `#[message(serde)]`, or implement `Serialize` and `Deserialize`"
)]
pub trait Supplied: Sized {
    /// As `Serialize`.
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error>;

    /// As `Deserialize`.
    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error>;
}

/// Serializes in the supplied form.
#[derive(Debug)]
pub struct Lent<'v, T>(&'v T);

impl<T: Supplied> Serialize for Lent<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.write(serializer)
    }
}

/// Deserializes from the supplied form.
#[derive(Debug)]
pub struct Taken<T>(T);

impl<'de, T: Supplied> Deserialize<'de> for Taken<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::read(deserializer).map(Self)
    }
}

/// The form that serde gives arrays of up to 32.
impl<const N: usize> Supplied for [u8; N] {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut tuple = serializer.serialize_tuple(N)?;
        self.iter().try_for_each(|octet| tuple.serialize_element(octet))?;
        tuple.end()
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_tuple(N, Array)
    }
}

struct Array<const N: usize>;

impl<'de, const N: usize> Visitor<'de> for Array<N> {
    type Value = [u8; N];

    fn expecting(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "an array of length {N}")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<[u8; N], A::Error> {
        let mut array = [0; N];
        for (index, octet) in array.iter_mut().enumerate() {
            *octet = items.next_element()?.ok_or_else(|| Error::invalid_length(index, &self))?;
        }
        Ok(array)
    }
}

impl<T: Supplied> Supplied for Option<T> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_ref().map(Lent).serialize(serializer)
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Option::<Taken<T>>::deserialize(deserializer)?.map(|taken| taken.0))
    }
}

impl<T: Supplied> Supplied for Vec<T> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter().map(Lent))
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let items = Vec::<Taken<T>>::deserialize(deserializer)?;
        Ok(items.into_iter().map(|taken| taken.0).collect())
    }
}

impl<T: Supplied> Supplied for List<T> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.write(serializer)
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <Vec<T> as Supplied>::read(deserializer).map(Self)
    }
}

impl<T: Supplied, const COUNT_OCTETS: usize> Supplied for CountedList<T, COUNT_OCTETS> {
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.write(serializer)
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <Vec<T> as Supplied>::read(deserializer).map(Self)
    }
}
