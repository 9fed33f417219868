use monp_core::{Bytes, DecodeErrorKind, EncodeErrorKind, Role};
use monp_mcdata::DataPayload;
use monp_mcptt::{McpttMessage, McvideoMessageCarrier};
use monp_net::{Datagram, Decode, Encode};
use monp_tests::{all_vectors, hex};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::arbitrary::{check, message};
use crate::specimens::{all_tables, is_carrier};

fn for_every_message(property: impl Fn(Datagram<'static>)) {
    for (service, table) in all_tables().filter(|(_, table)| !is_carrier(table)) {
        check(24, message(service, table), &property);
    }
}

#[test]
fn what_is_encoded_decodes_to_the_same_message() {
    for_every_message(|message| {
        let octets = message.to_bytes().unwrap();
        assert_eq!(Datagram::decode(&octets).unwrap().into_owned(), message);
        assert_eq!(Datagram::decode_shared(&octets).unwrap(), message);
        let json = serde_json::to_string(&message).unwrap();
        assert_eq!(serde_json::from_str::<Datagram>(&json).unwrap(), message);
    });
}

#[test]
fn encoded_len_is_exact_and_every_encoder_agrees() {
    for_every_message(|message| {
        let (octets, needed) = (message.to_bytes().unwrap(), message.encoded_len());
        assert_eq!(octets.len(), needed);
        assert_eq!(message.to_datagram().unwrap(), octets);

        let mut roomy = vec![0xaa; needed + 1];
        assert_eq!(message.encode_to_slice(&mut roomy), Ok(needed));
        assert_eq!(roomy, [&octets[..], &[0xaa]].concat());
        let mut appended = vec![0xaa];
        assert_eq!(message.encode(&mut appended), Ok(needed));
        assert_eq!(appended[1..], octets);
        assert_eq!(message.encode(&mut &mut roomy[..needed]), Ok(needed));

        let mut tight = vec![0xaa; needed - 1];
        let too_small = EncodeErrorKind::BufferTooSmall { needed, available: needed - 1 };
        assert_eq!(message.encode_to_slice(&mut tight).unwrap_err().kind, too_small);
        assert_eq!(message.encode(&mut &mut tight[..]).unwrap_err().kind, too_small);
        assert_eq!(tight, vec![0xaa; needed - 1]);
    });
}

#[test]
fn a_prefix_decodes_only_where_a_tagged_ie_could_begin() {
    for_every_message(|message| {
        let octets = message.to_bytes().unwrap();
        let elements = Datagram::dissect(&octets).elements;
        for cut in 0..octets.len() {
            let may_end_here = elements.iter().any(|element| match element.role {
                Role::Ie(row) if row.max_value_len == usize::MAX => {
                    element.range.start + row.min_value_len <= cut
                }
                Role::Ie(row) => row.iei.is_some() && element.range.start == cut,
                _ => false,
            });
            match Datagram::decode(&octets[..cut]).map_err(|error| error.kind) {
                Ok(_) => assert!(may_end_here, "{cut}"),
                Err(DecodeErrorKind::Truncated { .. }) => assert!(!may_end_here, "{cut}"),
                Err(DecodeErrorKind::Invalid { .. }) => {
                    assert!(may_end_here && message.table() == DataPayload::TABLE)
                }
                Err(other) => panic!("{other} at {cut}"),
            }
        }
    });
}

#[test]
fn a_carrier_takes_the_rest_from_two_octets_on() {
    check(32, vec(any::<u8>(), 0..5), |contents| {
        let octets = [&[0x16], &contents[..]].concat();
        let expected = match contents.len() {
            present @ 0..2 => Err(DecodeErrorKind::Truncated { needed: 2, present }),
            _ => Ok(McvideoMessageCarrier { message: contents.into() }.into()),
        };
        assert_eq!(McpttMessage::decode(&octets).map_err(|error| error.kind), expected);
    });
}

#[test]
fn strict_lenient_and_dissect_agree_on_damaged_input() {
    let originals: Vec<_> = all_vectors().iter().map(|vector| hex(&vector.hex)).collect();
    let edits = vec((any::<prop::sample::Index>(), any::<u8>()), 0..3);
    check(
        4000,
        (prop::sample::select(originals), edits, vec(any::<u8>(), 0..4)),
        |(mut octets, edits, tail)| {
            for (place, octet) in edits {
                *place.get_mut(&mut octets) = octet;
            }
            octets.extend(tail);
            let strict = Datagram::decode(&octets);
            assert_eq!(Datagram::dissect(&octets).fault, strict.clone().err());
            assert_eq!(Datagram::decode_shared(&Bytes::from(octets.clone())), strict);
            let lenient = Datagram::decode_lenient(&octets);
            assert_eq!(lenient.and_then(|read| read.fault.map_or(Ok(read.message), Err)), strict);
            if let Ok(message) = strict {
                assert_eq!(Datagram::decode(&message.to_bytes().unwrap()), Ok(message));
            }
        },
    );
}
