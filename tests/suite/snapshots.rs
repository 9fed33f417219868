//! Pins every table, and every message's octets. Review a change with `cargo insta review`.

use std::collections::BTreeSet;
use std::fs;

use monp_core::assert_snapshots;
use monp_core::testing::Specimens;
use monp_tests::repository;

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
