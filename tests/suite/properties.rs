use monp_core::testing::Specimens;
use monp_core::{Bytes, Codec, DecodeErrorKind, MessageSet};
use monp_mcptt::{McpttMessage, McvideoMessageCarrier};
use monp_net::{Datagram, Decode, Encode};
use monp_tests::{all_vectors, hex};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::seeded::check;
use crate::sets::{Mcdata, Mcptt, Mcvideo, is_carrier};

#[test]
fn every_message_round_trips_and_no_prefix_passes_for_one() {
    Specimens::<Mcptt>::new().assert_properties();
    Specimens::<Mcvideo>::new().assert_properties();
    Specimens::<Mcdata>::new().assert_properties();
}

fn datagrams<S: MessageSet + Codec>() -> impl Iterator<Item = Vec<u8>> {
    let tables = S::ALL_TABLES.iter().filter(|table| !is_carrier(table));
    let random =
        |table| (0..24).map(move |seed| Specimens::<S>::new().random(table, seed).unwrap());
    tables.copied().flat_map(random).map(|message| [S::CARRIER.as_slice(), &message].concat())
}

#[test]
fn every_datagram_comes_back_from_its_octets_and_its_json() {
    let all = datagrams::<McpttMessage>()
        .chain(datagrams::<monp_mcvideo::McvideoMessage>())
        .chain(datagrams::<monp_mcdata::McdataMessage>());
    for octets in all {
        let datagram = Datagram::decode(&octets).unwrap();
        let written = datagram.to_datagram().unwrap();
        assert_eq!(Datagram::decode_shared(&written).unwrap(), datagram.clone().into_owned());
        let json = serde_json::to_string(&datagram).unwrap();
        assert_eq!(serde_json::from_str::<Datagram>(&json).unwrap(), datagram);
    }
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
