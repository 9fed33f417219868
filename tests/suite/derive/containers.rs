//! Lists, messages inside an IE, and enums that keep unknown values.

use monp_core::testing::Specimens;
use monp_core::{Decode, IeValue, List, Message, MessageSet, Nested, Open, Violation};
use monp_mcptt::{GroupCallProbe, McpttMessage, Reason};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{fault, pin, refused, wire};

#[derive(Debug, PartialEq, IeValue, Serialize, Deserialize)]
pub struct Hop {
    #[ie(bits = 5)]
    level: u8,
    #[ie(bits = 3)]
    why: Open<Reason>,
    #[ie(format = "LV")]
    name: String,
}

#[derive(Debug, PartialEq, IeValue, Serialize, Deserialize)]
#[ie(check = is_odd)]
pub struct Odd(u8);

fn is_odd(number: &Odd) -> Result<(), Violation> {
    if number.0 % 2 == 1 { Ok(()) } else { Err(Violation::reserved(number.0.into())) }
}

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x30, serde)]
pub struct Relayed<'a> {
    #[ie(format = "V")]
    why: Open<Reason>,
    #[ie(format = "LV")]
    hops: List<Hop>,
    #[ie(format = "TLV-E", iei = 0x78, optional)]
    inside: Option<Nested<GroupCallProbe<'a>>>,
    #[ie(format = "TLV", iei = 0x21, optional, length = "4-8")]
    channels: Option<List<u16>>,
}

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x31)]
struct Any<'a> {
    #[ie(format = "LV")]
    odd: Odd,
    #[ie(format = "TV", iei = "9-", optional)]
    why: Option<Open<Reason>>,
    #[ie(format = "TLV-E", iei = 0x78, repeated)]
    inside: Vec<Nested<McpttMessage<'a>>>,
}

#[derive(Debug, PartialEq, MessageSet)]
enum Containers<'a> {
    Relayed(Relayed<'a>),
    Any(Any<'a>),
}

pub const RELAYED: &str = "30 09 05 0a0161 1700 78 0004 01000167 21 04 0001 0002";

fn relayed() -> Relayed<'static> {
    let hop = |level, why, name: &str| Hop { level, why, name: name.into() };
    Relayed {
        why: Open::Unknown(9),
        hops: vec![hop(1, Reason::Busy.into(), "a"), hop(2, Open::Unknown(7), "")].into(),
        inside: Some(GroupCallProbe { group_id: "g".into() }.into()),
        channels: Some(vec![1, 2].into()),
    }
}

#[test]
fn they_reach_the_wire_dissections_and_json() {
    pin(relayed(), RELAYED);
    let meanings: Vec<_> = Relayed::dissect(wire(RELAYED))
        .elements
        .into_iter()
        .map(|element| element.meaning)
        .collect();
    let hops = r#"[level=1 why=busy name="a", level=2 why=unknown (7) name=""]"#;
    assert_eq!(
        meanings,
        ["", "unknown (9)", hops, r#"GROUP CALL PROBE { group_id="g" }"#, "[1, 2]"]
    );
    let json = json!({
        "why": 9,
        "hops": [{"level": 1, "why": "busy", "name": "a"}, {"level": 2, "why": 7, "name": ""}],
        "inside": {"group_id": "g"},
        "channels": [1, 2],
    });
    assert_eq!(serde_json::to_value(relayed()).unwrap(), json);
    assert_eq!(serde_json::from_value::<Relayed>(json).unwrap(), relayed());
}

#[test]
fn a_fault_inside_is_a_fault_of_the_ie() {
    assert_eq!(fault::<Relayed>("30 00 02 0a01"), ("bad_length", Some("hops"), 2));
    assert_eq!(fault::<Relayed>("30 00 00 2103000100"), ("bad_length", Some("channels"), 3));
    assert_eq!(fault::<Relayed>("30 00 00 78 0003 010001"), ("bad_length", Some("inside"), 3));
    assert_eq!(fault::<Relayed>("30 00 00 78 0001 02"), ("reserved_value", Some("inside"), 3));
    assert!(refused(&Relayed { why: Open::Unknown(2), ..relayed() }).contains("has a name"));
}

#[test]
fn a_newtype_may_grow_like_any_struct() {
    assert_eq!(Any::decode(wire("31 02 01ff")).unwrap().odd, Odd(1));
}

#[test]
fn specimens_keep_the_rules_that_no_table_shows() {
    Specimens::<Containers>::new().assert_properties();
    monp_core::assert_snapshots!("containers", Specimens::<Containers>::new());
}

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x32, check = has_the_key)]
struct Keyed {
    #[ie(format = "V")]
    key: u64,
}

fn has_the_key(keyed: &Keyed) -> Result<(), Violation> {
    if keyed.key == 0x5eed_5eed_5eed { Ok(()) } else { Err(Violation::invalid("wrong key")) }
}

#[derive(Debug, PartialEq, MessageSet)]
enum Locked {
    Keyed(Keyed),
}

#[test]
fn a_message_that_no_trial_finds_can_be_given() {
    assert_eq!(Specimens::<Locked>::new().fullest(Keyed::TABLE), None);
    let given = Specimens::<Locked>::new().with(&Keyed { key: 0x5eed_5eed_5eed });
    assert_eq!(given.smallest(Keyed::TABLE).unwrap(), wire("32 00005eed5eed5eed"));
    given.assert_properties();
}
