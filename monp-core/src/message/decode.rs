use core::convert::identity;

use bytes::Bytes;

use crate::error::DecodeError;
use crate::message::dissection::Dissection;
use crate::message::observer::{Carried, Observer, UnknownRule};
use crate::message::walk::unknown_type;
use crate::message::{InSet, MessageSet};
use crate::owned::IntoOwned;

/// Reads a message. The derives implement it for messages and sets; a struct expects its own type octet.
pub trait Decode<'a>: IntoOwned {
    /// The one walk over the octets, which the other calls are made of. Call it to watch a message
    /// being read, and implement it, by calling that of a message, to wrap one.
    ///
    /// `wrap` is given the message, so that a set's variant is built in place.
    ///
    /// # Errors
    /// The first fault that `observer` does not excuse.
    fn decode_with<O: Observer, R>(
        input: &'a [u8],
        observer: O,
        wrap: impl FnOnce(Self) -> R,
    ) -> Result<R, DecodeError>;

    /// Reads `input`, which is one whole message. [`Octets`](crate::Octets) borrow from it.
    ///
    /// # Errors
    /// The first fault, with its field and offset.
    #[inline]
    fn decode(input: &'a [u8]) -> Result<Self, DecodeError> {
        Self::decode_with(input, (), identity)
    }

    /// Reads a `'static` message that shares `input` and so keeps all of it alive.
    ///
    /// # Errors
    /// As for [`decode`](Self::decode).
    fn decode_shared(input: &Bytes) -> Result<Self::Owned, DecodeError>;

    /// Reads up to the first tagged IE that is cut off or of a wrong length, so that a damaged
    /// location does not hide an emergency alert.
    ///
    /// # Errors
    /// A fault in the imperative part, a reserved or invalid value, or an IE that must or must not be present.
    fn decode_lenient(input: &'a [u8]) -> Result<Lenient<Self>, DecodeError> {
        let mut fault = None;
        let message = Self::decode_with(input, &mut fault, identity)?;
        Ok(Lenient { message, fault })
    }

    /// Lists each IE and its octets, up to the fault that [`decode`](Self::decode) would report.
    fn dissect(input: &'a [u8]) -> Dissection<'a> {
        Dissection::record(input, |recorder| Self::decode_with(input, recorder, drop))
    }

    /// Reads a UDP payload: the set's carrier octet, if it has one, then the message.
    ///
    /// # Errors
    /// As for [`decode`](Self::decode); offsets count the carrier. Another service's datagram is
    /// `UnknownMessageType` at offset 0.
    #[inline]
    fn from_datagram<S: MessageSet>(input: &'a [u8]) -> Result<Self, DecodeError>
    where
        Self: InSet<S>,
    {
        walk_datagram::<Self, S, _, _>(input, (), identity)
    }

    /// [`decode_with`](Self::decode_with) for a UDP payload.
    ///
    /// # Errors
    /// As for that call and [`from_datagram`](Self::from_datagram).
    #[inline]
    fn from_datagram_with<S: MessageSet, O: Observer, R>(
        input: &'a [u8],
        observer: O,
        wrap: impl FnOnce(Self) -> R,
    ) -> Result<R, DecodeError>
    where
        Self: InSet<S>,
    {
        walk_datagram::<Self, S, _, _>(input, observer, wrap)
    }

    /// [`decode_lenient`](Self::decode_lenient) for a UDP payload.
    ///
    /// # Errors
    /// As for that call and [`from_datagram`](Self::from_datagram).
    fn from_datagram_lenient<S: MessageSet>(input: &'a [u8]) -> Result<Lenient<Self>, DecodeError>
    where
        Self: InSet<S>,
    {
        let mut fault = None;
        let message = walk_datagram::<Self, S, _, _>(input, &mut fault, identity)?;
        Ok(Lenient { message, fault })
    }

    /// [`dissect`](Self::dissect) for a UDP payload.
    fn dissect_datagram<S: MessageSet>(input: &'a [u8]) -> Dissection<'a>
    where
        Self: InSet<S>,
    {
        Dissection::record(input, |recorder| walk_datagram::<Self, S, _, _>(input, recorder, drop))
    }
}

/// Walks a message of set `S` behind that set's carrier octet.
#[inline]
pub(crate) fn walk_datagram<'a, M: Decode<'a>, S: MessageSet, O: Observer, R>(
    input: &'a [u8],
    observer: O,
    wrap: impl FnOnce(M) -> R,
) -> Result<R, DecodeError> {
    // A struct does not know its set's rule for unknown IEs.
    if const { S::LONG_UNKNOWN_IES } {
        walk_behind_carrier::<M, S, _, _>(input, UnknownRule::<O, true>(observer), wrap)
    } else {
        walk_behind_carrier::<M, S, _, _>(input, observer, wrap)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn walk_behind_carrier<'a, M: Decode<'a>, S: MessageSet, O: Observer, R>(
    input: &'a [u8],
    observer: O,
    wrap: impl FnOnce(M) -> R,
) -> Result<R, DecodeError> {
    // `const` keeps the walks that a set cannot take from being compiled.
    if const { S::CARRIER.is_some() }
        && let [first, message @ ..] = input
        && S::CARRIER == Some(*first)
    {
        M::decode_with(message, Carried::new(observer), wrap)
    } else if const { S::CARRIER.is_none() || S::ACCEPTS_BARE } {
        M::decode_with(input, observer, wrap)
    } else {
        Err(unknown_type::<O>(input))
    }
}

/// What [`Decode::decode_lenient`] read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lenient<M> {
    /// The message, with the IEs before the fault.
    pub message: M,
    /// What strict decoding would have failed with.
    pub fault: Option<DecodeError>,
}
