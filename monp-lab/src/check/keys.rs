//! The keys under which the rules remember things.

use std::hash::{BuildHasher, Hash};

use foldhash::quality::RandomState;
use monp_call::__private::folded_id;

use super::facts::Facts;
use super::message_kind::Procedure;

/// Turns IDs and SDPs of any length into 64 bits. Each run has a new seed, so a capture cannot aim at a collision.
#[derive(Debug, Default)]
pub(super) struct Keys(RandomState);

impl Keys {
    pub(super) fn of(&self, value: impl Hash) -> u64 {
        self.0.hash_one(value)
    }

    /// The key of a user's or group's ID, whatever the case of a SIP URI's scheme and host.
    pub(super) fn id(&self, id: &[u8]) -> u64 {
        // Without an early end, the compiler looks at many octets at once.
        if id.iter().fold(false, |has_capital, octet| has_capital | octet.is_ascii_uppercase()) {
            self.of(&folded_id(id)[..])
        } else {
            self.of(id)
        }
    }

    /// The key of a message's call, alert or short data message.
    pub(super) fn call(&self, facts: &Facts<'_>) -> u64 {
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

/// The same pair, whichever key comes first.
pub(super) fn in_either_order(one: u64, other: u64) -> (u64, u64) {
    (one.min(other), one.max(other))
}
