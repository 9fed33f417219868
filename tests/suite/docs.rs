//! What the docs show is what the product does.

use std::fs;

use monp_tests::repository;

use crate::cli::monp;

fn read(path: &str) -> String {
    fs::read_to_string(repository(path)).unwrap()
}

#[test]
fn the_message_reference_is_current() {
    assert!(
        read("docs/messages.md") == monp(&["describe", "--markdown"], "").good(),
        "run `cargo run -q -- describe --markdown > docs/messages.md`"
    );
}

#[test]
fn the_readme_has_the_sample_diagram() {
    let sample = fs::read(repository("samples/story.pcap")).unwrap();
    assert!(read("README.md").contains(&monp(&["flow"], sample).good()));
}
