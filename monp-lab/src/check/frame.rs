//! What every rule is given.

use std::net::IpAddr;
use std::time::Duration;

use monp_call::Settings;
use monp_capture::Origin;

use super::facts::Facts;
use super::finding::Finding;
use super::keys::Keys;
use super::rule::Rule;

pub(super) struct Frame<'f> {
    pub(super) origin: &'f Origin,
    /// Since 1970.
    pub(super) time: Option<Duration>,
    pub(super) facts: &'f Facts<'f>,
    /// The key of its addresses and payload, without the source port.
    pub(super) content: u64,
    /// Its place among the datagrams.
    pub(super) number: u64,
    /// The key of its call, alert or short data message.
    pub(super) call: u64,
    pub(super) keys: &'f Keys,
    /// The sender's.
    pub(super) settings: &'f Settings,
    pub(super) capture_start: Duration,
}

/// When a group call's type was last changed, and by whom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Stamp {
    /// As the message has it.
    pub(super) time: u64,
    /// The key of the user's ID.
    pub(super) changer: u64,
}

impl Frame<'_> {
    pub(super) fn sender(&self) -> Option<IpAddr> {
        self.origin.src.map(|src| src.ip())
    }

    pub(super) fn receiver(&self) -> Option<IpAddr> {
        self.origin.dst.map(|dst| dst.ip())
    }

    /// The key of its service and group.
    pub(super) fn group(&self) -> u64 {
        self.keys.of((self.facts.service, self.keys.id(self.facts.group)))
    }

    /// The key of its group and sender.
    pub(super) fn sender_in_group(&self) -> u64 {
        self.keys.of((self.group(), self.sender()))
    }

    /// The key of its group and call ID, which are all that a GROUP CALL ACCEPT says of its call.
    pub(super) fn call_id_in_group(&self) -> u64 {
        self.keys.of((self.group(), self.facts.call_id))
    }

    pub(super) fn stamp(&self) -> Stamp {
        Stamp { time: self.facts.change_time, changer: self.keys.id(self.facts.changer) }
    }

    /// How long before this frame something was, if both times are known.
    pub(super) fn time_since(&self, then: Option<Duration>) -> Option<Duration> {
        Some(self.time?.saturating_sub(then?))
    }

    /// As `time_since`, but zero if either time is unknown.
    pub(super) fn age_of(&self, then: Option<Duration>) -> Duration {
        self.time_since(then).unwrap_or_default()
    }

    /// Whether it is no further than `limit` from `then`, as far as the times are known.
    pub(super) fn is_within(&self, limit: Duration, then: Option<Duration>) -> bool {
        self.time.zip(then).is_none_or(|(now, then)| now.abs_diff(then) <= limit)
    }

    /// How long a caller repeats a SETUP REQUEST that gets no answer.
    pub(super) fn time_for_a_setup(&self) -> Duration {
        self.settings.tfp1 * self.settings.cfp1
    }

    /// How long the sender of this SETUP REQUEST then waits for the callee's user.
    pub(super) fn time_for_the_user(&self) -> Duration {
        if self.facts.is_manual { self.settings.tfp9 } else { Duration::ZERO }
    }

    /// Whether the request that it answers may have come before the capture began.
    pub(super) fn is_at_capture_start(&self) -> bool {
        self.age_of(Some(self.capture_start)) <= self.time_for_a_setup()
    }

    pub(super) fn finding(&self, rule: Rule, clause: &str, text: String) -> Finding {
        Finding::new(rule, self.origin, self.facts.service, clause, text)
    }
}
