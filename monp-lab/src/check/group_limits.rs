//! How long a group call and its types may last. A group may set that for itself.

use std::collections::BTreeMap;
use std::time::Duration;

use monp_call::__private::folded_id;
use monp_call::{GroupSettings, Kind};

use super::frame::Frame;
use crate::team::Team;

/// By folded group ID.
#[derive(Debug, Default)]
pub(super) struct GroupLimits(BTreeMap<Vec<u8>, GroupSettings>);

pub(super) struct Limit {
    pub(super) timer: &'static str,
    pub(super) length: Duration,
    pub(super) clause: &'static str,
}

impl GroupLimits {
    pub(super) fn of(team: &Team) -> Self {
        let groups = team.users.iter().flat_map(|user| &user.profile.group_settings);
        Self(groups.map(|(id, settings)| (folded_id(id), settings.clone())).collect())
    }

    pub(super) fn of_call(&self, frame: &Frame<'_>) -> Limit {
        let own = self.group(frame).and_then(|group| group.max_duration);
        let length = own.unwrap_or(frame.settings.max_duration);
        Limit { timer: "TFG6", length, clause: "10.2.2.4.5.9" }
    }

    /// A basic call has none.
    pub(super) fn of_type(&self, frame: &Frame<'_>, kind: Kind) -> Option<Limit> {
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
