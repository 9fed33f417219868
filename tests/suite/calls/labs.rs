//! What a lab file does to a test: its times, what is skipped, and its floors.

use std::time::{Duration, UNIX_EPOCH};

use monp_lab::{Cue, Record, Team};

const USERS: &str = r#"
groups.fire = { id = "sip:fire@example.org", address = "233.252.0.1" }
users.alice = { id = "sip:alice@example.org", address = "192.0.2.10" }
users.radio = { id = "sip:radio@example.org", address = "192.0.2.20" }
"#;

fn file(keys: &str, script: &str) -> String {
    format!("{keys}\nscript = '''\n{script}\n'''{USERS}")
}

/// `radios_keys` are lines of the radio's table in the lab file.
fn in_lab(test: &str, radios_keys: &str) -> Team {
    let lab = format!("[users.radio]\nid = 'sip:r@lab'\naddress = '192.0.2.20'\n{radios_keys}");
    Team::read_for_lab(test.as_bytes(), &lab.parse().unwrap()).unwrap()
}

#[test]
fn times_come_from_the_radios_settings() {
    for (time, milliseconds) in [
        ("tfe2+100ms", 10_100),
        ("cfp1*tfp1-20ms", 180),
        ("1.5 * TFG2 - 1s - 1s + tfp1", 13_040),
        ("alice.tfe2", 5000),
        ("tfp1-1s", 0),
    ] {
        let test = file(&format!("until = '{time}'"), "");
        let team = in_lab(&test, "settings = { tfe2 = '10s', cfp1 = 5 }");
        assert_eq!(team.until(), Duration::from_millis(milliseconds), "{time}");
    }
    for time in ["cfp1", "tfp1*tfp1", "tfp99", "tfp1+", "-tfp1", "tfp1+3", "ask_user*1s"] {
        assert!(file(&format!("until = '{time}'"), "").parse::<Team>().is_err(), "{time}");
    }
}

#[test]
fn windows_and_counts_move_with_the_lab() {
    let script = "0s away alice\n0s radio call alice
        0s expect private_call_setup_request --within cfp1*tfp1 --count cfp1
        cfp1*tfp1-tfp1 expect private_call_setup_request --within 0s --count 1";
    let team = in_lab(&file("", script), "settings = { tfp1 = '2s', cfp1 = 5 }");
    assert_eq!(team.run(0).unwrap().iter().find_map(Record::unmet), None);
    assert!(team.test("alice", UNIX_EPOCH, 0).unwrap_err().text.contains("`alice.tfp1`"));
}

#[test]
fn a_test_is_skipped_for_what_the_lab_lacks() {
    for (keys, script, lack) in [
        ("", "0s alice call fire", None),
        ("", "0s alice text fire hello", Some("MCData")),
        ("", "0s radio call fire --service mcvideo", Some("MCVideo")),
        ("needs = ['mcvideo']", "", Some("MCVideo")),
        ("needs = ['floor_control']", "", Some("floor control")),
    ] {
        let test = file(keys, script);
        let reason = in_lab(&test, "services = ['mcptt']").reason_to_skip("radio", true);
        assert_eq!(reason.is_some(), lack.is_some(), "{test}");
        assert!(reason.unwrap_or_default().contains(lack.unwrap_or_default()), "{test}");
        let full_lab = in_lab(&test, "settings.floor_control = true");
        assert_eq!(full_lab.reason_to_skip("radio", true), None);
        assert_eq!(test.parse::<Team>().unwrap().reason_to_skip("radio", true), None);
    }
    let team: Team = file("needs = ['operator']", "").parse().unwrap();
    assert!(team.reason_to_skip("radio", false).is_some());
    assert_eq!(team.reason_to_skip("radio", true), None);
}

#[test]
fn floor_messages_and_rtp_go_both_ways_at_their_ports() {
    let script = "0s alice call fire\n1s radio talk fire
        1s expect floor_request --from radio --to fire\n1s expect floor_deny --from alice";
    let team: Team = file("needs = ['floor_control']\nuntil = '2s'", script).parse().unwrap();
    let records = team.run(0).unwrap();
    let request = records.iter().find(|record| record.sent_type() == Some("floor_request"));
    let request = request.and_then(Record::packet).unwrap();

    let mut test = team.test("radio", UNIX_EPOCH, 0).unwrap();
    let mut ports = std::collections::BTreeSet::new();
    while let Some(now) = test.next_due() {
        while let Some(cue) = test.poll(now) {
            match cue {
                Cue::Send(packet) => ports.extend(packet.origin.dst.map(|dst| dst.port())),
                Cue::Operate(_) => test.hear(now, request.clone()),
                _ => {}
            }
        }
    }
    assert_eq!(ports.len(), 3, "call control, audio and the floor: {ports:?}");
    assert_eq!(test.finish().unmet, []);
}
