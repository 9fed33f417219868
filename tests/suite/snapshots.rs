//! Pins every table, and every message's octets. docs/changing-messages.md says how to review a change.

use std::collections::BTreeSet;
use std::{env, fs};

use monp_core::assert_snapshots;
use monp_core::testing::Specimens;
use monp_tests::repository;

use crate::cli::monp;
use crate::sets::{Mcdata, Mcptt, Mcvideo};

#[test]
fn every_table_and_message() {
    insta::with_settings!({snapshot_path => "../snapshots"}, {
        assert_snapshots!("mcptt", Specimens::<Mcptt>::new());
        assert_snapshots!("mcvideo", Specimens::<Mcvideo>::new());
        assert_snapshots!("mcdata", Specimens::<Mcdata>::new());
    });
}

#[test]
fn no_snapshot_outlives_its_message() {
    let all = [
        Specimens::<Mcptt>::new().snapshots("mcptt"),
        Specimens::<Mcvideo>::new().snapshots("mcvideo"),
        Specimens::<Mcdata>::new().snapshots("mcdata"),
    ];
    let expected: BTreeSet<_> = all.into_iter().flatten().map(|(name, _)| name).collect();
    for file in fs::read_dir(repository("tests/snapshots")).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        assert!(
            name.strip_suffix(".snap").is_none_or(|stem| expected.contains(stem)),
            "{name} has no message"
        );
    }
}

/// The page cannot have a snapshot's header, so this test writes it when `insta` writes those.
#[test]
fn the_message_reference_is_current() {
    let path = repository("docs/messages.md");
    let reference = monp(&["describe", "--markdown"], "").good();
    if env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        fs::write(&path, &reference).unwrap();
    }
    let is_current = fs::read_to_string(path).unwrap() == reference;
    assert!(is_current, "to write docs/messages.md, run this test with INSTA_UPDATE=always");
}
