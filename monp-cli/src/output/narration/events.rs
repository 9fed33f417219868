//! The client's events in JSON. docs/team-files.md lists them.

use monp_call::floor::Event as FloorEvent;
use monp_call::{Call, Cause, Event};
use monp_lab::Team;

use super::json::Keys;
use crate::output::kind_in_json;

pub(super) fn keys<'t>(event: &Event, team: &'t Team) -> Keys<'t> {
    let named = |event| Keys::new(team, event);
    match event {
        Event::Outgoing { call, kind, call_id, .. } => named("outgoing")
            .call(call)
            .set("kind", kind_in_json(*kind))
            .set("call_identifier", call_id),
        Event::Incoming {
            call, kind, from, needs_answer, location, call_id, raised_by, ..
        } => named("incoming")
            .call(call)
            .set("kind", kind_in_json(*kind))
            .user("from", from)
            .set("needs_answer", needs_answer)
            .set("location", location)
            .set("call_identifier", call_id)
            .user("raised_by", raised_by),
        Event::TurnedAway { call, kind, reason, call_id, .. } => named("turned_away")
            .call(call)
            .set("kind", kind_in_json(*kind))
            .set("reason", reason)
            .set("call_identifier", call_id),
        Event::NotJoined { call, kind, reason, call_id, originator, raised_by, .. } => {
            named("not_joined")
                .call(call)
                .set("kind", kind_in_json(*kind))
                .set("reason", reason)
                .user("originator", originator)
                .set("call_identifier", call_id)
                .user("raised_by", raised_by)
        }
        Event::Ringing { call, .. } => named("ringing").call(call),
        Event::Answered { call, media, .. } => named("answered").call(call).media(media),
        Event::Connected { call, kind, originator, call_id, raised_by, .. } => named("connected")
            .call(call)
            .set("kind", kind_in_json(*kind))
            .user("originator", originator)
            .set("call_identifier", call_id)
            .user("raised_by", raised_by),
        Event::Joined { call, user, .. } => named("joined").call(call).user("who", user),
        Event::KindChanged { call, kind, raised_by, location, .. } => named("kind_changed")
            .call(call)
            .set("kind", kind_in_json(*kind))
            .user("raised_by", raised_by)
            .set("location", location),
        Event::Ended { call, cause, .. } => with_cause(named("ended").call(call), *cause),
        Event::StartMedia { call, media, .. } => named("start_media").call(call).media(media),
        Event::ChangeMedia { call, media, call_id, originator, raised_by, .. } => {
            named("change_media")
                .call(call)
                .media(media)
                .user("originator", originator)
                .set("call_identifier", call_id)
                .user("raised_by", raised_by)
        }
        Event::StopMedia { call, .. } => named("stop_media").call(call),
        Event::InEmergency { service, group, user, organization, location, .. } => {
            named("in_emergency")
                .place(*service, &group.clone().into())
                .user("who", user)
                .set("organization", organization)
                .set("location", location)
        }
        Event::Moved { service, group, user, location, .. } => named("moved")
            .place(*service, &group.clone().into())
            .user("who", user)
            .set("location", location),
        Event::OutOfEmergency { service, group, user, is_cancelled, .. } => {
            named("out_of_emergency")
                .place(*service, &group.clone().into())
                .user("who", user)
                .set("cancelled", is_cancelled)
        }
        Event::AlertHeard { service, group, by, is_cancelled, .. } => named("alert_heard")
            .place(*service, &group.clone().into())
            .user("who", by)
            .set("cancelled", is_cancelled),
        Event::Pushing { call, requester, source, .. } => {
            named("pushing").call(call).user("requester", requester).target("source", source)
        }
        Event::PushRequested { id, user, recipient, .. } => named("push_requested")
            .set("call_id", id)
            .user("who", user)
            .target("recipient", recipient),
        Event::PushTrying { id, .. } => named("push_trying").set("call_id", id),
        Event::PushResult { id, user, recipient, result, .. } => named("push_result")
            .set("call_id", id)
            .user("who", user)
            .target("recipient", recipient)
            .set("succeeded", result.is_ok())
            .set("reason", result.err().flatten()),
        Event::Message { place, message, status, .. } => named("message")
            .target("with", place)
            .user("from", &message.sender)
            .set("message_id", message.message_id)
            .set("conversation_id", message.conversation_id)
            .set("payloads", &message.payloads)
            .set("status", status),
        Event::Secured { message, .. } => {
            named("secured").set("message_type", message.message_type).set("body", &message.body)
        }
        Event::MessageSent { to, id, conversation, .. } => named("message_sent")
            .target("with", to)
            .set("message_id", id)
            .set("conversation_id", conversation),
        Event::Fate { id, user, fate, .. } => {
            named("fate").user("who", user).set("message_id", id).set("fate", fate)
        }
        Event::NotSent { to, error, .. } => {
            named("not_sent").target("to", to).set("text", error.to_string())
        }
        Event::Floor { call, event, .. } => of_a_floor(call, event, team),
        other => named("other").set("text", format!("{other:?}")),
    }
}

fn of_a_floor<'t>(call: &Call, event: &FloorEvent, team: &'t Team) -> Keys<'t> {
    let named = |event| Keys::new(team, event).call(call);
    match event {
        FloorEvent::Granted => named("floor_granted"),
        FloorEvent::Taken(talker) => {
            named("floor_taken").user("who", &talker.user_id).set("ssrc", talker.ssrc)
        }
        FloorEvent::Idle => named("floor_idle"),
        FloorEvent::Inactive => named("floor_inactive"),
        FloorEvent::Denied { cause, .. } => named("floor_denied").set("cause", cause),
        FloorEvent::Queued { position, .. } => named("floor_queued").set("position", position),
        FloorEvent::YourTurn => named("floor_your_turn"),
        FloorEvent::PreEmpted(talker) => {
            named("floor_pre_empted").user("who", &talker.user_id).set("ssrc", talker.ssrc)
        }
        FloorEvent::TimeNearlyUp => named("floor_time_nearly_up"),
        other => named("other").set("text", format!("{other:?}")),
    }
}

fn with_cause(keys: Keys<'_>, cause: Cause) -> Keys<'_> {
    let name = match cause {
        Cause::Rejected(reason) => return keys.set("cause", "rejected").set("reason", reason),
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
    keys.set("cause", name)
}
