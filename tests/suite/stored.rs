//! What users stored with a release keeps opening. The releases themselves read or wrote the
//! files in `tests/stored`, so those never change.

#[rustfmt::skip]
#[path = "../stored/v2/imported/beacon.rs"]
mod beacon;
#[rustfmt::skip]
#[path = "../stored/v2/imported/logs.rs"]
#[expect(clippy::enum_variant_names, reason = "they are the document's names")]
mod logs;

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use monp_core::testing::Specimens;
use monp_lab::{Record, Team};
use monp_net::{Datagram, Decode, Encode};
use monp_spec::{Tables, Verdict, diff};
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

fn path(name: &str) -> PathBuf {
    repository(&format!("tests/stored/{name}"))
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(path).unwrap()
}

fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(path(folder)).unwrap().map(|file| file.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect()
}

fn json_lines(lines: &str) -> Vec<Value> {
    lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn the_capture_decodes_to_the_same_json() {
    let today = monp(&["decode", "--json"], stored("messages.pcap")).text();
    let released = text("messages.jsonl");
    assert_eq!(today.lines().count(), released.lines().count());
    for (new, old) in today.lines().zip(released.lines()) {
        if !skips_a_later_ie(old) {
            assert_eq!(new, old);
        }
    }
}

/// Whether a stored message has an unknown IE whose IEI a later table has taken.
fn skips_a_later_ie(line: &str) -> bool {
    let json: Value = serde_json::from_str(line).unwrap();
    let Some(skipped) = json["skipped"].as_array() else { return false };
    let service = json["service"].as_str().unwrap();
    let released = Tables::from_snapshot(&text(&format!("tables/{service}.snap"))).unwrap();
    let today = match service {
        "mcptt" => Tables::of::<Mcptt>(),
        "mcvideo" => Tables::of::<Mcvideo>(),
        _ => Tables::of::<Mcdata>(),
    };
    let mut changes = diff(&released, &today).into_iter();
    changes.any(|change| {
        json["type"] == change.type_name
            && skipped.iter().any(|ie| {
                let iei = ie["hex"].as_str().unwrap()[..2].to_uppercase();
                let names = [format!("IE {iei} "), format!("IE {}- ", &iei[..1])];
                names.iter().any(|name| change.to_string().contains(name))
            })
    })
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
        if skips_a_later_ie(line) {
            continue;
        }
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
    // The first release's 60 tables, and secured MCData.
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

#[track_caller]
fn assert_keeps_each(today: &[Value], released: &[Value], name: &str) {
    for (new, old) in today.iter().zip(released) {
        assert!(keeps(new, old), "{name} gave\n{old}\nand now gives\n{new}");
    }
    assert_eq!(today.len(), released.len(), "{name}");
}

/// The records of `simulate --json`, without the sentences for people, whose wording may change.
fn records(lines: &str) -> Vec<Value> {
    let mut records = json_lines(lines);
    for record in &mut records {
        if record["event"] == "refused" || record["event"] == "unmet" {
            record["text"] = Value::Null;
        }
    }
    records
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
    const LATER_EVENTS: [&str; 2] = ["not_joined", "secured"];
    let teams = files("v1/teams", "toml");
    assert_eq!(teams.len(), 54);
    for team in teams {
        let name = team.to_str().unwrap();
        let is_corrected = WRONG_ORIGINS.iter().any(|file| team.ends_with(file));
        let records = |lines: &str| {
            if is_corrected { records(&without_origin_numbers(lines)) } else { records(lines) }
        };
        let released = records(&read(team.with_extension("jsonl")));
        let mut today = records(&monp(&["simulate", "--json", name], "").good());
        today.retain(|record| LATER_EVENTS.iter().all(|later| record["event"] != *later));
        assert_keeps_each(&today, &released, name);
    }
}

#[test]
fn each_test_gives_the_same_records_and_verdict() {
    let tests = files("v2/tests", "toml");
    assert_eq!(tests.len(), 52);
    for test in tests {
        let name = test.to_str().unwrap();
        let run = monp(&["simulate", "--json", name], "");
        let released = records(&read(test.with_extension("jsonl")));
        assert_keeps_each(&records(&run.text()), &released, name);
        assert_eq!(run.status, u8::from(test.ends_with("unmet.toml")), "{name}");
    }
}

/// `test-in-LAB.toml` is the team that the release made of `test.toml` and `LAB.toml`.
#[test]
fn each_lab_file_gives_a_test_the_same_ids_addresses_and_settings() {
    let file = |name: &str| read(path(&format!("v2/labs/{name}.toml")));
    let sent = |team: &Team| {
        let records = team.run(0).unwrap();
        assert_eq!(records.iter().find_map(Record::unmet), None);
        format!("{:?}", records.iter().filter_map(Record::packet).collect::<Vec<_>>())
    };
    for name in ["lab", "settings"] {
        let lab: Team = file(name).parse().unwrap();
        let today = Team::read_for_lab(file("test").as_bytes(), &lab).unwrap();
        let released: Team = file(&format!("test-in-{name}")).parse().unwrap();
        assert_eq!(sent(&today), sent(&released), "{name}");
    }
}

#[test]
fn the_ns3_dialect_has_the_same_json_and_octets() {
    let captures = files("v2/ns3", "pcap");
    assert_eq!(captures.len(), 9);
    for capture in captures {
        let name = capture.to_str().unwrap();
        let released = read(capture.with_extension("jsonl"));
        let today = monp(&["decode", "--dialect", "ns3", "--json", name], "");
        assert_eq!(today.status, 0);
        assert!(today.err.lines().all(|line| line.contains("floor message")), "{}", today.err);
        assert_keeps_each(&today.json(), &json_lines(&released), name);
        assert_eq!(monp(&["encode"], released).good(), read(capture.with_extension("hex")));
    }
}

/// A corrected `diff` may list further changes, and word each one differently.
#[test]
fn diff_lists_each_change_that_it_listed() {
    let comparisons: [(_, _, &[&str], _); 3] = [
        ("beacon-v1.docx", "beacon-v2.docx", &[], "beacon.jsonl"),
        ("beacon-v1.docx", "beacon-v2.docx", &["--breaking"], "beacon-breaking.jsonl"),
        ("../tables/mcdata.snap", "mcdata-edited.snap", &[], "mcdata.jsonl"),
    ];
    for (old, new, flags, listed) in comparisons {
        let [old, new, listed] = [old, new, listed].map(|name| path(&format!("v2/diff/{name}")));
        let args = ["diff", "--json", old.to_str().unwrap(), new.to_str().unwrap()];
        let run = monp(&[&args, flags].concat(), "");
        assert_eq!(run.status, 1, "{}", run.err);
        let mut today = run.json().into_iter();
        for mut released in json_lines(&read(listed)) {
            released.as_object_mut().unwrap().shift_remove("change");
            let is_kept = today.any(|new| keeps(&new, &released) && new["change"].is_string());
            assert!(is_kept, "{released} is not in its place in\n{}", run.text());
        }
    }
}

#[test]
fn an_imported_module_gives_the_same_octets() {
    let beacon = beacon::BeaconMessage::Beacon(beacon::Beacon {
        beacon_identifier: beacon::BeaconIdentifier(0x1234),
        user_id: "a".into(),
        battery_level: Some(beacon::BatteryLevel(80)),
        motion: Some(beacon::Motion::Fallen),
        user_location: None,
        remark: Some(beacon::Remark("hi".into())),
    });
    let octets = hex("01 1234 0001 61 03 50 92 7a 0002 6869");
    assert_eq!(beacon.to_bytes().unwrap(), octets);
    assert_eq!(beacon::BeaconMessage::decode(&octets).unwrap(), beacon);

    let upload = logs::LogMessage::LogUploadRequest(logs::LogUploadRequest {
        number_of_records: logs::NumberOfRecords(2),
        log_name: Some(logs::LogName("a".into())),
        record: vec![logs::Record("b".into()), logs::Record("c".into())],
    });
    let octets = hex("01 02 21 01 61 78 0001 62 78 0001 63");
    assert_eq!(upload.to_bytes().unwrap(), octets);
    assert_eq!(logs::LogMessage::decode(&octets).unwrap(), upload);

    Specimens::<beacon::BeaconMessage>::new().assert_properties();
    Specimens::<logs::LogMessage>::new().assert_properties();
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
        for version in ["v1", "v2"] {
            let file = read(path(&format!("{version}/tables/{service}.snap")));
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
}

/// Only a new value may fail in an old radio: the standard reserved it, so that radio must discard it.
#[test]
fn no_set_breaks_with_its_stored_snapshots() {
    let sets = [
        ("mcptt", Tables::of::<Mcptt>()),
        ("mcvideo", Tables::of::<Mcvideo>()),
        ("mcdata", Tables::of::<Mcdata>()),
    ];
    for (service, today) in sets {
        for version in ["v1", "v2"] {
            let file = read(path(&format!("{version}/tables/{service}.snap")));
            for change in diff(&Tables::from_snapshot(&file).unwrap(), &today) {
                assert_eq!(change.new_reads_old, Verdict::Reads, "{version}: {change}");
                let text = change.to_string();
                let is_new_value = change.old_reads_new == Verdict::Fails
                    && text.contains("value ")
                    && text.contains(" is added");
                assert!(!change.is_breaking() || is_new_value, "{version}: {change}");
            }
        }
    }
}

/// Together these have every kind of block and of `+` line.
#[test]
fn the_snapshots_of_other_sets_open_whole() {
    let containers = read(path("v2/tables/containers.snap"));
    let editions = read(path("v2/tables/editions.snap"));
    let editions = editions.split("== ").skip(1).map(|part| part.split_once('\n').unwrap().1);
    for text in editions.chain([containers.as_str()]) {
        let tables = Tables::from_snapshot(text).unwrap_or_else(|error| panic!("{text}{error}"));
        assert_eq!(tables.remarks(), [], "{text}");
    }
}
