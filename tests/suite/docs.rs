//! What the docs show is what the product does.

use std::fs;

use monp_tests::repository;

use crate::cli::monp;

fn read(path: &str) -> String {
    fs::read_to_string(repository(path)).unwrap()
}

/// A line of `...` stands for any lines.
#[test]
fn the_transcripts_are_current() {
    let pages = ["README.md", "docs/changing-messages.md", "docs/cli.md", "docs/check.md"];
    for page in pages.map(read) {
        let blocks = page.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
        let transcripts: Vec<_> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
        assert!(!transcripts.is_empty());
        for transcript in transcripts {
            let (pipeline, shown) = transcript.split_once('\n').unwrap();
            let printed = pipeline.split(" | ").fold(String::new(), |input, command| {
                // Tests run one folder down.
                let command = command.replace(" samples/", " ../samples/");
                monp(&command.split(' ').skip(1).collect::<Vec<_>>(), input).text()
            });
            if shown.contains("...\n") {
                assert!(shown.split("...\n").all(|part| printed.contains(part)), "{printed}");
            } else {
                assert_eq!(printed.trim_end(), shown.trim_end(), "{pipeline}");
            }
        }
    }
}

#[test]
fn the_pages_on_calls_name_every_setting_and_command() {
    let settings = read("docs/calls.md") + &read("docs/floor.md");
    let commands = read("docs/team-files.md");
    for name in monp_call::Settings::NAMES {
        assert!(settings.contains(&format!("`{name}`")), "{name}");
    }
    for verb in monp_lab::__private::VERBS {
        assert!(commands.contains(&format!("`{}", verb.word)), "{}", verb.word);
    }
    let file = commands.split("```toml").nth(1).unwrap().split("```").next().unwrap();
    assert!(monp(&["simulate", "-"], file).good().contains("is in the emergency call with alice"));
}
