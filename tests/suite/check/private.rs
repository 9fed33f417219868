//! The rules for private calls, video and short data: for each a planted fault, and a near miss.

use monp_capture::Packet;
use serde_json::Value;

use super::{Capture, edit, later, swap};

const MANUAL_CALL: &str = "0s alice call bob --manual\n1s bob accept alice\n2s alice release bob";
const OTHER_UUID: &str = "11111111-1111-4111-8111-111111111111";

/// A script that neither begins nor ends the capture.
fn in_the_middle(script: &str) -> Capture {
    Capture::of(&format!("0s bob text alice hi\n{script}\n50s bob text alice bye"))
}

/// Delays the first such message and all that follows it.
fn delayed(mut capture: Capture, ending: &str, milliseconds: u64) -> Capture {
    let index = capture.find(ending);
    for packet in &mut capture.0[index..] {
        *packet = later(packet.clone(), milliseconds * 1000);
    }
    capture
}

#[test]
fn a_host_may_be_written_in_another_case() {
    let mut call = Capture::of(MANUAL_CALL);
    let alice = call.0[0].origin.src;
    for packet in &mut call.0 {
        let is_from_alice = packet.origin.src == alice;
        let callee = if is_from_alice { "sip:bob@EXAMPLE.org" } else { "sip:bob@example.org" };
        edit(packet, |message| message["callee"] = callee.into());
    }
    call.passes();
    let other_user = |message: &mut Value| message["callee"] = "sip:BOB@example.org".into();
    call.edit("ringing", other_user).shows("parties", "BOB");
}

#[test]
fn answers_may_go_to_a_broadcast_address() {
    let mut capture = in_the_middle(
        "1s alice call bob --emergency\n2s bob downgrade alice\n3s alice release bob\n\
         4s alice remote-push bob fire\n5s alice text bob hi --notify delivery",
    );
    let bob = capture.0[0].origin.src;
    let broadcast = |packet: &mut Packet| packet.origin.dst = "192.0.2.255:8809".parse().ok();
    capture.0.iter_mut().filter(|packet| packet.origin.src == bob).for_each(broadcast);
    capture.passes();
    capture.0.iter_mut().for_each(broadcast);
    capture.passes();
}

#[test]
fn a_call_keeps_to_its_mode() {
    let automatic = |message: &mut Value| message["commencement_mode"] = "automatic".into();
    let mut rings = Capture::of("0s alice call bob --manual").edit("request", automatic);
    rings.0.truncate(2);
    rings.breaks("mode", "automatic call, saw PRIVATE CALL RINGING");
    Capture::of(MANUAL_CALL).without("ringing").breaks("mode", "expected RINGING before");

    let rejected =
        |time| Capture::of(&format!("0s alice call bob --manual\n{time} bob reject alice"));
    rejected("5s").without("ringing").shows("mode", "RINGING before the PRIVATE CALL REJECT");
    rejected("0.1s").without("ringing").passes();

    let mut upgrade = Capture::of("0s alice call bob\n1s alice upgrade bob --emergency");
    edit(&mut upgrade.0[3], |message| message["commencement_mode"] = "manual".into());
    upgrade.breaks("mode", "upgrade to be automatic");
}

#[test]
fn late_answers() {
    let call =
        Capture::of("0s alice call bob --emergency\n1s alice downgrade bob\n2s bob release alice");
    for answer in ["_accept", "accept_ack", "cancel_ack", "release_ack"] {
        delayed(call.clone(), answer, 7000).breaks("late", "within 120ms");
        delayed(call.clone(), answer, 100).passes();
    }
    delayed(Capture::of(MANUAL_CALL), "_accept", 31_000).breaks("late", "RINGING");
    delayed(Capture::of(MANUAL_CALL), "_accept", 28_000).passes();
    let push = Capture::of("0s alice remote-push bob fire");
    delayed(push, "notify_video_push", 2000).breaks("late", "PUSH REQUEST");
    let text = Capture::of("0s alice text bob hi --notify delivery");
    delayed(text, "notification", 2000).shows("late", "report of delivery");
}

#[test]
fn unasked_answers() {
    let call = in_the_middle("1s alice call bob\n2s bob release alice");
    call.clone().without("request").breaks("unasked", "expected SETUP REQUEST before");
    call.clone().without("_accept").breaks("unasked", "expected ACCEPT before");
    call.without("release").breaks("unasked", "expected RELEASE before");
    let cancel = "1s alice call bob --emergency\n2s alice downgrade bob";
    in_the_middle(cancel).without("cancel").breaks("unasked", "expected EMERGENCY CANCEL before");
    in_the_middle(cancel)
        .edit("request", |message| message["call_type"] = "private_call".into())
        .breaks("unasked", "an emergency SETUP REQUEST");
    let mut text = in_the_middle("1s alice text bob hi --notify delivery");
    let bob = text.0[0].origin.src;
    text.0.retain(|packet| packet.origin.src == bob);
    text.breaks("unasked", "before its notification");

    let accepted = Capture::of(MANUAL_CALL);
    let mut rejected = Capture::of("0s alice call bob --manual\n0.5s bob reject alice");
    rejected.0.push(accepted.0[accepted.find("_accept")].clone());
    rejected.breaks("unasked", "no PRIVATE CALL ACCEPT after REJECT");
}

#[test]
fn messages_for_another_call() {
    let other_id = |message: &mut Value| message["call_id"] = 7.into();
    for message in ["ringing", "_accept", "accept_ack", "release", "release_ack"] {
        Capture::of(MANUAL_CALL).edit(message, other_id).shows("wrong_call", "saw 7");
    }
    let mut upgrade = Capture::of("0s alice call bob\n1s alice upgrade bob --emergency");
    upgrade.0[3..].iter_mut().for_each(|packet| edit(packet, other_id));
    upgrade.breaks("wrong_call", "11.2.3.4.5.1");
    Capture::of("0s alice push bob\n1s bob release alice --service mcvideo")
        .edit("release", swap)
        .edit("release_ack", swap)
        .breaks("wrong_call", "swapped (TS 24.281 10.3.2.4.5.1)");
}

#[test]
fn a_request_is_repeated_until_its_answer() {
    let mut once = in_the_middle("1s away bob\n1s alice call bob\n2s back bob");
    once.breaks("unanswered", "REQUEST");
    let first = once.find("request");
    once.0.drain(first + 1..first + 3);
    once.shows(
        "repeats",
        "expected 3 copies of an unanswered PRIVATE CALL SETUP REQUEST (CFP1), saw 1",
    );

    let call = Capture::of("0s alice call bob\n2s bob release alice");
    call.clone().repeat("request", &[40_000]).breaks("repeats", "after its answer");
    call.clone().repeat("request", &[15_000]).passes();
    // Its answer may have been lost.
    call.repeat("release", &[40_000]).passes();
}

#[test]
fn an_answer_is_not_sent_more_often_than_its_request() {
    let rejected = "0s alice call bob --manual\n1s bob reject alice";
    let cancelled = "0s alice call bob --emergency\n1s alice downgrade bob";
    for (script, answer) in [
        (MANUAL_CALL, "ringing"),
        (MANUAL_CALL, "accept_ack"),
        (MANUAL_CALL, "release_ack"),
        (rejected, "reject"),
        (cancelled, "cancel_ack"),
    ] {
        let call = Capture::of(script).repeat(answer, &[100_000, 200_000, 300_000]);
        call.breaks("repeats", "for each copy of its request");
    }
    Capture::of(MANUAL_CALL).repeat("ringing", &[40_000, 80_000]).passes();
}

#[test]
fn a_ringing_call_is_rejected_in_the_end() {
    let call = in_the_middle("1s alice call bob --manual");
    call.passes();
    call.without("reject").breaks("unanswered", "11.2.2.4.4.2");
}

#[test]
fn a_remote_push_is_carried_out() {
    let pushing = |script: &str| {
        let file = crate::calls::team_file(script) + "settings.obey_remote_push = true";
        Capture::of_team(&file.parse().unwrap())
    };
    let group =
        pushing("0s bob text alice hi\n1s alice remote-push bob fire\n5s bob text alice hi");
    group.passes();
    group.clone().without("response").without("notify_video_push").passes();
    group.clone().without("request").breaks("unasked", "a push request");
    let idle = group.clone().without("broadcast").without("broadcast_end");
    idle.without("notify_video_push").breaks("unanswered", "the push or NOTIFY");
    group
        .edit("notify_video_push", |message| message["recipient_group"] = "sip:zed".into())
        .breaks("wrong_call", "recipient of its request");

    let private = pushing(
        "0s alice remote-push bob alice\n1s alice accept bob --service mcvideo\n5s bob text alice hi",
    );
    private.passes();
    private.clone().repeat("push_request", &[40_000]).breaks("repeats", "one PRIVATE REMOTE");
    private.clone().repeat("notify_video_push", &[40_000]).breaks("repeats", "one NOTIFY");
    private
        .clone()
        .edit("notify_video_push", |message| message["notification_recipient"] = "sip:zed".into())
        .breaks("wrong_call", "requester of its request");
    private.without("notify_video_push").breaks("unanswered", "NOTIFY to the requester");
}

#[test]
fn a_notification_fits_its_message() {
    let with = |script: &str, field: &str, value: Value| {
        let mut text = Capture::of(script);
        for packet in &mut text.0 {
            edit(packet, |message| {
                if message["type"] == "sds_off_network_notification" {
                    message[field] = value.clone();
                }
            });
        }
        text
    };
    let delivery = "0s alice text bob hi --notify delivery";
    with(delivery, "disposition", "read".into()).breaks("echo", "expected DELIVERED");
    with(delivery, "conversation_id", OTHER_UUID.into()).breaks("echo", "conversation ID");
    with(delivery, "sender", "sip:zed".into()).breaks("echo", "as the sender, saw sip:zed");
    with(delivery, "application_id", 3.into()).breaks("echo", "application ID");
    with(delivery, "message_id", OTHER_UUID.into()).shows("wrong_call", "in this conversation");
    with("0s alice text bob hi --notify both", "disposition", "read".into())
        .breaks("unanswered", "DELIVERED before READ");
    let mut twice = Capture::of("0s alice text bob hi --notify both\n1s bob read alice");
    let last = twice.0.len() - 5;
    edit(&mut twice.0[last], |message| message["disposition"] = "delivered_and_read".into());
    twice.shows("unasked", "expected READ after DELIVERED");
}

#[test]
fn a_message_keeps_its_content_and_a_reply_its_conversation() {
    let changed = Capture::of("0s alice text bob hi")
        .edit("message", |message| message["date_and_time"] = 1.into());
    changed.shows("repeats", "saw it changed");
    let mut reply = Capture::of("0s alice text bob hi\n1s bob reply alice yes");
    for packet in &mut reply.0[5..] {
        edit(packet, |message| message["conversation_id"] = OTHER_UUID.into());
    }
    reply.breaks("wrong_call", "a reply to keep the conversation ID");
}
