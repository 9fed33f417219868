//! What the tests share: hex and the vectors.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::Value;

/// Makes doctests of the Rust in the README and the docs.
#[cfg(doctest)]
mod pages {
    #[doc = include_str!("../../README.md")]
    mod readme {}
    #[doc = include_str!("../../docs/attributes.md")]
    mod attributes {}
    #[doc = include_str!("../../docs/changing-messages.md")]
    mod changing_messages {}
}

/// The octets of hex digits that may have spaces between them.
pub fn hex(digits: &str) -> Vec<u8> {
    let digits = digits.replace(' ', "");
    let octet = |at: usize| u8::from_str_radix(&digits[at..at + 2], 16).expect("hex digits");
    (0..digits.len()).step_by(2).map(octet).collect()
}

/// A path from the root of the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// One case of `tests/vectors`.
#[derive(Debug, Deserialize)]
pub struct Vector {
    pub name: String,
    pub hex: String,
    pub json: Value,
    #[serde(default)]
    pub flags: Vec<String>,
}

/// The cases of one file, such as `edge`.
pub fn vectors(file: &str) -> Vec<Vector> {
    let text =
        fs::read_to_string(repository(&format!("tests/vectors/{file}.jsonl"))).expect("vectors");
    text.lines().map(|line| serde_json::from_str(line).expect("a vector")).collect()
}

/// Every case.
pub fn all_vectors() -> Vec<Vector> {
    ["conformance", "valid", "edge", "bench"].into_iter().flat_map(vectors).collect()
}
