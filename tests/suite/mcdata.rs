use monp_mcdata::location::Timestamp;
use monp_mcdata::*;
use monp_tests::hex;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::cli::monp;
use crate::derive::{fault, pin, refused};
use crate::seeded::check;

fn text_message() -> SdsOffNetworkMessage<'static> {
    let conversation = ConversationId(Uuid::from_u128(1));
    SdsOffNetworkMessage::new(DateAndTime(1), conversation, MessageId(Uuid::from_u128(2)), "a")
}

#[test]
fn adding_a_payload_keeps_the_count() {
    let mut message = text_message();
    assert_eq!(
        refused(&message),
        "SDS OFF-NETWORK MESSAGE: number_of_payloads: the value 0 is reserved"
    );
    message.add_protected_payload(vec![0; 29].into()).unwrap();
    for _ in 0..254 {
        message.add_payload(Payload::text("hi")).unwrap();
    }
    let full = message.clone();
    assert_eq!(
        message.add_payload(Payload::text("hi")).unwrap_err().what,
        "the number of payloads"
    );
    assert_eq!((message.number_of_payloads.0, &message), (255, &full));
    assert_eq!(SdsOffNetworkMessage::from_datagram(&full.to_datagram().unwrap()).unwrap(), message);
}

#[test]
fn data_payload_counts_both_kinds() {
    let mut message = DataPayload::new();
    message.add_payload(Payload::text(String::from("a"))).unwrap();
    pin(message.clone(), "03 01 7800020161");
    message.protected_payloads.push(vec![0; 29].into());
    assert!(refused(&message).ends_with("protected payloads (1 stated, 2 found)"));
    assert_eq!(
        fault::<DataPayload>("03 02 7800020161"),
        ("invalid", Some("number_of_payloads"), 1)
    );
    assert_eq!(fault::<DataPayload>("03 00"), ("reserved_value", Some("number_of_payloads"), 1));
}

#[test]
fn a_bare_message_is_no_datagram() {
    assert_eq!(DeferredDataRequest::new().to_datagram().unwrap(), hex("15 0b"));
    pin(McdataMessage::from(DeferredDataRequest::new()), "0b");
    assert_eq!(
        McdataMessage::from_datagram(&[0x0b]).unwrap_err().kind.name(),
        "unknown_message_type"
    );
}

#[test]
fn every_secured_type_is_opaque_and_lossless() {
    for code in 0x40..=0xff {
        let secured = Secured::new(code, b"\x78\xff");
        let digits = format!("{code:02x} 78ff");
        assert_eq!(
            (secured.is_authenticated(), secured.is_protected()),
            (code >= 0x80, code % 0x80 >= 0x40)
        );
        if McdataMessage::TABLES.iter().any(|table| table.code == code % 0x40) {
            pin(McdataMessage::Secured(secured), &digits);
        } else {
            assert_eq!(fault::<McdataMessage>(&digits), ("unknown_message_type", None, 0));
            assert!(refused(&secured).ends_with("is reserved"));
        }
    }
    assert!(refused(&Secured::new(0x07, "")).ends_with("is reserved"));
}

#[test]
fn locations_have_the_octets_of_the_standard() {
    for (latitude, longitude, digits) in [
        (0.0, 0.0, "000000 000000"),
        (-0.000_001, -0.0, "000000 000000"),
        (90.0, 0.0, "7fffff 000000"),
        (-90.0, 0.0, "ffffff 000000"),
        (0.0, 180.0, "000000 800000"),
        (0.0, -180.0, "000000 800000"),
        (0.0, 179.999_98, "000000 7fffff"),
        (45.0, 90.0, "400000 400000"),
        (45.0, -90.0, "400000 c00000"),
        (-45.0, 90.0, "c00000 400000"),
        (-45.0, -90.0, "c00000 c00000"),
        (48.858_37, 2.294_481, "457cca 01a1b3"),
    ] {
        let payload = Payload::location(latitude, longitude).unwrap();
        assert_eq!(payload.data, hex(digits), "{latitude} {longitude}");
        let read = payload.as_location().unwrap();
        assert!(
            (read.latitude - latitude).abs() < 1.1e-5
                && ((read.longitude - longitude) % 360.0).abs() < 1.1e-5
        );
    }
    for (latitude, longitude) in [
        (90.001, 0.0),
        (-90.001, 0.0),
        (0.0, 180.001),
        (0.0, -180.001),
        (f64::NAN, 0.0),
        (0.0, f64::NAN),
        (0.0, f64::INFINITY),
    ] {
        assert!(Payload::location(latitude, longitude).is_err());
    }
}

#[test]
fn a_location_survives_a_trip_through_degrees() {
    check(500, any::<[u8; 6]>(), |octets| {
        let read = Payload::new(PayloadContentType::Location, &octets).as_location().unwrap();
        assert_eq!(Payload::location(read.latitude, read.longitude).unwrap().data, octets);
    });
}

#[test]
fn altitude_is_a_depth_bit_and_metres() {
    for (metres, digits) in
        [(0, "0000"), (35, "0023"), (-35, "8023"), (32_767, "7fff"), (-32_767, "ffff")]
    {
        let payload = Payload::altitude(metres).unwrap();
        assert_eq!((payload.data.to_vec(), payload.as_altitude()), (hex(digits), Ok(metres)));
    }
    assert!([32_768, -32_768, i32::MIN].iter().all(|&metres| Payload::altitude(metres).is_err()));
    assert_eq!(fault::<DataPayload>("03 01 7800020800"), ("bad_length", Some("payloads"), 2));
}

#[test]
fn a_location_timestamp_is_a_length_and_text() {
    let time = |text: &str| text.parse::<Timestamp>().unwrap();
    let payload = Payload::location_timestamp(time("2026-01-15T10:30:00.123459+01:00")).unwrap();
    assert_eq!(payload.data, "\x192026-01-15 09:30:00.12345");
    assert_eq!(payload.as_location_timestamp(), Ok(time("2026-01-15T09:30:00.12345Z")));
    assert_eq!(
        Payload::location_timestamp(Timestamp::UNIX_EPOCH).unwrap().data,
        "\x191970-01-01 00:00:00.00000"
    );
    assert!(Payload::location_timestamp(Timestamp::MIN).is_err());
    for bad in ["", "\x192026", "\x192026-02-30 09:30:00.00000"] {
        let payload = Payload::new(PayloadContentType::LocationTimestamp, bad);
        assert_eq!(payload.as_location_timestamp(), Err(PayloadError::Malformed));
    }
}

#[test]
fn accessors_check_the_content_type_and_the_text() {
    assert_eq!(
        Payload::hyperlinks("https://example.org").as_hyperlinks(),
        Ok("https://example.org")
    );
    assert_eq!(
        Payload::file_url("https://example.org/f").as_file_url(),
        Ok("https://example.org/f")
    );
    assert_eq!(
        Payload::file_url("f").as_text().unwrap_err().to_string(),
        "the payload is FileUrl, not Text"
    );
    assert!(matches!(
        Payload::new(PayloadContentType::Text, b"\xff").as_text(),
        Err(PayloadError::NotUtf8(_))
    ));
    assert_eq!(
        Payload::new(PayloadContentType::Location, "abc").as_location(),
        Err(PayloadError::Malformed)
    );
}

#[test]
fn at_most_one_accessor_succeeds_and_none_panics() {
    check(1000, (1..=10_u8, vec(any::<u8>(), 0..30)), |(content_type, data)| {
        let octets = [&[3, 1, 0x78, 0, data.len() as u8 + 1, content_type], &data[..]].concat();
        for payload in DataPayload::decode(&octets).map_or(vec![], |message| message.payloads) {
            let texts = [payload.as_text(), payload.as_hyperlinks(), payload.as_file_url()]
                .map(|text| text.is_ok());
            let others = [
                payload.as_location().is_ok(),
                payload.as_altitude().is_ok(),
                payload.as_location_timestamp().is_ok(),
            ];
            assert!(texts.iter().chain(&others).filter(|&&ok| ok).count() <= 1);
        }
    });
}

#[test]
fn text_output_shows_locations_in_degrees() {
    let mut message =
        SdsOffNetworkMessage::new(DateAndTime(1), Uuid::nil().into(), Uuid::max().into(), "a");
    let here = location::LocationInfo::new(-33.8568, 151.2153, 12, Timestamp::UNIX_EPOCH).unwrap();
    message.user_location = Some(here.with_altitude(4.5).unwrap().into());
    message.add_payload(Payload::text("hi")).unwrap();
    message.add_payload(Payload::location(40.6892, -74.0445).unwrap()).unwrap();
    message.add_payload(Payload::altitude(-3).unwrap()).unwrap();
    message.add_payload(Payload::location_timestamp(Timestamp::UNIX_EPOCH).unwrap()).unwrap();
    insta::assert_snapshot!(monp(&["decode", "--mcdata", "--raw"], message.to_bytes().unwrap()).good(), @r#"
    MCData SDS OFF-NETWORK MESSAGE (TS 24.282 15.1.7), bare
       0  07                 message type
       1  00 00 00 00 01     date_and_time       1970-01-01T00:00:01Z
       6  04                 number_of_payloads  4
       7  00 00 00 00 00 ..  conversation_id     00000000-0000-0000-0000-000000000000
      23  ff ff ff ff ff ..  message_id          ffffffff-ffff-ffff-ffff-ffffffffffff
      39  00 01 61           sender              "a"
      42  78 00 03 01 68 69  payloads            text "hi"
      48  78 00 07 05 39 ..  payloads            location 40.68920° N, 74.04450° W
      58  78 00 03 08 80 03  payloads            location_altitude -3 m
      64  78 00 1b 09 19 ..  payloads            location_timestamp "1970-01-01 00:00:00.00000"
      94  7e 00 b3 3c 4c ..  user_location       33.85680° S, 151.21530° E, altitude 4.5 m, within 12 m, at 1970-01-01T00:00:00Z
    "#);
}

#[test]
fn a_reserved_type_is_not_dissected_as_secured() {
    let dissection = McdataMessage::dissect_datagram(b"\x15\x44\x00");
    assert_eq!((dissection.table, dissection.elements.len()), (None, 1));
}
