//! What every rule is given.

use std::hash::{BuildHasher, Hash};
use std::net::IpAddr;
use std::time::Duration;

use foldhash::quality::RandomState;
use monp_call::__private::folded_id;
use monp_call::{Service, Settings};
use monp_capture::Origin;

use super::facts::{Facts, MessageKind};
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
        self.keys.of((self.facts.service, self.keys.id(self.facts.group)))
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
    Finding {
        rule,
        origin: *origin,
        spec,
        clause: monp_call::__private::clause_in(service, clause),
        text,
        is_against_receiver: false,
    }
}

/// Stands 64 bits for IDs and SDPs of any length. Each run has a new seed, so a capture cannot aim at a collision.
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

    pub(super) fn call(&self, facts: &Facts<'_>) -> u64 {
        let group_and_originator = || (self.id(facts.group), self.id(facts.originator));
        let (family, ids) = match facts.message_kind {
            MessageKind::Announcement | MessageKind::End => {
                (Family::GroupCall, group_and_originator())
            }
            MessageKind::Broadcast | MessageKind::BroadcastEnd => {
                (Family::Broadcast, group_and_originator())
            }
            MessageKind::Alert
            | MessageKind::AlertAck
            | MessageKind::AlertCancel
            | MessageKind::AlertCancelAck => (Family::Alert, group_and_originator()),
            MessageKind::Message | MessageKind::Notification => {
                (Family::ShortData, (self.of(facts.message_id), 0))
            }
            kind if kind.is_private() => {
                let caller = self.id(facts.caller);
                let callee = self.id(facts.callee);
                // An upgrade may swap the two.
                (Family::PrivateCall, (caller.min(callee), caller.max(callee)))
            }
            _ => (Family::Other, (self.id(facts.group), 0)),
        };
        self.of((facts.service, family, facts.call_id, ids))
    }
}

/// Keeps the keys of different procedures apart.
#[derive(Hash)]
enum Family {
    GroupCall,
    Broadcast,
    Alert,
    ShortData,
    PrivateCall,
    Other,
}
