//! The answers to `help` and `calls`.

use monp_call::{Client, Phase};

use crate::console::safe_line;
use crate::input::team_file::{VERBS, Verb};
use crate::output::narration::Wording;

const OWN_VERBS: [Verb; 2] = [
    Verb { word: "calls", usage: "", effect: "list the calls and alerts" },
    Verb { word: "quit", usage: "", effect: "leave every call, and end" },
];

pub(super) fn help() -> String {
    let line = |Verb { word, usage, effect }: &Verb| match format!("{word} {usage}") {
        typed if typed.len() < 42 => format!("{typed:42}{effect}\n"),
        typed => format!("{typed}\n{:42}{effect}\n", ""),
    };
    VERBS.iter().chain(&OWN_VERBS).map(line).collect::<String>()
        + "TARGET is a group or a user. Add `--service mcvideo` or `--service mcdata` to\n\
           any command that would be for MCPTT.\n"
}

pub(super) fn calls(client: &Client, words: Wording<'_>) -> String {
    let calls = client.calls().into_iter().map(|status| {
        let phase = match status.phase {
            Phase::Connecting => "connecting",
            Phase::Asking => "waits for `accept` or `reject`",
            Phase::Releasing => "being released",
            _ => "connected",
        };
        format!("{}: {phase}", words.call(&status.call, status.kind))
    });
    let alerts = client.alerts().into_iter().map(|(service, group, user)| {
        format!("{service} alert in {}: {} is in an emergency", words.name(group), words.name(user))
    });
    let lines: String = calls.chain(alerts).map(safe_line).collect();
    if lines.is_empty() { "no calls and no alerts\n".into() } else { lines }
}
