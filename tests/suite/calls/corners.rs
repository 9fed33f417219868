//! Bounds, obstacles and refusals that no scenario shows.

use monp_lab::Team;

use super::{MORE, USERS};
use crate::cli::monp;

/// What Bob is told, with these settings for everyone. A `;` ends a line of the script.
fn bob(settings: &str, script: &str) -> Vec<String> {
    let file = format!(
        "script = '''{}'''\nsettings = {{ {settings} }}{USERS}{MORE}",
        script.replace(';', "\n")
    );
    let story = monp(&["simulate", "-"], file).good();
    let told = story.lines().filter_map(|line| line.split_once("  bob    ")).map(|(_, text)| text);
    told.filter(|text| !text.starts_with([' ', '>'])).map(String::from).collect()
}

#[track_caller]
fn assert_told(settings: &str, script: &str, words: &str, count: usize) {
    let told = bob(settings, script);
    assert_eq!(
        told.iter().filter(|line| line.contains(words)).count(),
        count,
        "{script}: {told:#?}"
    );
}

#[test]
fn each_bound_keeps_the_first_and_ignores_the_next() {
    for (bound, script, words) in [
        ("max_private_peers", "0s alice call bob; 1s carol call bob", "is in the call"),
        ("max_private_calls", "0s alice call bob; 1s carol call bob", "is in the call"),
        (
            "max_group_calls",
            "0s alice call fire; 0.01s carol call medic; 0.155s away alice",
            "joins",
        ),
        (
            "max_alerts",
            "0s away carol; 0s alice alert fire; 1s back carol; 1s carol alert fire",
            "ALERT: ",
        ),
    ] {
        for limit in [1, 2] {
            assert_told(&format!("{bound} = {limit}"), script, words, limit);
        }
    }
    assert_told(
        "max_broadcasts = 1",
        "0s alice broadcast fire; 0s carol broadcast medic",
        "joins",
        1,
    );
}

#[test]
fn a_call_that_has_ended_takes_no_room() {
    let script = "0s bob call fire; 1s bob release fire; 2s bob call medic";
    assert_told("max_group_calls = 1", script, "their own group call", 2);
    let script = "0s bob call alice; 1s bob release alice; 1.5s bob call carol";
    assert_told("max_private_calls = 1", script, "is in the call", 2);
}

#[test]
fn timers_that_are_due_together_expire_in_the_order_last_started() {
    let script = "0s alice alert fire; 0s carol alert fire; 6s away bob";
    let told = bob("", script);
    let place = |name| told.iter().rposition(|line| line.contains(name));
    assert!(place("alice") < place("carol"), "{told:#?}");
}

#[test]
fn a_remote_push_meets_its_obstacle() {
    for (settings, first, recipient, result) in [
        ("", "", "carol", "push is being tried"),
        ("may_manual = false,", "", "carol", "failed: failed"),
        ("may_private_call = false,", "", "carol", "failed: failed"),
        ("", "0s alice call carol --service mcvideo", "carol", "failed: busy"),
        ("max_private_calls = 1,", "0s alice push bob", "carol", "failed: busy"),
        ("max_private_peers = 1,", "0s alice push bob", "carol", "failed: busy"),
        ("", "0s alice broadcast fire --service mcvideo", "fire", "failed: busy"),
        ("", "0s alice broadcast medic --service mcvideo", "fire", "succeeded"),
        ("", "0s carol broadcast fire --service mcvideo", "fire", "succeeded"),
    ] {
        let script = format!("{first}; 1s bob remote-push alice {recipient}");
        assert_told(&format!("{settings} obey_remote_push = true"), &script, result, 1);
    }
}

#[test]
fn a_new_broadcast_takes_an_id_that_its_group_does_not_have() {
    for (group, id) in [("fire", 8), ("medic", 7)] {
        let file = format!(
            "script = '''0s alice broadcast {group}\n1s bob broadcast fire'''\nsettings.call_id = 7{USERS}{MORE}"
        );
        let records = monp(&["simulate", "-", "--json"], file).json();
        let first = records
            .iter()
            .find(|record| record["user"] == "bob" && record["event"] == "sent")
            .unwrap();
        assert_eq!(first["message"]["call_id"], id);
    }
}

#[test]
fn an_emergency_times_out_from_the_first_upgrade() {
    let script = "0s alice call bob\n1s drop private_call_accept\n1s alice upgrade bob --emergency";
    let file = format!("until = '200s'\n{}", super::team_file(script));
    let records = file.parse::<Team>().unwrap().run(0).unwrap();
    let back = records
        .iter()
        .rev()
        .find(|record| record.user == "bob" && record.state() == Some("Q1"))
        .unwrap();
    assert_eq!(back.at.as_millis(), 181_001);
}

#[test]
fn a_merge_takes_the_winners_sdp() {
    let script = "0s away bob\n0s alice call fire\n2s bob call fire\n3s back bob\n30s away alice";
    let records = monp(&["simulate", "-", "--json"], super::team_file(script)).json();
    let last = records
        .iter()
        .rev()
        .find(|record| record["user"] == "bob" && record["event"] == "sent")
        .unwrap();
    assert!(last["message"]["sdp"].as_str().unwrap().contains("192.0.2.10"));
}

#[test]
fn a_refusal_says_what_is_in_the_way() {
    for (script, words) in [
        ("0s bob call alice; 1s bob call alice", "there is a call with that user already"),
        ("0s bob accept alice", "no call from that user waits"),
        ("0s alice call bob --manual; 1s bob release alice", "waits to be accepted or rejected"),
        ("0s bob call alice --emergency; 1s bob upgrade alice --emergency", "an emergency already"),
        ("0s bob call alice; 1s bob downgrade alice", "an ordinary one already"),
        ("0s bob call fire; 1s bob downgrade fire", "a basic one already"),
        ("0s bob call fire; 1s bob call fire", "in that group's call already"),
        ("0s bob release alice", "no call with that user is up"),
        ("0s bob call fire --emergency; 1s bob upgrade fire --emergency", "that priority already"),
        ("0s alice broadcast medic; 1s bob release fire --broadcast", "in no broadcast there"),
        ("0s alice broadcast fire; 1s bob accept fire --broadcast", "no broadcast waits"),
        ("0s alice text bob hi; 1s bob reply carol hi", "no message to reply to"),
        ("0s bob alert fire; 1s bob alert fire", "alert is on already"),
        ("0s bob locate fire", "has no alert"),
        (
            "0s bob broadcast fire; 0s bob broadcast medic; 1s bob broadcast fire",
            "broadcasting there already",
        ),
    ] {
        assert_told("", script, words, 1);
    }
}

#[test]
fn a_private_message_between_two_others_is_discarded() {
    let release = |callee| {
        let users =
            format!(r#""caller":"sip:alice@example.org","callee":"sip:{callee}@example.org""#);
        format!(
            r#"0s alice call bob; 1s inject bob {{"service":"mcptt","type":"private_call_release","call_id":7,{users}}}"#
        )
    };
    for (callee, count) in [("bob", 1), ("alice", 1), ("carol", 0)] {
        assert_told("call_id = 7", &release(callee), "released by the other side", count);
    }
}
