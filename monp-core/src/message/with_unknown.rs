use alloc::vec::Vec;
use core::convert::identity;
use core::ops::Range;

use bytes::Bytes;

use crate::message::inner::{self, InnerIe};
use crate::message::observer::UnknownRule;
use crate::message::unknown_ies::UnknownIes;
use crate::table::{Row, Table};
use crate::{
    Codec, Decode, DecodeError, Encode, EncodeError, InSet, IntoOwned, Observer, Octets, Reader,
    Violation, Writer,
};

/// A message with the IEs that its table lacks, so that a relay can edit it and lose none of them.
///
/// `M` is a struct, a set or a datagram. The unknown IEs are written after the known ones. A second
/// copy of a known IE is not kept, since it would count once the first was removed.
///
/// The unknown IEs of a [`Nested`](crate::Nested) message go back into that message. Encoding
/// fails if an edit removed it, changed its type or left no room, or changed it and also moved
/// it or changed the length of its list. Remove the IE from `unknown` to go on without it.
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
    /// Each unknown IE from its IEI on, in the order received. Those of nested messages come last,
    /// each behind the octet `FF`, a text that names its place, and another `FF`.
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

/// Stands around the place of a nested IE. It is a whole IE by itself, and is never in UTF-8.
const MARK: u8 = 0xff;

/// The entry of `unknown` for an IE of the nested message at `place`.
fn nested_entry(place: &str, ie: &[u8]) -> Octets<'static> {
    [&[MARK], place.as_bytes(), &[MARK], ie].concat().into()
}

/// The place and the IE, if this entry of `unknown` belongs to a nested message.
fn as_nested(entry: &[u8]) -> Option<(&str, &[u8])> {
    let rest = entry.strip_prefix(&[MARK])?;
    let (place, ie) = rest.split_at(rest.iter().position(|&octet| octet == MARK)?);
    Some((str::from_utf8(place).ok()?, &ie[1..]))
}

/// What a walk passed over.
#[derive(Default)]
struct Skipped {
    table: Option<&'static Table>,
    unknown: Vec<Range<usize>>,
    /// The octets of all that it passed over, with the second copies of known IEs.
    len: usize,
}

impl Observer for &mut Skipped {
    fn message(&mut self, table: &'static Table, _: Range<usize>) {
        self.table = Some(table);
    }

    fn skipped(&mut self, row: Option<&'static Row>, at: Range<usize>) {
        self.len += at.len();
        if row.is_none() {
            self.unknown.push(at);
        }
    }
}

impl Skipped {
    /// The entries of `unknown` for the nested messages of `input`, which starts at the type octet.
    fn nested<M: Codec>(&self, input: &[u8], rule: UnknownIes) -> Vec<Octets<'static>> {
        let Some(table) = self.table.filter(|table| inner::has_nested(table)) else {
            return Vec::new();
        };
        let mut fault = None;
        let write = |message: M::Borrowing<'_>| {
            let mut written = alloc::vec![0; message.encoded_len()];
            message.write_checked(&mut Writer::new(&mut written));
            (written, message.__unknown_ies().within(rule))
        };
        let outcome = if rule == UnknownIes::Long {
            M::Borrowing::decode_with(input, UnknownRule::<_, true>(&mut fault), write)
        } else {
            M::Borrowing::decode_with(input, &mut fault, write)
        };
        let Ok((written, rule)) = outcome else { return Vec::new() };
        let received = fault.and_then(|fault| input.get(..fault.offset)).unwrap_or(input);
        let ies = inner::find(table, rule, received, &written, self.len);
        let entry = |ie: InnerIe| nested_entry(&ie.place, &input[ie.range]);
        ies.into_iter().filter(|ie| !ie.is_duplicate).map(entry).collect()
    }
}

impl<'a, M: Decode<'a> + Codec> Decode<'a> for WithUnknown<'a, M> {
    fn decode_with<O: Observer, R>(
        input: &'a [u8],
        observer: O,
        wrap: impl FnOnce(Self) -> R,
    ) -> Result<R, DecodeError> {
        let mut skipped = Skipped::default();
        let message = M::decode_with(input, (observer, &mut skipped), identity)?;
        let nested = skipped.nested::<M>(input, O::__UNKNOWN_IES);
        let octets = |at: Range<usize>| {
            input.get(at.start - O::BASE..at.end - O::BASE).map(Octets::borrowed)
        };
        let mut unknown: Vec<_> = skipped.unknown.into_iter().filter_map(octets).collect();
        unknown.extend(nested);
        Ok(wrap(Self { message, unknown }))
    }

    fn decode_shared(input: &Bytes) -> Result<Self::Owned, DecodeError> {
        let mut skipped = Skipped::default();
        M::Borrowing::decode_with(input, &mut skipped, drop)?;
        let message = M::decode_shared(input)?;
        let nested = skipped.nested::<M>(input, UnknownIes::AnnexI);
        let own = skipped.unknown.into_iter().map(|at| input.slice(at).into());
        Ok(WithUnknown { message, unknown: own.chain(nested).collect() })
    }
}

impl<M: Encode> WithUnknown<'_, M> {
    fn check(&self, rule: UnknownIes) -> Result<(), EncodeError> {
        let is_one_ie = |ie: &Octets<'_>| {
            let mut reader = Reader::new(ie);
            rule.skip(&mut reader).is_ok() && reader.is_empty()
        };
        if !self.own().all(is_one_ie) {
            let complaint = match rule {
                UnknownIes::AnnexI => "each must be one whole IE by the rule of TS 24.379 I.2.2.7",
                UnknownIes::Long => {
                    "each must be one whole IE, with two length octets from 70 to 7F"
                }
            };
            return Err(Violation::invalid(complaint).in_field("unknown").into());
        }
        self.message.check_encodable()?;
        self.with_nested().transpose().map(drop)
    }

    /// The unknown IEs of the outermost message.
    fn own(&self) -> impl Iterator<Item = &Octets<'_>> {
        self.unknown.iter().filter(|entry| as_nested(entry).is_none())
    }

    /// The message with the unknown IEs of its nested messages, if there are any.
    fn with_nested(&self) -> Option<Result<Vec<u8>, EncodeError>> {
        let ies: Vec<_> = self.unknown.iter().filter_map(|entry| as_nested(entry)).collect();
        if ies.is_empty() {
            return None;
        }
        let by_hand = Violation::invalid(
            "a hand-written `Encode` cannot keep the unknown IEs of a nested message",
        );
        Some(self.message.to_bytes().and_then(|written| {
            let table = self.__table().ok_or(by_hand);
            let rule = self.__unknown_ies();
            let restored = table.and_then(|table| inner::restore(table, rule, &written, &ies));
            restored.map_err(|broken| broken.in_field("unknown").into())
        }))
    }
}

impl<M: Encode> Encode for WithUnknown<'_, M> {
    fn check_encodable(&self) -> Result<(), EncodeError> {
        self.check(self.__unknown_ies())
    }

    fn __to_long_datagram(&self, carrier: &[u8]) -> Result<Bytes, EncodeError> {
        self.check(UnknownIes::Long)?;
        crate::message::encode::with_prefix(carrier, self)
    }

    fn __unknown_ies(&self) -> UnknownIes {
        self.message.__unknown_ies()
    }

    fn __table(&self) -> Option<&'static Table> {
        self.message.__table()
    }

    fn write_checked(&self, writer: &mut Writer<'_>) {
        match self.with_nested() {
            Some(Ok(octets)) => writer.octets(&octets),
            _ => self.message.write_checked(writer),
        }
        self.own().for_each(|ie| writer.octets(ie));
    }

    fn encoded_len(&self) -> usize {
        let ie_len = |entry: &Octets<'_>| as_nested(entry).map_or(entry.len(), |(_, ie)| ie.len());
        self.message.encoded_len() + self.unknown.iter().map(ie_len).sum::<usize>()
    }
}
