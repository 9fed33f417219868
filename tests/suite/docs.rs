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

#[test]
fn the_transcripts_of_the_command_are_current() {
    let page = read("docs/cli.md");
    let blocks = page.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
    let transcripts: Vec<_> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(!transcripts.is_empty());
    for transcript in transcripts {
        let (pipeline, shown) = transcript.split_once('\n').unwrap();
        let printed = pipeline.split(" | ").fold(String::new(), |input, command| {
            monp(&command.split(' ').skip(1).collect::<Vec<_>>(), input).text()
        });
        assert_eq!(printed.trim_end(), shown.trim_end(), "{pipeline}");
    }
}
