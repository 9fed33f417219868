//! Floor control (TS 24.380).

mod client;
mod messages;
mod properties;
mod radios;
pub mod simulation;
mod tshark;

use std::fs;

use monp_tests::{hex, repository};
use serde_json::Value;

/// The octets and the JSON of each line of `tests/floor/vectors.jsonl`.
pub fn vectors() -> Vec<(Vec<u8>, Value)> {
    let text = fs::read_to_string(repository("tests/floor/vectors.jsonl")).unwrap();
    let vector = |line| {
        let mut vector: Value = serde_json::from_str(line).unwrap();
        (hex(vector["hex"].as_str().unwrap()), vector["json"].take())
    };
    text.lines().map(vector).collect()
}
