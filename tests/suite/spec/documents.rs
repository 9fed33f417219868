//! Word files that hide a change or a fault. Each in `tests/documents` is `base.docx` with one edit.

use std::fs;
use std::io::Cursor;

use monp_spec::{Options, Tables, diff};

use super::docx::{bits_table, document, heading, message_table, paragraph, table};
use crate::cli::{Run, monp};

const BASE: &str = "documents/base.docx";

fn path(name: &str) -> String {
    format!("documents/{name}.docx")
}

fn against_its_old_version(name: &str, flags: &[&str]) -> Run {
    let own = path(&format!("{name}.old"));
    let old = if fs::exists(&own).unwrap() { &own } else { BASE };
    monp(&[&["diff", old, &path(name)], flags].concat(), "")
}

#[test]
fn import_names_what_it_cannot_use() {
    for (name, complaint) in [
        ("superscript-note-mark", "Gauge number: a cell has raised text"),
        ("struck-row", "a cell has struck text"),
        ("hidden-digit", "Depth: a cell has hidden text"),
        ("auto-numbered-headings", "`Sea state 6.2.3` does not lead to a clause"),
        ("row-merged-into-one-cell", "the row is one cell, and is not a note"),
        ("type-listed-twice", "TIDE ACK: its table of types gives it both 09 and 02"),
    ] {
        monp(&["import", &path(name)], "").assert_complaint(1, complaint);
        assert_eq!(against_its_old_version(name, &["--breaking"]).status, 1, "{name}");
    }
}

#[test]
fn import_reads_what_a_person_would_and_says_when_it_guesses() {
    let base = monp(&["import", BASE], "").good();
    assert_eq!(monp(&["import", &path("table-in-text-box")], "").good(), base);
    for (name, guess) in [
        ("reference-to-a-table", "Sea state is taken from clause 6.2.3"),
        ("half-octet-iei-without-dash", "its IEI 9 is taken as 9-"),
    ] {
        let run = monp(&["import", &path(name)], "");
        run.assert_complaint(0, guess);
        assert_eq!(run.text(), base);
        assert_eq!(monp(&["import", &path(name), "--no-guess"], "").status, 1);
    }
    let two_sizes = monp(&["import", &path("one-clause-two-sizes")], "");
    two_sizes
        .assert_complaint(0, "Second depth and Depth give the value of clause 6.2.5 different");
}

#[test]
fn each_breaking_change_is_found() {
    for (name, line) in [
        ("value-removed-with-reference-to-wrong-chapter", "value 02 (Rough) is removed"),
        ("value-named-octet-is-added", "value 03 (Octet stream) is added (old fails new"),
        ("values-differ-only-by-sign", "value 01 (+1 m) becomes 02 (old misreads new"),
        ("iei-reused", "is not known to be the same IE (old misreads new"),
        ("long-iei-is-added", "IE 70 (O, TLV-E, length 4-x) is added (old misreads new"),
        ("change-late-in-a-long-table", "name_290: format `LV` becomes `LV-E`"),
    ] {
        let run = against_its_old_version(name, &["--breaking"]);
        assert!(run.text().contains(line), "{name}: {}", run.text());
        assert_ne!(run.status, 0, "{name}");
        assert_ne!(against_its_old_version(name, &["--breaking", "--no-guess"]).status, 0);
    }
}

#[test]
fn a_new_name_is_listed_and_passes() {
    assert_eq!(
        against_its_old_version("value-gets-other-words", &[]).good(),
        "tide_report.sea_state: value 01 is renamed from `Choppy` to `Switch off` \
         (old reads new, new reads old)\n1 change, 0 breaking\n"
    );
    assert_eq!(
        against_its_old_version("value-gets-other-words", &["--json"]).json()[0]["renamed"],
        true
    );
}

#[test]
fn a_change_request_is_laid_over_the_old_document() {
    assert_eq!(
        against_its_old_version("change-request", &["--partial"]).text(),
        "tide_ack.harbour_name: IE 21 (O, TLV, length 3-12) is added (old skips new, new reads old)\n\
         1 change, 0 breaking\n"
    );
    against_its_old_version("change-request", &[]).assert_complaint(2, "add --partial");
    monp(&["diff", BASE, "mcptt", "--partial"], "").assert_complaint(2, "must be a Word file");
}

/// The lines that `diff --partial` prints for a change request with these blocks.
fn requested(old: &str, blocks: &[String]) -> Vec<String> {
    let run = monp(&["diff", old, "-", "--partial", "--json"], document(blocks));
    assert!(run.status < 2, "{}", run.err);
    let line = |record: &serde_json::Value| {
        format!("{}: {}", record["type"].as_str().unwrap(), record["change"].as_str().unwrap())
    };
    run.json().iter().map(line).collect()
}

#[test]
fn a_change_request_may_change_only_values_or_delete_a_clause() {
    let trends =
        bits_table("Trend value", &[("0000", "Rising"), ("0001", "Falling"), ("0010", "Slack")]);
    let blocks = [heading("6.2", "Elements"), heading("6.2.6", "Trend"), trends];
    assert_eq!(requested(BASE, &blocks), ["tide_report: value 02 (Slack) is added"]);

    let deleted = r#"<w:p><w:pPr><w:pStyle w:val="Heading3"/><w:rPr><w:del/></w:rPr></w:pPr><w:del><w:r><w:delText>6.1.2 TIDE ACK message</w:delText></w:r></w:del></w:p>"#;
    for blocks in [[heading("6.1.2", "Void")], [deleted.into()]] {
        assert_eq!(requested(BASE, &blocks), ["tide_ack: the message of type 02 is removed"]);
    }
    let unnumbered = document(&[paragraph("Trend"), bits_table("Trend", &[("0000", "Rising")])]);
    monp(&["diff", BASE, "-", "--partial"], unnumbered).assert_complaint(2, "numbered headings");
}

#[test]
fn a_table_in_the_wrong_clause_of_a_change_request_does_not_pass() {
    let trends = bits_table("Trend value", &[("0000", "Falling"), ("0001", "Rising")]);
    for place in [heading("6.2.16", "Trend"), heading("6.2.x", "Trend"), heading("9.1", "General")]
    {
        let [change] = &requested(BASE, &[place, trends.clone()])[..] else { panic!() };
        assert!(change.ends_with("only the new side has its tables"), "{change}");
    }
    let [change] = &requested(BASE, &[heading("6.2.5", "Void")])[..] else { panic!() };
    assert!(change.ends_with("not known to be the same IE"), "{change}");
    let withdrawn = bits_table("Trend", &[("0000", "Rising"), ("0001", "Reserved, see NOTE 1")]);
    assert_eq!(
        requested(BASE, &[heading("6.2.6", "Trend"), withdrawn]),
        ["tide_report: value 01 (Falling) is removed"]
    );
}

const PROBE: [&str; 2] =
    ["|Message type|Message type 15.2.2|M|V|1", "|MCPTT group ID|MCPTT group ID 15.2.5|M|LV-E|3-x"];

#[test]
fn a_change_request_is_laid_over_a_service() {
    let rows = [PROBE[0], PROBE[1], "21|Range|Range 15.2.20|O|TLV|3"];
    let blocks =
        [heading("15.1.2.1", "Message definition"), message_table("GROUP CALL PROBE", &rows)];
    assert_eq!(
        requested("mcptt", &blocks),
        ["group_call_probe: IE 21 (O, TLV, length 3) is added"]
    );

    let modes = bits_table(
        "Mode",
        &[("00000000", "Automatic"), ("00000001", "Manual"), ("00000010", "Forced")],
    );
    assert_eq!(
        requested("mcptt", &[heading("15.2.7", "Commencement mode"), modes.clone()]),
        ["private_call_setup_request: value 02 (Forced) is added"]
    );
    let unknown = document(&[heading("15.2.7", "Start mode"), modes]);
    monp(&["diff", "mcptt", "-", "--partial"], unknown)
        .assert_complaint(2, "clause 15.2.7 fits no");
    let void = document(&[heading("15.2.8", "Void")]);
    monp(&["diff", "mcptt", "-", "--partial"], void).assert_complaint(2, "clause 15.2.8 fits no");
}

#[test]
fn a_clause_narrows_a_service_too() {
    let standard = document(&[
        heading("15.1.2", "GROUP CALL PROBE"),
        message_table("GROUP CALL PROBE", &PROBE),
        heading("15.2.2", "Message type"),
        bits_table("Message types", &[("00000001", "GROUP CALL PROBE")]),
        heading("15.2.5", "MCPTT group ID"),
    ]);
    for sides in [["mcptt", "-"], ["-", "mcptt"]] {
        let narrowed = |clause| monp(&["diff", sides[0], sides[1], "--clause", clause], &standard);
        assert_eq!(narrowed("15.1.2").good(), "no changes\n");
        let others = monp_net::Service::Mcptt.tables().len() - 1;
        assert!(narrowed("15.1").text().ends_with(&format!("{others} changes, 0 breaking\n")));
    }
}

fn ping(rows: &[&str], clauses: &[String]) -> Vec<u8> {
    let blocks = [
        heading("7.1", "PING"),
        message_table("PING", &[&["|Message type|Message type 8.1|M|V|1"], rows].concat()),
        heading("8.1", "Message type"),
        bits_table("Message types", &[("00000001", "PING")]),
    ];
    document(&[&blocks, clauses].concat())
}

#[test]
fn a_slip_that_can_mean_one_thing_is_a_guess() {
    let modes = bits_table("Mode", &[("00000001", "Slow"), ("xxxxxxxx", "Fast")]);
    for (file, guess, source) in [
        (
            ping(&["|Mode|Mode 8.2|M|V|1"], &[heading("8.2", "Mode"), modes]),
            "Fast of Mode has no number",
            "Slow = 1",
        ),
        (ping(&["|Key|Key|M|LV-E|21-65538"], &[]), "at most 65537", r#"length = "21-65537""#),
        (ping(&["B|Flag|Flag|O|TV|1"], &[]), "taken as B-", r#"iei = "B-""#),
    ] {
        let run = monp(&["import", "-"], &file);
        run.assert_complaint(0, guess);
        assert!(run.text().contains(source), "{}", run.text());
        assert_eq!(monp(&["import", "-", "--no-guess"], &file).status, 1);
    }
}

#[test]
fn a_message_whose_table_cannot_be_found_is_not_taken_for_unused() {
    let caption = paragraph("Table 7.2-1: PONG message content");
    let inner = message_table("PONG", &["|Message type|Message type 8.1|M|V|1"]);
    for body in [
        caption.clone(),
        caption + &table(&["A picture"]),
        format!("<w:tbl><w:tr><w:tc>{inner}</w:tc></w:tr></w:tbl>"),
    ] {
        let file = document(&[
            heading("7.1", "PING"),
            message_table("PING", &["|Message type|Message type 8.1|M|V|1"]),
            heading("7.2", "PONG message"),
            body,
            heading("8.1", "Message type"),
            bits_table("Message types", &[("00000001", "PING"), ("00000010", "PONG")]),
        ]);
        let run = monp(&["import", "-"], file);
        run.assert_complaint(1, "PONG: ");
        run.assert_complaint(1, "so the message is left out");
    }
}

#[test]
fn a_change_is_found_however_late_in_a_cell_and_behind_any_reference() {
    let read = |file| Tables::from_document(Cursor::new(file), &Options::default()).unwrap();
    for reference in ["Mode 8.2", "Kind 9.9", "Kind"] {
        let version = |end: &str| {
            let words = format!("{}{end}", "Very ".repeat(500));
            let values = table(&["00000001|Slow", &words]);
            read(ping(&[&format!("|Kind|{reference}|M|V|1")], &[heading("8.2", "Mode"), values]))
        };
        let [change] = &diff(&version("slow"), &version("fast"))[..] else { panic!("{reference}") };
        assert!(change.is_breaking() && change.change.ends_with("Very fast`"), "{change}");
    }
}
