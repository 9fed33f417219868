//! What a lab file does to a test: its times, what is skipped, its floors, its waits and its findings.

use std::time::{Duration, UNIX_EPOCH};

use monp_call::{Client, Now, Output};
use monp_capture::{Origin, Packet};
use monp_lab::__private::Playable;
use monp_lab::{Cue, Record, Rule, Team, Verdict};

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

#[derive(Clone, Copy)]
enum Worker {
    /// Carries out each command this many milliseconds late.
    Operator(u64),
    /// Does so too, and then presses Enter.
    Person(u64),
}

/// Tests our client, which has the settings of the radio in `own`. `edit` changes what it sends.
fn take(team: &Team, own: &Team, worker: Worker, edit: impl Fn(Vec<u8>) -> Vec<u8>) -> Verdict {
    let start = Duration::from_secs(1_800_000_000);
    let profile = own.users()[own.index_of("radio").unwrap()].profile.clone();
    let mut client = Client::new(profile, 1).unwrap();
    let mut test = team.test("radio", UNIX_EPOCH + start, 2).unwrap();
    let (Worker::Operator(delay) | Worker::Person(delay)) = worker;
    let mut commands = std::collections::VecDeque::new();
    let mut elapsed = Duration::ZERO;
    for _ in 0..100_000 {
        let now = Now::new(elapsed, start + elapsed);
        while let Some(cue) = test.poll(elapsed) {
            match cue {
                Cue::Send(packet) => drop(client.receive(now, &packet.payload)),
                Cue::Operate(line) => {
                    commands.push_back((elapsed + Duration::from_millis(delay), line));
                    if let Worker::Person(_) = worker {
                        test.wait();
                    }
                }
                _ => {}
            }
        }
        if test.is_over() {
            return test.finish();
        }
        if commands.front().is_some_and(|(due, _)| *due <= elapsed) {
            let (_, line) = commands.pop_front().unwrap();
            let _ = client.command(now, team.order(&line, &|_| None).unwrap().unwrap().command);
            if let Worker::Person(_) = worker {
                test.resume(elapsed);
            }
        }
        client.tick(now);
        while let Some(output) = client.poll() {
            let Output::Send(transmit) = output else { continue };
            let name = team.name_of(&transmit.to);
            let user = team.users().iter().find(|user| Some(&*user.name) == name);
            let address = transmit.address.or(user.map(|user| user.profile.address));
            let mut origin = Origin::default();
            origin.dst = address.map(|address| (address, 8809).into());
            test.hear(elapsed, Packet::new(origin, edit(transmit.octets.to_vec())));
        }
        let next = [test.next_due(), client.next_timer(), commands.front().map(|(due, _)| *due)];
        elapsed = next.into_iter().flatten().min().unwrap_or(elapsed).max(elapsed);
    }
    panic!("the test does not end");
}

/// The suite's tests of call control that `worker` can run, in a lab whose radio has these keys.
fn assert_suite_is_clean(radios_keys: &str, worker: Worker) {
    let lab = format!("[users.radio]\nid = 'sip:r@lab'\naddress = '192.0.2.1'\n{radios_keys}");
    let lab: Team = lab.parse().unwrap();
    let mut faults = Vec::new();
    let mut taken = 0;
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../radio-tests")).unwrap()
    {
        let path = entry.unwrap().path();
        if path.extension().is_none_or(|extension| extension != "toml") {
            continue;
        }
        let team = Team::read_for_lab(std::fs::File::open(&path).unwrap(), &lab).unwrap();
        if team.reason_to_skip("radio", matches!(worker, Worker::Operator(_))).is_none() {
            taken += 1;
            let verdict = take(&team, &team, worker, |octets| octets);
            if !verdict.is_pass() || !verdict.warnings.is_empty() {
                let findings =
                    verdict.errors.iter().chain(&verdict.warnings).map(ToString::to_string);
                let all: Vec<_> =
                    findings.chain(verdict.unmet.iter().map(ToString::to_string)).collect();
                faults.push(format!("{:?}: {all:?}", path.file_name().unwrap()));
            }
        }
    }
    assert!(taken > 30 && faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn our_client_gets_no_finding_also_if_it_hides_its_reasons() {
    assert_suite_is_clean("", Worker::Operator(0));
    assert_suite_is_clean("settings.hide_reason = true", Worker::Operator(0));
}

#[test]
fn an_operator_may_be_as_slow_as_the_lab_says() {
    assert_suite_is_clean("operator_delay = '600ms'", Worker::Operator(600));
    assert_suite_is_clean("operator_delay = '1s'", Worker::Operator(300));
}

#[test]
fn a_person_may_take_eight_seconds() {
    assert_suite_is_clean("", Worker::Person(8000));
}

#[test]
fn a_wrong_timer_fails_without_an_expectation() {
    for (script, setting, rule) in [
        ("0s radio call fire", "tfg1 = '500ms'", Rule::Timing),
        (
            "0s drop private_call_accept_ack --count all\n0s alice call radio",
            "tfp4 = '4ms'",
            Rule::Timing,
        ),
        ("0s away alice\n0s radio call alice", "cfp1 = 4", Rule::Repeats),
    ] {
        let test = file("until = '2s'", script);
        let own = in_lab(&test, &format!("settings.{setting}"));
        let verdict = take(&in_lab(&test, ""), &own, Worker::Operator(0), |octets| octets);
        assert!(verdict.errors.iter().any(|error| error.rule == rule), "{setting}: {verdict:?}");
        assert!(take(&own, &own, Worker::Operator(0), |octets| octets).is_pass(), "{setting}");
    }
}

#[test]
fn a_wrong_call_id_fails_without_an_expectation() {
    let script = "0s radio call alice\n1s radio release alice
        2s radio call fire --emergency\n4s radio downgrade fire";
    let team = in_lab(&file("until = '5s'", script), "");
    for type_name in ["private_call_accept_ack", "private_call_release", "group_call_emergency_end"]
    {
        let verdict = take(&team, &team, Worker::Operator(0), |mut octets| {
            if monp_lab::__private::to_json(&octets).unwrap()["type"] == type_name {
                octets[2] ^= 1;
            }
            octets
        });
        assert!(verdict.errors.iter().any(|error| error.rule == Rule::WrongCall), "{verdict:?}");
    }
}

#[test]
fn a_codec_that_was_not_offered_fails() {
    let team = in_lab(&file("until = '2s'", "0s alice call radio"), "");
    let verdict = take(&team, &team, Worker::Operator(0), |mut octets| {
        if let Some(at) = octets.windows(6).position(|name| name == b"AMR-WB") {
            octets[at..at + 6].copy_from_slice(b"G729EV");
        }
        octets
    });
    assert!(verdict.errors.iter().any(|error| error.rule == Rule::SdpAnswer), "{verdict:?}");
}

#[test]
fn an_accept_that_nobody_asked_for_fails() {
    let keys = "until = '2s'\nsettings.call_id = 7";
    let asking: Team = file(keys, "0s alice call fire --confirm").parse().unwrap();
    let records = asking.run(0).unwrap();
    let accept = records.iter().find(|record| record.sent_type() == Some("group_call_accept"));
    let accept = accept.unwrap();

    let team: Team = file(keys, "0s alice call fire").parse().unwrap();
    let mut test = team.test("radio", UNIX_EPOCH, 0).unwrap();
    while test.poll(accept.at).is_some() {}
    test.hear(accept.at, accept.packet().unwrap().clone());
    while test.poll(team.until()).is_some() {}
    let verdict = test.finish();
    assert!(verdict.errors.iter().any(|error| error.text.contains("ACCEPT")), "{verdict:?}");
}
