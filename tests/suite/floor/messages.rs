//! The codec of `monp-floor`.

use monp_core::{DecodeErrorKind, EncodeErrorKind};
use monp_floor::{
    Decode, Encode, FloorGranted, FloorMessage, FloorRequest, FloorTaken, IntoOwned, Location,
};
use monp_tests::hex;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::vectors;

/// A packet from SSRC 7 with this first octet and these fields.
fn packet(first: u8, fields: &str) -> Vec<u8> {
    let fields = hex(fields);
    let words = (2 + fields.len() / 4) as u8;
    [&[first, 204, 0, words, 0, 0, 0, 7], &b"MCPT"[..], &fields].concat()
}

fn skipped(packet: &[u8]) -> Vec<usize> {
    let elements = FloorMessage::dissect(packet).elements.into_iter();
    elements
        .filter(|element| element.role.is_skipped())
        .map(|element| element.range.start)
        .collect()
}

#[test]
fn every_vector_goes_both_ways() {
    for (octets, mut json) in vectors() {
        json.as_object_mut().unwrap().remove("service");
        let message = FloorMessage::decode(&octets).unwrap();
        assert_eq!(serde_json::to_value(&message).unwrap(), json);
        assert_eq!(skipped(&octets), [0; 0]);
        assert_eq!(
            serde_json::from_value::<FloorMessage>(json).unwrap().to_bytes().unwrap(),
            octets
        );
        assert_eq!(message.clone().into_owned(), message);
    }
}

#[test]
fn every_table_and_message() {
    let layout =
        |message: FloorMessage| FloorMessage::dissect(&message.to_bytes().unwrap()).to_string();
    insta::with_settings!({snapshot_path => "../../floor/snapshots", prepend_module_to_snapshot => false, omit_expression => true}, {
        let tables: Vec<_> = FloorMessage::TABLES.iter().map(ToString::to_string).collect();
        insta::assert_snapshot!("floor", tables.join("\n"));
        for examples in FloorMessage::__examples() {
            let name = format!("floor.{}", examples[0].table().type_name);
            let [fullest, smallest] = examples.map(layout);
            insta::assert_snapshot!(name, format!("fullest: {fullest}\nsmallest: {smallest}"));
        }
    });
}

#[test]
fn unknown_malformed_and_second_fields_are_skipped() {
    // Unknown, unknown with a long length, a priority of one octet, a good one, a second one, and an empty ID.
    let octets =
        packet(0x80, "630100 00  c80002aa bb000000  000105 00  00020900  00020100  06000000");
    let expected = FloorRequest { ssrc: 7, floor_priority: Some(9), ..FloorRequest::default() };
    assert_eq!(FloorRequest::decode(&octets), Ok(expected));
    assert_eq!(skipped(&octets), [12, 16, 24, 32, 36]);
}

#[test]
fn a_waiting_users_ssrc_never_passes_for_the_granted_one() {
    let user = "0e06000000090000 09026161 03020105";
    let whole = packet(0x81, &format!("07020001 63020000 {user}"));
    let granted = FloorGranted::decode(&whole).unwrap();
    assert_eq!((granted.granted_ssrc, granted.queue.unwrap()[0].ssrc), (None, 9));
    assert_eq!(skipped(&whole), [16]);

    let too_few = packet(0x81, &format!("07020002 {user}"));
    assert_eq!(
        FloorGranted::decode(&too_few),
        Ok(FloorGranted { ssrc: 7, ..FloorGranted::default() })
    );
    assert_eq!(skipped(&too_few), [12, 16, 24, 28]);
}

#[test]
fn a_bad_header_or_length_is_an_error_with_its_offset() {
    let good = packet(0x84, "06026161");
    for (at, octet, offset, kind) in [
        (0, 0x44, 0, "invalid"),
        (0, 0xa4, 0, "invalid"),
        (0, 0x87, 0, "unknown_message_type"),
        (0, 0x90, 0, "unknown_message_type"),
        (1, 200, 1, "invalid"),
        (3, 4, 2, "truncated"),
        (3, 2, 2, "invalid"),
        (11, b'X', 8, "invalid"),
        (13, 3, 12, "truncated"),
    ] {
        let mut bad = good.clone();
        bad[at] = octet;
        let error = FloorMessage::decode(&bad).unwrap_err();
        assert_eq!((error.offset, error.kind.name()), (offset, kind), "{bad:02x?}");
    }
}

#[test]
fn a_bad_packet_hides_no_later_one() {
    let datagram = [packet(0x84, ""), packet(0x87, ""), packet(0x80, ""), vec![0x80]].concat();
    let read = monp_floor::messages(&datagram);
    let read: Vec<_> = read
        .map(|own| own.map(|own| own.table().type_name).map_err(|error| error.offset))
        .collect();
    assert_eq!(read, [Ok("floor_release"), Err(12), Ok("floor_request"), Err(36)]);
    let [Err(error)] = &Vec::from_iter(monp_floor::messages(&[]))[..] else { panic!() };
    assert!(matches!(error.kind, DecodeErrorKind::Truncated { .. }));
}

#[test]
fn a_value_that_does_not_fit_is_refused() {
    let fault = |taken: FloorTaken| {
        let error = taken.to_bytes().unwrap_err();
        assert!(matches!(
            error.kind,
            EncodeErrorKind::BadLength { .. } | EncodeErrorKind::ReservedValue { .. }
        ));
        error.field.unwrap()
    };
    let none = FloorTaken::default;
    let location = |kind| Location { kind, value: "ab".into() };
    assert_eq!(fault(FloorTaken { user_id: Some("a".repeat(256).into()), ..none() }), "user_id");
    assert_eq!(
        fault(FloorTaken { granted_users: Some(vec!["".into()]), ..none() }),
        "granted_users"
    );
    assert_eq!(fault(FloorTaken { granted_ssrcs: Some(vec![1; 64]), ..none() }), "granted_ssrcs");
    assert_eq!(fault(FloorTaken { location: Some(location(1)), ..none() }), "location");
    assert_eq!(fault(FloorTaken { locations: Some(vec![location(8)]), ..none() }), "locations");
}

#[test]
fn whatever_is_read_from_a_damaged_datagram_can_be_written_and_read_again() {
    let all: Vec<_> = vectors().into_iter().map(|(octets, _)| octets).collect();
    let damage = prop::collection::vec((any::<Index>(), 0..32_u8), 1..4);
    crate::seeded::check(3000, (select(all), damage), |(mut octets, damage)| {
        for (at, octet) in damage {
            *at.get_mut(&mut octets) = octet;
        }
        assert_eq!(monp_floor::packets(&octets).flatten().count(), octets.len());
        for message in monp_floor::messages(&octets).flatten() {
            let written = message.to_bytes().unwrap();
            assert_eq!(FloorMessage::decode(&written), Ok(message));
            assert_eq!(skipped(&written), [0; 0]);
        }
    });
}

#[test]
fn no_part_of_a_packet_passes_for_a_whole_one() {
    for (octets, _) in vectors() {
        assert!((0..octets.len()).all(|end| FloorMessage::decode(&octets[..end]).is_err()));
    }
}
