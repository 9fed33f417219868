//! The timers, counters and limits that each sender and each group is held to.

use std::collections::BTreeMap;
use std::net::{IpAddr, SocketAddr};
use std::time::Duration;

use monp_call::{GroupSettings, Kind, Settings};

use super::frame::Frame;
use crate::call_internals::folded_id;
use crate::team::Team;

#[derive(Debug, Default)]
pub(crate) struct SenderSettings {
    common: Settings,
    own: BTreeMap<IpAddr, Settings>,
}

impl SenderSettings {
    pub(crate) fn of(team: &Team) -> Self {
        let profiles = team.users().iter().map(|user| &user.profile);
        let unusual = profiles.filter(|profile| profile.settings != team.settings);
        Self {
            common: team.settings.clone(),
            own: unusual.map(|profile| (profile.address, profile.settings.clone())).collect(),
        }
    }

    pub(crate) fn at(&self, sender: Option<SocketAddr>) -> &Settings {
        sender.and_then(|sender| self.own.get(&sender.ip())).unwrap_or(&self.common)
    }
}

/// How long a group call and its types may last, where a group sets that for itself. By folded group ID.
#[derive(Debug, Default)]
pub(crate) struct GroupLimits(BTreeMap<Vec<u8>, GroupSettings>);

pub(crate) struct Limit {
    pub(crate) timer: &'static str,
    pub(crate) length: Duration,
    pub(crate) clause: &'static str,
}

impl GroupLimits {
    pub(crate) fn of(team: &Team) -> Self {
        let groups = team.users.iter().flat_map(|user| &user.profile.group_settings);
        Self(groups.map(|(id, settings)| (folded_id(id), settings.clone())).collect())
    }

    pub(crate) fn of_call(&self, frame: &Frame<'_>) -> Limit {
        let own = self.group(frame).and_then(|group| group.max_duration);
        let length = own.unwrap_or(frame.settings.max_duration);
        Limit { timer: "TFG6", length, clause: "10.2.2.4.5.9" }
    }

    /// A basic call has none.
    pub(crate) fn of_type(&self, frame: &Frame<'_>, kind: Kind) -> Option<Limit> {
        match kind {
            Kind::Emergency => {
                let own = self.group(frame).and_then(|group| group.emergency_timeout);
                let length = own.unwrap_or(frame.settings.emergency_timeout);
                Some(Limit { timer: "TFG13", length, clause: "10.2.3.4.8.8" })
            }
            Kind::ImminentPeril => {
                let own = self.group(frame).and_then(|group| group.imminent_peril_timeout);
                let length = own.unwrap_or(frame.settings.imminent_peril_timeout);
                Some(Limit { timer: "TFG14", length, clause: "10.2.3.4.8.9" })
            }
            _ => None,
        }
    }

    fn group(&self, frame: &Frame<'_>) -> Option<&GroupSettings> {
        if self.0.is_empty() { None } else { self.0.get(&folded_id(frame.facts.group)) }
    }
}
