//! A record as one line of JSON.

use std::io::{self, Write};
use std::time::Duration;

use monp_capture::Origin;
use monp_lab::Team;
use serde::Serialize;
use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::{Happening, events, name};
use crate::catalogue::Catalogue;
use crate::output::escape;
use crate::output::json::Line;
use crate::reading::{Manner, Reading};

#[derive(Serialize)]
struct Record<'r> {
    at: Box<RawValue>,
    user: &'r str,
    event: &'r str,
    #[serde(flatten)]
    keys: Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<Box<RawValue>>,
}

pub(super) fn write(
    out: &mut dyn Write,
    (at, user): (Duration, &str),
    what: Happening<'_>,
    team: &Team,
    catalogue: &Catalogue,
) -> io::Result<()> {
    let (event, keys, octets) = match what {
        Happening::Script(_) => return Ok(()),
        Happening::Sent { to, octets, .. } => {
            ("sent", json!({ "to": name(team, to) }), Some(octets))
        }
        Happening::Received { origin, octets } => {
            let sender = team
                .users()
                .iter()
                .find(|user| Some(user.profile.address) == origin.src.map(|src| src.ip()));
            let from =
                sender.map(|user| user.name.clone()).or(origin.src.map(|src| src.ip().to_string()));
            (
                "received",
                json!({ "from": from, "src": origin.src, "dst": origin.dst }),
                Some(octets),
            )
        }
        Happening::State(step) => {
            let mut keys = json!({
                "service": step.service.name(),
                "machine": step.machine.name(),
                "with": name(team, &step.with),
                "state": step.state,
                "clause": step.clause,
            });
            step.call_id.into_iter().for_each(|id| keys["call_id"] = id.0.into());
            ("state", keys, None)
        }
        Happening::Event(event) => {
            let (name, keys) = events::keys(event, team);
            (name, keys, None)
        }
        Happening::Deaf(error) => ("deaf", json!({ "text": error.to_string() }), None),
        Happening::Unmet(unmet) => (
            "unmet",
            json!({ "line": unmet.line, "count": unmet.count, "text": unmet.to_string() }),
            None,
        ),
        Happening::Hearing => ("hearing", json!({}), None),
        Happening::Refused { command, refusal } => {
            ("refused", json!({ "command": command, "text": refusal.to_string() }), None)
        }
    };
    let message = octets.map(|octets| message(octets, catalogue)).transpose()?;
    let mut line = serde_json::to_vec(&Record { at: seconds(at)?, user, event, keys, message })?;
    line.push(b'\n');
    escape::write_json(out, &line)
}

fn message(octets: &[u8], catalogue: &Catalogue) -> io::Result<Box<RawValue>> {
    let mut line = Line::default();
    line.make(&Origin::default(), &Reading::new(octets, Manner::AS_A_CLIENT, catalogue))?;
    Ok(serde_json::from_slice(&line.json)?)
}

/// In digits, because a float would print a microsecond as 1e-6.
fn seconds(at: Duration) -> serde_json::Result<Box<RawValue>> {
    let micros = format!("{:06}", at.subsec_micros());
    let fraction = &micros[..micros.trim_end_matches('0').len().max(1)];
    RawValue::from_string(format!("{}.{fraction}", at.as_secs()))
}
