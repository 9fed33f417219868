use alloc::vec::Vec;
use core::convert::identity;
use core::ops::Range;

use bytes::Bytes;

use crate::table::{Row, Table};
use crate::{
    Codec, Decode, DecodeError, Encode, EncodeError, InSet, IntoOwned, Observer, Octets, Reader,
    Violation, Writer, framed,
};

/// A message with the IEs that its table lacks, so that a relay can edit it and lose none of them.
///
/// `M` is a struct, a set or a datagram. The unknown IEs are written after the known ones. A second
/// copy of a known IE is not kept, since it would count once the first was removed.
///
/// ```
/// use monp_core::{Decode, Encode, Message, WithUnknown};
///
/// #[derive(Message)]
/// #[message(type = 0x30)]
/// struct Beacon {
///     #[ie(format = "V")]
///     hops: u8,
/// }
///
/// let mut beacon = WithUnknown::<Beacon>::decode(b"\x30\x01\x21\x01x")?;
/// beacon.message.hops += 1;
/// assert_eq!(beacon.to_bytes()?, b"\x30\x02\x21\x01x"[..]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct WithUnknown<'a, M> {
    /// The message.
    pub message: M,
    /// Each unknown IE from its IEI on, in the order received.
    pub unknown: Vec<Octets<'a>>,
}

impl<M: IntoOwned> WithUnknown<'_, M> {
    /// Copies any borrowed octets, so that this can be kept or sent to another thread.
    pub fn into_owned(self) -> WithUnknown<'static, M::Owned> {
        IntoOwned::into_owned(self)
    }
}

impl<M: IntoOwned> IntoOwned for WithUnknown<'_, M> {
    type Owned = WithUnknown<'static, M::Owned>;

    fn into_shared(self, source: &Bytes) -> Self::Owned {
        WithUnknown {
            message: self.message.into_shared(source),
            unknown: self.unknown.into_shared(source),
        }
    }
}

impl<S, M: InSet<S>> InSet<S> for WithUnknown<'_, M> {}

impl<M: Codec> Codec for WithUnknown<'_, M> {
    const ALL_TABLES: &'static [&'static Table] = M::ALL_TABLES;
    const __NESTED_TABLES: &'static [&'static Table] = M::__NESTED_TABLES;
    type Borrowing<'b> = WithUnknown<'b, M::Borrowing<'b>>;
}

/// Notes where the unknown IEs lie.
struct Unknown<'r>(&'r mut Vec<Range<usize>>);

impl Observer for Unknown<'_> {
    fn skipped(&mut self, row: Option<&'static Row>, at: Range<usize>) {
        self.0.extend(row.is_none().then_some(at));
    }
}

impl<'a, M: Decode<'a> + Codec> Decode<'a> for WithUnknown<'a, M> {
    fn decode_with<O: Observer, R>(
        input: &'a [u8],
        observer: O,
        wrap: impl FnOnce(Self) -> R,
    ) -> Result<R, DecodeError> {
        let mut places = Vec::new();
        let message = M::decode_with(input, (observer, Unknown(&mut places)), identity)?;
        let octets = |at: Range<usize>| {
            input.get(at.start - O::BASE..at.end - O::BASE).map(Octets::borrowed)
        };
        Ok(wrap(Self { message, unknown: places.into_iter().filter_map(octets).collect() }))
    }

    fn decode_shared(input: &Bytes) -> Result<Self::Owned, DecodeError> {
        let mut places = Vec::new();
        M::Borrowing::decode_with(input, Unknown(&mut places), drop)?;
        let message = M::decode_shared(input)?;
        Ok(WithUnknown {
            message,
            unknown: places.into_iter().map(|at| input.slice(at).into()).collect(),
        })
    }
}

impl<M: Encode> WithUnknown<'_, M> {
    fn check(&self, long_unknown_ies: bool) -> Result<(), EncodeError> {
        let is_one_ie = |ie: &Octets<'_>| {
            let mut reader = Reader::new(ie);
            framed::skip_unknown_in_set(&mut reader, long_unknown_ies).is_ok() && reader.is_empty()
        };
        if !self.unknown.iter().all(is_one_ie) {
            let broken = Violation::invalid(match long_unknown_ies {
                true => "each must be one whole IE, with two length octets from 70 to 7F",
                false => "each must be one whole IE by the rule of TS 24.379 I.2.2.7",
            });
            return Err(broken.in_field("unknown").into());
        }
        self.message.check_encodable()
    }
}

impl<M: Encode> Encode for WithUnknown<'_, M> {
    fn check_encodable(&self) -> Result<(), EncodeError> {
        self.check(self.__has_long_unknown_ies())
    }

    fn __to_long_datagram(&self, carrier: &[u8]) -> Result<Bytes, EncodeError> {
        self.check(true)?;
        crate::encode::with_prefix(carrier, self)
    }

    fn __has_long_unknown_ies(&self) -> bool {
        self.message.__has_long_unknown_ies()
    }

    fn __table(&self) -> Option<&'static Table> {
        self.message.__table()
    }

    fn write_checked(&self, writer: &mut Writer<'_>) {
        self.message.write_checked(writer);
        self.unknown.iter().for_each(|ie| writer.octets(ie));
    }

    fn encoded_len(&self) -> usize {
        self.message.encoded_len() + self.unknown.iter().map(|ie| ie.len()).sum::<usize>()
    }
}
