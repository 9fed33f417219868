//! `monp import` and `monp diff`, on the two versions of the invented standard in `samples`.

#[path = "imported/beacon.rs"]
mod beacon;
#[path = "imported/logs.rs"]
#[expect(clippy::enum_variant_names, reason = "they are the document's names")]
mod logs;

use std::fs;

use monp_core::testing::Specimens;
use monp_core::{Decode, Encode};
use monp_tests::hex;
use serde_json::{Value, json};

use crate::cli::own_tool::fleet;
use crate::cli::{Run, monp};

// Tests run one folder down.
const OLD: &str = "../samples/beacon-v1.docx";
const NEW: &str = "../samples/beacon-v2.docx";
const MCPTT: &str = "snapshots/mcptt.snap";

/// Each record of `diff --json` without its wording, in a fixed order.
fn verdicts(run: &Run) -> Vec<Value> {
    let verdict = |record: &Value| {
        json!([record["type"], record["ie"], record["old_reads_new"], record["new_reads_old"]])
    };
    let mut verdicts: Vec<_> = run.json().iter().map(verdict).collect();
    verdicts.sort_by_key(Value::to_string);
    verdicts
}

#[test]
fn import_gives_the_modules_that_this_suite_compiles() {
    for (clause, module) in [("7", "beacon"), ("8", "logs")] {
        let path = format!("suite/spec/imported/{module}.rs");
        assert_eq!(
            monp(&["import", NEW, "--clause", clause], "").text(),
            fs::read_to_string(&path).unwrap(),
            "run `monp import {NEW} --clause {clause} > {path}` in `tests`, and review the change"
        );
    }
}

#[test]
fn the_imported_sets_have_the_properties_of_ours() {
    Specimens::<beacon::BeaconMessage>::new().assert_properties();
    Specimens::<logs::LogMessage>::new().assert_properties();
}

#[test]
fn an_imported_message_has_the_octets_of_its_table() {
    let message = beacon::Beacon {
        beacon_identifier: beacon::BeaconIdentifier(0x1234),
        user_id: "a".into(),
        battery_level: Some(beacon::BatteryLevel(80)),
        motion: Some(beacon::Motion::Fallen),
        user_location: None,
        remark: Some(beacon::Remark("hi".into())),
    };
    let octets = hex("01 1234 0001 61 03 50 92 7a 0002 6869");
    let mut written = Vec::new();
    message.encode(&mut written).unwrap();
    assert_eq!(written, octets);
    assert_eq!(beacon::Beacon::decode(&octets).unwrap(), message);
}

#[test]
fn import_takes_a_name_several_clauses_and_standard_input() {
    let args = ["import", "-", "--clause", "7.1.2", "--clause", "7.1.3", "--name", "Crew"];
    let source = monp(&args, fs::read(OLD).unwrap()).good();
    assert!(source.contains("pub enum Crew<'a> {"), "{source}");
    assert!(source.contains("pub struct BeaconAck ") && source.contains("pub struct RollCall<"));
    assert!(!source.contains("pub struct Beacon<"));
    monp(&["import", OLD, "--name", "a b"], "").assert_complaint(2, "cannot name a set");
    monp(&["import", OLD, "--clause", "6"], "").assert_complaint(2, "clause 6 has no message");
}

#[test]
fn an_unusable_cell_gives_import_status_1() {
    let run = monp(&["import", OLD], "");
    run.assert_complaint(1, "clause 8.1.1.1: LOG UPLOAD REQUEST: Checksum: the IEI is `TBD`");
    run.assert_complaint(1, "clause 8.1.2.1: LOG UPLOAD RESPONSE: Log name: the IEI is `xx`");
    assert_eq!(run.err.matches("guess: ").count(), 4, "{}", run.err);
}

#[test]
fn the_page_on_documents_shows_real_remarks() {
    let remarks = monp(&["import", OLD, "--clause", "8.1.2"], "").err.replace("../", "");
    let page = fs::read_to_string("../docs/documents.md").unwrap();
    assert!(page.contains(&format!("> logs.rs\n{remarks}```")), "{remarks}");
}

#[test]
fn a_guess_leaves_the_status_alone_and_can_be_turned_off() {
    let guessed = monp(&["import", OLD, "--clause", "8.1.3"], "");
    guessed.assert_complaint(0, "guess: LOG ERASE: the bits marked x");
    assert!(guessed.text().contains("pub struct LogErase;"));

    let strict = monp(&["import", OLD, "--no-guess"], "");
    strict.assert_complaint(1, "LOG ERASE: its type octet has bits marked x");
    assert!(!strict.err.contains("guess: ") && !strict.text().contains("LogErase"));
}

#[test]
fn diff_says_whom_each_change_breaks() {
    let run = monp(&["diff", OLD, NEW, "--clause", "7", "--json"], "");
    assert_eq!((run.status, run.err.as_str()), (1, ""));
    assert_eq!(
        verdicts(&run),
        [
            json!(["beacon", "user_location", "skips", "reads"]),
            json!(["beacon_ack", "advice", "fails", "reads"]),
            json!(["roll_call", "deputy", "misreads", "misreads"]),
            json!(["sign_off", null, "skips", "reads"]),
        ]
    );
    assert!(run.json().iter().all(|record| record["change"].is_string()));
}

#[test]
fn with_breaking_only_failures_and_misreadings_count() {
    let breaking = monp(&["diff", OLD, NEW, "--clause", "7", "--breaking", "--json"], "");
    assert_eq!(breaking.status, 1);
    let types: Vec<_> = breaking.json().iter().map(|record| record["type"].clone()).collect();
    assert_eq!(types, ["beacon_ack", "roll_call"]);

    assert_eq!(monp(&["diff", OLD, NEW, "--clause", "7.1.1"], "").status, 1);
    let harmless = monp(&["diff", OLD, NEW, "--clause", "7.1.1", "--breaking"], "");
    assert_eq!(harmless.good(), "1 change, 0 breaking\n");
}

#[test]
fn diff_counts_what_it_compared_only_as_text() {
    let run = monp(&["diff", OLD, NEW, "--clause", "8"], "");
    run.assert_complaint(0, "beacon-v1.docx, clause 8.1.1.1: LOG UPLOAD REQUEST: Checksum");
    run.assert_complaint(0, "beacon-v2.docx, clause 8.1.1.1: guess: ");
    assert_eq!(run.text(), "no changes; 2 unusable rows or messages were compared only as text\n");
    assert!(!monp(&["diff", OLD, NEW, "--no-guess"], "").err.contains("guess: "));
}

#[test]
fn each_side_is_known_by_its_content() {
    let agree = |args: &[&str], stdin: &[u8]| assert_eq!(monp(args, stdin).good(), "no changes\n");
    let snapshot = fs::read_to_string(MCPTT).unwrap();
    agree(&["diff", MCPTT, "mcptt"], b"");
    agree(&["diff", "MCPTT", "-"], snapshot.as_bytes());
    agree(&["diff", "-", NEW, "--clause", "7"], &fs::read(NEW).unwrap());

    // As PowerShell's `>` saves it.
    let windows = format!("\u{feff}{}", snapshot.replace('\n', "\r\n"));
    let windows: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    agree(&["diff", "-", "mcptt"], &windows);

    let folder = tempfile::tempdir().unwrap();
    let misnamed = folder.path().join("beacon.snap");
    fs::copy(OLD, &misnamed).unwrap();
    agree(&["diff", misnamed.to_str().unwrap(), OLD, "--clause", "7"], b"");
}

#[test]
fn a_name_stands_for_the_tables_of_this_tool_and_dialect() {
    let own = fleet(&["diff", MCPTT, "mcptt", "--json"], "");
    assert_eq!(own.status, 1);
    let battery = json!(["group_emergency_alert", "battery_level", "skips", "reads"]);
    assert!(verdicts(&own).contains(&battery), "{}", own.text());

    let ns3 = monp(&["diff", MCPTT, "mcptt", "--dialect", "ns3", "--breaking"], "");
    assert_eq!((ns3.status, ns3.err.as_str()), (1, ""));
}

#[test]
fn a_side_that_cannot_be_read_gives_status_2() {
    let refuse = |args: &[&str], stdin: &[u8], words: &str| {
        let run = monp(args, stdin);
        run.assert_complaint(2, words);
        assert_eq!(run.text(), "");
    };
    refuse(&["diff", "mcppt", OLD], b"", "`mcppt` is neither a file nor a service");
    refuse(&["diff", "mcptt", "missing.docx"], b"", "one of mcptt, mcvideo, mcdata");
    refuse(&["diff", "-", "-"], b"", "only one side");
    refuse(&["diff", "mcptt", MCPTT, "--clause", "15"], b"", "neither side is a document");
    refuse(&["diff", "mcptt", "snapshots"], b"", "snapshots: ");
    refuse(&["import", "missing.docx"], b"", "missing.docx: ");

    let piped = ["diff", "-", "mcptt"];
    refuse(&piped, b"", "standard input: ");
    refuse(&piped, b"Dear reader,\n", "snapshot");
    refuse(&piped, b"caf\xe9\n", "neither a Word file nor UTF-8 text");
    refuse(&piped, b"%PDF-1.7\n", "PDF");
    refuse(&piped, &fs::read(OLD).unwrap()[..2000], "damaged");
    refuse(&piped, &vec![b'a'; (16 << 20) + 1], "the limit of 16 MiB");
    refuse(&piped, &vec![0; (64 << 20) + 1], "the limit of 64 MiB");
}

#[test]
fn a_name_from_a_file_cannot_steer_the_terminal() {
    let snapshot = fs::read_to_string(MCPTT).unwrap();
    let odd = snapshot
        .replace("GROUP CALL PROBE", "GROUP \u{1b}[2J\u{202e}PROBE")
        .replace("type 01", "type 61")
        .replace(" sdp ", " s\u{9b}\u{202e}p ");
    for args in [&["diff", "mcptt", "-"][..], &["diff", "mcptt", "-", "--json"]] {
        let run = monp(args, &odd);
        assert_eq!(run.status, 1, "{}", run.err);
        assert!(!run.text().contains(['\u{1b}', '\u{9b}', '\u{202e}']), "{}", run.text());
    }
}
