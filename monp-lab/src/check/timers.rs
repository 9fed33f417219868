//! The timers and counters that each sender is held to.

use std::collections::BTreeMap;
use std::net::{IpAddr, SocketAddr};

use monp_call::Settings;

use crate::team::Team;

#[derive(Debug, Default)]
pub(super) struct Timers {
    common: Settings,
    own: BTreeMap<IpAddr, Settings>,
}

impl Timers {
    pub(super) fn of(team: &Team) -> Self {
        let profiles = team.users().iter().map(|user| &user.profile);
        let unusual = profiles.filter(|profile| profile.settings != team.settings);
        Self {
            common: team.settings.clone(),
            own: unusual.map(|profile| (profile.address, profile.settings.clone())).collect(),
        }
    }

    pub(super) fn at(&self, sender: Option<SocketAddr>) -> &Settings {
        sender.and_then(|sender| self.own.get(&sender.ip())).unwrap_or(&self.common)
    }
}
