//! A record as one line of JSON.

use std::io::{self, Write};
use std::time::Duration;

use monp_capture::Origin;
use monp_lab::Team;
use serde::Serialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::keys::Keys;
use super::{LogEntry, events, sender_name};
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
