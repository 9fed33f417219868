//! Captures, dumps and pastes.

mod block_types;
mod damage;
mod formats;
mod fragments;
mod gaps;
mod guesses;
mod inputs;
mod joined;
pub mod octets;
mod several_files;
mod text;
mod tunnels;
mod writing;

use crate::cli::{Run, monp};

fn decode(capture: impl AsRef<[u8]>) -> Run {
    monp(&["decode", "--json"], capture)
}

/// Each probe as `frame:group`.
fn probes(run: &Run) -> Vec<String> {
    let name = |json: serde_json::Value| {
        format!("{}:{}", json["frame"], json["group_id"].as_str().unwrap())
    };
    run.json().into_iter().map(name).collect()
}

#[track_caller]
fn assert_probes(capture: impl AsRef<[u8]>, expected: &[&str]) {
    let run = decode(capture);
    run.good();
    assert_eq!(probes(&run), expected);
}
