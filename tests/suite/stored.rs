//! What users stored with a release keeps opening. The releases themselves read or wrote the
//! files in `tests/stored`, so those never change.

use std::collections::BTreeSet;
use std::fs;

use monp_core::testing::Specimens;
use monp_net::{Datagram, Decode};
use monp_tests::{hex, repository};
use serde_json::Value;

use crate::cli::monp;
use crate::sets::{Mcdata, Mcptt, Mcvideo, all_tables};

fn stored(name: &str) -> Vec<u8> {
    fs::read(repository(&format!("tests/stored/v1/{name}"))).unwrap()
}

fn text(name: &str) -> String {
    String::from_utf8(stored(name)).unwrap()
}

#[test]
fn the_capture_decodes_to_the_same_json() {
    assert_eq!(monp(&["decode", "--json"], stored("messages.pcap")).good(), text("messages.jsonl"));
}

#[test]
fn the_json_encodes_to_the_same_octets_and_capture() {
    let run = monp(&["encode"], stored("messages.jsonl"));
    assert_eq!(run.good(), text("messages.hex"));
    assert!(
        monp(&["encode", "--pcap", "-"], stored("messages.jsonl")).out == stored("messages.pcap")
    );
    assert_eq!(monp(&["encode"], stored("carriers.jsonl")).good().lines().count(), 2);
}

#[test]
fn serde_reads_and_writes_the_same_form() {
    for (line, octets) in text("messages.jsonl").lines().zip(text("messages.hex").lines()) {
        let mut json: Value = serde_json::from_str(line).unwrap();
        for key in ["frame", "time", "src", "dst", "skipped"] {
            json.as_object_mut().unwrap().shift_remove(key);
        }
        let datagram: Datagram = serde_json::from_str(&json.to_string()).unwrap();
        assert_eq!(Datagram::decode(&hex(octets)).unwrap(), datagram);
        assert_eq!(serde_json::to_string(&datagram).unwrap(), json.to_string());
    }
}

#[test]
fn every_released_message_is_stored() {
    let lines = text("messages.jsonl") + &text("carriers.jsonl");
    let name = |line: &str| {
        let json: Value = serde_json::from_str(line).unwrap();
        format!("{}.{}", json["service"].as_str().unwrap(), json["type"].as_str().unwrap())
    };
    let stored: BTreeSet<_> = lines.lines().map(name).collect();
    let known: BTreeSet<_> = all_tables()
        .map(|(service, table)| format!("{}.{}", service.name(), table.type_name))
        .collect();
    // The 60 tables, and secured MCData.
    assert_eq!(stored.len(), 61);
    assert!(stored.is_subset(&known));
}

/// Whether `today` has all that `released` has. A later release may add keys.
fn keeps(today: &Value, released: &Value) -> bool {
    match (today, released) {
        (Value::Object(today), Value::Object(released)) => {
            released.iter().all(|(key, old)| today.get(key).is_some_and(|new| keeps(new, old)))
        }
        _ => today == released,
    }
}

/// The records of `simulate --json`, without the wording of refusals, which may change, or later events.
fn records(lines: &str) -> Vec<Value> {
    let record = |line: &str| {
        let mut record: Value = serde_json::from_str(line).unwrap();
        if record["event"] == "refused" {
            record["text"] = Value::Null;
        }
        record
    };
    let is_released =
        |record: &Value| record["event"] != "not_joined" && record["event"] != "secured";
    lines.lines().map(record).filter(is_released).collect()
}

/// The team files whose `o=` lines a release numbered wrongly: an upgrade had a new session ID, or two
/// calls had the same one.
const WRONG_ORIGINS: [&str; 4] = [
    "mcptt-private-crossing.toml",
    "mcptt-private-upgrade-fails.toml",
    "mcptt-private-upgrade.toml",
    "mcvideo-services-apart.toml",
];

/// Takes the session ID and the version out of each SDP in lines of JSON.
fn without_origin_numbers(lines: &str) -> String {
    let parts = lines.split(r"\no=- ");
    let is_in_numbers = |character: char| character.is_ascii_digit() || character == ' ';
    parts.map(|part| part.trim_start_matches(is_in_numbers)).collect::<Vec<_>>().join(r"\no=- ")
}

#[test]
fn each_team_file_gives_the_same_records() {
    let files = fs::read_dir(repository("tests/stored/v1/teams")).unwrap();
    let teams: Vec<_> = files
        .map(|file| file.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "toml"))
        .collect();
    assert_eq!(teams.len(), 54);
    for team in teams {
        let name = team.to_str().unwrap();
        let is_corrected = WRONG_ORIGINS.iter().any(|file| team.ends_with(file));
        let records = |lines: &str| {
            if is_corrected { records(&without_origin_numbers(lines)) } else { records(lines) }
        };
        let released = records(&fs::read_to_string(team.with_extension("jsonl")).unwrap());
        let today = records(&monp(&["simulate", "--json", name], "").good());
        for (new, old) in today.iter().zip(&released) {
            assert!(keeps(new, old), "{name} gave\n{old}\nand now gives\n{new}");
        }
        assert_eq!(today.len(), released.len(), "{name}");
    }
}

/// A later release may add tables, rows and values, and writes the released ones as they were.
#[test]
fn each_table_snapshot_keeps_its_lines() {
    for snapshots in [
        Specimens::<Mcptt>::new().snapshots("mcptt"),
        Specimens::<Mcvideo>::new().snapshots("mcvideo"),
        Specimens::<Mcdata>::new().snapshots("mcdata"),
    ] {
        let (service, today) = &snapshots[0];
        let file = text(&format!("tables/{service}.snap"));
        let (_header, released) = file.split_once("\n---\n").unwrap();
        for old in released.split("\n\n") {
            let title = old.lines().next().unwrap();
            let new = today.split("\n\n").find(|block| block.lines().next() == Some(title));
            let mut new_lines = new.unwrap_or_default().lines();
            for line in old.lines() {
                assert!(new_lines.any(|new| new == line), "{service}, {title}: lost `{line}`");
            }
        }
    }
}
