//! The arguments of `check`.

use std::path::PathBuf;
use std::time::Duration;

use monp_lab::Rule;

use super::{CaptureArgs, parse_duration, unknown};

#[derive(Debug, clap::Args)]
pub(crate) struct CheckArgs {
    /// A capture, dump or log, or - for standard input; several are merged by time
    #[arg(value_name = "CAPTURE", default_value = "-")]
    pub(crate) files: Vec<PathBuf>,
    /// A team file with the radios' addresses, timers and counters
    #[arg(long, value_name = "FILE")]
    pub(crate) team: Option<PathBuf>,
    /// Judge only this radio: its IP address, or its user's name in the team; may be repeated
    #[arg(long = "from", value_name = "SENDER")]
    pub(crate) senders: Vec<String>,
    /// Leave out a rule's findings, or with `warnings` all warnings; may be repeated
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = parse_rules)]
    pub(crate) allow: Vec<Rules>,
    /// Make a rule's findings errors, or with `warnings` all warnings; may be repeated
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = parse_rules)]
    pub(crate) deny: Vec<Rules>,
    /// Equal datagrams closer than this are one frame, captured twice; 0ms turns that off [default: 0.9ms]
    #[arg(long, value_name = "DURATION", value_parser = parse_duration)]
    pub(crate) duplicate_window: Option<Duration>,
    /// Also judge floor messages and RTP, on any port
    #[arg(long)]
    pub(crate) floor: bool,
    /// Print one JSON object per finding
    #[arg(long)]
    pub(crate) json: bool,
    /// With --json, also print one object per call
    #[arg(long, requires = "json")]
    pub(crate) calls: bool,
    #[command(flatten)]
    pub(crate) capture: CaptureArgs,
}

/// What `--allow` or `--deny` names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rules {
    One(Rule),
    Warnings,
}

pub(super) fn parse_rules(name: &str) -> Result<Rules, String> {
    if name == "warnings" {
        return Ok(Rules::Warnings);
    }
    let rule = Rule::ALL.iter().find(|rule| rule.name() == name);
    let names = Rule::ALL.iter().map(|rule| rule.name()).chain(["warnings"]);
    rule.map(|&rule| Rules::One(rule)).ok_or_else(|| unknown("rule", name, names))
}
