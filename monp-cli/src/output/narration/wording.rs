//! What happened, in words that are safe to print.

use anstyle::{AnsiColor, Style};
use monp_call::floor::{self, Event as FloorEvent, Talker};
use monp_call::mcdata::{Payload, PayloadContentType, SdsDispositionNotificationType as Fate};
use monp_call::{Call, Cause, Event, Kind, Service, Target, UserLocation};
use monp_core::Octets;
use monp_lab::Team;

use super::{LogEntry, name, sender_name};
use crate::catalogue::{Catalogue, ReadMode, Reading};
use crate::output::{abbreviated, is_notable_kind};

#[derive(Clone, Copy)]
pub(crate) struct Wording<'w>(pub(crate) &'w Team);

impl Wording<'_> {
    /// None for what a story leaves out: the machines' states, and media.
    pub(super) fn entry(
        self,
        user: &str,
        what: LogEntry<'_>,
        catalogue: &Catalogue,
    ) -> Option<(Style, String)> {
        let quiet = Style::new().dimmed();
        let warning = AnsiColor::Yellow.on_default();
        let (style, text) = match what {
            LogEntry::Script(words) => (Style::new().bold(), format!("> {words}")),
            LogEntry::Sent { to, octets, receivers, missed } => {
                let fate = match missed {
                    0 if receivers == 0 => ", heard by no one".into(),
                    0 => String::new(),
                    _ if missed == receivers => ", lost".into(),
                    _ => format!(", missed by {missed} of {receivers}"),
                };
                let to = self.name(to);
                match message(octets, catalogue) {
                    Ok(message) => (quiet, format!("  {message} to {to}{fate}")),
                    Err(error) => (quiet, format!("  a bad datagram to {to}{fate}: {error}")),
                }
            }
            LogEntry::Received { origin, octets } => {
                let sender = sender_name(self.0, origin.src?.ip());
                (quiet, format!("  {} from {sender}", message(octets, catalogue).ok()?))
            }
            LogEntry::Unmet(unmet) => (AnsiColor::Red.on_default(), unmet.to_string()),
            LogEntry::State(_) => return None,
            LogEntry::Event(event) => (Style::new(), self.event(user, event)?),
            LogEntry::Deaf(error) => (warning, format!("hears nothing: {error}")),
            LogEntry::Hearing => (warning, "hears again".into()),
            LogEntry::Refused { refusal, .. } => (warning, format!("refused: {refusal}")),
        };
        Some((style, Octets::from(text).to_string()))
    }

    pub(crate) fn name(self, target: impl Into<Target>) -> String {
        abbreviated(&name(self.0, &target.into()), 80)
    }

    /// Such as "MCVideo emergency group call in fire".
    pub(crate) fn call(self, call: &Call, kind: Kind) -> String {
        let service = service_word(call.service);
        let kind = if is_notable_kind(kind) { format!("{kind} ") } else { String::new() };
        let what = match call.with {
            Target::User(_) => "call with",
            Target::Group(_) if call.broadcast.is_some() => "broadcast in",
            Target::Group(_) => "group call in",
        };
        format!("{service}{kind}{what} {}", self.name(&call.with))
    }

    fn event(self, me: &str, event: &Event) -> Option<String> {
        let plain = |call| self.call(call, Kind::Basic);
        Some(match event {
            Event::Incoming { call, kind, from, needs_answer, location, .. } => {
                let waits = if *needs_answer { "; accept or reject?" } else { "" };
                let from = if matches!(call.with, Target::Group(_)) {
                    format!(" from {}", self.name(from.clone()))
                } else {
                    String::new()
                };
                format!(
                    "incoming {}{from}{}{waits}",
                    self.call(call, *kind),
                    at_place(location.as_ref())
                )
            }
            Event::TurnedAway { call, kind, reason, .. } => {
                format!("turns away the {}: {}", self.call(call, *kind), Cause::Rejected(*reason))
            }
            Event::NotJoined { call, kind, reason, .. } => {
                format!("cannot join the {}: {}", self.call(call, *kind), Cause::Rejected(*reason))
            }
            Event::Secured { .. } => "gets a secured message, which needs keys to read".into(),
            Event::Ringing { call, .. } => format!("it rings at {}", self.name(&call.with)),
            Event::Connected { call, kind, originator, .. } => {
                let originator = self.name(originator.clone());
                let words = self.call(call, *kind);
                if matches!(call.with, Target::User(_)) {
                    format!("is in the {words}")
                } else if originator == me {
                    format!("is in their own {words}")
                } else {
                    format!("joins {originator}'s {words}")
                }
            }
            Event::Joined { call, user, .. } => {
                format!("{} has joined the {}", self.name(user.clone()), plain(call))
            }
            Event::KindChanged { call, kind, location, .. } => {
                format!("the {} is now: {kind}{}", plain(call), at_place(location.as_ref()))
            }
            Event::ChangeMedia { call, .. } if matches!(call.with, Target::Group(_)) => {
                format!("the {} merges into another", plain(call))
            }
            Event::Ended { call, cause, .. } => format!("the {} ends: {cause}", plain(call)),
            Event::InEmergency { service, user, location, .. } => {
                format!(
                    "{}ALERT: {} is in an emergency{}",
                    service_word(*service),
                    self.name(user.clone()),
                    at_place(location.as_ref())
                )
            }
            Event::Moved { service, user, location, .. } => {
                let place = if location.is_some() {
                    at_place(location.as_ref())
                } else {
                    " at an unknown place".into()
                };
                format!(
                    "{}ALERT: {} is now{place}",
                    service_word(*service),
                    self.name(user.clone())
                )
            }
            Event::OutOfEmergency { service, user, is_cancelled, .. } => {
                let end = if *is_cancelled { "is cancelled" } else { "is no longer heard" };
                format!("{}'s {}alert {end}", self.name(user.clone()), service_word(*service))
            }
            Event::Pushing { call, requester, .. } => {
                format!(
                    "pushes video to {}, as {} asks",
                    self.name(&call.with),
                    self.name(requester.clone())
                )
            }
            Event::PushTrying { .. } => "the push is being tried".into(),
            Event::PushResult { user, result, .. } => {
                let outcome = match result {
                    Ok(()) => "succeeded".into(),
                    Err(None) => "failed".into(),
                    Err(Some(reason)) => format!("failed: {}", Cause::Rejected(*reason)),
                };
                format!("{}'s push has {outcome}", self.name(user.clone()))
            }
            Event::Message { place, message, status, .. } => {
                let place = if matches!(place, Target::Group(_)) {
                    format!(" in {}", self.name(place))
                } else {
                    String::new()
                };
                let from = format!("from {}{place}", self.name(message.sender.clone()));
                match status {
                    Some(status) if message.payloads.len() > 1 => {
                        format!("status {from}: {status}, in {}", content(&message.payloads))
                    }
                    Some(status) => format!("status {from}: {status}"),
                    None => format!("message {from}: {}", content(&message.payloads)),
                }
            }
            Event::Fate { user, fate, .. } => {
                let user = self.name(user.clone());
                match fate {
                    Fate::Delivered => format!("the message has reached {user}"),
                    Fate::Read | Fate::DeliveredAndRead => format!("{user} has read the message"),
                    _ => format!("the message was not delivered to {user}"),
                }
            }
            Event::NotSent { to, error, .. } => {
                format!("cannot send to {}: {error}", self.name(to))
            }
            Event::Floor { call, event, .. } => self.floor_event(call, event)?,
            _ => return None,
        })
    }

    fn floor_event(self, call: &Call, event: &FloorEvent) -> Option<String> {
        let place = format!("in the {}", self.call(call, Kind::Basic));
        let who = |talker: &Talker| match (&talker.user_id, &call.with) {
            (Some(user), _) | (None, Target::User(user)) => self.name(user.clone()),
            (None, Target::Group(_)) => "someone".into(),
        };
        Some(match event {
            FloorEvent::Granted => format!("talks {place}"),
            FloorEvent::Taken(talker) => format!("{} has the floor {place}", who(talker)),
            FloorEvent::Idle => format!("the floor is free {place}"),
            FloorEvent::Inactive => format!("no one has talked for long {place}"),
            FloorEvent::Denied { cause, .. } => {
                let why = match cause {
                    Some(1) => ": another user talks".into(),
                    Some(7) => ": the queue is full".into(),
                    Some(cause) => format!(": cause {cause}"),
                    None => String::new(),
                };
                format!("is denied {place}{why}")
            }
            FloorEvent::Queued { position: Some(position), .. } => {
                format!("waits as number {position} {place}")
            }
            FloorEvent::Queued { .. } => format!("waits {place}"),
            FloorEvent::YourTurn => format!("has their turn {place}; talk or over?"),
            FloorEvent::PreEmpted(talker) => format!("is pre-empted by {} {place}", who(talker)),
            FloorEvent::TimeNearlyUp => format!("is nearly out of time {place}"),
            _ => return None,
        })
    }
}

/// Empty if no location is given.
fn at_place(location: Option<&UserLocation<'_>>) -> String {
    match location {
        Some(place) => format!(" at \"{}\"", abbreviated(&String::from_utf8_lossy(place), 200)),
        None => String::new(),
    }
}

/// MCPTT goes without saying.
fn service_word(service: Service) -> String {
    if service == Service::Mcptt { String::new() } else { format!("{service} ") }
}

/// The message's name, or why the octets are none.
fn message(octets: &[u8], catalogue: &Catalogue) -> Result<String, String> {
    if floor::is_floor_message(octets) {
        let names = floor::messages(octets).map(|message| message.map(|it| it.table().name));
        let names: Result<Vec<_>, _> = names.collect();
        return names.map(|names| names.join(", ")).map_err(|error| error.to_string());
    }
    let reading = Reading::new(octets, ReadMode::AS_A_CLIENT, catalogue);
    let table = reading.decode().map_err(|error| error.to_string())?.table;
    let service = reading
        .service
        .filter(|service| service.standard() != Some(monp_net::Service::Mcptt))
        .map(|service| format!("{service} "));
    Ok(service.unwrap_or_default() + table.name)
}

fn content(payloads: &[Payload<'_>]) -> String {
    let part = |payload: &Payload<'_>| match payload.as_text() {
        Ok(text) => format!("\"{text}\""),
        Err(_) if payload.content_type == PayloadContentType::EnhancedStatus => {
            format!("status {}", payload.data)
        }
        Err(_) => format!("{} octets of {:?}", payload.data.len(), payload.content_type),
    };
    match payloads {
        [] => "nothing readable".into(),
        _ => payloads.iter().map(part).collect::<Vec<_>>().join(", "),
    }
}
