//! Messages that extend others, sets that include others, and the wrapper that keeps unknown IEs.

use monp_core::testing::Specimens;
use monp_core::{Bytes, Condition, Decode, Encode, Message, MessageSet, Violation, WithUnknown};
use monp_mcvideo::{CallId, GroupCallProbe, McvideoMessage, NotifyVideoPush, PushResult, Reason};
use monp_net::Datagram;
use serde_json::json;

use super::{fault, pin, place, refused, wire};

#[derive(Clone, Debug, PartialEq, Message)]
#[message(serde, check = only_on_success)]
struct Rated<'a> {
    #[ie(extends)]
    notify: NotifyVideoPush<'a>,
    #[ie(format = "TLV", iei = 0x30, optional)]
    rate: Option<u16>,
}

fn only_on_success(rated: &Rated) -> Result<(), Violation> {
    let is_wrong = rated.rate.is_some() && rated.notify.result == PushResult::Failure;
    if is_wrong {
        Err(Violation::invalid("no video has no rate").in_field("result"))
    } else {
        Ok(())
    }
}

#[derive(Clone, Debug, PartialEq, Message)]
#[message(serde)]
struct Tagged<'a> {
    #[ie(extends)]
    rated: Rated<'a>,
    #[ie(format = "TV", iei = "9-", conditional = with_a_rate)]
    codec: Option<u8>,
    #[ie(format = "TLV", iei = 0x31, repeated)]
    tags: Vec<String>,
}

fn with_a_rate(tagged: &Tagged) -> Condition {
    if tagged.rated.rate.is_some() { Condition::Required } else { Condition::Forbidden }
}

#[derive(Clone, Debug, PartialEq, Message)]
#[message(type = 0x95)]
struct Ping;

#[derive(Clone, Debug, PartialEq, MessageSet)]
enum Vendor<'a> {
    Tagged(Tagged<'a>),
    #[message_set(replaces)]
    Ping(Ping),
    #[message_set(include)]
    Standard(McvideoMessage<'a>),
}

#[derive(Debug, PartialEq, MessageSet)]
#[message_set(carrier = 0x17)]
enum Few<'a> {
    #[message_set(guest)]
    Probe(GroupCallProbe<'a>),
}

const HEAD: &str = "96 0007 00 000161 000162";

fn tagged() -> Tagged<'static> {
    let notify = NotifyVideoPush {
        call_id: CallId(7),
        result: PushResult::Success,
        notifier: "a".into(),
        notification_recipient: "b".into(),
        recipient_user: None,
        recipient_group: None,
        reason: Some(Reason::Busy),
    };
    Tagged { rated: Rated { notify, rate: Some(25) }, codec: Some(1), tags: vec!["x".into()] }
}

#[test]
fn an_extension_has_the_whole_table_and_reads_its_ies_in_any_order() {
    pin(tagged(), &format!("{HEAD} 2002 30020019 91 310178"));
    assert_eq!(
        Tagged::decode(wire(&format!("{HEAD} 310178 91 4000 30020019 2002 30020001"))),
        Ok(tagged())
    );
    let table = Tagged::TABLE;
    let base = NotifyVideoPush::TABLE;
    assert_eq!(
        (table.name, table.type_name, &table.rows[..7]),
        (base.name, base.type_name, base.rows)
    );
    assert_eq!(
        table.rows[7..].iter().map(|row| row.field).collect::<Vec<_>>(),
        ["rate", "codec", "tags"]
    );
}

#[test]
fn its_faults_have_their_field_and_offset() {
    assert_eq!(fault::<Tagged>(&format!("{HEAD} 2002 3002")), ("truncated", Some("rate"), 12));
    assert_eq!(
        fault::<Tagged>(&format!("{HEAD} 30020019")),
        ("missing_conditional", Some("codec"), 14)
    );
    assert_eq!(fault::<Rated>("96 0007 01 000161 000162 30020019"), ("invalid", Some("result"), 3));
    let lenient = Vendor::from_datagram_lenient(wire(&format!("16 {HEAD} 2002 3105"))).unwrap();
    assert_eq!(lenient.fault.map(place), Some(("truncated", Some("tags"), 13)));
}

#[test]
fn its_serde_form_is_flat() {
    let json = json!({
        "call_id": 7, "result": "success", "notifier": "a", "notification_recipient": "b",
        "reason": "busy", "rate": 25, "codec": 1, "tags": ["x"],
    });
    assert_eq!(serde_json::to_string(&tagged()).unwrap(), json.to_string());
    assert_eq!(serde_json::from_value::<Tagged>(json).unwrap(), tagged());
    let unknown = serde_json::from_str::<Tagged>(r#"{"rat":1}"#).unwrap_err().to_string();
    assert!(unknown.contains("unknown field `rat`") && unknown.contains("`tags`"), "{unknown}");
}

#[test]
fn a_set_adds_to_another_and_replaces_in_place() {
    let places = [Ping::TABLE, Tagged::TABLE]
        .map(|own| Vendor::TABLES.iter().position(|table| *table == own));
    assert_eq!(
        (places, Vendor::TABLES.len()),
        ([Some(20), Some(21)], McvideoMessage::TABLES.len())
    );
    assert_eq!(Vendor::from_datagram(&tagged().to_datagram().unwrap()), Ok(tagged().into()));
    assert_eq!(Vendor::from_datagram(&[0x95]), Ok(Ping.into()));

    // Neither set makes the struct's own carrier a matter of doubt.
    let probe = GroupCallProbe { group_id: "g".into() };
    assert_eq!(
        Vendor::from_datagram(&probe.to_datagram().unwrap()).unwrap().table(),
        GroupCallProbe::TABLE
    );
    assert_eq!(Few::from(probe).to_datagram().unwrap(), wire("17 81 000167"));

    let replaced = monp_mcvideo::VideoPushTryingResponse { call_id: CallId(1) };
    assert!(refused(&Vendor::Standard(replaced.into())).contains("another message of the set"));
    Specimens::<Vendor>::new().assert_properties();
}

#[test]
fn unknown_ies_survive_an_edit_and_doubles_do_not() {
    let octets = Bytes::from_static(wire(&format!("16 {HEAD} 4001ff 2002 2003 f0")));
    let mut kept = WithUnknown::<Datagram>::decode(&octets).unwrap();
    assert_eq!(WithUnknown::<Datagram>::decode_shared(&octets).unwrap(), kept.clone().into_owned());
    assert_eq!(
        WithUnknown::<McvideoMessage>::from_datagram(&octets).unwrap().unknown,
        kept.unknown
    );
    let Datagram::Mcvideo { message: McvideoMessage::NotifyVideoPush(notify), .. } =
        &mut kept.message
    else {
        panic!("{kept:?}");
    };
    notify.reason = None;
    assert_eq!(kept.to_datagram().unwrap(), wire(&format!("16 {HEAD} 4001ff f0")));
    kept.unknown.push(b"\x40\x05".into());
    assert!(refused(&kept).contains("one whole IE"));
}
