//! The rules for group calls, broadcasts, alerts and repeats: each finds a planted fault.

use monp_capture::Packet;
use monp_lab::{Checker, Team};
use serde_json::Value;

use super::{Capture, edit, later};
use crate::calls::{MORE, team_file};

const SECOND: u64 = 1_000_000;
const START: u64 = 1_768_469_400;

impl Capture {
    /// Leaves only the first message of this type, with copies so many milliseconds after it.
    fn paced(self, ending: &str, delays: &[u64]) -> Self {
        let first = self.0[self.find(ending)].clone();
        let delays: Vec<_> = delays.iter().map(|delay| delay * 1000).collect();
        self.without(ending).with(first).repeat(ending, &delays)
    }

    fn delayed(mut self, ending: &str, microseconds: u64) -> Self {
        let packet = self.0.remove(self.find(ending));
        self.with(later(packet, microseconds))
    }

    fn with(mut self, packet: Packet) -> Self {
        self.0.push(packet);
        self.0.sort_by_key(|packet| packet.origin.time);
        self
    }

    /// Changes every message of which this holds.
    fn edit_where(
        mut self,
        field: &str,
        value: impl Into<Value>,
        change: impl Fn(&mut Value),
    ) -> Self {
        let value = value.into();
        for packet in &mut self.0 {
            edit(packet, |message| {
                if message[field] == value {
                    change(message);
                }
            });
        }
        self
    }
}

fn from_bob(packet: &mut Packet) {
    packet.origin.src = "192.0.2.20:8809".parse().ok();
}

/// Four probes and one announcement.
fn short_call(options: &str) -> Capture {
    Capture::of(&format!(
        "0s alice call fire {options}\n1s alice release fire\n1s bob release fire"
    ))
}

#[test]
fn probes_before_a_new_call() {
    short_call("").paced("probe", &[]).breaks("repeats", "expected 4 probes");
    short_call("").paced("probe", &[40, 80]).breaks("repeats", "saw 3");
    short_call("").paced("probe", &[52, 104]).passes();
    short_call("").delayed("announcement", 300_000).breaks("timing", "TFG1");
    short_call("").delayed("announcement", SECOND).breaks("timing", "TFG1");
}

#[test]
fn answers_to_probes() {
    let probe = |seconds: u64| {
        let mut probe = later(short_call("").0.remove(0), seconds * SECOND);
        from_bob(&mut probe);
        probe
    };
    let call = short_call("").repeat("announcement", &[10 * SECOND]);
    call.passes();
    call.clone().with(probe(5)).breaks("unanswered", "expected a probe response");

    let mut answered = call;
    edit(answered.0.last_mut().unwrap(), |message| message["probe_response"] = true.into());
    answered.breaks("unasked", "before a probe response");
    answered.clone().with(probe(9)).breaks("late", "within 83ms");
    answered.with(later(probe(10), 100_000)).passes();
}

#[test]
fn an_ignored_probe_is_found_though_the_prober_starts_its_own_call() {
    let deaf = "0s away bob\n0s alice call fire\n2s back bob\n\
                2s drop group_call_probe --count all\n2s bob call fire";
    Capture::of(deaf).breaks("unanswered", "expected a probe response");
}

#[test]
fn pace_of_announcements() {
    short_call("").paced("announcement", &[60_000]).breaks("timing", "within 13.3s (TFG2)");
    short_call("").paced("announcement", &[15_000, 30_000, 45_000]).breaks("timing", "TFG2");
    short_call("").paced("announcement", &[13_000, 39_000, 52_000]).passes();

    let mut deaf = short_call("")
        .paced("announcement", &[3000, 10_000, 13_000, 20_000, 23_000, 30_000, 33_000]);
    deaf.0.iter_mut().skip(5).step_by(2).for_each(from_bob);
    deaf.breaks("timing", "after another radio's");
}

#[test]
fn limits_are_the_groups_own() {
    let every_ten_seconds: Vec<_> = (1..=19).map(|turn| turn * 10_000).collect();
    let emergency = short_call("--emergency").paced("announcement", &every_ten_seconds);
    emergency.breaks("timing", "basic after 180s (TFG13)");
    short_call("--imminent-peril")
        .paced("announcement", &every_ten_seconds)
        .breaks("timing", "TFG14");

    let own = "\"233.252.0.1\", settings = { max_duration = '60s', emergency_timeout = '600s' }";
    let team: Team = team_file("").replace("\"233.252.0.1\"", own).parse().unwrap();
    let findings = Checker::for_team(&team).judge(&emergency.0).findings;
    assert!(matches!(&findings[..], [only] if only.text.contains("60s (TFG6)")), "{findings:#?}");
}

#[test]
fn confirmations() {
    let call = Capture::of("0s alice call fire --confirm\n1s alice release fire");
    call.passes();
    call.clone().without("accept").breaks("unanswered", "expected GROUP CALL ACCEPT");
    let call = short_call("--confirm");
    let with =
        |field: &str, value: Value| call.clone().edit("accept", |accept| accept[field] = value);
    with("call_id", 999.into()).breaks("wrong_call", "saw 999");
    with("call_type", "emergency_group_call".into()).breaks("wrong_call", "type");
    call.clone().repeat("accept", &[SECOND]).breaks("repeats", "one ACCEPT");
    call.clone().delayed("accept", 40 * SECOND).breaks("late", "TFG4");
    call.edit("announcement", |message| message["confirm_mode_indication"] = false.into())
        .breaks("unasked", "asked for none");
}

#[test]
fn changes_of_type() {
    const TIME: &str = "last_call_type_change_time";
    const USER: &str = "last_user_to_change_call_type";
    let call =
        Capture::of("0s alice call fire\n5s bob upgrade fire --emergency\n9s bob downgrade fire");
    call.passes();
    let changed = |second: u64, field: &str, value: Value| {
        call.clone().edit_where(TIME, START + second, |message| message[field] = value.clone())
    };
    changed(5, TIME, START.into()).breaks("type_change", "saw the old");
    changed(9, TIME, (START + 5).into()).breaks("type_change", "10.2.3.4.8.1");
    call.clone()
        .edit_where(TIME, START + 5, |message| {
            message[USER] = message["originating_user_id"].clone()
        })
        .breaks("type_change", "expected the sender");
    call.clone().without("_end").breaks("type_change", "until an END");

    let ends = |field: &str, value: Value| {
        call.clone()
            .edit_where("type", "group_call_emergency_end", |end| end[field] = value.clone())
    };
    ends("call_id", 999.into()).shows("wrong_call", "saw 999");
    ends("originating_user_id", "sip:zed".into()).shows("wrong_call", "sip:zed");
    ends("type", "group_call_imminent_peril_end".into()).shows("unasked", "PERIL END");
}

#[test]
fn a_call_is_announced_as_it_was_stored() {
    const TIME: &str = "last_call_type_change_time";
    let with_last = |field: &str, value: Value| {
        let mut call = Capture::of("0s alice call fire");
        edit(call.0.last_mut().unwrap(), |message| message[field] = value);
        call
    };
    with_last("originating_user_id", "sip:zed".into()).breaks("wrong_call", "keep its originator");
    with_last(TIME, (START + 50).into()).breaks("type_change", "without a change");
    with_last("confirm_mode_indication", true.into()).breaks("repeats", "confirm mode only");
    short_call("")
        .edit("announcement", |message| message[TIME] = 0.into())
        .breaks("clock", "saw 0");
}

#[test]
fn too_few_or_too_slow() {
    let ended =
        Capture::of("0s alice call fire --emergency\n1s bob release fire\n2s alice downgrade fire");
    ended.passes();
    ended.clone().paced("_end", &[]).breaks("repeats", "(CFG11), saw 1");
    ended.paced("_end", &[2000, 4000, 6000, 8000]).shows("timing", "TFG11");

    let text = Capture::of("0s alice text bob hi --notify delivery\n2s bob call alice");
    text.clone().paced("message", &[40, 80, 120]).breaks("repeats", "(CFS1), saw 4");
    text.clone().paced("notification", &[]).breaks("repeats", "(CFS2), saw 1");
    text.paced("message", &[80, 160, 240, 320]).breaks("timing", "TFS1");
    Capture::of("0s alice call bob --manual\n2s bob accept alice")
        .paced("request", &[])
        .breaks("repeats", "(CFP1), saw 1");

    for (command, timer) in [("alert", "TFE2"), ("broadcast", "TFB2")] {
        let run = Capture::of(&format!("0s alice {command} fire\n20s alice text bob hi"));
        run.clone().paced(command, &[]).breaks("repeats", timer);
        run.paced(command, &[90_000]).breaks("timing", timer);
    }
}

#[test]
fn broadcasts() {
    let run = Capture::of("0s alice broadcast fire\n4s alice release fire --broadcast");
    run.passes();
    run.clone().edit("_end", |end| end["call_id"] = 999.into()).breaks("wrong_call", "999");
    run.clone().frame("_end", from_bob).breaks("unasked", "from this radio");
    run.clone().repeat("_end", &[SECOND]).breaks("repeats", "one GROUP CALL BROADCAST END");
    run.clone().repeat("broadcast", &[6 * SECOND]).breaks("repeats", "after its END");
    run.clone()
        .edit("broadcast", |first| first["call_id"] = 999.into())
        .breaks("wrong_call", "999");
    run.clone()
        .edit("broadcast", |first| {
            first["sdp"] = first["sdp"].as_str().unwrap().replace("49152", "49160").into()
        })
        .breaks("wrong_call", "keep its SDP");
    let endless: Vec<_> = (1..=102).map(|turn| turn * 3000).collect();
    run.without("_end").paced("broadcast", &endless).breaks("timing", "TFB1");
}

#[test]
fn a_cancelled_alert_still_needs_its_ack() {
    let cancelled = "10s alice alert fire\n12s alice cancel-alert fire";
    let run = Capture::of(&format!("0s bob text alice hi\n{cancelled}"));
    run.passes();
    run.without("alert_ack").breaks("unanswered", "expected ALERT ACK");
    // The capture's first ALERT may be a repeat of one that was answered.
    Capture::of(cancelled).without("alert_ack").passes();
}

#[test]
fn each_radio_that_lists_an_alert_acknowledges_it() {
    let script = "0s bob text alice hi\n10s alice alert fire\n22s alice cancel-alert fire";
    let mut run = Capture::of_team(&(team_file(script) + MORE).parse().unwrap());
    run.passes();
    run.clone().without("alert_ack").breaks("unanswered", "expected ALERT ACK in answer");
    run.0.remove(run.find("alert_ack"));
    run.breaks("unanswered", "ALERT ACK from this radio");
}

#[test]
fn a_users_second_alert_needs_its_own_acks() {
    let run = Capture::of(
        "0s alice alert fire\n2s alice cancel-alert fire\n\
         10s alice alert fire\n12s alice cancel-alert fire\n20s bob text alice hi",
    );
    run.passes();
    for (ack, words) in [("alert_ack", "expected ALERT ACK"), ("cancel_ack", "CANCEL ACK")] {
        let first = run.0[run.find(ack)].clone();
        run.clone().without(ack).with(first).breaks("unanswered", words);
    }
}

#[test]
fn alerts() {
    for service in ["mcptt", "mcvideo", "mcdata"] {
        let run = Capture::of(&format!(
            "0s alice alert fire --service {service}\n7s alice cancel-alert fire --service {service}"
        ));
        run.passes();
        for ack in ["alert_ack", "cancel_ack"] {
            let naming = |user: fn(&Value) -> Value| {
                run.clone().edit(ack, |message| message["originating_user_id"] = user(message))
            };
            naming(|message| message["sending_user_id"].clone()).shows("echo", "twice");
            naming(|_| "sip:zed".into()).shows("wrong_call", "sip:zed");
            run.clone().delayed(ack, 2 * SECOND).shows("late", "at once");
            run.clone().repeat(ack, &[SECOND / 2]).shows("repeats", "saw more");
        }
        run.clone().without("cancel").shows("unasked", "CANCEL ACK");
        run.repeat("cancel", &[SECOND]).shows("unasked", "for this CANCEL");
    }
}
