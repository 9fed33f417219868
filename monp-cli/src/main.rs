//! The `monp` command.

fn main() -> std::process::ExitCode {
    monp_cli::Tool::new().run()
}
