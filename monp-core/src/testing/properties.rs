use alloc::vec;
use core::fmt::Debug;

use super::Specimens;
use crate::{Codec, Decode, DecodeErrorKind, Encode, EncodeErrorKind, MessageSet, Octets, Role};

/// The random specimens of each table.
const CASES: u64 = 24;

impl<S: MessageSet + Codec> Specimens<S>
where
    for<'b> S::Borrowing<'b>: PartialEq + Debug,
{
    /// Holds the smallest, the fullest and some seeded random messages of each table to these:
    ///
    /// - What is encoded decodes to the same message.
    /// - `encoded_len` is exact, every encoder agrees, and an error leaves the buffer untouched.
    /// - A prefix decodes only where a tagged IE could begin, and all three ways of decoding agree on it.
    ///
    /// # Panics
    /// With the message and its octets, if one does not hold.
    #[track_caller]
    pub fn assert_properties(&self) {
        for table in S::ALL_TABLES {
            let random = (0..CASES).map_while(|seed| self.random(table, seed));
            let extremes = self.fullest_and_smallest(table);
            for specimen in extremes.into_iter().chain(self.given(table)).chain(random) {
                Self::assert_round_trip(&specimen);
            }
        }
    }

    #[track_caller]
    fn assert_round_trip(specimen: &[u8]) {
        let hex = Octets::borrowed(specimen);
        let message =
            S::Borrowing::decode(specimen).unwrap_or_else(|error| panic!("{hex:x}: {error}"));
        let octets = message
            .to_bytes()
            .unwrap_or_else(|error| panic!("{hex:x} cannot be written back: {error}"));
        let first = S::Borrowing::decode(specimen);
        let again = S::Borrowing::decode(&octets);
        assert_eq!(again, first, "{hex:x} changes when it is written back");

        let needed = message.encoded_len();
        let mut roomy = vec![0xaa; needed + 1];
        let mut appended = vec![0xaa];
        assert_eq!(message.encode_to_slice(&mut roomy), Ok(octets.len()), "{hex:x}");
        assert_eq!(message.encode(&mut appended), Ok(needed), "{hex:x}");
        assert_eq!(roomy, [&octets[..], &[0xaa]].concat(), "{hex:x}");
        assert_eq!(appended[1..], octets, "{hex:x}");

        let mut tight = vec![0xaa; needed - 1];
        let too_small = Err(EncodeErrorKind::BufferTooSmall { needed, available: needed - 1 });
        assert_eq!(
            message.encode_to_slice(&mut tight).map_err(|error| error.kind),
            too_small,
            "{hex:x}"
        );
        assert_eq!(
            message.encode(&mut &mut tight[..]).map_err(|error| error.kind),
            too_small,
            "{hex:x}"
        );
        assert!(tight.iter().all(|&octet| octet == 0xaa), "{hex:x}");
        Self::assert_prefixes(&octets);
    }

    #[track_caller]
    fn assert_prefixes(octets: &[u8]) {
        let elements = S::Borrowing::dissect(octets).elements;
        for cut in 0..octets.len() {
            let prefix = &octets[..cut];
            let hex = Octets::borrowed(prefix);
            let strict = S::Borrowing::decode(prefix);
            let lenient = S::Borrowing::decode_lenient(prefix);
            let fault = strict.as_ref().err();
            assert_eq!(S::Borrowing::dissect(prefix).fault.as_ref(), fault, "{hex:x}");
            let is_whole = lenient.is_ok_and(|read| read.fault.is_none());
            assert_eq!(is_whole, fault.is_none(), "{hex:x}");

            let mut is_between_ies = false;
            let mut is_in_the_rest = false;
            for element in &elements {
                if let Role::Ie(row) = element.role {
                    is_between_ies |= row.iei.is_some() && element.range.start == cut;
                    is_in_the_rest |=
                        row.takes_the_rest && element.range.start + row.min_value_len <= cut;
                }
            }
            match fault.map(|fault| fault.kind) {
                _ if is_in_the_rest => {}
                Some(DecodeErrorKind::Truncated { .. }) => {
                    assert!(!is_between_ies, "{hex:x} is not cut off")
                }
                _ => assert!(is_between_ies, "{hex:x} is cut off, but gives {strict:?}"),
            }
        }
    }
}
