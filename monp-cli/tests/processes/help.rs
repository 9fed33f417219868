//! What the command says about itself.

use assert_cmd::cargo::cargo_bin_cmd;

const COMMANDS: [&str; 15] = [
    "simulate",
    "peer",
    "test",
    "check",
    "decode",
    "encode",
    "describe",
    "example",
    "send",
    "listen",
    "flow",
    "import",
    "diff",
    "wireshark",
    "completions",
];

fn monp(args: &[&str]) -> String {
    let run = cargo_bin_cmd!("monp").args(args).assert().success().stderr("");
    String::from_utf8(run.get_output().stdout.clone()).unwrap()
}

#[test]
fn the_version_is_the_crates() {
    assert_eq!(monp(&["--version"]), format!("monp {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn the_help_of_each_command_has_an_example_of_it() {
    for command in COMMANDS {
        let help = monp(&["help", command]);
        let (_, examples) = help.split_once("Examples:").unwrap();
        assert!(examples.contains(&format!("monp {command}")), "{help}");
    }
}

#[test]
fn each_shell_completes_commands_and_flags() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = monp(&["completions", shell]);
        assert!(COMMANDS.iter().chain(&["lenient"]).all(|word| script.contains(word)), "{shell}");
    }
}
