//! What every rule is given.

use std::hash::{BuildHasher, Hash};
use std::net::IpAddr;
use std::time::Duration;

use foldhash::quality::RandomState;
use monp_call::{Service, Settings};
use monp_capture::Origin;

use super::facts::{Facts, Sort};
use super::finding::{Finding, Rule};

pub(super) struct Frame<'f> {
    pub(super) origin: &'f Origin,
    /// Since 1970.
    pub(super) time: Option<Duration>,
    pub(super) facts: &'f Facts<'f>,
    /// The key of its addresses and payload.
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

impl Frame<'_> {
    pub(super) fn sender(&self) -> Option<IpAddr> {
        self.origin.src.map(|src| src.ip())
    }

    pub(super) fn receiver(&self) -> Option<IpAddr> {
        self.origin.dst.map(|dst| dst.ip())
    }

    /// The key of its service and group.
    pub(super) fn group(&self) -> u64 {
        self.keys.of((self.facts.service, self.facts.group))
    }

    pub(super) fn finding(&self, rule: Rule, clause: &str, text: String) -> Finding {
        finding(rule, self.origin, self.facts.service, clause, text)
    }
}

/// `clause` is TS 24.379's, if that has the procedure.
pub(super) fn finding(
    rule: Rule,
    origin: &Origin,
    service: Service,
    clause: &str,
    text: String,
) -> Finding {
    let spec = match service {
        Service::Mcvideo => "TS 24.281",
        Service::Mcdata => "TS 24.282",
        _ => "TS 24.379",
    };
    Finding { rule, origin: *origin, spec, clause: monp_call::clause_in(service, clause), text }
}

/// Stands 64 bits for IDs and SDPs of any length. Each run has a new seed, so a capture cannot aim at a collision.
#[derive(Debug, Default)]
pub(super) struct Keys(RandomState);

impl Keys {
    pub(super) fn of(&self, value: impl Hash) -> u64 {
        self.0.hash_one(value)
    }

    pub(super) fn call(&self, facts: &Facts<'_>) -> u64 {
        let Facts { service, call_id, group, originator, caller, callee, .. } = *facts;
        let (family, first, second) = match facts.sort {
            Sort::Announcement | Sort::End => (0, group, originator),
            Sort::Broadcast | Sort::BroadcastEnd => (1, group, originator),
            Sort::Alert | Sort::AlertAck | Sort::AlertCancel | Sort::AlertCancelAck => {
                (2, group, originator)
            }
            Sort::Message | Sort::Notification => (3, facts.message_id, &[][..]),
            // An upgrade may swap the two.
            sort if sort.is_private() => (4, caller.min(callee), caller.max(callee)),
            _ => (5, group, &[][..]),
        };
        self.of((service, family as u8, call_id, first, second))
    }
}
