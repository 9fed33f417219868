//! A record as one line of JSON.

use std::io::{self, Write};
use std::time::Duration;

use monp_call::floor::is_floor_message;
use monp_call::{Call, Media, Role, Service, Target, UserId};
use monp_capture::Origin;
use monp_lab::__private::to_json;
use monp_lab::Team;
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};
use serde_json::{Map, Value, json};

use super::{LogEntry, events, name, sender_name};
use crate::catalogue::{Catalogue, ReadMode, Reading};
use crate::output::escape;
use crate::output::json::Line;

#[derive(Serialize)]
struct Record<'r> {
    at: Box<RawValue>,
    user: &'r str,
    #[serde(flatten)]
    keys: Map<String, Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<Box<RawValue>>,
}

pub(super) fn write(
    out: &mut dyn Write,
    at: Duration,
    user: &str,
    what: LogEntry<'_>,
    team: &Team,
    catalogue: &Catalogue,
) -> io::Result<()> {
    let Some(keys) = keys(what, team) else { return Ok(()) };
    let message = match what {
        LogEntry::Sent { octets, .. } | LogEntry::Received { octets, .. } => {
            Some(message(octets, catalogue)?)
        }
        _ => None,
    };
    escape::write_record(out, &Record { at: seconds(at)?, user, keys: keys.map, message })
}

/// None for a line of the script, which has no record.
fn keys<'t>(what: LogEntry<'_>, team: &'t Team) -> Option<Keys<'t>> {
    let named = |event| Keys::new(team, event);
    Some(match what {
        LogEntry::Script(_) => return None,
        LogEntry::Sent { to, .. } => named("sent").target("to", to),
        LogEntry::Received { origin, .. } => named("received")
            .set("from", origin.src.map(|src| sender_name(team, src.ip())))
            .set("src", origin.src)
            .set("dst", origin.dst),
        LogEntry::State(step) => {
            let keys = named("state")
                .set("service", step.service.name())
                .set("machine", step.machine.name())
                .target("with", &step.with)
                .set("state", step.state)
                .set("clause", &step.clause);
            match step.call_id {
                Some(id) => keys.set("call_id", id.0),
                None => keys,
            }
        }
        LogEntry::Event(event) => events::keys(event, team),
        LogEntry::Deaf(error) => named("deaf").set("text", error.to_string()),
        LogEntry::Unmet(unmet) => named("unmet")
            .set("line", &unmet.line)
            .set("count", unmet.count)
            .set("text", unmet.to_string()),
        LogEntry::Hearing => named("hearing"),
        LogEntry::Refused { command, refusal } => {
            named("refused").set("command", command).set("text", refusal.to_string())
        }
    })
}

fn message(octets: &[u8], catalogue: &Catalogue) -> io::Result<Box<RawValue>> {
    if is_floor_message(octets)
        && let Some(json) = to_json(octets)
    {
        return Ok(to_raw_value(&json)?);
    }
    let mut line = Line::default();
    line.make(&Origin::default(), &Reading::new(octets, ReadMode::AS_A_CLIENT, catalogue))?;
    Ok(serde_json::from_slice(&line.json)?)
}

/// In digits, because a float would print a microsecond as 1e-6.
fn seconds(at: Duration) -> serde_json::Result<Box<RawValue>> {
    let micros = format!("{:06}", at.subsec_micros());
    let fraction = &micros[..micros.trim_end_matches('0').len().max(1)];
    RawValue::from_string(format!("{}.{fraction}", at.as_secs()))
}

/// The keys of a record, in the order that they are added.
pub(super) struct Keys<'t> {
    team: &'t Team,
    map: Map<String, Value>,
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
