//! Fields that a flag, a tag, a count or the end of the IE decides on (TS 24.379 I.2.2.5 d, e and f).

use std::net::Ipv4Addr;

use monp_cli::Tool;
use monp_core::testing::Specimens;
use monp_core::{
    Decode, Encode, ExtensionGroup, IeValue, List, Message, MessageSet, Nested, Octets, Open,
    OpenWide, WithUnknown,
};
use serde_json::{Value, json};

use super::{fault, pin, refused, wire};
use crate::cli::run_tool;

#[derive(Clone, Debug, Default, PartialEq, IeValue)]
#[ie(serde)]
pub struct Contact {
    #[ie(bits = 1)]
    has_address: bool,
    #[ie(bits = 1, spare_after = 3)]
    has_port: bool,
    #[ie(bits = 3)]
    more_channels: u8,
    #[ie(present_if = has_address)]
    address: Option<Ipv4Addr>,
    #[ie(present_if = has_port)]
    port: Option<u16>,
    #[ie(count = more_channels + 1)]
    channels: Vec<u16>,
    #[ie(optional)]
    power: Option<u8>,
    #[ie(optional)]
    note: Option<String>,
}

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x61, serde)]
pub struct Card {
    #[ie(format = "LV")]
    contact: Contact,
}

#[derive(Clone, Copy, Debug, PartialEq, IeValue)]
#[ie(serde, bits = 16)]
pub enum Medium {
    Wire = 1,
    Air = 0x100,
}

#[derive(Debug, PartialEq, IeValue)]
#[ie(serde)]
pub enum Hop<'a> {
    #[ie(tag = 0)]
    Direct,
    #[ie(tag = 1)]
    Relay {
        medium: OpenWide<Medium>,
        #[ie(present_if = medium in [Medium::Air, 0x200])]
        codecs: Option<ExtensionGroup<2>>,
        names_count: u32,
        #[ie(count = names_count, format = "LV")]
        names: Vec<Octets<'a>>,
    },
}

#[derive(Debug, PartialEq, IeValue)]
#[ie(serde)]
pub struct Power(#[ie(optional)] Option<u8>);

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x62, serde)]
pub struct Route<'a> {
    #[ie(format = "LV")]
    hops: List<Hop<'a>>,
    #[ie(format = "LV")]
    power: Power,
}

#[derive(Debug, PartialEq, MessageSet)]
pub enum Branching<'a> {
    Card(Card),
    Route(Route<'a>),
}

pub const CARD: &str = "61 0c 81 c0000201 0001 0002 07 6869";
pub const ROUTE: &str = "62 15 00 01 0200 0182 00000002 0161 00 01 0001 00000000 00 00";

fn card(change: impl FnOnce(&mut Contact)) -> Card {
    let mut contact = Contact { channels: vec![1], ..Contact::default() };
    change(&mut contact);
    Card { contact }
}

#[test]
fn each_field_is_there_as_its_key_says() {
    pin(card(|_| ()), "61 03 00 0001");
    pin(card(|it| (it.has_port, it.port) = (true, Some(9))), "61 05 40 0009 0001");
    pin(card(|it| it.power = Some(7)), "61 04 00 0001 07");
    assert_eq!(
        Card::dissect(wire(CARD)).elements[1].meaning,
        r#"has_address=true has_port=false more_channels=1 address=192.0.2.1 channels=[1, 2] power=7 note="hi""#
    );
    assert_eq!(fault::<Card>("61 03 01 0001"), ("bad_length", Some("contact"), 1));
    assert_eq!(fault::<Card>("61 03 80 0001"), ("bad_length", Some("contact"), 1));
}

#[test]
fn encoding_refuses_what_would_be_read_as_something_else() {
    for (card, reason) in [
        (card(|it| it.has_port = true), "`port` is absent, but `has_port` says that it is present"),
        (card(|it| it.port = Some(9)), "`port` is present, but `has_port` says that it is absent"),
        (card(|it| it.more_channels = 1), "`more_channels` does not count the items of `channels`"),
        (card(|it| it.channels.clear()), "`more_channels` does not count the items of `channels`"),
        (card(|it| it.note = Some("a".into())), "`note` cannot be present without `power`"),
        (card(|it| (it.power, it.note) = (Some(1), Some(String::new()))), "`note` has no octets"),
    ] {
        assert!(refused(&card).contains(reason), "{}", refused(&card));
    }
}

#[test]
fn they_work_in_choices_and_lists_and_beside_an_extension_group() {
    let relay = |medium, codecs, names: Vec<Octets<'static>>| Hop::Relay {
        medium,
        codecs,
        names_count: names.len() as u32,
        names,
    };
    let hops = vec![
        Hop::Direct,
        relay(
            OpenWide::Unknown(0x200),
            Some(ExtensionGroup::new(&[1, 2]).unwrap()),
            vec!["a".into(), "".into()],
        ),
        relay(Medium::Wire.into(), None, Vec::new()),
        Hop::Direct,
    ];
    pin(Route { hops: hops.into(), power: Power(None) }, ROUTE);

    let route =
        |medium| Route { hops: vec![relay(medium, None, Vec::new())].into(), power: Power(None) };
    assert!(refused(&route(OpenWide::Unknown(1))).contains("this value has a name"));
    assert!(refused(&route(OpenWide::Unknown(0x10000))).contains("65535"));
}

#[test]
fn a_count_beyond_the_octets_is_a_fault() {
    assert_eq!(fault::<Route>("62 08 01 0001 ffffffff 00 00"), ("bad_length", Some("hops"), 1));
}

#[test]
fn a_nested_message_keeps_its_unknown_ies_behind_such_fields() {
    #[derive(Debug, PartialEq, Message)]
    #[message(type = 1)]
    struct Ping;

    #[derive(Debug, PartialEq, IeValue)]
    struct Batch {
        #[ie(bits = 1)]
        has_id: bool,
        #[ie(bits = 7)]
        count: u8,
        #[ie(present_if = has_id)]
        id: Option<u16>,
        #[ie(count = count, format = "LV")]
        pings: Vec<Nested<Ping>>,
        #[ie(optional, format = "LV")]
        last: Option<Nested<Ping>>,
    }

    #[derive(Debug, PartialEq, Message)]
    #[message(type = 2)]
    struct Outer {
        #[ie(format = "LV")]
        batch: Batch,
    }

    for digits in ["02 06 02 0101 0201f0", "02 08 81 0009 0101 0201f1"] {
        let kept = WithUnknown::<Outer>::decode(wire(digits)).unwrap();
        assert_eq!(kept.to_bytes().unwrap(), wire(digits));
    }
}

#[test]
fn json_may_leave_out_an_absent_field() {
    let short = json!({"contact": {"has_address": false, "has_port": false, "more_channels": 0, "channels": [1]}});
    assert_eq!(serde_json::from_value::<Card>(short).unwrap(), card(|_| ()));
    let route = Route::decode(wire(ROUTE)).unwrap();
    let json = serde_json::to_value(&route).unwrap();
    assert_eq!(json["hops"][1]["relay"]["medium"], 0x200);
    assert_eq!(json["hops"][2]["relay"]["codecs"], Value::Null);
    assert_eq!(serde_json::from_value::<Route>(json).unwrap(), route);
}

#[test]
fn specimens_and_snapshots_know_them() {
    let specimens = Specimens::<Branching<'_>>::new();
    specimens.assert_properties();
    assert_eq!(specimens.smallest(Card::TABLE).unwrap(), wire("61 03 00 0000"));
    let fullest = Card::decode(&specimens.fullest(Card::TABLE).unwrap()).unwrap().contact;
    assert!(fullest.address.is_some() && fullest.port.is_some() && fullest.note.is_some());
    assert_eq!(fullest.channels.len(), 3);

    let snapshots: String = specimens.snapshots("own").into_iter().map(|(_, text)| text).collect();
    for line in [
        "  + present_if port has_port 01\n",
        "  + counted channels more_channels + 1\n",
        "  + present_if relay.codecs medium 100 200\n",
        "      power                            O  V      1     u8: power\n",
    ] {
        assert!(snapshots.contains(line), "no {line} in {snapshots}");
    }
}

#[test]
fn describe_and_example_know_them() {
    let tool = Tool::new().with::<Branching<'_>>("own");
    let described = ["card", "route"]
        .map(|name| run_tool(&tool, &["describe", "own", name], "").good())
        .concat();
    for sentence in [
        "address is there if has_address is true.",
        "channels has as many items as more_channels says, and 1 more.",
        "power is there if the IE has octets left.",
        "codecs is there if medium is air or 512.",
    ] {
        assert!(described.contains(sentence), "{described}");
    }
    for name in ["route", "card"] {
        let example = run_tool(&tool, &["example", "own", name], "").good();
        run_tool(&tool, &["encode"], &example).good();
        let contact = &serde_json::from_str::<Value>(&example).unwrap()["contact"];
        assert!(name == "route" || contact["channels"] == json!([1, 1]), "{example}");
    }
}

#[test]
fn a_newtype_shows_only_its_value() {
    #[derive(IeValue)]
    struct Level(#[ie(spare_before = 5, bits = 3)] u8);

    #[derive(IeValue)]
    struct Name(#[ie(format = "LV")] String);

    #[derive(Message)]
    #[message(type = 1)]
    struct Hello {
        #[ie(format = "V")]
        level: Level,
        #[ie(format = "V")]
        name: Name,
    }

    let elements = Hello::dissect(wire("01 05 0161")).elements;
    assert_eq!([&elements[1].meaning, &elements[2].meaning], ["5", "\"a\""]);
}

/// IEs of sister standards, each in a message of its own. The octets follow their figures.
mod real {
    use std::net::Ipv6Addr;

    use super::*;

    /// Pins a value in a row with these keys.
    macro_rules! pin_ie {
        ($keys:tt, $type:ty, $($value:expr => $digits:literal),+) => {{
            #[derive(Debug, PartialEq, Message)]
            #[message(type = 0)]
            struct Holder {
                #[ie $keys]
                value: $type,
            }
            $(pin(Holder { value: $value }, concat!("00 ", $digits));)+
        }};
    }

    /// TS 24.334 12.5.1.11.
    #[test]
    fn mbms_sai_list() {
        #[derive(Debug, PartialEq, IeValue)]
        struct List {
            more: u8,
            #[ie(count = more + 1)]
            sais: Vec<u16>,
        }

        pin_ie!((format = "TLV-E", iei = 28, length = "6-516"), List,
            List { more: 0, sais: vec![0x1234] } => "1c 0003 00 1234",
            List { more: 2, sais: vec![1, 2, 3] } => "1c 0007 02 0001 0002 0003");
        assert_eq!(<List as IeValue>::LENGTH, monp_core::table::Length::Between(3, 513));
    }

    /// TS 24.334 12.5.1.36.
    #[test]
    fn imei() {
        #[derive(Debug, PartialEq, IeValue)]
        enum Type {
            Imei = 4,
            Imeisv = 5,
        }

        #[derive(Debug, PartialEq, IeValue)]
        struct LastDigit(#[ie(bits = 4)] u8, #[ie(bits = 4)] u8);

        #[derive(Debug, PartialEq, IeValue)]
        struct Imei {
            #[ie(bits = 4)]
            first_digit: u8,
            #[ie(bits = 1)]
            is_odd: bool,
            #[ie(bits = 3)]
            kind: Type,
            digits: [u8; 7],
            #[ie(present_if = kind == Type::Imei)]
            filler: Option<u8>,
            #[ie(present_if = kind == Type::Imeisv)]
            last_digit: Option<LastDigit>,
        }

        let digits = [0x09, 0x51, 0x24, 0x30, 0x32, 0x57, 0x81];
        let imei = |is_odd, kind, filler, last_digit| Imei {
            first_digit: 4,
            is_odd,
            kind,
            digits,
            filler,
            last_digit,
        };
        pin_ie!((format = "TV", iei = 27, length = "10"), Imei,
            imei(true, Type::Imei, Some(0xff), None) => "1b 4c 09512430325781 ff",
            imei(false, Type::Imeisv, None, Some(LastDigit(15, 6))) => "1b 45 09512430325781 f6");
    }

    /// TS 24.587 8.4.5, for a flow that names its V2X services.
    #[test]
    fn pc5_qos_flow_descriptions() {
        #[derive(Debug, PartialEq, IeValue)]
        enum Operation {
            Create = 1,
            Delete = 2,
            Modify = 3,
        }

        #[derive(Debug, PartialEq, IeValue)]
        struct Parameter(u8, #[ie(format = "LV")] Vec<u8>);

        #[derive(Debug, PartialEq, IeValue)]
        struct Flow {
            #[ie(spare_before = 2, bits = 6)]
            pqfi: u8,
            #[ie(bits = 3, spare_after = 5)]
            operation: Operation,
            #[ie(spare_before = 1, bits = 1)]
            e: bool,
            #[ie(bits = 6)]
            parameter_count: u8,
            #[ie(format = "LV")]
            services: List<u32>,
            #[ie(count = parameter_count)]
            parameters: Vec<Parameter>,
        }

        let flow = |pqfi, operation, e, parameters: Vec<_>| Flow {
            pqfi,
            operation,
            e,
            parameter_count: parameters.len() as u8,
            services: vec![36].into(),
            parameters,
        };
        let flows = vec![
            flow(
                1,
                Operation::Create,
                true,
                vec![Parameter(1, vec![21]), Parameter(4, vec![7, 0xd0])],
            ),
            flow(2, Operation::Delete, false, Vec::new()),
        ];
        pin_ie!((format = "LV-E"), List<Flow>,
            flows.into() => "0017 01 20 42 0400000024 010115 040207d0 02 40 00 0400000024");
    }

    /// TS 24.193 6.1.3.2, figure 6.1.3.2-3, after its length octet.
    #[test]
    fn access_selection_descriptor() {
        #[derive(Debug, PartialEq, IeValue)]
        enum Mode {
            ActiveStandby = 1,
            SmallestDelay = 2,
            LoadBalancing = 3,
            PriorityBased = 4,
            Redundant = 5,
        }

        #[derive(Debug, PartialEq, IeValue)]
        struct Lbpao(#[ie(spare_before = 6, bits = 2)] u8);

        #[derive(Debug, PartialEq, IeValue)]
        struct Thresholds {
            rtt: u16,
            #[ie(optional)]
            loss: Option<u8>,
        }

        #[derive(Debug, PartialEq, IeValue)]
        struct Descriptor {
            functionality: u8,
            mode: Mode,
            #[ie(present_if = mode in [Mode::ActiveStandby, Mode::LoadBalancing, Mode::PriorityBased, Mode::Redundant])]
            information: Option<u8>,
            #[ie(optional)]
            indicator: Option<Lbpao>,
            #[ie(optional, format = "LV")]
            thresholds: Option<Thresholds>,
            #[ie(optional)]
            transport_mode: Option<u8>,
        }

        let descriptor = |mode, information, indicator, thresholds| Descriptor {
            functionality: 3,
            mode,
            information,
            indicator,
            thresholds,
            transport_mode: None,
        };
        let thresholds = Thresholds { rtt: 100, loss: Some(5) };
        pin_ie!((format = "V"), Descriptor,
            descriptor(Mode::SmallestDelay, None, None, None) => "03 02",
            descriptor(Mode::SmallestDelay, None, Some(Lbpao(1)), None) => "03 02 01",
            descriptor(Mode::LoadBalancing, Some(6), Some(Lbpao(0)), Some(thresholds)) => "03 03 06 00 03 0064 05");
    }

    /// TS 24.193 6.1.5.2, figure 6.1.5.2-1.
    #[test]
    fn measurement_assistance_information() {
        #[derive(Debug, PartialEq, IeValue)]
        enum Family {
            V4 = 1,
            V6 = 2,
            Both = 3,
        }

        #[derive(Debug, PartialEq, IeValue)]
        struct Flow(#[ie(spare_before = 2, bits = 6)] u8, u16, u16);

        #[derive(Debug, PartialEq, IeValue)]
        struct Assistance {
            family: Open<Family>,
            #[ie(present_if = family in [Family::V4, Family::Both])]
            v4: Option<Ipv4Addr>,
            #[ie(present_if = family in [Family::V6, Family::Both])]
            v6: Option<Ipv6Addr>,
            port_3gpp: u16,
            other_port: u16,
            #[ie(spare_before = 6, bits = 1)]
            apmqf: bool,
            #[ie(bits = 1)]
            aari: bool,
            #[ie(optional, format = "LV")]
            flows: Option<List<Flow>>,
        }

        let assistance = |family: Family, v6, flows: Option<_>| Assistance {
            family: family.into(),
            v4: Some(Ipv4Addr::new(192, 0, 2, 1)),
            v6,
            port_3gpp: 1,
            other_port: 2,
            apmqf: flows.is_some(),
            aari: true,
            flows,
        };
        pin_ie!((format = "LV-E"), Assistance,
            assistance(Family::V4, None, None) => "000a 01 c0000201 0001 0002 01",
            assistance(Family::Both, Some(Ipv6Addr::LOCALHOST), Some(vec![Flow(9, 3, 4)].into()))
                => "0020 03 c0000201 00000000000000000000000000000001 0001 0002 03 05 09 0003 0004");
    }
}
