use core::fmt::{self, Debug, Formatter};

use crate::error::{DecodeErrorKind, RangeError};
use crate::octets::reader::Reader;
use crate::octets::writer::Writer;
use crate::table::{Kind, Length};
use crate::value::IeValue;

/// Bit 8, which is set in the last octet of a group.
const LAST: u8 = 0x80;

/// A group of 1 to `N` octets chained by bit 8, each with seven bits of content (TS 24.379 I.2.2.5 c).
///
/// `N` is how many octets this release defines. Any after those are read and ignored.
/// In serde it is a sequence of the contents.
///
/// ```
/// use monp_core::{ExtensionGroup, IeValue, Reader};
///
/// let mut reader = Reader::new(&[0x01, 0x02, 0x83, 0xff]);
/// assert_eq!(ExtensionGroup::<2>::read(&mut reader)?.contents(), [1, 2]);
/// assert_eq!(reader.remaining(), [0xff]);
/// # Ok::<(), monp_core::DecodeErrorKind>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ExtensionGroup<const N: usize> {
    contents: [u8; N],
    len: usize,
}

impl<const N: usize> ExtensionGroup<N> {
    const EMPTY: Self = {
        assert!(N > 0, "an extension group has at least one octet");
        Self { contents: [0; N], len: 0 }
    };

    /// Makes a group from bits 7 to 1 of each octet.
    ///
    /// # Errors
    /// If there are none or more than `N`, or one is above 127.
    pub fn new(contents: &[u8]) -> Result<Self, RangeError> {
        if !(1..=N).contains(&contents.len()) || contents.iter().any(|&content| content >= LAST) {
            return Err(RangeError::new("an extension group", "1 to N octets, each up to 127"));
        }
        let mut group = Self { len: contents.len(), ..Self::EMPTY };
        group.contents[..contents.len()].copy_from_slice(contents);
        Ok(group)
    }

    /// Bits 7 to 1 of each octet that is present.
    pub fn contents(&self) -> &[u8] {
        &self.contents[..self.len]
    }
}

impl<const N: usize> IeValue<'_> for ExtensionGroup<N> {
    const LENGTH: Length = Length::Between(1, N);
    const KIND: Kind = Kind::ExtensionGroup;

    fn read(reader: &mut Reader<'_>) -> Result<Self, DecodeErrorKind> {
        let mut group = Self::EMPTY;
        loop {
            let octet = reader.u8()?;
            if let Some(content) = group.contents.get_mut(group.len) {
                *content = octet & !LAST;
                group.len += 1;
            }
            if octet & LAST != 0 {
                return Ok(group);
            }
        }
    }

    fn encoded_len(&self) -> usize {
        self.len
    }

    fn write(&self, writer: &mut Writer<'_>) {
        if let Some((last, others)) = self.contents().split_last() {
            writer.octets(others);
            writer.u8(last + LAST);
        }
    }

    fn describe(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.contents())
    }
}

impl<const N: usize> Debug for ExtensionGroup<N> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ExtensionGroup").field(&self.contents()).finish()
    }
}

#[cfg(feature = "serde")]
impl<const N: usize> serde::Serialize for ExtensionGroup<N> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.contents())
    }
}

#[cfg(feature = "serde")]
impl<'de, const N: usize> serde::Deserialize<'de> for ExtensionGroup<N> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let contents = alloc::vec::Vec::<u8>::deserialize(deserializer)?;
        Self::new(&contents).map_err(|_| {
            serde::de::Error::custom(format_args!("expected 1 to {N} numbers, each up to 127"))
        })
    }
}
