//! Shows what radios do, for `simulate` and `peer`: as records of JSON, or as a story.

mod events;
mod json;
mod story;
mod wording;

use std::borrow::Cow;
use std::io::{self, Write};
use std::net::IpAddr;
use std::time::Duration;

use monp_call::{Event, Refusal, Step, Target};
use monp_capture::Origin;
use monp_lab::{Entry, Team, Unmet};

use crate::catalogue::Catalogue;
use crate::console::Console;
use story::Story;
pub(crate) use wording::Wording;

/// What happened to one user.
#[derive(Clone, Copy)]
pub(crate) enum LogEntry<'h> {
    Script(&'h str),
    Sent { to: &'h Target, octets: &'h [u8], receivers: usize, missed: usize },
    Received { origin: &'h Origin, octets: &'h [u8] },
    State(&'h Step),
    Event(&'h Event),
    Refused { command: &'h str, refusal: Refusal },
    Deaf(&'h std::io::Error),
    Hearing,
    Unmet(&'h Unmet),
}

impl<'h> LogEntry<'h> {
    pub(crate) fn of(entry: &'h Entry) -> Option<Self> {
        Some(match entry {
            Entry::Script(words) => Self::Script(words),
            &Entry::Sent { ref to, ref packet, receivers, missed, .. } => {
                Self::Sent { to, octets: &packet.payload, receivers, missed }
            }
            Entry::State(step) => Self::State(step),
            Entry::Event(event) => Self::Event(event),
            Entry::Refused { command, refusal, .. } => Self::Refused { command, refusal: *refusal },
            Entry::Unmet(unmet) => Self::Unmet(unmet),
            _ => return None,
        })
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Form {
    Json,
    Story { colour: bool },
}

impl Form {
    /// What `--json` and the terminal call for.
    pub(crate) fn chosen(is_json: bool, console: &Console<'_>) -> Self {
        if is_json { Self::Json } else { Self::Story { colour: console.colour } }
    }
}

pub(crate) struct Narrator<'n> {
    team: &'n Team,
    catalogue: &'n Catalogue,
    /// None for JSON.
    story: Option<Story>,
}

impl<'n> Narrator<'n> {
    pub(crate) fn new(team: &'n Team, catalogue: &'n Catalogue, form: Form) -> Self {
        let story = match form {
            Form::Json => None,
            Form::Story { colour } => Some(Story::new(team, colour)),
        };
        Self { team, catalogue, story }
    }

    /// A story's line waits for its repeats, until [`flush`](Self::flush).
    pub(crate) fn tell(
        &mut self,
        out: &mut dyn Write,
        at: Duration,
        user: &str,
        what: LogEntry<'_>,
    ) -> io::Result<()> {
        match &mut self.story {
            None => json::write(out, at, user, what, self.team, self.catalogue),
            Some(story) => match Wording(self.team).entry(user, what, self.catalogue) {
                Some((style, text)) => story.add(out, at, user, style, text),
                None => Ok(()),
            },
        }
    }

    pub(crate) fn flush(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.story.as_mut().map_or(Ok(()), |story| story.flush(out))
    }
}

/// The file's name for a group or user, or else the ID. It is not escaped.
pub(crate) fn name<'t>(team: &'t Team, target: &'t Target) -> Cow<'t, str> {
    let text = team.name_of(target).or(str::from_utf8(target.id()).ok());
    text.map_or_else(|| target.to_string().into(), Cow::from)
}

/// The name of the user who has an address, or else the address.
fn sender_name(team: &Team, address: IpAddr) -> String {
    let sender = team.users().iter().find(|user| user.profile.address == address);
    sender.map_or_else(|| address.to_string(), |user| user.name.clone())
}
