//! What users stored with a release keeps opening. The release itself wrote `tests/stored`, so
//! those files never change.

use std::collections::BTreeSet;
use std::fs;

use monp_net::{Datagram, Decode};
use monp_tests::{hex, repository};
use serde_json::Value;

use crate::cli::monp;
use crate::sets::all_tables;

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
