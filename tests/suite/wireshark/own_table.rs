//! A new struct needs no work in the plugin, even with the parts of Annex I that no service uses.

use monp_cli::Tool;
use monp_core::{Decode, ExtensionGroup, IeValue, Message, MessageSet};
use monp_tests::hex;
use serde::{Deserialize, Serialize};

use super::{assert_same_layout, datagram, dissect};
use crate::cli::{own_tool, run_tool};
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

#[derive(MessageSet)]
enum Own<'a> {
    Survey(Survey),
    #[message_set(guest)]
    Relayed(Relayed<'a>),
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
            // The plugin does not know that a `String` must be UTF-8.
            Some("invalid") => {}
            // A list is a field for each item, not one for its IE.
            kind if dissection.table == Some(Relayed::TABLE) => {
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
fn the_example_tools_plugin_filters_on_the_battery_level() {
    let plugin = own_tool::fleet(&["wireshark"], "").good();
    let packets: Vec<_> = monp_capture::Reader::new(&own_tool::capture()[..])
        .map(|it| datagram(&it.unwrap().payload))
        .collect();
    let matches = |filter| dissect(&plugin, packets.iter().cloned(), &["-Y", filter]);
    let [low] = &matches("monp.battery_level < 20")[..] else { panic!("expected one frame") };
    assert_eq!(low.value("battery_level"), Some("15"));
    assert_eq!(matches("monp.members.seat == 1")[0].info, "MCPTT ROSTER");
}
