//! `check --floor`.

use std::fs;

use monp_capture::Packet;
use monp_floor::{Decode, Encode, FloorMessage};
use monp_lab::{Checker, Finding, Record, Team};
use monp_tests::{Random, repository};
use serde_json::Value;

use super::command::pcap;
use super::{Capture, later};
use crate::cli::monp;

const DENIED: &str = "0s alice call fire\n1s bob talk fire\n2s alice over fire\n3s bob talk fire";

fn team(script: &str, settings: &str) -> Team {
    let file = format!(
        "script = '''\n{script}\n'''
        until = '6s'
        settings = {{ floor_control = true, {settings} }}
        groups.fire = {{ id = 'sip:fire', address = '233.252.0.1' }}
        users.alice = {{ id = 'sip:alice', address = '192.0.2.10', settings.ssrc = 1 }}
        users.bob = {{ id = 'sip:bob', address = '192.0.2.20', settings.ssrc = 2 }}
        users.carol = {{ id = 'sip:carol', address = '192.0.2.30', settings.ssrc = 3 }}"
    );
    file.parse().unwrap()
}

fn packets_of(team: &Team) -> Vec<Packet> {
    let records: Vec<_> = team.simulate(0).with_rtp().map(Result::unwrap).collect();
    records.iter().filter_map(Record::packet).cloned().collect()
}

fn run(script: &str, settings: &str) -> Vec<Packet> {
    packets_of(&team(script, settings))
}

fn is(packet: &Packet, type_name: &str) -> bool {
    FloorMessage::decode(&packet.payload)
        .is_ok_and(|message| message.table().type_name == type_name)
}

fn first<'p>(packets: &'p mut [Packet], type_name: &str) -> &'p mut Packet {
    packets.iter_mut().find(|packet| is(packet, type_name)).unwrap()
}

fn findings(mut packets: Vec<Packet>) -> Vec<String> {
    packets.sort_by_key(|packet| packet.origin.time);
    Checker::new().with_floor().judge(packets).findings.iter().map(Finding::to_string).collect()
}

#[track_caller]
fn breaks(packets: Vec<Packet>, rule: &str, words: &str) {
    let lines = findings(packets);
    assert!(lines.first().is_some_and(|line| line.contains(words)), "{lines:#?}");
    assert!(lines.iter().all(|line| line.contains(&format!("[{rule}]"))), "{lines:#?}");
}

#[track_caller]
fn passes(packets: Vec<Packet>) {
    assert_eq!(findings(packets), [""; 0]);
}

/// The first finding in some stretches of a run, of which the first is all of it.
fn finding_in_stretches(team: &Team, seed: u64) -> Option<String> {
    let packets = packets_of(team);
    let mut random = Random::new(seed);
    let messages = (0..packets.len()).filter(|&index| packets[index].payload.len() > 14);
    messages.flat_map(|index| [index, index + 1]).find_map(|start| {
        let length = if start == 0 { packets.len() } else { random.below(120) as usize };
        let findings = Checker::for_team(team).judge(packets[start..].iter().take(length)).findings;
        findings.first().map(|finding| format!("from {start}: {finding}"))
    })
}

#[test]
fn no_stretch_of_a_scenario_gets_a_finding() {
    let mut found = Vec::new();
    for entry in fs::read_dir(repository("tests/scenarios/floor")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "toml") {
            let team: Team = fs::read_to_string(&path).unwrap().parse().unwrap();
            found.extend(finding_in_stretches(&team, 0).map(|text| format!("{path:?} {text}")));
            let without_rtp = Checker::for_team(&team).judge(Capture::of_team(&team).0).findings;
            found.extend(
                without_rtp.iter().map(|finding| format!("{path:?} without RTP: {finding}")),
            );
        }
    }
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn no_stretch_of_random_presses_gets_a_finding() {
    let mut found = Vec::new();
    for seed in 0..40 {
        let mut random = Random::new(seed);
        let is_private = seed % 4 == 0;
        let mut script = format!("0s alice call {}", if is_private { "bob" } else { "fire" });
        let mut milliseconds = 200;
        for _ in 0..25 {
            milliseconds += random.pick(&[0, 1, 10, 35, 40, 120, 400, 800]);
            let (user, target) = if is_private {
                random.pick(&[("alice", "bob"), ("bob", "alice")])
            } else {
                (random.pick(&["alice", "bob", "carol"]), "fire")
            };
            let verb = random.pick(&["talk", "talk", "over", "over", "position"]);
            script += &format!("\n{milliseconds}ms {user} {verb} {target}");
        }
        let team = team(&script, &format!("queueing = {}", seed % 2 == 1));
        found.extend(finding_in_stretches(&team, seed).map(|text| format!("seed {seed} {text}")));
    }
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn a_floor_message_is_well_formed_and_goes_to_its_own_port() {
    let changed = |change: &dyn Fn(&mut Packet)| {
        let mut packets = run(DENIED, "");
        change(first(&mut packets, "floor_release"));
        packets
    };
    let with_field = |field: [u8; 4]| {
        changed(&|packet| {
            packet.payload.extend(field);
            packet.payload[3] += 1;
        })
    };
    let without = |field: &str| {
        changed(&|packet| {
            let message = FloorMessage::decode(&packet.payload).unwrap();
            let mut json = serde_json::to_value(message).unwrap();
            json[field] = Value::Null;
            let message: FloorMessage<'_> = serde_json::from_value(json).unwrap();
            packet.payload = message.to_bytes().unwrap().into();
        })
    };
    breaks(changed(&|packet| packet.payload[3] += 1), "malformed", "do not decode");
    breaks(with_field([11, 1, 0, 0]), "malformed", "a valid `track_info`");
    breaks(with_field([13, 2, 0x80, 0]), "doubled_ie", "`floor_indicator` once");
    passes(with_field([99, 2, 0, 0]));
    passes(changed(&|packet| packet.payload.extend([0x80, 201, 0, 1, 0, 0, 0, 1])));
    breaks(without("user_id"), "missing_field", "`user_id`");
    passes(without("floor_indicator"));
    breaks(changed(&|packet| packet.origin.dst.as_mut().unwrap().set_port(8809)), "port", "8809");
}

#[test]
fn repeats_keep_to_their_timers_and_counters() {
    breaks(run(DENIED, "t201 = '10ms'"), "timing", "(T201)");
    breaks(run(DENIED, "t201 = '100ms'"), "timing", "(T201)");
    passes(run(DENIED, "t201 = '50ms'"));
    breaks(run(DENIED, "c201 = 2"), "repeats", "before Floor Taken, saw 2");
    breaks(run(DENIED, "c201 = 4"), "repeats", "at most 3 copies");

    let missed_turn = "0s alice call fire\n1s bob talk fire\n2s alice over fire";
    passes(run(missed_turn, "queueing = true"));
    breaks(run(missed_turn, "queueing = true, t205 = '20ms'"), "timing", "(T205)");
    breaks(run(missed_turn, "queueing = true, c205 = 5"), "repeats", "(C205)");
}

#[test]
fn the_talker_answers_a_request() {
    let without_deny = |script| {
        let mut packets = run(script, "");
        packets.retain(|packet| !is(packet, "floor_deny"));
        packets
    };
    breaks(without_deny(DENIED), "unanswered", "from 192.0.2.10: expected the talker to answer");
    passes(without_deny("0s alice call fire\n1s bob talk fire\n1.05s alice over fire"));
}

#[test]
fn only_who_may_talk_sends_rtp() {
    // One more of the radio's packets, so many milliseconds after the first of the run.
    let with_rtp = |script, ssrc: u8, milliseconds: u64| {
        let mut packets = run(script, "");
        let is_rtp = |packet: &&Packet| packet.payload.len() == 14 && packet.payload[0] == 0x80;
        let start = packets[0].origin.time;
        let mut rtp =
            packets.iter().filter(is_rtp).find(|rtp| rtp.payload[11] == ssrc).unwrap().clone();
        rtp.origin.time = start;
        packets.push(later(rtp, milliseconds * 1000));
        packets
    };
    breaks(with_rtp(DENIED, 2, 1500), "no_permission", "denied");
    breaks(with_rtp(DENIED, 1, 2500), "no_permission", "its Floor Release");
    passes(with_rtp(DENIED, 1, 2020));
    breaks(
        with_rtp("0s alice call bob\n1s bob release alice", 1, 1500),
        "no_permission",
        "left the call",
    );
}

#[test]
fn rtp_counts_as_the_accept_ack() {
    let mut packets = run("0s alice call bob", "");
    packets.remove(Capture(packets[..3].to_vec()).find("accept_ack"));
    let mut probe = Capture::of("0s alice call fire").0.remove(0);
    probe.origin.time = packets[0].origin.time;
    let mut packets: Vec<_> = packets.into_iter().map(|packet| later(packet, 1_000_000)).collect();
    packets.extend([probe.clone(), later(probe, 9_000_000)]);
    passes(packets.clone());
    packets.retain(|packet| packet.payload.len() != 14);
    assert!(findings(packets)[0].contains("expected ACCEPT ACK"));
}

#[test]
fn the_command_judges_floors_only_with_the_flag() {
    let capture = pcap(&Capture(run(DENIED, "c201 = 2")));
    let findings = monp(&["check", "--floor", "--json"], &capture).json();
    assert_eq!(findings.len(), 1);
    assert_eq!(
        (&findings[0]["rule"], &findings[0]["spec"]),
        (&"repeats".into(), &"TS 24.380".into())
    );
    monp(&["check"], &capture).assert_complaint(0, "`monp check --floor`");
}
