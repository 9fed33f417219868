//! The values that the tables of TS 24.334, 24.587, 24.193 and 24.539 have.

#![deny(warnings)]

use std::net::{Ipv4Addr, Ipv6Addr};

use monp_cli::Tool;
use monp_core::testing::Specimens;
use monp_core::{
    CountedList, Decode, DecodeErrorKind, Encode, EncodeErrorKind, IeValue, List, Message,
    MessageSet, Octets,
};
use monp_tests::hex;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::cli::run_tool;

#[derive(Clone, Copy, Debug, PartialEq, IeValue, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[ie(bits = 16)]
enum Parameter {
    Speed = 1,
    Vendor = 0x8001,
}

#[derive(Clone, Copy, Debug, PartialEq, IeValue, Serialize, Deserialize)]
struct Offset {
    #[ie(bits = 12)]
    north: i16,
    #[ie(bits = 4)]
    up: i8,
}

#[derive(Clone, Debug, PartialEq, IeValue, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[ie(spare_before = 4, bits = 3, spare_after = 1)]
enum Address<'a> {
    #[ie(tag = 0)]
    Unknown,
    #[ie(tag = 1)]
    V4(Ipv4Addr),
    #[ie(tag = 2)]
    V6 { address: Ipv6Addr, port: u16 },
    #[ie(tag = 7)]
    Name(#[ie(format = "LV")] Octets<'a>),
}

#[derive(Clone, Debug, PartialEq, IeValue, Serialize, Deserialize)]
struct Route<'a> {
    hops: CountedList<Address<'a>>,
    cost: i8,
}

#[derive(Clone, Copy, Debug, PartialEq, IeValue, Serialize, Deserialize)]
struct Capabilities {
    #[ie(bits = 1, spare_after = 7)]
    ciphers: bool,
}

#[derive(Clone, Debug, PartialEq, Message)]
#[message(type = 0x30, serde)]
struct Report<'a> {
    #[ie(format = "V", length = "1/2", spare_half = "after")]
    low: u8,
    #[ie(format = "V", length = "1/2", spare_half = "before")]
    high: bool,
    #[ie(format = "V", length = "3")]
    layer_2_id: u32,
    #[ie(format = "V", length = "5")]
    drift: i64,
    #[ie(format = "V")]
    parameter: Parameter,
    #[ie(format = "V")]
    offset: Offset,
    #[ie(format = "LV")]
    route: Route<'a>,
    #[ie(format = "TLV", iei = 0x20, optional, length = "3-9")]
    capabilities: Option<Capabilities>,
    #[ie(format = "TV", iei = 0x21, optional)]
    is_relay: Option<bool>,
    #[ie(format = "TLV", iei = 0x22, optional, length = "8")]
    hardware: Option<u64>,
    #[ie(format = "TLV-E", iei = 0x78, optional)]
    parameters: Option<CountedList<Parameter, 2>>,
}

#[derive(Debug, PartialEq, Message)]
#[message(serde)]
struct LaterReport<'a> {
    #[ie(extends)]
    report: Report<'a>,
    #[ie(format = "TLV", iei = 0x30, optional)]
    servers: Option<List<Address<'a>>>,
}

#[derive(Debug, PartialEq, MessageSet)]
enum Reports<'a> {
    Report(LaterReport<'a>),
}

const HEAD: &str = "30 05 10 abcdef fffffffffe 8001 800f";

fn report() -> Report<'static> {
    let hops = [Address::V4([192, 0, 2, 1].into()), Address::Unknown, Address::Name("a".into())];
    Report {
        low: 5,
        high: true,
        layer_2_id: 0xab_cdef,
        drift: -2,
        parameter: Parameter::Vendor,
        offset: Offset { north: -2048, up: -1 },
        route: Route { hops: hops.into_iter().collect(), cost: -3 },
        capabilities: Some(Capabilities { ciphers: true }),
        is_relay: Some(false),
        hardware: Some(0x0102_0304_0506),
        parameters: Some(vec![Parameter::Speed].into()),
    }
}

fn wire() -> Vec<u8> {
    hex(&format!(
        "{HEAD} 0b 03 02c0000201 00 0e0161 fd 200180 2100 2206010203040506 780004 0001 0001"
    ))
}

#[test]
fn each_value_has_its_octets() {
    assert_eq!(report().to_bytes().unwrap(), wire());
    assert_eq!(Report::decode(&wire()).unwrap().into_owned(), report());
    Specimens::<Reports>::new().assert_properties();
}

#[test]
fn spare_bits_and_octets_are_ignored() {
    let noisy = hex("30 f5 1f abcdef fffffffffe 8001 800f 03 01 f1 00 2003 ffaaaa");
    let read = Report::decode(&noisy).unwrap();
    assert_eq!((read.low, read.high, &read.route.hops[..]), (5, true, &[Address::Unknown][..]));
    assert_eq!(read.capabilities, Some(Capabilities { ciphers: true }));
}

#[test]
fn reserved_and_missing_values_fail() {
    let fault = |rest: &str| Report::decode(&hex(&format!("{HEAD} {rest}"))).unwrap_err().kind;
    assert_eq!(fault("03 01 06 00"), DecodeErrorKind::ReservedValue { value: 3 });
    assert_eq!(fault("02 00 00 2102"), DecodeErrorKind::ReservedValue { value: 2 });
    assert_eq!(fault("02 00 00 780004 0001 0100"), DecodeErrorKind::ReservedValue { value: 256 });
    assert_eq!(fault("02 ff 00").name(), "bad_length");
    assert_eq!(fault("02 00 00 2208 0000000000000001").name(), "bad_length");
}

#[test]
fn a_number_that_does_not_fit_is_refused() {
    let fault = |change: fn(&mut Report<'_>)| {
        let mut message = report();
        change(&mut message);
        message.to_bytes().map(drop).map_err(|error| error.kind)
    };
    let too_large = |value, max| Err(EncodeErrorKind::OutOfRange { value, max });
    assert_eq!(fault(|message| message.layer_2_id = 1 << 24), too_large(1 << 24, 0xff_ffff));
    assert_eq!(fault(|message| message.offset.up = 8), too_large(8, 7));
    let too_many = fault(|message| message.route.hops = vec![Address::Unknown; 256].into());
    assert_eq!(too_many.unwrap_err().to_string(), "the list can count at most 255 items");
    assert_eq!(fault(|message| message.drift = -(1 << 39)), Ok(()));
    assert!(
        fault(|message| message.drift = -(1 << 39) - 1).is_err()
            && fault(|message| message.offset.up = -9).is_err()
    );
}

#[test]
fn the_command_shows_and_takes_each_value() {
    let tool = Tool::new().with::<Reports>("fleet");
    let run = |args: &[&str], input: &[u8]| run_tool(&tool, args, input).good();
    let line = run(&["decode", "--json", "--raw"], &wire());
    let decoded: serde_json::Value = serde_json::from_str(&line).unwrap();
    assert_eq!(
        decoded["route"]["hops"],
        json!([{ "v4": "192.0.2.1" }, "unknown", { "name": "a" }])
    );
    assert!(decoded["drift"] == -2 && decoded["spare"].is_null());
    assert_eq!(hex(run(&["encode"], line.as_bytes()).trim()), wire());

    let text = run(&["decode", "--raw"], &wire());
    assert!(text.contains(r#"hops=[v4(192.0.2.1), unknown, name("a")] cost=-3"#), "{text}");
    let table = run(&["describe", "fleet", "report"], b"");
    for words in
        ["Spare half octet", "32769  vendor", "2  v6  (address: Ipv6Addr, port: u16)", "3-9"]
    {
        assert!(table.contains(words), "{words} is not in {table}");
    }
    run(&["encode"], run(&["example", "fleet", "report"], b"").as_bytes());
}

/// Releases had no `IeValue` for an address, so this row has always had any length.
#[test]
fn with_still_decides_alone_for_a_type_that_became_a_value() {
    mod as_text {
        use monp_core::table::Row;
        use monp_core::{DecodeErrorKind, EncodeErrorKind, Reader, Writer, framed};

        use super::Ipv4Addr;

        pub fn read(reader: &mut Reader, row: &Row) -> Result<Ipv4Addr, DecodeErrorKind> {
            Ok(framed::read::<String>(reader, row)?.parse().unwrap())
        }

        pub fn encoded_len(address: &Ipv4Addr, row: &Row) -> usize {
            framed::encoded_len(&address.to_string(), row)
        }

        pub fn check(address: &Ipv4Addr, row: &Row) -> Result<(), EncodeErrorKind> {
            framed::check(&address.to_string(), row)
        }

        pub fn write(address: &Ipv4Addr, row: &Row, writer: &mut Writer) {
            framed::write(&address.to_string(), row, writer);
        }
    }

    #[derive(Message)]
    #[message(type = 0x31)]
    struct Relay {
        #[ie(format = "LV", with = as_text)]
        address: Ipv4Addr,
    }

    let wire = b"\x31\x09192.0.2.1";
    assert_eq!(Relay::decode(wire).unwrap().to_bytes().unwrap(), wire[..]);
}
