//! What a checker has to say at the end.

mod finding;
mod rule;

use std::time::{Duration, SystemTime};

use monp_call::{Kind, Service};
use monp_capture::Origin;

pub use finding::Finding;
pub(crate) use finding::in_capture_order;
pub use rule::{Level, Rule};

/// What a [`Checker`](super::Checker) has to say at the end.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// The findings that were not given out before.
    pub findings: Vec<Finding>,
    /// The calls and alerts that are still remembered, in the order that they were first seen.
    pub calls: Vec<CallSummary>,
    /// The datagrams that were judged. A frame that was captured twice counts once.
    pub datagrams: u64,
    /// How many of them have no time or no addresses, without which some rules cannot be applied.
    pub incomplete: u64,
    /// How many calls were forgotten to bound memory, and so have no summary.
    pub forgotten: u64,
    /// How often the rules forgot everything, to bound memory. A fault that spans such a moment is missed.
    pub restarts: u64,
    /// The datagrams that were left out, because the Wi-Fi receiver marked them as damaged.
    pub damaged: u64,
    /// The SDPs whose lines end in LF alone. That is wrong, but receivers should take it, so it is no finding.
    pub sdps_with_bare_line_feeds: u64,
    /// The first frame whose time runs back too far to be put in order. Findings about time may then be wrong.
    pub step_back: Option<Origin>,
    /// The first frame after the capture's clock seems to have jumped ahead.
    pub step_forward: Option<Origin>,
}

/// What a capture shows of one call or alert. Its text is safe to print, and long IDs are cut short.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CallSummary {
    /// Its service.
    pub service: Service,
    /// What it is: `group call`, `broadcast`, `private call` or `alert`.
    pub what: &'static str,
    /// Its call ID. An alert has none.
    pub call_id: Option<u16>,
    /// Its highest kind.
    pub kind: Kind,
    /// The caller or originator.
    pub from: String,
    /// The callee or group.
    pub to: String,
    /// When its first message was captured.
    pub start: Option<SystemTime>,
    /// From its first message to its last.
    pub length: Duration,
    /// From the first probe to the announcement, or from the SETUP REQUEST to the ACCEPT ACK, or else the ACCEPT.
    pub setup: Option<Duration>,
    /// How it ended, or where it stood, in words.
    pub ending: String,
}
