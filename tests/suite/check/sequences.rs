//! The rules that compare frames: for each a planted fault, and a near miss.

use std::fs::File;

use monp_lab::{Checker, Team};
use monp_tests::repository;
use serde_json::Value;

use super::{Capture, edit, later, swap};
use crate::calls::{MORE, team_file};

fn short_call() -> Capture {
    Capture::of("0s alice call fire\n1s alice release fire\n1s bob release fire")
}

#[test]
fn parties() {
    let call = Capture::of("0s alice call bob --manual\n1s bob accept alice\n2s alice release bob");
    for answer in ["ringing", "_accept"] {
        call.clone().edit(answer, swap).breaks("parties", "saw them swapped");
    }
    let changed =
        call.clone().edit("release_ack", |message| message["callee"] = "sip:zed".into()).findings();
    assert!(
        changed[0].to_string().starts_with("error[parties]")
            && changed[0].text.ends_with("callee sip:zed")
    );
    Capture::of("0s alice call bob --manual\n1s bob reject alice")
        .edit("reject", swap)
        .breaks("parties", "REJECT");
    Capture::of("0s alice push bob")
        .edit("accept_ack", swap)
        .breaks("parties", "TS 24.281 10.3.2.4.2.8");

    // An upgrade by the callee swaps the two, and the capture may have missed it.
    call.clone().edit("release_ack", swap).edit("accept_ack", swap).passes();
    call.clone().without("request").edit("_accept", swap).passes();
    let r17 = Capture::of("0s alice call bob --emergency\n1s bob downgrade alice");
    r17.passes();
    r17.edit("cancel_ack", |message| {
        message["caller"] = "sip:zed".into();
        message["callee"] = "sip:zed".into();
    })
    .breaks("parties", "zed");
    let twice = |message: &mut Value| message["callee"] = message["caller"].clone();
    Capture(call.0[..2].to_vec()).edit("ringing", twice).breaks("parties", "RINGING");
    let r16 = Capture::of(
        "0s alice call bob\n1s alice upgrade bob --emergency\n1s bob upgrade alice --emergency",
    );
    r16.passes();
    let mut crossed = r16;
    edit(crossed.0.last_mut().unwrap(), |message| message["caller"] = "sip:zed".into());
    crossed.breaks("parties", "zed");
}

#[test]
fn parties_needs_a_direction_and_a_recent_request() {
    let mut call = Capture::of("0s alice call bob").edit("_accept", swap);
    let late = Capture(vec![
        call.0[0].clone(),
        later(call.0[1].clone(), 62_000_000),
        later(call.0[2].clone(), 62_000_000),
    ]);
    late.breaks("late", "after 62.0s");
    // Either of two requests with one call ID may be the one that is answered.
    let mut two = Capture::of("0s alice call bob").repeat("request", &[900]);
    edit(&mut two.0[1], |message| message["caller"] = "sip:zed".into());
    two.passes();
    for packet in &mut call.0 {
        packet.origin.src = None;
        packet.origin.dst = None;
    }
    call.passes();
}

#[test]
fn call_changed() {
    let call = Capture::of("0s alice call fire");
    let last_with = |change: fn(&mut Value)| {
        let mut call = call.clone();
        edit(call.0.last_mut().unwrap(), change);
        call
    };
    fn other_sdp(message: &mut Value) {
        message["sdp"] = message["sdp"].as_str().unwrap().replace("49152", "49160").into();
    }
    last_with(other_sdp).breaks("call_changed", "keep the SDP of frame 5");
    let found = last_with(|message| message["refresh_interval"] = 5000.into()).findings();
    assert!(
        found
            .iter()
            .any(|finding| finding.text.contains("refresh interval (10000) of frame 5, saw 5000"))
    );
    last_with(|message| {
        other_sdp(message);
        message["call_start_time"] = 1_768_469_399.into();
    })
    .passes();
}

#[test]
fn clock() {
    let off_by = |seconds: i64| {
        short_call().edit("announcement", |message| {
            message["call_start_time"] = (1_768_469_400 + seconds).into()
        })
    };
    off_by(61).breaks("clock", "61 s ahead");
    off_by(-61).breaks("clock", "61 s behind");
    off_by(-65_596).without("probe").breaks("clock", "behind");
    off_by(60).passes();
    off_by(-60).passes();
    // An old call, which the capture joins late or which answers a probe.
    off_by(-65_595).without("probe").passes();
    off_by(-3000).edit("announcement", |message| message["probe_response"] = true.into()).passes();
}

#[test]
fn repeats() {
    let call = Capture::of("0s alice call bob\n1s bob release alice");
    for (message, counter) in [("request", "CFP1"), ("_accept", "CFP4"), ("release", "CFP3")] {
        call.clone()
            .without("accept_ack")
            .repeat(message, &[40_000, 80_000, 120_000])
            .findings()
            .iter()
            .find(|finding| finding.text.contains(counter))
            .expect(counter);
        let within_limit = call.clone().repeat(message, &[40_000, 80_000]).findings();
        assert!(within_limit.iter().all(|finding| !finding.text.contains(counter)));
    }
    let text = Capture::of("0s alice text bob hi --notify delivery");
    text.clone()
        .repeat("message", &[200_000])
        .breaks("repeats", "at most 5 copies of SDS OFF-NETWORK MESSAGE (CFS1)");
    text.clone().repeat("notification", &[200_000]).breaks("repeats", "TS 24.282 12.3.5");
    for (kind, end) in [("emergency", "CFG11"), ("imminent-peril", "CFG12")] {
        let call = Capture::of(&format!("0s alice call fire --{kind}\n7s alice downgrade fire"));
        call.passes();
        call.repeat("_end", &[5_000_000]).breaks("repeats", end);
    }
    // The same octets, for a new reason each time.
    let toggles = (1..9).map(|tenth| {
        format!("0.{tenth}s alice upgrade bob --emergency\n0.{tenth}5s alice downgrade bob\n")
    });
    Capture::of(&format!("0s alice call bob\n{}", toggles.collect::<String>())).passes();
}

#[test]
fn a_frame_captured_twice_counts_once() {
    let mut call =
        Capture::of("0s alice text bob hi").frame("message", |packet| packet.origin.ttl = Some(64));
    call.0 = call.0.into_iter().flat_map(|packet| [packet.clone(), later(packet, 300)]).collect();
    let report = Checker::new().judge(&call.0);
    assert_eq!((report.datagrams, report.findings.len()), (5, 1));
}

#[test]
fn timing() {
    let call = Capture::of("0s alice call bob").without("_accept").without("_ack");
    call.clone()
        .repeat("request", &[13_000])
        .breaks("timing", "after 40ms (TFP1), saw it after 13.0ms");
    call.clone().repeat("request", &[121_000]).breaks("timing", "saw it after 121.0ms");
    call.clone().repeat("request", &[14_000, 134_000]).breaks("unanswered", "REQUEST");
    Capture::of("0s alice alert fire").repeat("alert", &[1_000_000]).breaks("timing", "TFE2");
    Capture::of("0s alice broadcast fire").repeat("broadcast", &[500_000]).breaks("timing", "TFB2");
    short_call().repeat("probe", &[5000, 10_000]).breaks("timing", "TFG3");
    short_call()
        .repeat("announcement", &[1_000_000, 2_000_000])
        .breaks("timing", "at least 7s (TFG2)");
    short_call().repeat("announcement", &[1_000_000]).repeat("probe", &[5000]).passes();
    Capture::of("0s alice alert fire\n1s alice cancel-alert fire\n1.1s alice alert fire").passes();
    let answer =
        short_call().edit("announcement", |message| message["probe_response"] = true.into());
    answer.repeat("announcement", &[1_000_000, 2_000_000]).breaks("unasked", "probe response");
    // The capture's clock steps back.
    Capture(vec![later(call.0[0].clone(), 40_000), call.0[0].clone()]).passes();

    let after_a_text = Capture::of("0s bob text alice hi\n1s alice call fire");
    after_a_text
        .clone()
        .without("probe")
        .breaks("timing", "expected GROUP CALL PROBE before the new call");
    after_a_text.passes();
    let mut last_probes_missed = after_a_text.clone();
    let announcement = after_a_text.find("announcement");
    last_probes_missed.0.drain(announcement - 3..announcement);
    last_probes_missed.breaks("repeats", "expected 4 probes");
    short_call().without("probe").passes();
}

#[test]
fn unanswered() {
    for (script, answer, words) in [
        ("0s away bob\n0s alice call bob", "none", "RINGING, ACCEPT or REJECT"),
        (
            "0s drop private_call_accept_ack --count all\n0s alice call bob",
            "accept_ack",
            "expected ACCEPT ACK",
        ),
        ("0s alice call bob\n1s away bob\n1s alice release bob", "none", "RELEASE ACK"),
        (
            "0s alice call bob --emergency\n1s away bob\n1s alice downgrade bob",
            "none",
            "EMERGENCY CANCEL ACK",
        ),
        (
            "0s alice call bob --emergency\n1s alice downgrade bob\n9s away bob\n9s alice upgrade bob --emergency",
            "none",
            "REQUEST",
        ),
        ("0s bob call fire\n1s alice alert fire", "alert_ack", "ALERT ACK"),
        (
            "0s alice alert fire\n1s alice cancel-alert fire\n3s bob text alice hi",
            "cancel_ack",
            "ALERT CANCEL ACK",
        ),
        ("0s alice remote-push bob fire\n2s bob text alice hi", "notify_video_push", "TRYING"),
        (
            "0s alice call bob\n0.01s alice release bob\n0.1s away alice\n0.1s bob call alice",
            "none",
            "REQUEST",
        ),
        ("0s alice text bob hi --notify both", "notification", "a NOTIFICATION"),
    ] {
        Capture::of(script).without(answer).breaks("unanswered", words);
    }
    let pushes = Capture::of("0s alice remote-push bob fire\n2s bob text alice hi");
    let another = |message: &mut Value| message["notifier"] = "sip:zed".into();
    pushes.edit("notify_video_push", another).breaks("unanswered", "TRYING");
    // The capture ends too soon to tell; no one is there to answer; no answer is due; both call at once.
    Capture::of("0s alice call bob").without("_accept").without("_ack").passes();
    Capture::of("0s away bob\n0s alice alert fire").passes();
    Capture::of("0s alice text bob hi --notify read").passes();
    let crossing = Capture::of("0s alice call bob\n0s bob call alice");
    crossing.passes();
    let [first, second, ..] = &crossing.0[..] else { panic!() };
    let end = later(Capture::of("0s alice text bob hi").0.remove(0), 2_000_000);
    Capture(vec![first.clone(), later(second.clone(), 100_000), end]).passes();
    Capture::of("0s alice call bob --manual\n0s bob call alice --manual\n5s alice release bob\n9s alice call bob").passes();
    Capture::of("0s alice call bob\n1s alice release bob\n1s bob release alice").passes();
}

#[test]
fn disagreement() {
    let weakness = |name| {
        let file = File::open(repository(&format!("docs/weaknesses/{name}.toml"))).unwrap();
        Capture::of_team(&Team::read(file).unwrap())
    };
    for (name, words) in [("w1", "W1"), ("w3", "W3"), ("w4", "W4")] {
        weakness(name).breaks("disagreement", words);
        assert_eq!(weakness(name).findings().len(), 1);
    }
    Capture::of("0s alice call fire --emergency\n2s alice downgrade fire\n2.5s alice upgrade fire --emergency\n2s drop group_call_announcement --to bob\n2.6s drop group_call_emergency_end --count all")
        .breaks("disagreement", "W1");
    Capture::of("0s alice call fire\n1s away alice\n2s bob upgrade fire --emergency")
        .breaks("disagreement", "W2");
    Capture::of("0s alice call fire\n2s alice upgrade fire --imminent-peril\n2.5s alice upgrade fire --emergency").breaks("disagreement", "W1");
    let apart = "0s away bob\n0s alice call fire\n2s bob call fire";
    Capture::of(apart).breaks("disagreement", "192.0.2.20 (TS 24.379 10.2.2.4.6.1)");
    Capture::of(&format!("{apart}\n15s back bob")).passes();
    weakness("w2").passes();

    let three = team_file(&format!("0s away carol\n{apart}\n4s carol call fire")) + MORE;
    assert_eq!(Capture::of_team(&three.parse().unwrap()).findings().len(), 2);
}

#[test]
fn a_team_gives_each_radio_its_timers() {
    let own = "address = \"192.0.2.10\", settings = { tfs1 = '1s', cfs1 = 7 }";
    let file = team_file("0s alice text bob hi\n0s bob text alice hi")
        .replace("address = \"192.0.2.10\"", own);
    let team: Team = (file + "settings.tfs1 = '5ms'").parse().unwrap();
    let records = team.run(0).unwrap();
    let count = |checker: Checker| {
        checker.judge(records.iter().filter_map(|record| record.packet())).findings.len()
    };
    assert_eq!((count(Checker::new()), count(Checker::for_team(&team))), (3, 0));
}
