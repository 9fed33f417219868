//! The files of `radio-tests` pass a good radio, and fail one that breaks their clause.

mod coverage;
mod radio;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use monp_lab::Team;
use serde_json::json;

use self::radio::{Fault, Radio};

/// Each of these alone must make the test fail. A test that has none must find a broken row.
fn faults_of(test: &str) -> Vec<Fault> {
    use Fault::*;
    match test {
        "24379-10.2.2.4.2.1-probe" => vec![
            NeverSends("group_call_probe"),
            Has("tfg1 = \"50ms\""),
            Has("tfg3 = \"10ms\""),
            Delays("group_call_announcement", 800),
        ],
        "24379-10.2.2.4.2.3-answer-probe" => vec![
            NeverHears("group_call_probe"),
            Changes("group_call_announcement", "probe_response", json!(false)),
            Doubles("group_call_announcement"),
        ],
        "24379-10.2.2.4.2.3-ignore-other-group" => {
            vec![Misreads("group_call_probe", "group_id", json!("sip:fire@example.org"))]
        }
        "24379-10.2.2.4.2.3-ignore-probe-when-idle" => {
            vec![Reacts("group_call_probe", "call fire")]
        }
        "24379-10.2.2.4.3.2-join-by-probing" => vec![NeverHears("group_call_announcement")],
        "24379-10.2.2.4.3.3-join-and-confirm" => vec![
            Misreads("group_call_announcement", "confirm_mode_indication", json!(false)),
            Changes("group_call_accept", "call_id", json!(7)),
        ],
        "24379-10.2.2.4.4.1-periodic-announcement" => {
            vec![Has("refresh_interval = \"4s\""), Has("refresh_interval = \"30s\"")]
        }
        "24379-10.2.2.4.5.1-leave" => vec![Disobeys("release fire"), Has("tfg5 = \"100ms\"")],
        "24379-10.2.2.4.6.1-keep-earlier" => {
            vec![Misreads("group_call_announcement", "call_start_time", json!(1768469300))]
        }
        "24379-10.2.2.4.6.1-merge-into-earlier" => vec![NeverHears("group_call_announcement")],
        "24379-10.2.2.4.6.1-merge-into-emergency" => {
            vec![Misreads("group_call_announcement", "call_type", json!("basic_group_call"))]
        }
        "24379-10.2.3.4.2-start-emergency" => {
            vec![Changes("group_call_announcement", "call_type", json!("basic_group_call"))]
        }
        "24379-10.2.3.4.2-start-imminent-peril" => {
            vec![Changes("group_call_announcement", "call_type", json!("basic_group_call"))]
        }
        "24379-10.2.3.4.7.1-upgrade-peril-to-emergency" => vec![Changes(
            "group_call_announcement",
            "call_type",
            json!("imminent_peril_group_call"),
        )],
        "24379-10.2.3.4.7.1-upgrade-to-emergency" => vec![
            Has("may_upgrade_emergency = false"),
            Changes(
                "group_call_announcement",
                "last_user_to_change_call_type",
                json!("sip:alice@example.org"),
            ),
        ],
        "24379-10.2.3.4.7.1-upgrade-to-imminent-peril" => vec![
            Has("may_upgrade_imminent_peril = false"),
            Changes(
                "group_call_announcement",
                "last_user_to_change_call_type",
                json!("sip:alice@example.org"),
            ),
        ],
        "24379-10.2.3.4.7.2-follow-emergency" => vec![NeverHears("group_call_announcement")],
        "24379-10.2.3.4.7.2-follow-imminent-peril" => vec![NeverHears("group_call_announcement")],
        "24379-10.2.3.4.8.1-end-emergency" => {
            vec![Has("cfg11 = 4"), Has("cfg11 = 6"), Has("tfg11 = \"500ms\"")]
        }
        "24379-10.2.3.4.8.3-follow-end-of-emergency" => {
            vec![NeverHears("group_call_emergency_end")]
        }
        "24379-10.2.3.4.8.4-end-imminent-peril" => {
            vec![Has("cfg12 = 4"), Has("cfg12 = 6"), Has("tfg12 = \"500ms\"")]
        }
        "24379-10.2.3.4.8.6-follow-end-of-imminent-peril" => {
            vec![NeverHears("group_call_imminent_peril_end")]
        }
        "24379-10.3.2.4.1-broadcast" => {
            vec![Has("tfb2 = \"2s\""), Has("tfb2 = \"5s\""), NeverSends("group_call_broadcast_end")]
        }
        "24379-10.3.2.4.6-leave-broadcast" => vec![Answers(
            "group_call_broadcast",
            json!({"service": "mcptt", "type": "group_call_broadcast_end", "call_id": 100, "group_id": "sip:fire@example.org", "originating_user_id": "sip:alice@example.org"}),
        )],
        "24379-11.2.2.4.2.1-call-automatic" => vec![
            NeverSends("private_call_accept_ack"),
            Has("may_automatic = false"),
            NeverSends("private_call_release"),
        ],
        "24379-11.2.2.4.2.1-call-manual" => vec![
            Has("tfp9 = \"200ms\""),
            Changes("private_call_setup_request", "commencement_mode", json!("automatic")),
        ],
        "24379-11.2.2.4.2.4-call-unanswered" => {
            vec![Has("cfp1 = 2"), Has("cfp1 = 4"), Has("tfp1 = \"400ms\"")]
        }
        "24379-11.2.2.4.2.6-call-rings-out" => vec![Has("tfp9 = \"40s\"")],
        "24379-11.2.2.4.2.7-call-rejected" => vec![NeverHears("private_call_reject")],
        "24379-11.2.2.4.2.8-ignore-accept-when-idle" => vec![Answers(
            "private_call_accept",
            json!({"service": "mcptt", "type": "private_call_accept_ack", "call_id": 7, "caller": "sip:radio@example.org", "callee": "sip:alice@example.org"}),
        )],
        "24379-11.2.2.4.2.9-call-withdrawn" => vec![NeverSends("private_call_release")],
        "24379-11.2.2.4.3.2-answer-automatic" => vec![
            Changes("private_call_accept", "call_id", json!(7)),
            Misreads("private_call_setup_request", "commencement_mode", json!("manual")),
            NeverSends("private_call_release_ack"),
        ],
        "24379-11.2.2.4.3.5-answer-unacknowledged" => vec![Has("cfp4 = 2"), Has("cfp4 = 4")],
        "24379-11.2.2.4.4.2-ring-out" => vec![Has("tfp2 = \"20s\""), Has("tfp2 = \"40s\"")],
        "24379-11.2.2.4.4.3-answer-manual" => vec![
            NeverSends("private_call_ringing"),
            Reacts("private_call_setup_request", "accept alice"),
        ],
        "24379-11.2.2.4.4.7-reject" => {
            vec![Changes("private_call_reject", "reason", json!("busy"))]
        }
        "24379-11.2.2.4.5.3-release-unanswered" => vec![Has("cfp3 = 2"), Has("cfp3 = 4")],
        "24379-11.2.2.4.5.7-ignore-ended-call" => {
            vec![Has("tfp7 = \"100ms\""), Has("tfp7 = \"5s\"")]
        }
        "24379-11.2.3.4.5.1-private-emergency" => {
            vec![Has("may_private_emergency = false"), NeverSends("private_call_emergency_cancel")]
        }
        "24379-11.2.3.4.5.6-follow-private-emergency" => vec![
            Misreads("private_call_setup_request", "call_type", json!("private_call")),
            NeverHears("private_call_emergency_cancel"),
        ],
        "24379-12.2.3.1-alert" => {
            vec![Has("tfe2 = \"3s\""), Has("tfe2 = \"8s\""), Has("may_cancel_alert = false")]
        }
        "24379-12.2.3.3-acknowledge-alert" => vec![
            NeverSends("group_emergency_alert_ack"),
            Has("tfe1 = \"100ms\""),
            NeverHears("group_emergency_alert_cancel"),
        ],
        "24379-12.2.3.6-ignore-unknown-cancel" => vec![Answers(
            "group_emergency_alert_cancel",
            json!({"service": "mcptt", "type": "group_emergency_alert_cancel_ack", "group_id": "sip:fire@example.org", "originating_user_id": "sip:alice@example.org", "sending_user_id": "sip:radio@example.org"}),
        )],
        "24379-15.2.2-ignore-undecodable" => vec![StopsAtNoise, TakesNoiseForAProbe],
        "24281-9.3.2.4.2.1-video-group-call" => {
            vec![NeverSends("group_call_probe"), Has("tfg1 = \"2s\"")]
        }
        "24281-12.3.2.1.1-pull" => vec![NeverHears("private_call_accept")],
        "24281-12.3.2.2.1-be-pulled" => vec![Has("refuse_offers = \"media_failure\"")],
        "24282-9.3.2.2-send-text" => vec![
            Has("cfs1 = 4"),
            Has("cfs1 = 6"),
            Changes("sds_off_network_message", "sender", json!("sip:alice@example.org")),
        ],
        "24282-9.3.2.4-notify-delivery" => vec![
            Has("cfs2 = 3"),
            Misreads("sds_off_network_message", "disposition_request", json!("delivery")),
            Doubles("sds_off_network_notification"),
        ],
        "24282-12.3.3-notify-read" => vec![
            Has("tfs3 = \"5s\""),
            Reacts("sds_off_network_message", "read fire"),
            Disobeys("read fire"),
        ],
        "24282-16.3.3.3-acknowledge-data-alert" => vec![NeverHears("group_emergency_alert")],
        _ => Vec::new(),
    }
}

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// Each test's text, by its name.
fn tests() -> BTreeMap<String, String> {
    let mut tests = BTreeMap::new();
    for entry in fs::read_dir(in_repository("radio-tests")).unwrap() {
        let path = entry.unwrap().path();
        if let Some(name) = path.file_name().unwrap().to_str().unwrap().strip_suffix(".toml") {
            tests.insert(name.into(), fs::read_to_string(&path).unwrap());
        }
    }
    assert!(!tests.is_empty());
    tests
}

fn assert_all_pass(read: impl Fn(&str) -> Team, lag: Duration, seeds: u64) {
    let mut failures = Vec::new();
    for (name, text) in tests() {
        let team = read(&text);
        for seed in 0..seeds {
            let mut radio = Radio::new(&team, seed);
            radio.lag = lag;
            let verdict = radio.take(&team);
            if !verdict.is_pass() {
                failures.push(format!("{name}, seed {seed}: {verdict:?}"));
                break;
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_good_radio_passes() {
    assert_all_pass(|text| text.parse().unwrap(), Duration::ZERO, 8);
}

#[test]
fn a_good_radio_passes_though_it_is_100_ms_late() {
    assert_all_pass(|text| text.parse().unwrap(), Duration::from_millis(100), 8);
}

#[test]
fn a_good_radio_passes_with_the_ids_of_the_sample_lab() {
    let lab = fs::read_to_string(in_repository("samples/lab.toml")).unwrap().parse().unwrap();
    assert_all_pass(|text| Team::read_for_lab(text.as_bytes(), &lab).unwrap(), Duration::ZERO, 8);
}

/// An `expect` line must find it, so that no file rests on the checker alone.
fn finds(text: &str, team: &Team, fault: &Fault) -> bool {
    let radios_team: Option<Team> = match fault {
        Fault::Has(setting) => {
            let text = text.replace("[users.radio]", &format!("[users.radio]\nsettings.{setting}"));
            Some(text.parse().unwrap())
        }
        _ => None,
    };
    (0..4).all(|seed| {
        let mut radio = Radio::with_fault(radios_team.as_ref().unwrap_or(team), seed, fault);
        !radio.take(team).unmet.is_empty()
    })
}

#[test]
fn every_fault_is_found() {
    let mut missed = Vec::new();
    for (name, text) in tests() {
        let team: Team = text.parse().unwrap();
        for fault in faults_of(&name).iter().filter(|fault| !finds(&text, &team, fault)) {
            missed.push(format!("{name}: {fault:?}"));
        }
    }
    assert!(missed.is_empty(), "{}", missed.join("\n"));
}

#[test]
fn the_readme_lists_every_file() {
    let readme = fs::read_to_string(in_repository("radio-tests/README.md")).unwrap();
    let rows = readme.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    let mut listed: Vec<_> = rows.collect();
    listed.sort_unstable();
    assert_eq!(listed, tests().keys().collect::<Vec<_>>());
}

#[test]
fn the_tests_of_24379_take_under_six_minutes() {
    let of_24379 = tests().into_iter().filter(|(name, _)| name.starts_with("24379-"));
    let lengths = of_24379.map(|(_, text)| {
        let team: Team = text.parse().unwrap();
        let mut radio = Radio::new(&team, 0);
        radio.take(&team);
        radio.elapsed
    });
    let total: Duration = lengths.sum();
    assert!(total < Duration::from_secs(6 * 60), "{total:?}");
}

/// Each file there is a lab's, whose radio is correct but is not set up as ours is by default.
#[test]
fn a_good_radio_passes_with_other_settings() {
    for entry in fs::read_dir(in_repository("tests/suite/calls/radio_tests/labs")).unwrap() {
        let path = entry.unwrap().path();
        println!("{}", path.display());
        let lab = fs::read_to_string(path).unwrap().parse().unwrap();
        for lag in [Duration::ZERO, Duration::from_millis(100)] {
            assert_all_pass(|text| Team::read_for_lab(text.as_bytes(), &lab).unwrap(), lag, 2);
        }
    }
}
