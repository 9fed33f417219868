//! Octets with no meaning yet: how they are held, read, written and shown.

pub(crate) mod escape;
pub(crate) mod reader;
#[cfg(feature = "serde")]
mod serde_form;
pub(crate) mod writer;

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::cmp::Ordering;
use core::fmt::{self, Debug, Display, Formatter, LowerHex};
use core::hash::{Hash, Hasher};
use core::ops::Deref;
use core::str::Utf8Error;

use bytes::Bytes;

use crate::octets::escape::{Escaped, Hex};
use crate::owned::IntoOwned;

/// A string of octets, borrowed from the input or shared as [`Bytes`]. It compares and hashes by content.
///
/// The standard names no character set, so UTF-8 is checked only by [`as_str`](Self::as_str).
/// `{}` and `{:?}` escape control characters, bidirectional characters and stray octets; `{:x}` is hex.
///
/// ```
/// # use monp_core::Octets;
/// let id = Octets::from(b"sip:a\xff");
/// assert!(id.as_str().is_err());
/// assert_eq!(format!("{id} {id:x}"), r"sip:a\xff 7369703a61ff");
/// ```
#[derive(Clone)]
pub struct Octets<'a>(Storage<'a>);

#[derive(Clone)]
enum Storage<'a> {
    Borrowed(&'a [u8]),
    Shared(Bytes),
}

impl<'a> Octets<'a> {
    /// Borrows `octets`.
    #[inline]
    pub const fn borrowed(octets: &'a [u8]) -> Self {
        Self(Storage::Borrowed(octets))
    }

    /// Reads pairs of hex digits without separators, as `{:x}` writes them.
    pub fn from_hex(digits: &str) -> Option<Self> {
        let digit = |octet: u8| char::from(octet).to_digit(16);
        let octet = |pair: &[u8]| match *pair {
            [high, low] => u8::try_from(digit(high)? * 16 + digit(low)?).ok(),
            _ => None,
        };
        digits.as_bytes().chunks(2).map(octet).collect::<Option<Vec<u8>>>().map(Self::from)
    }

    /// The octets.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        match &self.0 {
            Storage::Borrowed(octets) => octets,
            Storage::Shared(octets) => octets,
        }
    }

    /// The octets as text.
    ///
    /// # Errors
    /// If they are not UTF-8.
    pub fn as_str(&self) -> Result<&str, Utf8Error> {
        str::from_utf8(self)
    }

    /// Ends the borrow, copying the octets unless they are shared already.
    pub fn into_owned(self) -> Octets<'static> {
        IntoOwned::into_owned(self)
    }
}

impl IntoOwned for Octets<'_> {
    type Owned = Octets<'static>;

    #[inline]
    fn into_shared(self, source: &Bytes) -> Octets<'static> {
        Octets(Storage::Shared(match self.0 {
            Storage::Shared(octets) => octets,
            Storage::Borrowed(octets) if lies_inside(octets, source) => source.slice_ref(octets),
            Storage::Borrowed(octets) => Bytes::copy_from_slice(octets),
        }))
    }
}

#[inline]
fn lies_inside(part: &[u8], whole: &[u8]) -> bool {
    let part = part.as_ptr_range();
    let whole = whole.as_ptr_range();
    whole.start <= part.start && part.end <= whole.end
}

impl Default for Octets<'_> {
    fn default() -> Self {
        Self::borrowed(&[])
    }
}

impl Deref for Octets<'_> {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        self.as_bytes()
    }
}

impl AsRef<[u8]> for Octets<'_> {
    #[inline]
    fn as_ref(&self) -> &[u8] {
        self
    }
}

impl Borrow<[u8]> for Octets<'_> {
    fn borrow(&self) -> &[u8] {
        self
    }
}

impl<'a> From<&'a [u8]> for Octets<'a> {
    #[inline]
    fn from(octets: &'a [u8]) -> Self {
        Self::borrowed(octets)
    }
}

impl<'a, const N: usize> From<&'a [u8; N]> for Octets<'a> {
    fn from(octets: &'a [u8; N]) -> Self {
        Self::borrowed(octets)
    }
}

impl<'a> From<&'a Vec<u8>> for Octets<'a> {
    fn from(octets: &'a Vec<u8>) -> Self {
        Self::borrowed(octets)
    }
}

impl<'a> From<&'a str> for Octets<'a> {
    fn from(text: &'a str) -> Self {
        Self::borrowed(text.as_bytes())
    }
}

impl<'a> From<&'a String> for Octets<'a> {
    fn from(text: &'a String) -> Self {
        Self::borrowed(text.as_bytes())
    }
}

impl From<Bytes> for Octets<'_> {
    fn from(octets: Bytes) -> Self {
        Self(Storage::Shared(octets))
    }
}

impl From<Vec<u8>> for Octets<'_> {
    fn from(octets: Vec<u8>) -> Self {
        Bytes::from(octets).into()
    }
}

impl From<String> for Octets<'_> {
    fn from(text: String) -> Self {
        Bytes::from(text).into()
    }
}

impl From<Octets<'_>> for Bytes {
    fn from(octets: Octets<'_>) -> Self {
        match octets.0 {
            Storage::Borrowed(octets) => Self::copy_from_slice(octets),
            Storage::Shared(octets) => octets,
        }
    }
}

impl<T: AsRef<[u8]> + ?Sized> PartialEq<T> for Octets<'_> {
    fn eq(&self, other: &T) -> bool {
        self.as_bytes() == other.as_ref()
    }
}

impl Eq for Octets<'_> {}

impl PartialOrd for Octets<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Octets<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_bytes().cmp(other)
    }
}

impl Hash for Octets<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_bytes().hash(state);
    }
}

impl Debug for Octets<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Escaped { octets: self, quoted: true }.fmt(f)
    }
}

impl Display for Octets<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(&Escaped { octets: self, quoted: false }.to_string())
    }
}

impl LowerHex for Octets<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Hex(self).fmt(f)
    }
}
