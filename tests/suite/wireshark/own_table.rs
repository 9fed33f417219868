//! A new struct needs no work in the plugin, even with the parts of Annex I that no service uses.

use monp_core::{Decode, ExtensionGroup, IeValue, Message};
use monp_tests::hex;

use super::{assert_same_layout, datagram, dissect, plugin};

#[derive(IeValue)]
enum Band {
    Low = 1,
    High = 2,
}

#[derive(IeValue)]
struct Radio {
    #[ie(bits = 1)]
    is_relay: bool,
    #[ie(bits = 2, spare_before = 1)]
    band: Band,
    #[ie(bits = 12)]
    channel: u16,
    codecs: ExtensionGroup<2>,
    power: u8,
}

#[derive(Message)]
#[message(type = 0x30)]
struct Survey {
    #[ie(format = "V", length = "1/2")]
    band: Band,
    #[ie(format = "V", length = "1/2")]
    hops: u8,
    #[ie(format = "LV")]
    radio: Radio,
    // Text in every other message.
    #[ie(format = "TV", iei = 0x21)]
    sender: u64,
    #[ie(format = "TLV", iei = 0x22, optional, length = "3-4")]
    tag: Option<Vec<u8>>,
}

#[test]
#[ignore = "needs tshark"]
fn a_new_table_is_all_that_the_plugin_needs() {
    let table = format!("messages = {{\n{}", monp_cli::lua_table(Survey::TABLE));
    let whole = hex("30 52 05 a123 0182 07 21 fedcba9876543211 22 01 61");
    let mut cases = vec![whole.clone()];
    for at in 1..whole.len() {
        cases.push(whole[..at].to_vec());
        cases.extend(
            [0, 3, 0x84].map(|change| [&whole[..at], &[change], &whole[at + 1..]].concat()),
        );
    }
    let packets = cases.iter().map(|case| datagram(case));
    let frames = dissect(&plugin().replacen("messages = {\n", &table, 1), packets, &[]);
    assert_eq!(frames.len(), cases.len());
    for (frame, case) in frames.iter().zip(&cases) {
        assert_same_layout(frame, &Survey::dissect(case));
    }
    let names =
        ["band", "hops", "radio.is_relay", "radio.band", "radio.channel", "radio.power", "sender"];
    let values = names.map(|name| frames[0].value(name).unwrap());
    assert_eq!(values, ["high", "5", "1", "high", "291", "7", "18364758544493064721"]);
}
