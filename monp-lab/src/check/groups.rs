//! The rules for a group's announcements: `call_changed`, `clock`, and `timing` for a call without a probe.

use std::net::IpAddr;
use std::time::Duration;

use super::disagreement::Opinions;
use super::facts::MessageKind;
use super::finding::{Finding, Rule};
use super::frame::Frame;
use crate::recent::Recent;

/// The seconds by which a radio's clock may differ from the capture's.
const CLOCK_TOLERANCE: u64 = 60;

/// The seconds that the longest call lasts.
const LONGEST_CALL: u64 = 65_535;

#[derive(Debug, Default)]
pub(super) struct Groups {
    groups: Recent<Group>,
    /// When a sender's probes of a group began, and when the last one came.
    probes: Recent<(Duration, Duration)>,
    calls: Recent<Announced>,
}

#[derive(Debug)]
struct Group {
    first_sender: Option<IpAddr>,
    has_several_radios: bool,
    opinions: Opinions,
}

/// How a call was first announced.
#[derive(Debug)]
struct Announced {
    file: Option<usize>,
    frame: Option<u64>,
    sdp: u64,
    refresh_interval: u16,
}

impl Groups {
    /// For the announcement of a new call, gives when its sender began to probe.
    pub(super) fn check(
        &mut self,
        frame: &Frame<'_>,
        findings: &mut Vec<Finding>,
    ) -> Option<Duration> {
        let facts = frame.facts;
        if facts.group.is_empty() {
            return None;
        }
        let (key, first_sender) = (frame.group(), frame.sender());
        let group = self.groups.entry(key, || Group {
            first_sender,
            has_several_radios: false,
            opinions: Opinions::default(),
        });
        group.has_several_radios |= group.first_sender != first_sender;
        let prober = || frame.keys.of((key, first_sender));
        let is_fresh =
            |last: Duration, time: Duration| time.abs_diff(last) <= frame.settings.tfg1 * 3;
        match (facts.sort, frame.time) {
            (MessageKind::Probe, Some(time)) => {
                let (first, last) = self.probes.entry(prober(), || (time, time));
                (*first, *last) = (if is_fresh(*last, time) { *first } else { time }, time);
                None
            }
            (MessageKind::End, _) => {
                group.opinions.note_end(frame);
                None
            }
            (MessageKind::Announcement, _) => {
                let call = frame.keys.of((frame.call, facts.start_time));
                group.opinions.check(frame, call, findings);
                let is_new = self.is_new(frame, call, findings);
                let time = frame.time.filter(|_| is_new)?;
                let probing_since =
                    self.probes.get(prober()).filter(|it| is_fresh(it.1, time)).map(|it| it.0);
                check_start(frame, time, probing_since.is_some(), findings);
                probing_since
            }
            _ => None,
        }
    }

    pub(super) fn has_several_radios(&self, group: u64) -> bool {
        self.groups.get(group).is_some_and(|group| group.has_several_radios)
    }

    /// Whether this is a call's first announcement. Any other must agree with that one.
    fn is_new(&mut self, frame: &Frame<'_>, call: u64, findings: &mut Vec<Finding>) -> bool {
        let (sdp, refresh_interval) =
            (frame.keys.of(frame.facts.sdp), frame.facts.refresh_interval);
        let mut is_new = false;
        let first = self.calls.entry(call, || {
            is_new = true;
            Announced { file: frame.origin.file, frame: frame.origin.frame, sdp, refresh_interval }
        });
        let (expected, seen) = match first.refresh_interval {
            _ if first.sdp != sdp => ("SDP".into(), "another".into()),
            interval if interval != refresh_interval => {
                (format!("refresh interval ({interval})"), refresh_interval.to_string())
            }
            _ => return is_new,
        };
        let other_file = first.file.filter(|_| first.file != frame.origin.file);
        let place = match (first.frame, other_file) {
            (Some(number), Some(file)) => format!("frame {number} of file {}", file + 1),
            (Some(number), None) => format!("frame {number}"),
            (None, _) => "its first announcement".into(),
        };
        let text = format!(
            "expected call {} to keep the {expected} of {place}, saw {seen}",
            frame.facts.call_id
        );
        findings.push(frame.finding(Rule::CallChanged, "10.2.2.4.4.1", text));
        false
    }
}

/// Judges a call's first announcement, which may be that of an old call that has come into range.
fn check_start(frame: &Frame<'_>, time: Duration, has_probed: bool, findings: &mut Vec<Finding>) {
    let (start, now) = (frame.facts.start_time, time.as_secs());
    let oldest = if has_probed && !frame.facts.is_probe_response { 0 } else { LONGEST_CALL };
    if start > now.saturating_add(CLOCK_TOLERANCE)
        || start < now.saturating_sub(oldest + CLOCK_TOLERANCE)
    {
        let side = if start > now { "ahead" } else { "behind" };
        let text = format!(
            "expected a start time near the capture's {now}, saw {start}, {} s {side}",
            start.abs_diff(now)
        );
        findings.push(frame.finding(Rule::Clock, "10.2.2.4.3.1", text));
    }
    let would_have_the_probes = time >= frame.capture_start + frame.settings.tfg1;
    if start.abs_diff(now) <= 1
        && !has_probed
        && !frame.facts.is_probe_response
        && would_have_the_probes
    {
        let text = format!(
            "expected GROUP CALL PROBE before the new call {}, saw none",
            frame.facts.call_id
        );
        findings.push(frame.finding(Rule::Timing, "10.2.2.4.2.1", text));
    }
}
