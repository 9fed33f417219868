//! Floors in team files.

use std::collections::BTreeSet;
use std::fs;

use monp_lab::{Entry, Record, Team};
use monp_tests::repository;

use crate::cli::monp;

const TEAM: &str = r#"
until = "12s"
settings = { floor_control = true, t230 = "2s", t206 = "8s" }
groups.fire = { id = "sip:fire", address = "233.252.0.1", settings = { queueing = true } }
users.alice = { id = "sip:alice", address = "192.0.2.10", settings = { ssrc = 1, call_id = 100 } }
users.bob = { id = "sip:bob", address = "192.0.2.20", settings = { ssrc = 2, call_id = 4100 } }
users.carol = { id = "sip:carol", address = "192.0.2.30", settings = { ssrc = 3 } }
"#;

fn file(script: &str) -> String {
    format!("script = '''\n{script}\n'''{TEAM}")
}

/// The records of a script whose expectations are met.
fn run(script: &str) -> Vec<Record> {
    let team: Team = file(script).parse().unwrap();
    let records: Vec<_> = team.simulate(0).with_rtp().map(Result::unwrap).collect();
    assert_eq!(records.iter().find_map(Record::unmet), None, "{script}");
    records
}

/// What follows Alice's call, and so reaches the rows that `tests/scenarios/floor` leaves out.
const CORNERS: &[&str] = &[
    // An inactive floor wakes by a command, a Floor Taken, a Floor Granted and RTP.
    "1s alice over fire
     4s drop floor_taken --to carol
     4s bob talk fire
     4s expect floor_taken --from bob --count 1
     5s bob over fire
     8s inject carol {\"service\":\"floor\",\"type\":\"floor_granted\",\"ssrc\":9,\"granted_ssrc\":8}",
    // A repeated request keeps its place, and the time limit hands the floor on.
    "1s drop floor_queue_position_info
     1s bob talk fire
     1s expect floor_queue_position_info --count 2 queued_user_id=bob queue_info.position=1
     11s expect floor_granted --from alice user_id=bob floor_indicator=queueing,normal",
    // A request is withdrawn before its answer.
    "1s bob talk fire
     1s bob over fire
     2s alice over fire
     2s expect floor_granted --count 0
     2s expect floor_release --from alice --count 1",
    // No one takes their turn, and the last of the queue leaves it meanwhile.
    "1s bob talk fire
     1.1s carol talk fire
     2s alice over fire
     2s expect floor_granted --count 4 user_id=bob queue.0.user_id=carol
     3s carol over fire
     5s expect floor_release --from alice --count 1",
];

pub fn corners() -> impl Iterator<Item = Team> {
    CORNERS.iter().map(|script| file(&format!("0s alice call fire\n{script}")).parse().unwrap())
}

#[test]
fn the_corners_meet_their_expectations() {
    for team in corners() {
        assert_eq!(team.run(0).unwrap().iter().find_map(Record::unmet), None);
    }
}

#[test]
fn a_script_can_send_and_inject_floor_messages() {
    run(r#"0s alice call fire
        1s bob send fire {"service":"floor","type":"floor_request","ssrc":2,"user_id":"sip:bob"}
        1s expect floor_deny --from alice --to fire --count 1 service=floor user_id=bob reject_cause.cause=1
        3s inject alice {"service":"floor","type":"floor_request","ssrc":9,"user_id":"sip:x","floor_priority":1}
        3s expect floor_granted granted_ssrc=9"#);
}

#[test]
fn what_no_floor_message_can_meet_is_a_mistake() {
    for condition in
        ["floor_indicator=loud", "floor_priority=256", "queue.user_id=bob", "ssrc=null"]
    {
        let error =
            file(&format!("0s expect floor_granted {condition}")).parse::<Team>().unwrap_err();
        assert_eq!(error.line, Some(2), "{error}");
    }
}

#[test]
fn rtp_stands_in_for_a_lost_accept_ack() {
    let connects = |drops: &str| {
        let records = run(&format!(
            "0s drop private_call_accept_ack --count all\n{drops}\n0s alice call bob"
        ));
        records.iter().any(|record| record.user == "bob" && record.state() == Some("P4"))
    };
    assert!(connects(""));
    assert!(!connects("0s drop rtp_media --count all"));
}

#[test]
fn a_private_upgrade_keeps_the_floor_and_raises_it() {
    run("0s alice call bob
        1s bob upgrade alice --emergency
        2s alice over bob
        2s expect floor_release --from alice --count 1 floor_indicator=emergency");
}

#[test]
fn each_call_of_a_group_has_its_own_ports() {
    let records = run("0s carol call fire
        1s alice broadcast fire
        2s bob broadcast fire
        3s bob over fire --broadcast
        0s expect floor_deny --within 5s --count 0");
    let packets = records.iter().filter_map(Record::packet);
    let ports: BTreeSet<_> = packets.map(|packet| packet.origin.dst.unwrap().port()).collect();
    // Bob's first call ID would have had Alice's ports.
    assert_eq!(ports, [8809, 49152, 49154, 49560, 49562, 49564, 49566].into());
}

#[test]
fn a_talker_sends_a_packet_every_20_ms() {
    let records = run("0s alice call fire\n1.005s alice over fire");
    let times = records.iter().filter(|record| matches!(record.entry, Entry::Rtp(_)));
    assert!(times.map(|record| record.at.as_millis()).eq((150..1005).step_by(20)));
}

#[test]
fn a_pre_emption_that_is_withdrawn_can_lead_to_two_talkers() {
    let script = "0s alice call fire
        1s dave talk fire
        1s dave over fire
        2s bob talk fire
        3s carol talk fire
        2s expect floor_taken --within 2s --count 2
        2s expect floor_release --within 2s --count 0";
    let dave =
        r#"users.dave = { id = "sip:dave", address = "192.0.2.40", settings.floor_priority = 1 }"#;
    let team: Team = (file(script).replace("queueing = true", "") + dave).parse().unwrap();
    assert_eq!(team.run(0).unwrap().iter().find_map(Record::unmet), None);
}

#[test]
fn the_manuals_example_reads_as_a_story() {
    let page = fs::read_to_string(repository("docs/floor.md")).unwrap();
    let file = page.split("```toml").nth(1).unwrap().split("```").next().unwrap();
    let story = monp(&["simulate", "-"], file).good();
    let mut rest = &story[..];
    for words in [
        "alice  talks in the group call in fire",
        "bob    alice has the floor",
        "Floor Request to fire",
        "bob    waits as number 1",
        "bob    has their turn",
        "bob    talks",
        "the floor is free",
    ] {
        rest = rest.split_once(words).unwrap_or_else(|| panic!("no `{words}` in\n{story}")).1;
    }
}

#[test]
fn a_test_does_not_pass_over_floor_control() {
    let team: Team = file("").parse().unwrap();
    let error = team.test("bob", std::time::UNIX_EPOCH, 0).unwrap_err();
    assert!(error.text.contains("`floor_control`"));
}

#[test]
fn what_no_message_can_meet_is_a_mistake() {
    for (line, words) in [
        ("expect floor_deny reject_cause=1", "as in `reject_cause.cause`"),
        ("expect sds_off_network_message payloads.0=banana", "`payloads.0` has parts"),
        ("expect rtp_media", "cannot be expected"),
    ] {
        let error =
            format!("script = '0s {line}'\nusers.a = {{ id = 'sip:a', address = '192.0.2.1' }}")
                .parse::<monp_lab::Team>()
                .unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}
