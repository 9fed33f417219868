//! `tests/scenarios` has team files, and the model-labelled records that the tables give for them.

use std::fs;
use std::path::PathBuf;

use monp_tests::repository;
use serde_json::Value;

use crate::cli::monp;

pub fn scenarios(service: &str) -> Vec<PathBuf> {
    let files = fs::read_dir(repository("tests/scenarios").join(service)).unwrap();
    files
        .map(|file| file.unwrap().path())
        .filter(|path| path.extension().unwrap() == "toml")
        .collect()
}

/// The labels have no SDPs and no events, and MCPTT's have no refusals. A floor's have nothing of its call.
fn comparable(mut record: Value, service: &str) -> Option<Value> {
    if service == "floor" && record["machine"] != "floor" && record["message"]["service"] != "floor"
    {
        return None;
    }
    match record["event"].as_str().unwrap() {
        "sent" => {
            let message = record["message"].as_object_mut().unwrap();
            message.retain(|key, _| !key.starts_with("sdp"));
            // The labels leave this flag out unless it is set.
            message.retain(|key, value| key != "ack_required" || *value == true);
        }
        "state" => record["call_id"] = Value::Null,
        "refused" if service != "mcptt" => record["text"] = Value::Null,
        _ => return None,
    }
    Some(record)
}

#[test]
fn each_gives_its_records() {
    for (service, count) in [("mcptt", 29), ("mcvideo", 9), ("mcdata", 6), ("floor", 17)] {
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
