//! `tests/scenarios` has team files, and the model-labelled records that the tables give for them.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use monp_call::Trace;
use monp_lab::{Entry, Team};
use monp_tests::repository;
use serde_json::Value;

use crate::cli::monp;

fn scenarios(service: &str) -> Vec<PathBuf> {
    let files = fs::read_dir(repository("tests/scenarios").join(service)).unwrap();
    files
        .map(|file| file.unwrap().path())
        .filter(|path| path.extension().unwrap() == "toml")
        .collect()
}

/// The labels have no SDPs and no events, and MCPTT's have no refusals.
fn comparable(mut record: Value, service: &str) -> Option<Value> {
    match record["event"].as_str().unwrap() {
        "sent" => {
            record["message"].as_object_mut().unwrap().retain(|key, _| !key.starts_with("sdp"))
        }
        "state" => record["call_id"] = Value::Null,
        "refused" if service != "mcptt" => record["text"] = Value::Null,
        _ => return None,
    }
    Some(record)
}

#[test]
fn each_gives_its_records() {
    for (service, count) in [("mcptt", 29), ("mcvideo", 9), ("mcdata", 6)] {
        assert_eq!(scenarios(service).len(), count);
        for path in scenarios(service) {
            let records = |text: String| -> Vec<_> {
                text.lines()
                    .filter_map(|line| comparable(serde_json::from_str(line).unwrap(), service))
                    .collect()
            };
            let actual = records(monp(&["simulate", "--json", path.to_str().unwrap()], "").good());
            let expected = records(fs::read_to_string(path.with_extension("jsonl")).unwrap());
            for index in 0..actual.len().max(expected.len()) {
                assert_eq!(actual.get(index), expected.get(index), "{}", path.display());
            }
        }
    }
}

#[test]
fn together_they_reach_every_row() {
    let mut reached = BTreeSet::new();
    let paths = ["mcptt", "mcvideo", "mcdata"].into_iter().flat_map(scenarios);
    let teams = paths.map(|path| Team::read(fs::File::open(path).unwrap()).unwrap());
    // No scenario lets an MCData alert go unheard.
    for team in teams.chain([super::team("0s alice alert fire --service mcdata\n1s away alice")]) {
        for record in team.simulate(0).trace(Trace::Rows) {
            if let Entry::State(step) = record.unwrap().entry {
                let letter = step.row.map(|letter| format!(" {letter}")).unwrap_or_default();
                reached.insert(format!("{} {}{letter}", step.service.name(), step.clause));
            }
        }
    }
    let rows = fs::read_to_string(repository("tests/scenarios/rows.txt")).unwrap();
    let missed: Vec<_> =
        rows.lines().filter(|row| !row.starts_with('#') && !reached.contains(*row)).collect();
    assert_eq!(missed, [""; 0]);
}
