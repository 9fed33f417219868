use alloc::vec::Vec;
use core::fmt::{self, Formatter};
use core::ops::{Deref, DerefMut};

use bytes::Bytes;

use crate::list::{assert_is_item, describe_items, read_item};
use crate::table::{Kind, Length, Row};
use crate::{DecodeErrorKind, EncodeErrorKind, IeValue, IntoOwned, Reader, Violation, Writer};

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
        describe_items(self, f)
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
