use super::monp;

const COMMANDS: [&str; 9] = [
    "decode",
    "encode",
    "describe",
    "example",
    "send",
    "listen",
    "flow",
    "wireshark",
    "completions",
];

#[test]
fn the_version_has_three_numbers() {
    let line = monp(&["--version"], "").good();
    let version = line.trim_end().strip_prefix("monp ").unwrap();
    assert_eq!(version.split('.').filter(|part| part.parse::<u32>().is_ok()).count(), 3);
}

#[test]
fn the_help_of_each_command_has_an_example_of_it() {
    for command in COMMANDS {
        let help = monp(&["help", command], "").good();
        let (_, examples) = help.split_once("Examples:").unwrap();
        assert!(examples.contains(&format!("monp {command}")), "{help}");
    }
}

#[test]
fn each_shell_completes_commands_and_flags() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = monp(&["completions", shell], "").good();
        assert!(COMMANDS.iter().chain(&["lenient"]).all(|word| script.contains(word)), "{shell}");
    }
}
