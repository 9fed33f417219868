//! The client's events in JSON. docs/team-files.md lists them.

use monp_call::{Call, Cause, Event, GroupId, Kind, Media, Role, Service, Target, UserId};
use monp_lab::Team;
use serde_json::{Value, json};

use super::name;

/// The event's name, and its other keys.
#[rustfmt::skip]
pub(super) fn keys(event: &Event, team: &Team) -> (&'static str, Value) {
    let target = |target: &Target| json!(name(team, target));
    let user = |id: &UserId<'_>| target(&id.clone().into());
    let of = |call: &Call, more: Value| joined(call_keys(call, team), more);
    let alert = |service: &Service, group: &GroupId<'_>, who: &UserId<'_>, more: Value| {
        joined(json!({ "service": service.name(), "with": target(&group.clone().into()), "who": user(who) }), more)
    };
    match event {
        Event::Outgoing { call, kind, call_id, .. } => ("outgoing", of(call, json!({ "kind": kind_name(*kind), "call_identifier": call_id }))),
        Event::Incoming { call, kind, from, needs_answer, location, call_id, raised_by, .. } => ("incoming", of(call, json!({
            "kind": kind_name(*kind), "from": user(from), "needs_answer": needs_answer, "location": location,
            "call_identifier": call_id, "raised_by": raised_by.as_ref().map(user),
        }))),
        Event::TurnedAway { call, kind, reason, call_id, .. } => {
            ("turned_away", of(call, json!({ "kind": kind_name(*kind), "reason": reason, "call_identifier": call_id })))
        }
        Event::NotJoined { call, kind, reason, call_id, originator, raised_by, .. } => ("not_joined", of(call, json!({
            "kind": kind_name(*kind), "reason": reason, "originator": user(originator),
            "call_identifier": call_id, "raised_by": raised_by.as_ref().map(user),
        }))),
        Event::Ringing { call, .. } => ("ringing", of(call, Value::Null)),
        Event::Answered { call, media, .. } => ("answered", of(call, media_keys(media))),
        Event::Connected { call, kind, originator, call_id, raised_by, .. } => ("connected", of(call, json!({
            "kind": kind_name(*kind), "originator": user(originator), "call_identifier": call_id, "raised_by": raised_by.as_ref().map(user),
        }))),
        Event::Joined { call, user: who, .. } => ("joined", of(call, json!({ "who": user(who) }))),
        Event::KindChanged { call, kind, raised_by, location, .. } => ("kind_changed", of(call, json!({
            "kind": kind_name(*kind), "raised_by": raised_by.as_ref().map(user), "location": location,
        }))),
        Event::Ended { call, cause, .. } => ("ended", of(call, cause_keys(*cause))),
        Event::StartMedia { call, media, .. } => ("start_media", of(call, media_keys(media))),
        Event::ChangeMedia { call, media, call_id, originator, raised_by, .. } => ("change_media", joined(of(call, media_keys(media)), json!({
            "originator": user(originator), "call_identifier": call_id, "raised_by": raised_by.as_ref().map(user),
        }))),
        Event::StopMedia { call, .. } => ("stop_media", of(call, Value::Null)),
        Event::InEmergency { service, group, user, organization, location, .. } => {
            ("in_emergency", alert(service, group, user, json!({ "organization": organization, "location": location })))
        }
        Event::Moved { service, group, user, location, .. } => ("moved", alert(service, group, user, json!({ "location": location }))),
        Event::OutOfEmergency { service, group, user, is_cancelled, .. } => {
            ("out_of_emergency", alert(service, group, user, json!({ "cancelled": is_cancelled })))
        }
        Event::AlertHeard { service, group, by, is_cancelled, .. } => ("alert_heard", alert(service, group, by, json!({ "cancelled": is_cancelled }))),
        Event::Pushing { call, requester, source, .. } => {
            ("pushing", of(call, json!({ "requester": user(requester), "source": source.as_ref().map(target) })))
        }
        Event::PushRequested { id, user: who, recipient, .. } => {
            ("push_requested", json!({ "call_id": id, "who": user(who), "recipient": target(recipient) }))
        }
        Event::PushTrying { id, .. } => ("push_trying", json!({ "call_id": id })),
        Event::PushResult { id, user: who, recipient, result, .. } => ("push_result", json!({
            "call_id": id, "who": user(who), "recipient": recipient.as_ref().map(target),
            "succeeded": result.is_ok(), "reason": result.err().flatten(),
        })),
        Event::Message { place, message, status, .. } => ("message", json!({
            "with": target(place), "from": user(&message.sender), "message_id": message.message_id,
            "conversation_id": message.conversation_id, "payloads": message.payloads, "status": status,
        })),
        Event::Secured { message, .. } => ("secured", json!({ "message_type": message.message_type, "body": message.body })),
        Event::MessageSent { to, id, conversation, .. } => {
            ("message_sent", json!({ "with": target(to), "message_id": id, "conversation_id": conversation }))
        }
        Event::Fate { id, user: who, fate, .. } => ("fate", json!({ "who": user(who), "message_id": id, "fate": fate })),
        Event::NotSent { to, error, .. } => ("not_sent", json!({ "to": target(to), "text": error.to_string() })),
        other => ("other", json!({ "text": format!("{other:?}") })),
    }
}

fn joined(mut first: Value, second: Value) -> Value {
    if let (Value::Object(first), Value::Object(second)) = (&mut first, second) {
        first.extend(second);
    }
    first
}

fn call_keys(call: &Call, team: &Team) -> Value {
    let keys = json!({ "service": call.service.name(), "with": name(team, &call.with) });
    joined(keys, call.broadcast.map_or(Value::Null, |id| json!({ "call_id": id })))
}

fn kind_name(kind: Kind) -> String {
    kind.to_string().replace(' ', "_")
}

fn media_keys(media: &Media) -> Value {
    let role = media
        .role
        .map(|role| if role == Role::Originating { "originating" } else { "terminating" });
    json!({ "role": role, "sdp": media.sdp })
}

fn cause_keys(cause: Cause) -> Value {
    let name = match cause {
        Cause::Rejected(reason) => return json!({ "cause": "rejected", "reason": reason }),
        Cause::Released => "released",
        Cause::Declined => "declined",
        Cause::Missed => "missed",
        Cause::ReleasedByPeer => "released_by_peer",
        Cause::Unanswered => "unanswered",
        Cause::Unreachable => "unreachable",
        Cause::TimeLimit => "time_limit",
        Cause::MediaRefused => "media_refused",
        _ => "other",
    };
    json!({ "cause": name })
}
