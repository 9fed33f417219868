//! The keys of a JSON record, in the order that they are added.

use monp_call::{Call, Media, Role, Service, Target, UserId};
use monp_lab::Team;
use serde::Serialize;
use serde_json::{Map, Value, json};

use super::name;

pub(super) struct Keys<'t> {
    team: &'t Team,
    pub(super) map: Map<String, Value>,
}

impl<'t> Keys<'t> {
    pub(super) fn new(team: &'t Team, event: &str) -> Self {
        Self { team, map: Map::new() }.set("event", event)
    }

    pub(super) fn set(mut self, key: &str, value: impl Serialize) -> Self {
        self.map.insert(key.into(), json!(value));
        self
    }

    /// Adds a group or a user, by its name in the team. Without one, the key is null.
    pub(super) fn target<'a>(self, key: &str, target: impl Into<Option<&'a Target>>) -> Self {
        let name = target.into().map(|target| name(self.team, target).into_owned());
        self.set(key, name)
    }

    pub(super) fn user<'a>(self, key: &str, id: impl Into<Option<&'a UserId<'a>>>) -> Self {
        let target = id.into().map(|id| Target::from(id.clone()));
        self.target(key, &target)
    }

    /// Adds the service, and the group or user that it is used with.
    pub(super) fn place(self, service: Service, with: &Target) -> Self {
        self.set("service", service.name()).target("with", with)
    }

    pub(super) fn call(self, call: &Call) -> Self {
        let keys = self.place(call.service, &call.with);
        match call.broadcast {
            Some(id) => keys.set("call_id", id),
            None => keys,
        }
    }

    pub(super) fn media(self, media: &Media) -> Self {
        let role = media
            .role
            .map(|role| if role == Role::Originating { "originating" } else { "terminating" });
        self.set("role", role).set("sdp", &media.sdp)
    }
}
