//! Lists in one IE: items until it ends, or items behind their count.

use alloc::vec::Vec;
use core::fmt::{self, Formatter};
use core::ops::{Deref, DerefMut};

use bytes::Bytes;

use crate::table::{Kind, Length, Row};
use crate::{DecodeErrorKind, EncodeErrorKind, IeValue, IntoOwned, Reader, Violation, Writer};

/// Items that follow one another until their IE ends. In serde it is a sequence.
///
/// An item must end by itself, so give a string its own length: `struct Name(#[ie(format = "LV")] String)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct List<T>(pub Vec<T>);

impl<'a, T: IeValue<'a>> IeValue<'a> for List<T> {
    const LENGTH: Length = {
        assert_is_item::<T>();
        Length::AtLeast(0)
    };
    const KIND: Kind = Kind::List(&const { Row::of_value::<T>("item") });
    const __IS_UNKNOWN_TO_WITH: bool = T::__IS_UNKNOWN_TO_WITH;

    fn read(reader: &mut Reader<'a>) -> Result<Self, DecodeErrorKind> {
        let mut items = Vec::new();
        while !reader.is_empty() {
            items.push(read_item(reader)?);
        }
        Ok(Self(items))
    }

    fn encoded_len(&self) -> usize {
        self.iter().map(T::encoded_len).sum()
    }

    fn check(&self) -> Result<(), EncodeErrorKind> {
        self.iter().try_for_each(T::check)
    }

    fn write(&self, writer: &mut Writer<'_>) {
        self.iter().for_each(|item| item.write(writer));
    }

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        describe_items(self, f, T::describe)
    }
}

const fn assert_is_item<'a, T: IeValue<'a>>() {
    assert!(
        !T::TAKES_THE_REST && T::LENGTH.min() > 0,
        "an item of a list must be whole octets and end by itself; give its last field `format = \"LV\"`"
    );
}

/// Reads one item. One without octets is refused, so that a list cannot outgrow its input.
fn read_item<'a, T: IeValue<'a>>(reader: &mut Reader<'a>) -> Result<T, DecodeErrorKind> {
    read_item_with(reader, T::read)
}

#[inline]
pub(crate) fn read_item_with<'a, T>(
    reader: &mut Reader<'a>,
    read: impl FnOnce(&mut Reader<'a>) -> Result<T, DecodeErrorKind>,
) -> Result<T, DecodeErrorKind> {
    let before = reader.remaining().len();
    let item = read(reader)?;
    if reader.remaining().len() >= before {
        return Err(Violation::invalid("an item of the list has no octets").into());
    }
    Ok(item)
}

/// Writes the meanings of a list's items.
///
/// # Errors
/// Only those of the formatter.
pub fn describe_items<T>(
    items: &[T],
    f: &mut Formatter<'_>,
    describe: fn(&T, &mut Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    f.write_str("[")?;
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            f.write_str(", ")?;
        }
        describe(item, f)?;
    }
    f.write_str("]")
}

impl<T: IntoOwned> IntoOwned for List<T> {
    type Owned = List<T::Owned>;

    fn into_shared(self, source: &Bytes) -> Self::Owned {
        List(self.0.into_shared(source))
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> From<Vec<T>> for List<T> {
    fn from(items: Vec<T>) -> Self {
        Self(items)
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(Vec::from_iter(items))
    }
}

impl<T> Deref for List<T> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for List<T> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

/// Items behind their count, which has one octet, or two in a `CountedList<T, 2>`. In serde it is a sequence.
///
/// It ends by itself, so other fields of a structure can follow it. An item must end by itself too.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct CountedList<T, const COUNT_OCTETS: usize = 1>(pub Vec<T>);

impl<'a, T: IeValue<'a>, const COUNT_OCTETS: usize> IeValue<'a> for CountedList<T, COUNT_OCTETS> {
    const LENGTH: Length = {
        assert!(matches!(COUNT_OCTETS, 1 | 2), "the count of a `CountedList` has 1 or 2 octets");
        assert_is_item::<T>();
        Length::AtLeast(COUNT_OCTETS)
    };
    const KIND: Kind = Kind::CountedList {
        count_octets: COUNT_OCTETS,
        item: &const { Row::of_value::<T>("item") },
    };
    const TAKES_THE_REST: bool = false;
    const MAY_GROW: bool = true;

    fn read(reader: &mut Reader<'a>) -> Result<Self, DecodeErrorKind> {
        let count = reader.uint::<COUNT_OCTETS>()?;
        (0..count).map(|_| read_item(reader)).collect()
    }

    fn encoded_len(&self) -> usize {
        COUNT_OCTETS + self.iter().map(T::encoded_len).sum::<usize>()
    }

    fn check(&self) -> Result<(), EncodeErrorKind> {
        if COUNT_OCTETS == 1 && self.len() > u8::MAX.into() {
            return Err(Violation::invalid("the list can count at most 255 items").into());
        }
        if self.len() > u16::MAX.into() {
            return Err(Violation::invalid("the list can count at most 65535 items").into());
        }
        self.iter().try_for_each(T::check)
    }

    fn write(&self, writer: &mut Writer<'_>) {
        writer.uint::<COUNT_OCTETS>(self.len() as u64);
        self.iter().for_each(|item| item.write(writer));
    }

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        describe_items(self, f, T::describe)
    }
}

impl<T: IntoOwned, const COUNT_OCTETS: usize> IntoOwned for CountedList<T, COUNT_OCTETS> {
    type Owned = CountedList<T::Owned, COUNT_OCTETS>;

    fn into_shared(self, source: &Bytes) -> Self::Owned {
        CountedList(self.0.into_shared(source))
    }
}

impl<T, const COUNT_OCTETS: usize> Default for CountedList<T, COUNT_OCTETS> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T, const COUNT_OCTETS: usize> From<Vec<T>> for CountedList<T, COUNT_OCTETS> {
    fn from(items: Vec<T>) -> Self {
        Self(items)
    }
}

impl<T, const COUNT_OCTETS: usize> FromIterator<T> for CountedList<T, COUNT_OCTETS> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(Vec::from_iter(items))
    }
}

impl<T, const COUNT_OCTETS: usize> Deref for CountedList<T, COUNT_OCTETS> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T, const COUNT_OCTETS: usize> DerefMut for CountedList<T, COUNT_OCTETS> {
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}
