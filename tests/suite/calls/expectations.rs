//! The `expect` and `send` lines, and a test of a radio without a network.

use std::time::{Duration, UNIX_EPOCH};

use monp_capture::{Origin, Packet};
use monp_lab::{Cue, Entry, Record, Rule, Team, Test};
use monp_tests::hex;

use super::{USERS, team, team_file};
use crate::cli::monp;

/// What is said of each expectation that is not met.
fn unmet(team: &Team) -> Vec<String> {
    let records = team.run(0).unwrap();
    records.iter().filter_map(Record::unmet).map(|unmet| unmet.text.clone()).collect()
}

/// Alice's three SETUP REQUESTs go at 1s, 1.04s and 1.08s.
fn is_met(line: &str) -> bool {
    unmet(&team(&format!("0s away bob\n1s alice call bob --emergency\n{line}"))).is_empty()
}

#[test]
fn a_window_has_both_its_ends_and_no_more() {
    for (time, options, wanted) in [
        ("1s", "--count 3", true),
        ("1s", "--within 0s --count 1", true),
        ("0s", "--count 1", true),
        ("0s", "--within 999.999ms", false),
        ("1s", "--within 80ms --count 3", true),
        ("1s", "--within 79.999ms --count 2", true),
        ("1.000001s", "--count 2", true),
        ("1.080001s", "--count 0", true),
        ("1.08s", "--count 0", false),
    ] {
        let line = format!("{time} expect private_call_setup_request {options}");
        assert_eq!(is_met(&line), wanted, "{line}");
    }
}

#[test]
fn a_failure_is_told_before_what_happens_after_its_window() {
    let records =
        team("0s expect private_call_ringing --within 1s\n2s alice call bob").run(0).unwrap();
    let failure = records[1].unmet().expect("only the line itself comes before it");
    assert_eq!(
        failure.to_string(),
        "`expect private_call_ringing --within 1s` is not met from 0.000s to 1.000s: \
         none came, and nothing else did"
    );
}

#[test]
fn each_option_and_field_narrows_what_counts() {
    for (options, wanted) in [
        ("", true),
        ("--count 2", false),
        ("--count 4", false),
        ("--count 3-4", true),
        ("--count 1-3", true),
        ("--count 0-2", false),
        ("--from alice --to bob", true),
        ("--from bob", false),
        ("--to fire", false),
        ("caller=alice callee=sip:bob@EXAMPLE.org", true),
        ("caller=alice callee=alice", false),
        ("caller=sip:stranger", false),
        ("call_type=emergency_private_call service=mcptt", true),
        ("call_type=private_call", false),
        ("service=mcvideo", false),
        ("user_location=null", true),
        ("sdp_offer=v", false),
    ] {
        let line = format!("1s expect private_call_setup_request {options}");
        assert_eq!(is_met(&line), wanted, "{line}");
    }
}

#[test]
fn numbers_flags_and_items_can_be_expected() {
    let script = "0s alice call fire\n0s alice text bob \"a b\"
        0s expect group_call_announcement refresh_interval=0x2710 probe_response=false
        0s expect group_call_announcement --count 0 refresh_interval=10
        0s expect group_call_announcement --count 0 probe_response=true
        0s expect sds_off_network_message 'payloads.0.data=a b' payloads.0.content_type=text
        0s expect sds_off_network_message payloads.0.data=0x612062
        0s expect sds_off_network_message payloads.1.data=null group_id=null
        0s expect sds_off_network_message --count 0 recipient=null
        0s expect sds_off_network_message --count 0 payloads.0.data=a";
    assert_eq!(unmet(&team(script)), [""; 0]);
}

#[test]
fn a_name_means_the_id_in_the_messages_service_and_an_id_means_itself() {
    let is_met = |sent_as: &str, expected: &str| {
        let ringing = format!(
            r#"{{"service":"mcvideo","type":"private_call_ringing","call_id":1,"caller":"sip:a","callee":"{sent_as}"}}"#
        );
        let file = format!(
            "script = '''
            0s bob send alice {ringing}
            0s expect private_call_ringing callee={expected}'''
            users.alice = {{ id = 'sip:a', address = '192.0.2.1' }}
            users.bob = {{ id = 'sip:b', ids = {{ mcvideo = 'sip:v' }}, address = '192.0.2.2' }}"
        );
        unmet(&file.parse().unwrap()).is_empty()
    };
    assert!(is_met("sip:v", "bob"));
    assert!(!is_met("sip:b", "bob"));
    assert!(is_met("sip:b", "sip:b"));
    assert!(!is_met("sip:b", "sip:v"));
    assert!(!is_met("sip:v", "sip:b"));
}

#[test]
fn a_mistake_cannot_pass_for_silence() {
    for (words, complaint) in [
        ("private_call_acept", "did you mean `private_call_accept`"),
        ("private_call_accept calee=bob", "did you mean `callee`"),
        ("private_call_accept callee=bop", "did you mean `bob`"),
        ("private_call_accept call_id=seven", "is a number"),
        ("private_call_accept call_id=65536", "a number from 0 to 65535"),
        ("sds_off_network_message number_of_payloads=0", "a number from 1 to 255"),
        ("private_call_accept caller=alice caller=bob", "`caller` is given twice"),
        ("private_call_accept nothing=1", "use call_id, caller, callee, sdp_answer\n"),
        ("group_call_probe group_id=fire service=mcptt x=1", "there is no field `x`"),
        ("private_call_accept service=video", "there is no service"),
        ("private_call_accept service=mcdata", "mcdata has no message `private_call_accept`"),
        ("private_call_accept callee=null", "never null"),
        ("group_call_announcement probe_response=null", "never null"),
        ("sds_off_network_message payloads.00.data=x", "choose an item"),
        ("private_call_accept bob", "is not FIELD=VALUE"),
        ("private_call_reject reason=bussy", "did you mean `busy`"),
        ("group_call_announcement probe_response=yes", "true or false"),
        ("sds_off_network_message payloads=x", "choose an item"),
        ("private_call_accept --from fire", "there is no user"),
        ("private_call_accept --count 3-2", "a range"),
        ("private_call_accept --within 99999min", "at most 30 days"),
    ] {
        let error = team_file(&format!("0s expect {words}")).parse::<Team>().unwrap_err();
        assert!(format!("{error}\n").contains(complaint), "{words}: {error}");
    }
}

#[test]
fn a_run_that_ends_early_proves_no_silence() {
    let ending_at_2s = |line: &str| {
        let file = format!("until = \"2s\"\n{}", team_file(&format!("0s alice call bob\n{line}")));
        unmet(&file.parse().unwrap())
    };
    let too_early = ["the run ends at 2.000s, too early to tell; raise `until`"];
    assert_eq!(ending_at_2s("1s expect private_call_release --count 0 --within 2s"), too_early);
    assert_eq!(ending_at_2s("3s expect private_call_release --count 0"), too_early);
    assert!(ending_at_2s("1s expect private_call_release --count 0 --within 1s").is_empty());
    assert!(ending_at_2s("2s expect private_call_release --count 0 --within 0s").is_empty());
    assert!(ending_at_2s("0s expect private_call_accept --within 5s").is_empty());
    assert_eq!(team("0s expect group_call_probe --within 5min").until(), Duration::from_secs(300));
}

#[test]
fn a_failure_says_what_came_instead_and_gives_status_1() {
    let script =
        "0s alice call bob --manual\n0s expect private_call_accept --from bob --within 10ms";
    let run = monp(&["simulate", "-", "--json"], team_file(script));
    assert_eq!(run.status, 1);
    let record = run.json().into_iter().find(|record| record["event"] == "unmet").unwrap();
    assert_eq!(
        record["text"],
        "`expect private_call_accept --from bob --within 10ms` is not met from 0.000s to 0.010s: \
         none came; instead there was private_call_ringing from bob to alice at 0.001s"
    );
}

#[test]
fn a_failure_names_at_most_eight_datagrams_of_each_sort() {
    let nine_probes = "0s alice send fire 01000161\n".repeat(9);
    let said = |line: &str| unmet(&team(&format!("{nine_probes}0s expect {line}"))).remove(0);
    let times = ["0.000s"; 8].join(", ");
    assert_eq!(said("group_call_probe --count 1"), format!("9 came, at {times} and later"));
    let probes = ["group_call_probe from alice to fire at 0.000s"; 8].join("; ");
    assert_eq!(said("group_call_accept"), format!("none came; instead there was {probes}"));
    assert_eq!(said("group_call_accept --from bob"), "none came, and nothing else did");
}

#[test]
fn the_count_in_a_failure_chooses_its_words() {
    let script = "0s away bob\n0s alice call bob\n0s alice send fire 00\n0s expect private_call_setup_request";
    let said = |count: u8| unmet(&team(&format!("{script} --count {count}"))).remove(0);
    let came = "3 came, at 0.000s, 0.040s, 0.080s";
    assert_eq!(said(2), came);
    assert_eq!(
        said(4),
        format!("{came}; instead there was a bad datagram from alice to fire at 0.000s")
    );
}

#[test]
fn sent_octets_go_out_as_they_are_and_the_senders_client_stays_idle() {
    let setup = r#"{"service":"mcptt","type":"private_call_setup_request","call_id":1,"commencement_mode":"automatic",
        "call_type":"private_call","caller":"sip:alice@example.org","callee":"sip:bob@example.org","sdp_offer":"v=0"}"#;
    let script =
        format!("0s alice send fire 01 0x00ff\n1s alice send bob {}", setup.replace('\n', ""));
    let records = team(&script).run(0).unwrap();
    assert_eq!(records.iter().find_map(Record::packet).unwrap().payload, [1, 0, 0xff]);
    let types: Vec<_> = records.iter().filter_map(Record::sent_type).collect();
    assert_eq!(types[0], "private_call_setup_request");
    assert_eq!(types[1..], ["private_call_accept"; 3]);
}

#[test]
fn the_story_names_a_bad_datagram_before_its_fault() {
    let run = monp(&["simulate", "-"], team_file("0s alice send fire 01"));
    let story = String::from_utf8(run.out).unwrap();
    assert!(story.contains("a bad datagram to fire: GROUP CALL PROBE"), "{story}");
}

#[test]
fn a_user_may_still_be_called_expect() {
    let file = team_file("0s expect call bob\n0s expect private_call_accept --to expect")
        .replace("users.alice", "users.expect");
    assert_eq!(unmet(&file.parse().unwrap()), [""; 0]);
}

#[test]
fn lines_after_until_are_named() {
    let run = monp(
        &["simulate", "-"],
        format!("until = \"1s\"\n{}", team_file("0s alice call bob\n2s bob release alice")),
    );
    assert!(run.err.contains("`until` ends the run before `2s bob release alice`"), "{}", run.err);
}

#[test]
fn a_lab_gives_its_ids_addresses_and_settings_by_name() {
    let lab: Team = r#"groups.fire = { id = "sip:g@lab", address = "233.252.0.9" }
        users.bob = { id = "sip:b@lab", address = "192.0.2.99", settings = { cfp4 = 2 } }"#
        .parse()
        .unwrap();
    let setup = r#"{"service":"mcptt","type":"private_call_setup_request","call_id":1,"commencement_mode":"automatic","call_type":"private_call","caller":"sip:alice@example.org","callee":"sip:bob@example.org","sdp_offer":"v=0"}"#;
    let script = format!(
        "0s alice send bob {setup}\n0s expect private_call_accept --count 2 callee=sip:b@lab
        0s expect private_call_accept --count 2 callee=sip:bob@example.org
        2s alice call fire\n2s expect group_call_probe --to fire group_id=sip:g@lab"
    );
    let team = Team::read_for_lab(team_file(&script).as_bytes(), &lab).unwrap();
    assert_eq!(unmet(&team), [""; 0]);
    let records = team.run(0).unwrap();
    let destinations: Vec<_> =
        records.iter().filter_map(|record| record.packet()?.origin.dst).collect();
    assert_eq!(destinations[0].to_string(), "192.0.2.99:8809");
    assert_eq!(destinations[3].to_string(), "233.252.0.9:8809");
}

#[test]
fn the_radio_is_asked_only_what_it_can_do() {
    let lab: Team =
        r#"users.alice = { id = "sip:a@lab", address = "192.0.2.99" }"#.parse().unwrap();
    let file = team_file("0s bob call sip:alice@example.org");
    let moved = Team::read_for_lab(file.as_bytes(), &lab).unwrap();
    let asked = cues(&mut moved.test("bob", UNIX_EPOCH, 0).unwrap(), 0);
    assert!(asked.contains(&Cue::Operate("call alice".into())), "{asked:?}");
    assert!(team("0s bob send alice 00").test("bob", UNIX_EPOCH, 0).is_err());
}

fn short(script: &str) -> Team {
    format!("until = \"2s\"\nscript = '''\n{script}\n'''{USERS}").parse().unwrap()
}

fn cues(test: &mut Test<'_>, seconds: u64) -> Vec<Cue> {
    std::iter::from_fn(|| test.poll(Duration::from_secs(seconds))).collect()
}

fn to_fire(octets: &[u8], ttl: u8) -> Packet {
    let mut origin = Origin::default();
    origin.dst = "233.252.0.1:8809".parse().ok();
    origin.ttl = Some(ttl);
    Packet::new(origin, octets)
}

fn probe() -> Vec<u8> {
    [&hex("01 0014")[..], b"sip:fire@example.org"].concat()
}

#[test]
fn a_radio_that_is_never_heard_passes_only_a_test_of_silence() {
    for (script, passes) in [
        ("0s alice call bob", false),
        ("0s alice call bob\n0s expect private_call_setup_request", false),
        ("0s alice call bob\n0s expect private_call_accept --count 0", true),
    ] {
        let team = short(script);
        let mut test = team.test("bob", UNIX_EPOCH, 0).unwrap();
        assert!(!team.test("bob", UNIX_EPOCH, 0).unwrap().finish().is_pass());
        cues(&mut test, 2);
        assert_eq!(test.finish().is_pass(), passes, "{script}");
    }
}

#[test]
fn only_the_radios_own_errors_fail_it() {
    let team = short("0s alice send fire ff\n0s expect group_call_probe --from bob --to fire");
    for (ttl, rules) in [(255, &[][..]), (64, &[Rule::Ttl])] {
        let mut test = team.test("bob", UNIX_EPOCH, 0).unwrap();
        cues(&mut test, 0);
        test.hear(Duration::from_millis(10), to_fire(&probe(), ttl));
        cues(&mut test, 2);
        let verdict = test.finish();
        assert_eq!(verdict.errors.iter().map(|error| error.rule).collect::<Vec<_>>(), rules);
        assert_eq!(verdict.is_pass(), rules.is_empty());
    }
}

#[test]
fn the_radios_errors_fail_it_from_any_source_address() {
    let team = short("0s expect group_call_probe --from bob");
    let mut test = team.test("bob", UNIX_EPOCH, 0).unwrap();
    let mut packet = to_fire(&probe(), 64);
    packet.origin.src = "127.0.0.1:8809".parse().ok();
    test.hear(Duration::ZERO, packet);
    cues(&mut test, 2);
    assert_eq!(
        test.finish().errors.iter().map(|error| error.rule).collect::<Vec<_>>(),
        [Rule::Ttl]
    );
}

#[test]
fn what_the_script_drops_never_goes_to_the_radio() {
    let team = short("0s drop private_call_setup_request --count 2\n0s alice call bob");
    let cues = cues(&mut team.test("bob", UNIX_EPOCH, 0).unwrap(), 2);
    let is_sent = |cue: &&Cue| matches!(cue, Cue::Record(Record { entry: Entry::Sent { .. }, .. }));
    assert_eq!(cues.iter().filter(is_sent).count(), 3);
    assert_eq!(cues.iter().filter(|cue| matches!(cue, Cue::Send(_))).count(), 1);
}

#[test]
fn the_scripts_clock_waits_for_a_person() {
    let team = short(
        "0s bob call fire # now\n0s expect group_call_probe --within 10ms\n1s alice call bob",
    );
    let mut test = team.test("bob", UNIX_EPOCH, 0).unwrap();
    let asked =
        std::iter::from_fn(|| test.poll(Duration::ZERO)).find(|cue| matches!(cue, Cue::Operate(_)));
    assert_eq!(asked, Some(Cue::Operate("call fire # now".into())));
    test.wait();
    assert_eq!(cues(&mut test, 30), []);
    test.hear(Duration::from_secs(30), to_fire(&probe(), 255));
    test.resume(Duration::from_secs(31));
    cues(&mut test, 31);
    assert_eq!(test.next_due(), Some(Duration::from_secs(32)));
    cues(&mut test, 33);
    assert!(test.finish().is_pass());
}

#[test]
fn overlapping_lines_are_each_judged_as_if_alone() {
    let calls = (0..6).map(|at| format!("{at}s alice call bob\n{at}.5s bob release alice\n"));
    let calls: String = calls.collect();
    let mut lines = Vec::new();
    for asked in [
        "",
        "--from alice",
        "--from bob",
        "--from alice --to bob caller=alice",
        "caller=bob",
        "caller=SIP:alice@example.org callee=bob",
        "callee=bob caller=alice service=mcptt",
        "callee=bob caller=alice service=mcvideo",
    ] {
        for (at, within) in [("0s", "9s"), ("1s", "500ms"), ("2s", "3s")] {
            let expect = format!("{at} expect private_call_setup_request --within {within}");
            lines.push(format!("{expect} --count 99 {asked}"));
        }
    }
    let told = |lines: &str| {
        let records = team(&format!("{calls}{lines}")).run(0).unwrap();
        records.iter().filter_map(Record::unmet).map(ToString::to_string).collect::<Vec<_>>()
    };
    let mut together = told(&lines.join("\n"));
    let mut alone: Vec<_> = lines.iter().flat_map(|line| told(line)).collect();
    together.sort();
    alone.sort();
    assert_eq!(together.len(), lines.len());
    assert_eq!(together, alone);
}
