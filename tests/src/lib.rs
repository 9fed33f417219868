//! What the tests share: hex, the vectors and seeded numbers.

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
    #[doc = include_str!("../../docs/calls.md")]
    mod calls {}
    #[doc = include_str!("../../docs/team-files.md")]
    mod team_files {}
    #[doc = include_str!("../../docs/test-a-radio.md")]
    mod test_a_radio {}
    #[doc = include_str!("../../docs/check.md")]
    mod check {}
    #[doc = include_str!("../../docs/dialects.md")]
    mod dialects {}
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

/// Seeded numbers (SplitMix64), for inputs that are too large to shrink.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(seed)
    }

    pub fn next_u64(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    pub fn below(&mut self, limit: u64) -> u64 {
        self.next_u64() % limit
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize].clone()
    }
}
