//! A new struct needs no work in the plugin, even with the parts of Annex I that no service uses.

use monp_cli::Tool;
use monp_core::{Decode, ExtensionGroup, IeValue, Message, MessageSet, Nested};
use monp_mcdata::McdataMessage;
use monp_tests::hex;
use serde::{Deserialize, Serialize};

use super::{assert_same_layout, datagram, dissect};
use crate::cli::{own_tool, run_tool};
use crate::derive::branching::{CARD, Card, ROUTE, Route};
use crate::derive::containers::{RELAYED, Relayed};

#[derive(IeValue, Serialize, Deserialize)]
enum Band {
    Low = 1,
    High = 2,
}

#[derive(IeValue, Serialize, Deserialize)]
struct Mode {
    #[ie(bits = 1)]
    is_quiet: bool,
    #[ie(bits = 3)]
    hops: u8,
}

#[derive(IeValue, Serialize, Deserialize)]
struct Name(#[ie(format = "LV")] Vec<u8>);

#[derive(IeValue, Serialize, Deserialize)]
struct Radio {
    #[ie(bits = 1)]
    is_relay: bool,
    #[ie(bits = 2, spare_before = 1)]
    band: Band,
    #[ie(bits = 12)]
    channel: u16,
    #[serde(skip, default = "one_codec")]
    codecs: ExtensionGroup<2>,
    name: Name,
    power: u8,
}

fn one_codec() -> ExtensionGroup<2> {
    ExtensionGroup::new(&[1]).unwrap()
}

#[derive(Message)]
#[message(type = 0x31, serde)]
struct Survey {
    #[ie(format = "V", length = "1/2")]
    band: Band,
    #[ie(format = "V", length = "1/2")]
    mode: Mode,
    #[ie(format = "LV")]
    radio: Radio,
    // Text in every other message.
    #[ie(format = "TV", iei = 0x21)]
    sender: u64,
    #[ie(format = "TLV", iei = 0x22, optional, length = "3-4")]
    tag: Option<Vec<u8>>,
}

#[derive(IeValue, Serialize, Deserialize)]
struct Serial {
    #[ie(bits = 1)]
    is_test: bool,
    #[ie(bits = 63)]
    number: u64,
}

#[derive(IeValue, Serialize, Deserialize)]
struct Uptime(#[ie(bits = 32, spare_after = 8)] u32);

#[derive(Message)]
#[message(type = 0x32, serde)]
struct Awkward<'a> {
    #[ie(format = "V")]
    serial: Serial,
    #[ie(format = "V")]
    größe: i8,
    #[ie(format = "V")]
    état: Uptime,
    #[ie(format = "V")]
    error: u8,
    #[ie(format = "V")]
    gateway: std::net::Ipv4Addr,
    #[ie(format = "TLV", iei = 0x33, optional)]
    inner: Option<Nested<McdataMessage<'a>>>,
}

#[derive(MessageSet)]
#[expect(clippy::large_enum_variant, reason = "a set holds its messages themselves")]
enum Own<'a> {
    Survey(Survey),
    Awkward(Awkward<'a>),
    #[message_set(guest)]
    Relayed(Relayed<'a>),
    #[message_set(guest)]
    Card(Card),
    #[message_set(guest)]
    Route(Route<'a>),
}

/// The values of these fields in `whole`, after comparing its layout and its faults with the decoder's.
fn values<const N: usize>(whole: &[u8], names: [&str; N]) -> [String; N] {
    let mut cases = vec![whole.to_vec()];
    for at in 1..whole.len() {
        cases.push(whole[..at].to_vec());
        cases.extend(
            [0, 3, 0x84].map(|change| [&whole[..at], &[change], &whole[at + 1..]].concat()),
        );
    }
    let plugin = run_tool(&Tool::new().with::<Own>("own"), &["wireshark"], "").good();
    let frames = dissect(&plugin, cases.iter().map(|case| datagram(case)), &[]);
    assert_eq!(frames.len(), cases.len());
    for (frame, case) in frames.iter().zip(&cases) {
        let dissection = Own::dissect(case);
        match dissection.fault.as_ref().map(|fault| fault.kind.name()) {
            // A list is a field for each item, not one for its IE, and some names are respelt.
            kind if dissection.table != Some(Survey::TABLE) => {
                assert_eq!(frame.value("error.kind"), kind, "{dissection}")
            }
            _ => assert_same_layout(frame, &dissection),
        }
    }
    names.map(|name| frames[0].value(name).expect(name).into())
}

#[test]
#[ignore = "needs tshark"]
fn a_new_table_is_all_that_the_plugin_needs() {
    let whole = hex("31 d2 07 a123 0182 0161 07 21 fedcba9876543211 22 01 61");
    let names = [
        "band",
        "mode.is_quiet",
        "mode.hops",
        "radio.band",
        "radio.channel",
        "radio.power",
        "sender",
    ];
    assert_eq!(
        values(&whole, names),
        ["high", "1", "5", "high", "291", "7", "18364758544493064721"]
    );
}

#[test]
#[ignore = "needs tshark"]
fn lists_inner_messages_and_unknown_values_are_fields() {
    let names = ["why", "hops.why", "hops.name", "inside.type", "inside.group_id", "channels"];
    assert_eq!(values(&hex(RELAYED), names), ["9", "busy", "a", "group_call_probe", "g", "1"]);
}

#[test]
#[ignore = "needs tshark"]
fn flags_and_counts_decide_which_fields_are_there() {
    let names = ["contact.address", "contact.channels", "contact.power", "contact.note"];
    assert_eq!(values(&hex(CARD), names), ["192.0.2.1", "1", "7", "hi"]);
    let names = ["hops.relay.medium", "hops.relay.codecs", "hops.relay.names"];
    assert_eq!(values(&hex(ROUTE), names), ["512", "1", "a"]);
}

/// It ends in a DATA PAYLOAD, whose count of payloads the plugin must check there too.
const AWKWARD: &str = "32 4000000000000005 fe 00000100ff 07 c0000201 3307 0301 780002 0161";

#[test]
#[ignore = "needs tshark"]
fn wide_numbers_are_exact_and_awkward_names_are_respelt() {
    let names =
        ["serial.number", "gr-c3-b6-c3-9fe", "0-c3-a9tat", "error-ie", "inner.payloads.data"];
    assert_eq!(values(&hex(AWKWARD), names), ["4611686018427387909", "-2", "256", "7", "a"]);

    let plugin = run_tool(&Tool::new().with::<Own>("own"), &["wireshark"], "").good();
    let filter = "monp.gr-c3-b6-c3-9fe < 0 && monp.0-c3-a9tat > 99 && monp.error-ie == 7 \
                  && monp.gateway == 192.0.2.0/24 && !monp.error";
    assert_eq!(dissect(&plugin, [datagram(&hex(AWKWARD))].into_iter(), &["-Y", filter]).len(), 1);
}

#[test]
#[ignore = "needs tshark"]
fn the_example_tools_plugin_filters_on_the_battery_level() {
    let plugin = own_tool::fleet(&["wireshark"], "").good();
    let packets: Vec<_> = monp_capture::Reader::new(&own_tool::capture()[..])
        .map(|packet| datagram(&packet.unwrap().payload))
        .collect();
    let matches = |filter| dissect(&plugin, packets.iter().cloned(), &["-Y", filter]);
    let [low] = &matches("monp.battery_level < 20")[..] else { panic!("expected one frame") };
    assert_eq!(low.value("battery_level"), Some("15"));
    assert_eq!(matches("monp.members.seat == 1")[0].info, "MCPTT ROSTER");
}
