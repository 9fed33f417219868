//! What every rule is given, and the keys under which it remembers things.

use std::hash::{BuildHasher, Hash};
use std::net::IpAddr;
use std::time::{Duration, UNIX_EPOCH};

use foldhash::quality::RandomState;
use monp_call::Settings;
use monp_capture::Origin;

use super::facts::Facts;
use super::message_kind::Procedure;
use crate::call_internals::folded_id;
use crate::check::report::{Finding, Rule};

pub(crate) struct Frame<'f> {
    pub(crate) origin: &'f Origin,
    /// Since 1970.
    pub(crate) time: Option<Duration>,
    pub(crate) facts: &'f Facts<'f>,
    /// The key of its addresses and payload, without the source port.
    pub(crate) content: u64,
    /// Its place among the datagrams.
    pub(crate) number: u64,
    /// The key of its call, alert or short data message.
    pub(crate) call: u64,
    pub(crate) keys: &'f Keys,
    /// The sender's.
    pub(crate) settings: &'f Settings,
    pub(crate) capture_start: Duration,
}

/// When a group call's type was last changed, and by whom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Stamp {
    /// As the message has it.
    pub(crate) time: u64,
    /// The key of the user's ID.
    pub(crate) changer: u64,
}

impl Frame<'_> {
    pub(crate) fn sender(&self) -> Option<IpAddr> {
        self.origin.src.map(|src| src.ip())
    }

    pub(crate) fn receiver(&self) -> Option<IpAddr> {
        self.origin.dst.map(|dst| dst.ip())
    }

    /// The key of its service and group.
    pub(crate) fn group(&self) -> u64 {
        self.keys.of((self.facts.service, self.keys.id(self.facts.group)))
    }

    /// The key of its group and sender.
    pub(crate) fn sender_in_group(&self) -> u64 {
        self.keys.of((self.group(), self.sender()))
    }

    /// The key of its group and call ID, which are all that a GROUP CALL ACCEPT says of its call.
    pub(crate) fn call_id_in_group(&self) -> u64 {
        self.keys.of((self.group(), self.facts.call_id))
    }

    pub(crate) fn stamp(&self) -> Stamp {
        Stamp { time: self.facts.change_time, changer: self.keys.id(self.facts.changer) }
    }

    /// How long before this frame something was, if both times are known.
    pub(crate) fn time_since(&self, then: Option<Duration>) -> Option<Duration> {
        Some(self.time?.saturating_sub(then?))
    }

    /// As `time_since`, but zero if either time is unknown.
    pub(crate) fn age_of(&self, then: Option<Duration>) -> Duration {
        self.time_since(then).unwrap_or_default()
    }

    /// Whether it is no further than `limit` from `then`, as far as the times are known.
    pub(crate) fn is_within(&self, limit: Duration, then: Option<Duration>) -> bool {
        self.time.zip(then).is_none_or(|(now, then)| now.abs_diff(then) <= limit)
    }

    /// How long a caller repeats a SETUP REQUEST that gets no answer.
    pub(crate) fn time_for_a_setup(&self) -> Duration {
        self.settings.tfp1 * self.settings.cfp1
    }

    /// How long the sender of this SETUP REQUEST then waits for the callee's user.
    pub(crate) fn time_for_the_user(&self) -> Duration {
        if self.facts.is_manual { self.settings.tfp9 } else { Duration::ZERO }
    }

    /// Whether the request that it answers may have come before the capture began.
    pub(crate) fn is_at_capture_start(&self) -> bool {
        self.is_in_first(self.time_for_a_setup())
    }

    /// Whether this answer was put after a request that it came before, though it may be of a copy
    /// from before the capture began.
    pub(crate) fn may_answer_missed_copy(&self) -> bool {
        self.is_at_capture_start() && self.time != time_of(self.origin)
    }

    /// Whether the capture is too young to hold an announcement of everything that radios hold.
    pub(crate) fn may_lack_announcements(&self) -> bool {
        self.is_in_first(self.settings.refresh_interval * 3 / 2)
    }

    /// Whether the capture is no older than this.
    pub(crate) fn is_in_first(&self, length: Duration) -> bool {
        self.age_of(Some(self.capture_start)) <= length
    }

    pub(crate) fn finding(&self, rule: Rule, clause: &str, text: String) -> Finding {
        Finding::new(rule, self.origin, self.facts.service, clause, text)
    }
}

/// Turns IDs and SDPs of any length into 64 bits. Each run has a new seed, so a capture cannot aim at a collision.
#[derive(Debug, Default)]
pub(crate) struct Keys(RandomState);

impl Keys {
    pub(crate) fn of(&self, value: impl Hash) -> u64 {
        self.0.hash_one(value)
    }

    /// The key of a user's or group's ID, whatever the case of a SIP URI's scheme and host.
    pub(crate) fn id(&self, id: &[u8]) -> u64 {
        // Without an early end, the compiler looks at many octets at once.
        if id.iter().fold(false, |has_capital, octet| has_capital | octet.is_ascii_uppercase()) {
            self.of(&folded_id(id)[..])
        } else {
            self.of(id)
        }
    }

    /// The key of a message's call, alert or short data message.
    pub(crate) fn call(&self, facts: &Facts<'_>) -> u64 {
        let procedure = facts.message_kind.procedure();
        let ids = match procedure {
            Procedure::GroupCall | Procedure::Broadcast | Procedure::Alert => {
                (self.id(facts.group), self.id(facts.originator))
            }
            // An upgrade may swap the two.
            Procedure::PrivateCall => in_either_order(self.id(facts.caller), self.id(facts.callee)),
            Procedure::ShortData => (self.of(facts.message_id), 0),
            Procedure::Other => (self.id(facts.group), 0),
        };
        self.of((facts.service, procedure, facts.call_id, ids))
    }
}

/// Since 1970.
pub(crate) fn time_of(origin: &Origin) -> Option<Duration> {
    origin.time.map(|time| time.duration_since(UNIX_EPOCH).unwrap_or_default())
}

/// The same pair, whichever key comes first.
pub(crate) fn in_either_order(one: u64, other: u64) -> (u64, u64) {
    (one.min(other), one.max(other))
}
