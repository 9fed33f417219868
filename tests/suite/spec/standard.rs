//! What `import` makes of the irregularities that real standards have.

#[path = "imported/halves.rs"]
mod halves;
#[path = "imported/with_serde.rs"]
mod with_serde;

use std::io::{Cursor, Write};
use std::process::{Command, Stdio};

use monp_cli::Tool;
use monp_spec::{Module, Options, Tables, diff, import};

use super::docx::{bits_table, document, heading, message_table, paragraph, table};
use crate::cli::run_tool;

const TYPE_ROW: &str = "|Ping message identity|Message type\n8.1|M|V|1";

fn standard(name: &str, rows: &[&str], ies: &[String]) -> Vec<u8> {
    let types = match name {
        "PING" => [("00000001", "PING")],
        _ => [("00000010", "CALL EMERGENCY END")],
    };
    let blocks = [
        paragraph("3GPP TS 99.001 V1.0.0"),
        heading("7.1", &format!("{name} message")),
        heading("7.1.1", "Message definition"),
        message_table(name, &[&[TYPE_ROW], rows].concat()),
        heading("8.1", "Message type"),
        bits_table("Message types", &types),
    ];
    document(&[&blocks[..], ies].concat())
}

fn imported(document: &[u8]) -> Module {
    import(Cursor::new(document), &Options::default(), None).unwrap()
}

fn ping(rows: &[&str], ies: &[String]) -> Module {
    imported(&standard("PING", rows, ies))
}

fn remarks(module: &Module) -> Vec<String> {
    module.remarks.iter().map(ToString::to_string).collect()
}

#[track_caller]
fn assert_has(module: &Module, lines: &[&str]) {
    for line in lines {
        assert!(module.source.contains(line), "no `{line}` in\n{}", module.source);
    }
}

#[test]
fn cells_are_read_as_people_type_them() {
    let module = ping(
        &[
            "|Mode|Mode|M|V|1/2",
            "|Spare half octet|Spare half octet|M|V|\u{bd}",
            "#7A|Note (NOTE 1)|Note|O|TLV\u{2011}E|4\u{a0}\u{2013} n",
            "3|Address|Binary|O|TV|17",
            "NOTE 1:\tThis row spans the table.",
        ],
        &[],
    );
    assert_eq!(remarks(&module), [""; 0]);
    assert_has(
        &module,
        &[
            r#"#[message(type = 0x01, spec = "TS 99.001", clause = "7.1")]"#,
            r#"length = "1/2", spare_half = "after""#,
            r#"format = "TLV-E", iei = 0x7A, optional, length = "4-x", name = "Note")"#,
            "iei = 0x03, optional",
            "pub struct Address(pub [u8; 16]);",
        ],
    );
}

#[test]
fn an_unusable_cell_costs_its_row_or_its_message() {
    let module =
        ping(&["TBD|Extra|Extra\n8.9|O|TLV|xx", "21|One|One|O|TV|2", "21|Two|Two|O|TV|2"], &[]);
    assert_eq!(
        remarks(&module),
        [
            "clause 7.1.1: PING: Extra: the IEI is `TBD`, and the length is `xx`, so this optional IE is left out",
            "clause 7.1.1: PING: Two: the IEI `21` is also that of One, so this optional IE is left out",
        ]
    );
    assert_has(&module, &["    // Left out: Extra, because", "pub one: Option<One>,"]);

    for row in ["|A|A|M|V|TBD", "|A|A|M|V|1/2", "|A|A|M|TV|2", "|A|A|M|LV|1-300", "|A|A|?|V|1"] {
        let module = ping(&[row], &[]);
        assert!(remarks(&module)[0].ends_with("so the message is left out"), "{row}");
        assert!(!module.source.contains("struct"), "{row}");
    }
}

#[test]
fn each_guess_is_told_and_can_be_turned_off() {
    let document = standard(
        "EMERGENCY CALL END",
        &["|Number of notes|Count|M|V|1", "|Colour|Colour\n8.1|M|V|1", "74|Note|Note|O|TLV-E|4-x"],
        &[heading("8.2", "Colour"), bits_table("Colour", &[("00000001", "Red (NOTE)")])],
    );
    let module = imported(&document);
    assert!(module.remarks.len() == 4 && module.remarks.iter().all(|remark| remark.is_guess));
    assert_has(&module, &["type = 0x02", "Red = 1,", "Vec<Note<'a>>", "long_unknown_ies"]);

    let mut options = Options::default();
    options.no_guess = true;
    let module = import(Cursor::new(&document), &options, None).unwrap();
    assert!(!module.remarks[0].is_guess && !module.source.contains("struct"));
}

/// A message in each of the clauses 7.1, 7.2 and so on, with one row beside its type.
fn messages(types: &[(&str, &str)], messages: &[(&str, &str)]) -> Vec<u8> {
    let mut blocks = Vec::new();
    for (index, (name, row)) in messages.iter().enumerate() {
        blocks.push(heading(&format!("7.{}", index + 1), name));
        blocks.push(message_table(name, &["|Message type|Message type\n8.1|M|V|1", row]));
    }
    blocks.push(heading("8.1", "Message type"));
    blocks.push(bits_table("Message types", types));
    document(&blocks)
}

fn imported_with(document: &[u8], clauses: &[&str], no_guess: bool) -> Module {
    let mut options = Options::default();
    options.clauses = clauses.iter().map(ToString::to_string).collect();
    options.no_guess = no_guess;
    import(Cursor::new(document), &options, None).unwrap()
}

#[test]
fn a_placeholder_is_no_type_and_spoils_no_other() {
    let row = "|Count|Count|M|V|1";
    for placeholder in ["xxxxxxxx", "XXXXXXXX", "yyyyyyyy", "TBD"] {
        // The last is nearly the placeholder's name, and must not be taken for it.
        let types =
            [("00000001", "PING"), (placeholder, "LINK NAME QUERY"), ("00000011", "LINK QUERY")];
        let document = messages(&types, &[("PING", row), ("LINK NAME QUERY", row)]);
        for no_guess in [false, true] {
            let module = imported_with(&document, &[], no_guess);
            let [left_out, unclaimed] = &remarks(&module)[..] else { panic!() };
            assert_eq!(
                left_out,
                "clause 7.2: LINK NAME QUERY: its type octet is a placeholder, so the message is left out"
            );
            assert!(unclaimed.contains("LINK QUERY: its type 03 has no message table"));
            assert!(module.source.contains("struct Ping") && !module.source.contains("Query"));
        }
    }
}

#[test]
fn bits_marked_x_concern_only_their_own_message() {
    let row = "|Count|Count|M|V|1";
    let types = [("00000001", "PING"), ("xx000010", "PONG")];
    let document = messages(&types, &[("PING", row), ("PONG", row)]);
    assert_eq!(
        remarks(&imported(&document)),
        ["clause 7.2: guess: PONG: the bits marked x in the table of types are taken as 0"]
    );
    let strict = imported_with(&document, &[], true);
    assert!(strict.source.contains("struct Ping") && !strict.source.contains("Pong"));
}

#[test]
fn one_clause_has_the_rule_for_unknown_ies_of_its_whole_table_of_types() {
    let tables = [("PING", "|Count|Count|M|V|1"), ("PONG", "70|Note|Note|O|TLV-E|4-x")];
    let document = messages(&[("00000001", "PING"), ("00000010", "PONG")], &tables);
    let module = imported_with(&document, &["7.1"], false);
    assert_has(&module, &["#[message_set(long_unknown_ies)]"]);
    let [remark] = &module.remarks[..] else { panic!("{:?}", module.remarks) };
    assert!(remark.is_guess && remark.clause == "7.2");
    assert!(!imported_with(&document, &["7.1"], true).source.contains("long_unknown_ies"));

    let unrelated = imported_with(&messages(&[("00000001", "PING")], &tables), &["7.1"], false);
    assert!(unrelated.remarks.is_empty() && !unrelated.source.contains("long_unknown_ies"));
}

#[test]
fn a_document_with_spare_half_octets_agrees_with_its_import() {
    let spare = "|Spare half octet|Spare half octet|M|V|1/2";
    let rows = ["|Mode|Mode|M|V|1/2", spare, spare, "|Level|Level|M|V|1/2", spare, spare];
    let document = standard("PING", &rows, &[]);
    assert_eq!(imported(&document).source, include_str!("imported/halves.rs"));
    let theirs = Tables::from_document(Cursor::new(document), &Options::default()).unwrap();
    let ours = Tables::of::<halves::AnyMessage>();
    assert_eq!(diff(&theirs, &ours), []);
    assert_eq!(diff(&ours, &theirs), []);
}

#[test]
fn a_module_with_serde_goes_straight_into_a_tool() {
    let document = document(&[
        paragraph("3GPP TS 99.001 V1.0.0"),
        heading("7.1", "PING message"),
        message_table("PING", &[TYPE_ROW, "|Colour|Colour\n8.2|M|V|1", "21|Note|Note|O|TLV|3-x"]),
        heading("8.1", "Message type"),
        bits_table("Message types", &[("01100001", "PING")]),
        heading("8.2", "Colour"),
        bits_table("Colour", &[("00000001", "Red")]),
    ]);
    let tool = Tool::new().with::<with_serde::AnyMessage<'_>>("own");
    let source = run_tool(&tool, &["import", "--serde", "-"], document);
    assert_eq!(source.good(), include_str!("imported/with_serde.rs"));
    let json = r#"{"service": "own", "type": "ping", "colour": "red", "note": "a"}"#;
    assert_eq!(run_tool(&tool, &["encode"], json).good().trim(), "6101210161");
}

#[test]
fn a_field_in_the_place_of_a_spare_half_is_a_change() {
    let spare = "|Spare half octet|Spare half octet|M|V|1/2";
    let mode = "|Mode|Mode|M|V|1/2";
    let rows = [mode, "|Speed|Speed\n8.2|M|V|1/2", spare, "|Level|Level|M|V|1/2", spare, spare];
    let speed = [heading("8.2", "Speed"), bits_table("Speed", &[("0001", "Fast")])];
    let document = Cursor::new(standard("PING", &rows, &speed));
    let new = Tables::from_document(document, &Options::default()).unwrap();
    let [change] = &diff(&Tables::of::<halves::AnyMessage>(), &new)[..] else { panic!() };
    assert_eq!(change.change, "spare room becomes an enumeration");
}

#[test]
fn only_a_plain_table_of_values_becomes_an_enum() {
    let colour = |rows: &[&str]| {
        ping(&["|Colour|Colour\n8.2|M|V|1"], &[heading("8.2", "Colour"), table(rows)])
    };
    let octet = "8|7|6|5|4|3|2|1|";
    let stacked = colour(&[octet, "0\n0|0\n0|0\n0|0\n0|0\n0|0\n0|0\n1|1\n0|Red\nGreen"]);
    assert_has(&stacked, &["pub colour: Colour,", "Red = 1,", "Green = 2,"]);
    let open = colour(&[octet, "0000 0001|Red", "Any other value shall be treated as red."]);
    assert_has(&open, &["pub colour: Open<Colour>,"]);
    let low_bits = colour(&["2|1|", "0|1|Red", "Bits 3 to 8 are spare."]);
    assert_has(&low_bits, &["#[ie(spare_before = 6, bits = 2)] pub ColourValue"]);

    for rows in [
        &["2|1|", "0|1|Red", "4|3|", "0|1|Bright"][..],
        &["2|1|", "0|1|Red"],
        &[octet, "00000001|Red", "00000001|Green"],
        &[octet, "00000001|Red", "0|0|0|TBD|Green"],
        &[octet, "00000001|Red", "to|Shades", "00001111|Pink"],
    ] {
        assert_has(&colour(rows), &["pub struct Colour(pub u8);"]);
    }
}

#[test]
fn cores_type_is_used_only_where_it_is_the_same_ie() {
    let module =
        ping(&["|Call identifier|Call identifier|M|V|2", "|Sender|MCPTT user ID|M|LV-E|3-x"], &[]);
    assert_has(&module, &["use monp_core::ie::{CallId, UserId};"]);
    let longer = ping(&["|Call identifier|Call identifier|M|V|4"], &[]);
    assert_has(&longer, &["pub struct CallIdentifier(pub u32);"]);
}

#[test]
fn text_from_a_document_stays_text() {
    let hostile = "x\")] fn main() {} */ ``` [link] \\ \u{202e} é";
    let module = ping(
        &[
            &format!("|{hostile}|Self|M|V|1"),
            &format!("{hostile}|{hostile}|Vec|O|TV|2"),
            "|type|Result\n8.2|M|V|1",
        ],
        &[
            heading("8.2", "Result"),
            bits_table("Result", &[("00000001", hostile), ("00000010", "self")]),
        ],
    );
    assert!(module.source.is_ascii() && !module.source.contains("/// x\""));
    assert_has(
        &module,
        &[
            r#"name = "x\")] fn main() {} */ ``` [link] \\ \u{e9}""#,
            "/// x ) fn main() link.",
            "pub struct SelfIe(pub u8);",
            "pub type_value: ResultIe,",
            "SelfValue2 = 2,",
        ],
    );
    let error = import(Cursor::new(standard("PING", &[], &[])), &Options::default(), Some("a; b"));
    assert!(error.unwrap_err().to_string().contains("cannot name a set"));
}

#[test]
#[ignore = "needs rustfmt"]
fn rustfmt_leaves_names_of_every_length_alone() {
    for length in 1..20 {
        let name = "Word ".repeat(length);
        let rows = [format!("|{name}|{name}|M|LV|2-x"), format!("21|{name}b|{name}c|O|TV|40")];
        let blocks = [
            heading("7.1", &name),
            message_table(&name, &[TYPE_ROW, &rows[0], &rows[1]]),
            heading("8.1", "Message type"),
            bits_table("Message types", &[("00000001", &name)]),
        ];
        let source = imported(&document(&blocks)).source;
        for heuristics in ["use_small_heuristics=Default", "use_small_heuristics=Max"] {
            let mut command = Command::new("rustfmt");
            command.args(["--edition", "2024", "--config", heuristics]);
            let mut rustfmt = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
            rustfmt.stdin.take().unwrap().write_all(source.as_bytes()).unwrap();
            assert_eq!(
                String::from_utf8(rustfmt.wait_with_output().unwrap().stdout).unwrap(),
                source
            );
        }
    }
}
