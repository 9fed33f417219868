//! The timer and the counter by which each message is repeated.

use std::time::Duration;

use monp_call::Kind;

use crate::call_internals::copies_allowed;
use crate::check::engine::{Frame, MessageKind};
use crate::check::tolerances::{JITTER, MUCH};

#[derive(Clone, Copy, Debug)]
pub(super) struct Pace {
    pub(super) timer: Timer,
    /// None if the message is repeated until something ends it.
    pub(super) counter: Option<Counter>,
    pub(super) clause: &'static str,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Timer {
    pub(super) name: &'static str,
    pub(super) length: Duration,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Counter {
    pub(super) name: &'static str,
    pub(super) limit: u32,
}

/// Whether an earlier copy of a message may have come before the capture began.
pub(super) fn may_lack_earlier_copy(frame: &Frame<'_>) -> bool {
    Pace::of(frame).is_some_and(|pace| frame.is_in_first(pace.timer.length + JITTER))
}

/// How the last gap between two copies compared with their timer.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gaps {
    was_short: bool,
    was_long: bool,
}

impl Gaps {
    /// Notes a gap, and says whether it is the second in a row that is clearly off.
    pub(super) fn is_second_odd(
        &mut self,
        gap: Duration,
        timer: Duration,
        may_be_long: bool,
    ) -> bool {
        let is_short = gap < timer * 3 / 5;
        let is_long = gap > timer * 3 / 2 + JITTER && !may_be_long;
        let is_second = (is_short && self.was_short) || (is_long && self.was_long);
        *self = Self { was_short: is_short, was_long: is_long };
        is_second
    }
}

/// Whether one gap is enough to tell.
pub(super) fn is_far_off(gap: Duration, timer: Duration) -> bool {
    gap < timer / MUCH || gap > timer * MUCH
}

impl Pace {
    pub(super) fn of(frame: &Frame<'_>) -> Option<Self> {
        let facts = frame.facts;
        let settings = frame.settings;
        // With a limit of 1, some counters still allow two copies (R18, D5).
        Some(match facts.message_kind {
            MessageKind::Probe => Self::every("TFG3", settings.tfg3, "10.2.2.4.2.2"),
            MessageKind::Announcement if !facts.is_probe_response => {
                Self::every("TFG2", facts.shortest_tfg2(), "10.2.2.4.4.1")
            }
            MessageKind::End if facts.kind() == Kind::Emergency => {
                Self::every("TFG11", settings.tfg11, "10.2.3.4.8.2")
                    .up_to("CFG11", copies_allowed(settings.cfg11))
            }
            MessageKind::End => Self::every("TFG12", settings.tfg12, "10.2.3.4.8.5")
                .up_to("CFG12", copies_allowed(settings.cfg12)),
            MessageKind::Broadcast => Self::every("TFB2", settings.tfb2, "10.3.2.4.9"),
            MessageKind::Alert => Self::every("TFE2", settings.tfe2, "12.2.3.2"),
            MessageKind::Setup => {
                Self::every("TFP1", settings.tfp1, "11.2.2.4.2.2").up_to("CFP1", settings.cfp1)
            }
            MessageKind::Accept => {
                Self::every("TFP4", settings.tfp4, "11.2.2.4.3.3").up_to("CFP4", settings.cfp4)
            }
            MessageKind::Release => {
                Self::every("TFP3", settings.tfp3, "11.2.2.4.5.2").up_to("CFP3", settings.cfp3)
            }
            MessageKind::Cancel => {
                Self::every("TFP6", settings.tfp6, "11.2.3.4.6.2").up_to("CFP6", settings.cfp6)
            }
            MessageKind::Message => Self::every("TFS1", settings.tfs1, "9.3.2.3")
                .up_to("CFS1", copies_allowed(settings.cfs1)),
            MessageKind::Notification => Self::every("TFS2", settings.tfs2, "12.3.5")
                .up_to("CFS2", copies_allowed(settings.cfs2)),
            _ => return None,
        })
    }

    pub(super) fn every(name: &'static str, length: Duration, clause: &'static str) -> Self {
        Self { timer: Timer { name, length }, counter: None, clause }
    }

    pub(super) fn up_to(self, name: &'static str, limit: u32) -> Self {
        Self { counter: Some(Counter { name, limit }), ..self }
    }
}
