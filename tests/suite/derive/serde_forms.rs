//! Serde forms of every field type, the table's names, and what nested messages skip.

use monp_cli::__private::Invocation;
use monp_cli::Tool;
use monp_core::{
    Bytes, CountedList, Decode, Encode, ExtensionGroup, IeValue, List, Message, MessageSet, Nested,
    Octets, Open, WithUnknown,
};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::wire;

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x01, serde)]
struct Note {
    #[ie(format = "LV")]
    text: String,
    #[ie(format = "TV", iei = 0x20, optional)]
    band: Option<Band>,
}

#[derive(Debug, PartialEq, MessageSet)]
#[message_set(carrier = 0x7e, long_unknown_ies)]
enum Sister {
    Note(Note),
}

#[derive(Debug, PartialEq, Message)]
struct LongerNote {
    #[ie(extends)]
    note: Note,
    #[ie(format = "TV", iei = 0x21, optional)]
    extra: Option<u8>,
}

#[derive(Debug, PartialEq, MessageSet)]
enum Wider {
    LongerNote(LongerNote),
    #[message_set(include)]
    Sister(Sister),
}

#[derive(Debug, PartialEq, IeValue)]
#[ie(serde)]
struct Item(#[ie(format = "LV")] Nested<Sister>);

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x30, serde)]
struct Forward {
    #[ie(format = "LV", length = "2-12")]
    inner: Nested<Sister>,
    #[ie(format = "TLV", iei = 0x21, optional)]
    items: Option<List<Item>>,
    #[ie(format = "TLV-E", iei = 0x78, repeated)]
    more: Vec<Nested<Hop>>,
}

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x31, serde)]
struct Hop {
    #[ie(format = "V")]
    route: Route,
}

#[derive(Debug, PartialEq, IeValue)]
#[ie(serde)]
enum Route {
    #[ie(tag = 0)]
    NoWay,
    #[ie(tag = 1)]
    ByItems { items: CountedList<Item> },
    #[ie(tag = 2)]
    Signed([u8; 33]),
}

#[derive(Clone, Copy, Debug, PartialEq, IeValue, Serialize, Deserialize)]
enum Band {
    Low = 1,
    VeryHigh = 2,
    #[serde(rename = "X")]
    Other = 7,
}

#[derive(Debug, PartialEq, IeValue, Serialize, Deserialize)]
struct Radio {
    band: Band,
}

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x32, serde)]
struct Tune {
    #[ie(format = "V")]
    band: Open<Band>,
    #[ie(format = "LV")]
    radios: List<Radio>,
    #[ie(format = "LV")]
    note: Nested<Sister>,
}

#[derive(Debug, PartialEq, MessageSet)]
enum Fleet {
    Forward(Forward),
    Tune(Tune),
}

fn run(args: &[&str], stdin: &str) -> Result<String, String> {
    let tool = Tool::new().with::<Fleet>("fleet").with::<Sister>("sister");
    let (status, out, error) = Invocation::new(args).run_with(&tool, stdin.as_bytes());
    if status == 0 { Ok(String::from_utf8(out).unwrap().trim().into()) } else { Err(error) }
}

#[test]
fn a_sets_rule_for_unknown_ies_holds_in_every_call() {
    let bare = wire("0100 700002aabb 2001");
    let datagram = wire("7e 0100 700002aabb 2001");
    let note = || Note { text: String::new(), band: Some(Band::Low) };
    assert_eq!(Sister::decode(bare), Ok(note().into()));
    assert_eq!(Sister::decode_lenient(bare).unwrap().fault, None);
    assert_eq!(Sister::dissect_datagram(datagram).elements[3].range, 3..8);
    assert_eq!(Note::from_datagram(datagram), Ok(note()));
    assert!(Note::decode(wire("0100 700002aa05")).is_err());
    assert_eq!(Wider::decode(bare), Ok(LongerNote { note: note(), extra: None }.into()));
    assert_eq!(
        WithUnknown::<Sister>::decode(bare).unwrap().to_bytes().unwrap(),
        wire("0100 2001 700002aabb")
    );
    let relayed = WithUnknown::<Note>::from_datagram(datagram).unwrap().to_datagram().unwrap();
    assert_eq!(relayed, wire("7e 0100 2001 700002aabb"));
    let json = run(&["decode", "--json", "7e0100700002aabb"], "").unwrap();
    assert!(json.contains(r#""skipped":[{"offset":3,"hex":"700002aabb"}]"#), "{json}");
}

/// Unknown IEs in a field, in a list, two messages deep, and in the message itself.
const FORWARD: &str = "30060100700001aa210a04010161910401016292780007310101030100937001bb";

#[test]
fn nested_unknown_ies_survive_a_relay_and_json() {
    assert_eq!(
        WithUnknown::<Fleet>::decode(wire(FORWARD)).unwrap().to_bytes().unwrap(),
        wire(FORWARD)
    );
    let shared = WithUnknown::<Forward>::decode_shared(&Bytes::from(wire(FORWARD))).unwrap();
    assert_eq!(shared.to_bytes().unwrap(), wire(FORWARD));
    let json = run(&["decode", "--json", FORWARD], "").unwrap();
    assert!(json.contains(r#"{"offset":4,"hex":"700001aa","inside":"inner@01"}"#), "{json}");
    assert_eq!(run(&["encode"], &json), Ok(FORWARD.into()));
    assert!(run(&["decode", FORWARD], "").unwrap().contains("IE inside inner, skipped"));
}

#[test]
fn nested_unknown_ies_follow_an_edit_or_refuse_it() {
    let edited = |edit: fn(&mut Forward)| {
        let mut relay =
            WithUnknown::<Forward>::decode(wire("30 03010090 210a 0401016191 0401016292")).unwrap();
        edit(&mut relay.message);
        relay.to_bytes().map_err(|error| error.to_string())
    };
    fn note(text: &str) -> Nested<Sister> {
        Nested(Note { text: text.into(), band: None }.into())
    }
    assert_eq!(
        edited(|message| message.inner = note("z")).unwrap(),
        wire("30 0401017a90 210a 0401016191 0401016292")
    );
    assert_eq!(
        edited(|message| message.items.as_mut().unwrap().reverse()).unwrap(),
        wire("30 03010090 210a 0401016292 0401016191")
    );
    assert!(edited(|message| message.items = None).unwrap_err().contains("is gone"));
    assert!(edited(|message| message.inner = note("123456789")).unwrap_err().contains("too long"));
}

#[test]
fn an_unknown_ie_never_moves_into_another_item_of_a_list() {
    // The items are `a` with the unknown IE 91, `b` with or without 92, and `c`.
    let with_both = "30 020100 210e 0401016191 0401016292 03010163";
    let with_one = "30 020100 210d 0401016191 03010162 03010163";
    let edited = |received: &str, texts: &str| {
        let mut relay = WithUnknown::<Forward>::decode(wire(received)).unwrap();
        let item = |text: char| Item(Nested(Note { text: text.into(), band: None }.into()));
        relay.message.items = Some(texts.chars().map(item).collect());
        relay.to_bytes().ok()
    };
    assert_eq!(
        edited(with_both, "xyz").unwrap(),
        wire("30 020100 210e 0401017891 0401017992 0301017a")
    );
    assert_eq!(
        edited(with_both, "cba").unwrap(),
        wire("30 020100 210e 03010163 0401016292 0401016191")
    );
    for texts in ["bcd", "bzc", "cde", "bc"] {
        assert_eq!(edited(with_both, texts), None, "{texts}");
        assert_eq!(edited(with_one, texts), None, "{texts}");
    }
}

#[derive(Debug, PartialEq, IeValue)]
#[ie(serde, bits = 16)]
enum Wide {
    VeryWide = 0x1234,
}

#[derive(Debug, PartialEq, IeValue)]
#[ie(serde)]
struct Key<'a, const N: usize> {
    wide: Wide,
    octets: [u8; N],
    rest: Octets<'a>,
}

#[derive(Debug, PartialEq, Message)]
#[message(type = 0x33, serde)]
struct Everything<'a> {
    #[ie(format = "LV")]
    group: ExtensionGroup<3>,
    #[ie(format = "LV")]
    key: Key<'a, 40>,
    #[ie(format = "LV")]
    route: Route,
    #[ie(format = "TV", iei = 0x20, optional)]
    signature: Option<[u8; 129]>,
    #[ie(format = "TLV", iei = 0x21, repeated)]
    lists: Vec<List<[u8; 33]>>,
    #[ie(format = "TLV", iei = 0x22, optional)]
    note: Option<Nested<Sister>>,
}

#[test]
fn every_field_type_has_a_form() {
    let mut form = json!({
        "group": [1, 2],
        "key": {"wide": "very_wide", "octets": vec![3; 40], "rest": "r"},
        "route": {"signed": vec![4; 33]},
        "signature": vec![5; 129],
        "lists": [[vec![6; 33]]],
        "note": {"text": "t", "band": "Low", "type": "note"},
    });
    let read = |form: &Value| serde_json::from_str::<Everything<'_>>(&form.to_string());
    let octets = read(&form).unwrap().to_bytes().unwrap();
    assert_eq!(serde_json::to_value(Everything::decode(&octets).unwrap()).unwrap(), form);
    form["signature"] = json!(vec![5; 130]);
    assert!(read(&form).is_err());
    assert_eq!(json!(Route::NoWay), json!("no_way"));
}

#[test]
fn encode_takes_the_tables_names_and_serdes() {
    let encode = |first: &str, second: &str| {
        let radios = json!([{"band": first}, {"band": second}]);
        let note = json!({"type": "note", "text": "", "band": second});
        run(&["encode"], &json!({"service": "fleet", "type": "tune", "band": first, "radios": radios, "note": note}).to_string())
    };
    for (first, second) in [("very_high", "other"), ("VeryHigh", "X"), ("very_high", "X")] {
        assert_eq!(encode(first, second).unwrap(), "32020202070401002007");
    }
    assert!(encode("high", "X").unwrap_err().contains("`low`, `very_high`, `other`"));
    for name in ["tune", "forward"] {
        run(&["encode"], &run(&["example", "fleet", name], "").unwrap()).unwrap();
    }
}
