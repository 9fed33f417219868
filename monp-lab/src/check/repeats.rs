//! `repeats` and `timing`: how often and how fast a radio sends one message again.

use std::time::Duration;

use monp_call::{Kind, Service};

use super::disagreement::refresh_interval;
use super::facts::MessageKind;
use super::finding::{Finding, Rule};
use super::frame::Frame;
use crate::recent::Recent;

/// How many times faster or slower than its timer is "much". One missed frame doubles a gap.
const MUCH: u32 = 3;

/// After this much silence, or ten times its timer, the same message is a new one.
const SILENCE: Duration = Duration::from_secs(60);

#[derive(Debug, Default)]
pub(super) struct Repeats(Recent<Run>);

/// The copies of one message so far.
#[derive(Debug)]
struct Run {
    last: Duration,
    round: u32,
    copies: u32,
    /// The gaps in a row that were far from the timer.
    odd_gaps: u32,
    is_reported: bool,
}

/// How a message is repeated.
pub(super) struct Pace {
    timer: (&'static str, Duration),
    pub(super) counter: Option<(&'static str, u32)>,
    clause: &'static str,
}

impl Pace {
    pub(super) fn of(frame: &Frame<'_>) -> Option<Self> {
        let (facts, it) = (frame.facts, frame.settings);
        // With a limit of 1, these still send twice (R18, D5).
        let twice = |name, limit: u32| Some((name, limit.max(2)));
        let (timer, counter, clause) = match facts.sort {
            MessageKind::Probe => (("TFG3", it.tfg3), None, "10.2.2.4.2.2"),
            MessageKind::Announcement if !facts.is_probe_response => {
                (("TFG2", refresh_interval(facts) * 2 / 3), None, "10.2.2.4.4.1")
            }
            MessageKind::End if facts.kind() == Kind::Emergency => {
                (("TFG11", it.tfg11), twice("CFG11", it.cfg11), "10.2.3.4.8.2")
            }
            MessageKind::End => (("TFG12", it.tfg12), twice("CFG12", it.cfg12), "10.2.3.4.8.5"),
            MessageKind::Broadcast => (("TFB2", it.tfb2), None, "10.3.2.4.9"),
            MessageKind::Alert => (("TFE2", it.tfe2), None, "12.2.3.2"),
            MessageKind::Setup => (("TFP1", it.tfp1), Some(("CFP1", it.cfp1)), "11.2.2.4.2.2"),
            MessageKind::Accept => (("TFP4", it.tfp4), Some(("CFP4", it.cfp4)), "11.2.2.4.3.3"),
            MessageKind::Release => (("TFP3", it.tfp3), Some(("CFP3", it.cfp3)), "11.2.2.4.5.2"),
            MessageKind::Cancel if facts.service == Service::Mcptt => {
                (("TFP6", it.tfp6), Some(("CFP6", it.cfp6)), "11.2.3.4.6.2")
            }
            MessageKind::Message => (("TFS1", it.tfs1), twice("CFS1", it.cfs1), "9.3.2.3"),
            MessageKind::Notification => (("TFS2", it.tfs2), twice("CFS2", it.cfs2), "12.3.5"),
            _ => return None,
        };
        Some(Self { timer, counter, clause })
    }
}

impl Repeats {
    /// `round` changes whenever the call has moved on so far that the same octets may be a new message.
    pub(super) fn check(&mut self, frame: &Frame<'_>, round: u32, findings: &mut Vec<Finding>) {
        let (Some(time), Some(pace)) = (frame.time, Pace::of(frame)) else { return };
        let (facts, (timer_name, timer)) = (frame.facts, pace.timer);
        // An alert's location may change from one copy to the next.
        let key = if facts.sort == MessageKind::Alert {
            frame.keys.of((frame.sender(), frame.call))
        } else {
            frame.content
        };
        let first = || Run { last: time, round, copies: 0, odd_gaps: 0, is_reported: false };
        let run = self.0.entry(key, first);
        // A user can start the same probes or announcement at any time, so only a series of those tells.
        let is_by_hand = matches!(facts.sort, MessageKind::Probe | MessageKind::Announcement);
        let silence = if is_by_hand { timer * MUCH } else { SILENCE.max(timer * 10) };
        if run.round != round || time < run.last || time - run.last > silence {
            *run = first();
        }
        let gap = time - std::mem::replace(&mut run.last, time);
        run.copies = run.copies.saturating_add(1);
        let is_odd = run.copies > 1 && (gap < timer / MUCH || gap > timer * MUCH);
        run.odd_gaps = if is_odd { run.odd_gaps.saturating_add(1) } else { 0 };

        let name = facts.table.name;
        if let Some((counter, limit)) = pace.counter.filter(|(_, limit)| run.copies == limit + 1) {
            let text = format!("expected at most {limit} copies of {name} ({counter}), saw more");
            findings.push(frame.finding(Rule::Repeats, pace.clause, text));
        }
        if run.odd_gaps > u32::from(is_by_hand) && !std::mem::replace(&mut run.is_reported, true) {
            let least = if facts.sort == MessageKind::Announcement { "at least " } else { "" };
            let text = format!(
                "expected {name} again after {least}{timer:.0?} ({timer_name}), saw it after {gap:.1?}"
            );
            findings.push(frame.finding(Rule::Timing, pace.clause, text));
        }
    }
}
