use alloc::vec;

use bytes::{BufMut, Bytes};

use crate::error::{EncodeError, EncodeErrorKind, Violation};
use crate::message::unknown_ies::UnknownIes;
use crate::message::{InSet, MessageSet};
use crate::octets::writer::Writer;
use crate::table::Table;

/// Writes a message, with its IEs in table order. The derives implement it for messages and sets.
///
/// Every call checks the whole message first, so an error leaves the output untouched.
pub trait Encode {
    /// Checks every field and rule.
    ///
    /// # Errors
    /// A value that does not fit, or a broken rule.
    fn check_encodable(&self) -> Result<(), EncodeError>;

    /// Writes a message that passed [`check_encodable`](Self::check_encodable). It is for a type that
    /// wraps a message, and implements this trait by hand.
    fn write_checked(&self, writer: &mut Writer<'_>);

    /// Exactly how many octets [`to_bytes`](Self::to_bytes) gives.
    fn encoded_len(&self) -> usize;

    /// Writes the message at the start of `buffer`, without allocating, and returns its length.
    ///
    /// # Errors
    /// A value that does not fit, a broken rule, or too small a buffer.
    #[inline]
    fn encode_to_slice(&self, buffer: &mut [u8]) -> Result<usize, EncodeError> {
        self.check_encodable()?;
        let needed = self.encoded_len();
        let available = buffer.len();
        let room = buffer.get_mut(..needed).ok_or_else(|| too_small(needed, available))?;
        fill(self, room)?;
        Ok(needed)
    }

    /// Appends the message to `buffer`, and returns its length. Up to 1 KiB, it allocates nothing itself.
    ///
    /// # Errors
    /// A value that does not fit, a broken rule, or too small a buffer.
    fn encode(&self, buffer: &mut impl BufMut) -> Result<usize, EncodeError>
    where
        Self: Sized,
    {
        // A `BufMut` lends its room only to unsafe code, so the message is put together beside it.
        const ON_THE_STACK: usize = 1024;
        self.check_encodable()?;
        let needed = self.encoded_len();
        if needed > buffer.remaining_mut() {
            return Err(too_small(needed, buffer.remaining_mut()));
        }
        let mut stack = [0; ON_THE_STACK];
        let mut heap = vec![];
        let room = if needed <= ON_THE_STACK {
            &mut stack[..needed]
        } else {
            heap.resize(needed, 0);
            &mut heap[..]
        };
        fill(self, room)?;
        buffer.put_slice(room);
        Ok(needed)
    }

    /// The message alone. To send it over UDP, use [`to_datagram`](Self::to_datagram).
    ///
    /// # Errors
    /// A value that does not fit, or a broken rule.
    fn to_bytes(&self) -> Result<Bytes, EncodeError> {
        self.check_encodable()?;
        with_prefix(&[], self)
    }

    /// A UDP payload: the set's carrier octet, if it has one, then the message.
    ///
    /// # Errors
    /// A value that does not fit, or a broken rule.
    fn to_datagram<S: MessageSet>(&self) -> Result<Bytes, EncodeError>
    where
        Self: InSet<S> + Sized,
    {
        if const { S::LONG_UNKNOWN_IES } {
            return self.__to_long_datagram(S::CARRIER.as_slice());
        }
        self.check_encodable()?;
        with_prefix(S::CARRIER.as_slice(), self)
    }

    /// `to_datagram` in a set with `long_unknown_ies`, which a struct does not know of itself.
    #[doc(hidden)]
    fn __to_long_datagram(&self, carrier: &[u8]) -> Result<Bytes, EncodeError> {
        self.check_encodable()?;
        with_prefix(carrier, self)
    }

    /// The rule for unknown IEs, which only a set knows.
    #[doc(hidden)]
    fn __unknown_ies(&self) -> UnknownIes {
        UnknownIes::AnnexI
    }

    /// The table that this is written by, unless the code is written by hand.
    #[doc(hidden)]
    fn __table(&self) -> Option<&'static Table> {
        None
    }
}

/// Writes a message that was checked.
pub(crate) fn with_prefix<M: Encode + ?Sized>(
    prefix: &[u8],
    message: &M,
) -> Result<Bytes, EncodeError> {
    let mut octets = vec![0; prefix.len() + message.encoded_len()];
    let (head, room) = octets.split_at_mut(prefix.len());
    head.copy_from_slice(prefix);
    fill(message, room)?;
    Ok(octets.into())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn fill<M: Encode + ?Sized>(message: &M, room: &mut [u8]) -> Result<(), EncodeError> {
    let mut writer = Writer::new(room);
    message.write_checked(&mut writer);
    if writer.is_exactly_full() {
        return Ok(());
    }
    let bug = Violation::invalid("a hand-written `write` disagrees with its `encoded_len`");
    Err(EncodeError::without_place(bug.into()))
}

#[inline]
fn too_small(needed: usize, available: usize) -> EncodeError {
    EncodeError::without_place(EncodeErrorKind::BufferTooSmall { needed, available })
}
