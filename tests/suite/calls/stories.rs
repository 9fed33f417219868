//! What `monp simulate` shows people and programs.

use std::fs;

use monp_tests::repository;
use unicode_width::UnicodeWidthStr;

use super::{USERS, team_file};
use crate::cli::monp;

fn story(path: &str) -> String {
    let story = monp(&["simulate", repository(path).to_str().unwrap()], "").good();
    assert!(story.lines().all(|line| line.width() <= 80), "{story}");
    story
}

#[test]
fn the_main_stories() {
    insta::assert_snapshot!("crew", story("samples/crew.toml"));
    for name in [
        "mcptt/group-merge",
        "mcptt/private-manual",
        "mcptt/broadcast",
        "mcvideo/remote-push",
        "mcdata/group-conversation",
    ] {
        insta::assert_snapshot!(
            name.replace('/', "-"),
            story(&format!("tests/scenarios/{name}.toml"))
        );
    }
}

#[test]
fn the_weaknesses() {
    let without_messages = |name: String| {
        let story = story(&format!("docs/weaknesses/{name}.toml"));
        let lines =
            story.lines().filter(|line| !line.contains(" GROUP ") && !line.contains(" PRIVATE "));
        format!("{}\n{}\n", name.to_uppercase(), lines.collect::<Vec<_>>().join("\n"))
    };
    let names = (1..=10).map(|number| format!("w{number}")).chain(["r7".into()]);
    insta::assert_snapshot!(names.map(without_messages).collect::<String>());
}

#[test]
fn the_events_in_json() {
    let script = "0s alice call bob --manual\n1s bob accept alice\n2s alice upgrade bob --emergency\n3s bob release alice
        4s alice alert fire --location here\n5s alice cancel-alert fire\n6s alice text bob hello --notify delivery
        7s alice remote-push bob alice\n8s bob downgrade fire";
    let records = monp(&["simulate", "-", "--json"], team_file(script)).good();
    let events = records
        .lines()
        .filter(|line| !line.contains(r#""event":"sent""#) && !line.contains(r#""event":"state""#));
    let without_sdp = events.map(|line| line.split(r#","sdp":"#).next().unwrap());
    insta::assert_snapshot!(without_sdp.collect::<Vec<_>>().join("\n"));
}

#[test]
fn text_from_the_wire_stays_text() {
    let alert = r#"{"service":"mcptt","type":"group_emergency_alert","group_id":"sip:fire@example.org",
        "originating_user_id":"sip:\u001b[2J","organization_name":"x","user_location":"\u001b]0;x\u0007\n\u202e"}"#;
    let script = format!(
        "0s inject bob {}\n1s alice text bob {}",
        alert.replace('\n', ""),
        "消防".repeat(90)
    );
    let story = monp(&["simulate", "-"], team_file(&script)).good();
    assert!(
        story.contains("ALERT: sip:") && !story.contains(['\x1b', '\x07', '\u{202e}']),
        "{story}"
    );
    assert!(story.lines().all(|line| line.width() <= 80));
    assert_eq!(story.matches('消').count(), 180);
}

#[test]
fn a_crowd_is_folded() {
    let users = (1..=30).map(|number| {
        format!("users.u{number} = {{ id = 'sip:{number}', address = '192.0.2.1{number:02}' }}\n")
    });
    let file =
        format!("until = '1s'\nscript = '0s alice call fire'{USERS}{}", users.collect::<String>());
    let story = monp(&["simulate", "-"], file).good();
    assert!(story.contains("(also u1, u2, u3 and 27") && story.lines().count() < 8, "{story}");
}

#[test]
fn the_seed_alone_decides() {
    let file = team_file("0s alice call fire") + "network.loss = 0.3";
    let run = |seed| monp(&["simulate", "-", "--json", "--seed", seed], &file).good();
    assert_eq!(run("1"), run("1"));
    assert_ne!(run("1"), run("2"));
}

#[test]
fn the_sample_capture_is_the_crews() {
    let capture =
        monp(&["simulate", repository("samples/crew.toml").to_str().unwrap(), "--pcap", "-"], "");
    assert!(capture.out == fs::read(repository("samples/crew.pcap")).unwrap());
    assert!(monp(&["flow"], &capture.out).good().contains("PRIVATE CALL ACCEPT"));
}

#[test]
fn nothing_to_run_is_said() {
    monp(&["simulate", "-"], "").assert_complaint(2, "there are no users");
    monp(&["simulate", "-"], USERS).assert_complaint(0, "nothing happens");
}
