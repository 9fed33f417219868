//! A record as one line of JSON.

use std::io::{self, Write};
use std::time::Duration;

use monp_capture::Origin;
use monp_lab::Team;
use serde_json::{Value, json};

use super::{Happening, events, name};
use crate::catalogue::Catalogue;
use crate::output::escape;
use crate::output::json::Line;
use crate::reading::{Manner, Reading};

pub(super) fn write(
    out: &mut dyn Write,
    (at, user): (Duration, &str),
    what: Happening<'_>,
    team: &Team,
    known: &Catalogue,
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
                .find(|it| Some(it.profile.address) == origin.src.map(|src| src.ip()));
            let from =
                sender.map(|it| it.name.clone()).or(origin.src.map(|src| src.ip().to_string()));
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
    let mut line = head(at, user, event, &keys)?;
    if let Some(octets) = octets {
        let mut message = Line::default();
        message.make(&Origin::default(), &Reading::new(octets, Manner::AS_A_CLIENT, known))?;
        line.extend(b",\"message\":");
        line.extend(message.json);
    }
    line.extend(b"}\n");
    escape::write_json(out, &line)
}

/// A record without its closing brace.
fn head(at: Duration, user: &str, event: &str, keys: &Value) -> io::Result<Vec<u8>> {
    // In digits, because a float would print a microsecond as 1e-6.
    let micros = format!("{:06}", at.subsec_micros());
    let fraction = &micros[..micros.trim_end_matches('0').len().max(1)];
    let mut line =
        format!(r#"{{"at":{}.{fraction},"user":{},"event":"{event}""#, at.as_secs(), json!(user))
            .into_bytes();
    for (key, value) in keys.as_object().into_iter().flatten() {
        write!(line, r#","{key}":"#)?;
        serde_json::to_writer(&mut line, value)?;
    }
    Ok(line)
}
