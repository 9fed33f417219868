use monp_core::{Decode, Encode, Message, MessageSet, Octets};
use monp_mcptt::McpttMessage;
use monp_mcvideo::{GroupCallProbe, McvideoMessage, VideoPushTryingResponse};
use monp_net::{Datagram, Service};

use super::{fault, pin, place, refused, wire};

#[derive(Clone, Debug, PartialEq, Message)]
#[message(type = 0x41)]
struct Ping;

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x40..=0x4f)]
struct Other<'a> {
    #[ie(format = "V")]
    code: u8,
    #[ie(format = "V")]
    body: Octets<'a>,
}

#[derive(Debug, PartialEq, MessageSet)]
#[message_set(carrier = 0x17)]
enum Vendor<'a> {
    #[message_set(fallback)]
    Other(Other<'a>),
    Ping(Ping),
    GroupCallBroadcastEnd(monp_mcptt::GroupCallBroadcastEnd<'a>),
}

#[test]
fn a_fallback_gets_the_octets_of_its_range_that_no_variant_has() {
    pin(Vendor::Ping(Ping), "41");
    pin(Vendor::from(Other { code: 0x40, body: "".into() }), "40");
    pin(Vendor::from(Other { code: 0x4f, body: "a".into() }), "4f 61");
    for outside in ["3f", "50"] {
        assert_eq!(fault::<Vendor>(outside), ("unknown_message_type", None, 0));
    }
    assert_eq!(
        refused(&Other { code: 0x50, body: "".into() }),
        "OTHER: code: the value 80 is reserved"
    );
    assert_eq!(Vendor::TABLES, [Ping::TABLE, monp_mcptt::GroupCallBroadcastEnd::TABLE]);
    assert_eq!(Vendor::FALLBACK, Some(Vendor::decode(wire("42")).unwrap().table()));
    insta::assert_snapshot!(format!("{}{}", Other::TABLE, Vendor::dissect_datagram(wire("17 42 61"))), @r#"
    OTHER, type 40 to 4F
          code                             M  V      1     u8: code
          body                             M  V      0-x   Octets: body
    OTHER
       0  17                       carrier
       1  42                       code                     V      66
       2  61                       body                     V      "a"
    "#);
}

#[test]
fn a_set_and_its_structs_travel_behind_its_carrier() {
    assert_eq!(Ping.to_datagram().unwrap(), wire("17 41"));
    assert_eq!(Vendor::Ping(Ping).to_datagram().unwrap(), wire("17 41"));
    assert_eq!(Ping::from_datagram(wire("17 41")), Ok(Ping));
    for (digits, kind, offset) in [
        ("41", "unknown_message_type", 0),
        ("", "truncated", 0),
        ("17", "truncated", 1),
        ("17 50", "unknown_message_type", 1),
    ] {
        assert_eq!(place(Vendor::from_datagram(wire(digits)).unwrap_err()), (kind, None, offset));
    }
}

#[test]
fn a_struct_in_two_sets_names_the_one_it_travels_in() {
    let end = monp_mcptt::GroupCallBroadcastEnd {
        call_id: 7.into(),
        group_id: "g".into(),
        originating_user_id: "a".into(),
    };
    assert_eq!(end.to_datagram::<Vendor>().unwrap()[..2], [0x17, 0x07]);
    assert_eq!(end.to_datagram::<McpttMessage>().unwrap(), end.to_bytes().unwrap());
}

#[test]
fn mcvideo_is_sent_carried_and_accepted_bare() {
    let probe = GroupCallProbe { group_id: "g".into() };
    assert_eq!(probe.to_datagram().unwrap(), wire("16 81 000167"));
    for digits in ["16 81 000167", "81 000167"] {
        assert_eq!(McvideoMessage::from_datagram(wire(digits)), Ok(probe.clone().into()));
    }
    assert_eq!(
        place(McvideoMessage::from_datagram(wire("01 000167")).unwrap_err()),
        ("unknown_message_type", None, 0)
    );
    let read = VideoPushTryingResponse::from_datagram_lenient(wire("16 95 0007 21")).unwrap();
    assert_eq!(read.fault.map(place), Some(("truncated", None, 4)));
}

#[test]
fn a_datagram_knows_its_service_and_keeps_bare_bare() {
    for (digits, service, bare) in [
        ("01 000167", Service::Mcptt, false),
        ("16 81 000167", Service::Mcvideo, false),
        ("81 000167", Service::Mcvideo, true),
    ] {
        let datagram = Datagram::decode(wire(digits)).unwrap();
        assert_eq!(
            (datagram.service(), datagram.is_bare(), datagram.table().type_name),
            (service, bare, "group_call_probe")
        );
        pin(datagram, digits);
    }
    assert_eq!(Service::of_datagram(&[0x7f]), None);
}
