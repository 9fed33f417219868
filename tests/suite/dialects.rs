//! The dialect `ns3` against captures of NIST's model, and a dialect of a user's own.

use std::collections::BTreeSet;
use std::fs;
use std::time::Duration;

use monp_call::{Conversion, Event, Now};
use monp_capture::{Options, Packet, Reader};
use monp_cli::Tool;
use monp_core::testing::Specimens;
use monp_core::{Codec, EncodeError, Octets};
use monp_lab::ns3::{self, Ns3Message};
use monp_lab::{Checker, Dialect, Team};
use monp_tests::{hex, repository};
use serde_json::{Value, json};

use crate::cli::own_tool::example::FleetMessage;
use crate::cli::{monp, run_tool};

fn capture(name: &str) -> Vec<u8> {
    let path = match name {
        "group-emergency.pcap" => "samples/ns3.pcap".into(),
        _ => format!("tests/ns3/{name}"),
    };
    fs::read(repository(&path)).unwrap()
}

fn all_captures() -> Vec<Vec<u8>> {
    let files = fs::read_dir(repository("tests/ns3")).unwrap();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let names = names.filter(|name| name.ends_with(".pcap")).chain(["group-emergency.pcap".into()]);
    names.map(|name| capture(&name)).collect()
}

fn packets(capture: &[u8]) -> Vec<Packet> {
    Reader::new(capture).map(Result::unwrap).collect()
}

fn sample_team() -> String {
    fs::read_to_string(repository("samples/ns3.toml")).unwrap()
}

#[test]
fn the_tables_have_snapshots_and_the_codecs_properties() {
    let own = Ns3Message::ALL_TABLES.iter().filter(|table| table.spec == Some("NIST ns-3"));
    insta::with_settings!({ snapshot_path => "../ns3", prepend_module_to_snapshot => false }, {
        insta::assert_snapshot!("tables", own.map(|table| format!("{table}\n")).collect::<String>());
    });
    Specimens::<Ns3Message>::new().assert_properties();
}

#[test]
fn each_datagram_has_the_fields_of_the_index() {
    let index = fs::read_to_string(repository("tests/ns3/index.jsonl")).unwrap();
    assert_eq!(index.lines().count(), 79);
    for line in index.lines() {
        let entry: Value = serde_json::from_str(line).unwrap();
        let run =
            monp(&["decode", "--json", "--dialect", "ns3", entry["hex"].as_str().unwrap()], "");
        let decoded: Value = serde_json::from_str(&run.good()).unwrap();
        assert_eq!(decoded["dialect"], "ns3");
        for (field, value) in entry["fields"].as_object().unwrap() {
            assert_eq!(&decoded[field], value, "{field} of {line}");
        }
    }
}

#[test]
fn every_capture_goes_through_json_to_the_same_octets() {
    let mut types = BTreeSet::new();
    for capture in all_captures() {
        let decoded = monp(&["decode", "--json", "--dialect", "ns3", "--floor"], &capture);
        types.extend(decoded.json().iter().map(|message| message["type"].to_string()));
        let encoded = monp(&["encode"], decoded.good()).good();
        let mut options = Options::default();
        options.ports.push(9000);
        let payloads =
            Reader::with_options(&capture[..], options).map(|packet| packet.unwrap().payload);
        assert!(encoded.lines().map(hex).eq(payloads));
    }
    assert_eq!(types.len(), 20 + 2);
}

#[test]
fn floor_messages_keep_their_real_offsets_and_talk_is_drawn() {
    let release =
        "84cc0025000000014d4350540604000000013001ff0b060004000000000d0280000000000000000000";
    monp(&["decode", "--floor"], capture("alert.pcap"))
        .assert_complaint(1, "--dialect ns3 reads it so");
    let run = monp(&["decode", "--json", "--dialect", "ns3", release], "");
    let json = &run.json()[0];
    assert_eq!(json["user_id"], json!({"hex": "00000001"}));
    assert_eq!(json["floor_indicator"], json!(["normal"]));
    assert_eq!(json["skipped"], json!([{"offset": 18, "hex": "3001ff"}]));
    assert_eq!(
        monp(&["encode"], run.good()).good(),
        "84cc0025000000014d4350540604000000010b060004000000000d0280003001ff0000000000000000\n"
    );
    let text = monp(&["decode", "--dialect", "ns3", release], "").good();
    assert!(text.contains("  29  0d 02 80 00        floor_indicator  normal"), "{text}");

    let flow = monp(&["flow", "--floor", "--dialect", "ns3"], capture("private-auto.pcap")).good();
    assert!(flow.contains("Floor Granted") && flow.contains("Floor Release"), "{flow}");
    assert_eq!(flow.matches("RTP x").count(), 1, "{flow}");
}

#[test]
fn what_a_radio_passes_on_goes_back_as_it_came() {
    for capture in all_captures() {
        let mut conversion = ns3::DIALECT.conversion();
        // Not the capture's own clock, as for a real radio.
        let now = Now::new(Duration::from_secs(40), Duration::from_secs(1_768_469_400));
        for packet in packets(&capture).iter().filter(|packet| packet.payload[0] != 0x03) {
            let standard = conversion.incoming(now, &packet.payload).unwrap();
            assert_eq!(conversion.outgoing(now, &standard).unwrap(), packet.payload[..]);
        }
    }
}

#[test]
fn check_judges_the_calls_and_reports_only_what_is_really_wrong() {
    for capture in all_captures() {
        let report = Checker::new().with_dialect(ns3::DIALECT).judge(packets(&capture));
        assert!(!report.calls.is_empty());
        let rules: BTreeSet<_> =
            report.findings.iter().map(|finding| finding.rule.name()).collect();
        assert!(rules.contains("ttl") && !rules.contains("address"), "{rules:?}");
        assert!(!rules.contains("malformed") && !rules.contains("clock"), "{rules:?}");
    }
    let run = monp(&["check", "--dialect", "ns3"], capture("group-emergency.pcap"));
    assert!(
        run.status == 1 && run.text().contains("group call 36975 (emergency)"),
        "{}",
        run.text()
    );
}

#[test]
fn without_the_flag_each_command_names_it_once() {
    for command in ["decode", "check", "flow"] {
        let run = monp(&[command], capture("alert.pcap"));
        assert_eq!((run.status, run.err.matches("--dialect ns3").count()), (1, 1), "{command}");
    }
    assert!(!monp(&["decode", "0b1234"], "").err.contains("dialect"));
    monp(&["decode", "--dialect", "ns-3", "01"], "").assert_complaint(2, "did you mean `ns3`");
}

#[test]
fn an_iei_that_was_read_as_decimal_gets_a_hint_in_any_message() {
    let alert = "000167 000175 00016f";
    let hint = |octets: &str| monp(&["decode", "--json", octets], "").err;
    assert!(hint(&format!("11 {alert} 4e 0003 616263")).contains("whole `user_location`"));
    // This one passes by the standard, as unknown IEs.
    assert!(hint(&format!("11 {alert} 4e 0002 0161")).contains("IE 4E"));
    assert!(!hint(&format!("11 {alert} 4e 0009 616263")).contains("decimal"));
    assert_eq!(hint(&format!("11 {alert} 30 01 61")), "");

    let example = monp(&["example", "mcvideo", "group_call_announcement"], "").good();
    let flags = hint(&format!("{} 50 51", monp(&["encode"], example).good().trim()));
    assert!(flags.contains("`confirm_mode_indication`") && flags.contains("`probe_response`"));
}

#[test]
fn each_example_is_valid_and_has_ids_that_the_model_reads() {
    for table in Ns3Message::ALL_TABLES.iter().filter(|table| table.code < 0x15) {
        let example = monp(&["example", "--dialect", "ns3", "mcptt", table.type_name], "").good();
        assert!(
            example.starts_with(r#"{"dialect":"ns3""#) && !example.contains("sip:"),
            "{example}"
        );
        monp(&["encode"], example).good();
    }
}

#[test]
fn a_team_in_the_dialect_holds_its_calls_in_the_models_octets() {
    let team: Team = sample_team().parse().unwrap();
    let records = team.run(0).unwrap();
    let heard = || {
        records.iter().filter(|record| record.user == "nist").filter_map(|record| record.event())
    };
    assert_eq!(heard().filter(|event| matches!(event, Event::Connected { .. })).count(), 2);
    assert!(heard().any(|event| matches!(event, Event::KindChanged { .. })));
    assert!(heard().any(|event| {
        matches!(event, Event::InEmergency { location: Some(place), .. } if *place == "17.5,3.25,0.0")
    }));

    let sent = monp(&["simulate", "-", "--json"], sample_team()).json();
    let first = |name: &str| {
        &sent.iter().find(|message| message["message"]["type"] == name).unwrap()["message"]
    };
    assert_eq!(first("group_call_announcement")["call_start_time_ms"], 1150);
    assert_eq!(
        first("group_call_announcement")["sdp"],
        "v=0;o=- 0 0 IN IP4 0.0.0.0;s=-;c=IN IP4 225.0.0.1/255;m=audio 49152 RTP/AVP 0;i=speech;\
         m=application 49154 udp MCPTT;a=fmtp:MCPTT;"
    );
    let offer = first("private_call_setup_request");
    assert!(offer["sdp_offer"].as_str().unwrap().contains("192.0.2.20/255;m=audio 49156 "));
    assert_eq!(offer["user_location"], json!({ "hex": "00".repeat(24) }));
}

#[test]
fn drops_and_refusals_work_in_the_dialect() {
    let lines = "0s drop group_call_announcement\n0s me text crew hello\n1s  me call";
    let story = monp(&["simulate", "-"], sample_team().replacen("1s  me call", lines, 1)).good();
    assert!(story.contains("GROUP CALL ANNOUNCEMENT to crew, lost"), "{story}");
    assert!(story.contains("ns-3 has only MCPTT"), "{story}");
}

#[test]
fn a_team_file_names_a_bad_id_or_dialect() {
    let run = |from, to| monp(&["simulate", "-"], sample_team().replacen(from, to, 1));
    run("00000001", "0000001").assert_complaint(2, "pairs of hex digits");
    run("{ hex = \"00000001\" }", "1").assert_complaint(2, "octets as in");
    run("\"ns3\"", "\"nist\"").assert_complaint(2, "there is no dialect `nist`");
    run("00000001", "01").assert_complaint(0, "does not have 4 octets");
}

#[test]
fn the_id_that_must_fit_the_dialect_is_that_of_mcptt() {
    let run = |ids: &str| {
        let file = format!("network.dialect = 'ns3'\n[users.alice]\naddress = '192.0.2.10'\n{ids}");
        monp(&["simulate", "-"], file)
    };
    run("id = 'four'\nids.mcptt = 'sip:alice'").assert_complaint(0, "does not have 4 octets");
    assert!(!run("id = 'sip:alice'\nids.mcptt = 'four'").err.contains("4 octets"));
}

#[derive(Default)]
struct Battery;

impl Conversion for Battery {
    fn outgoing<'d>(&mut self, _: Now, standard: &'d [u8]) -> Result<Octets<'d>, EncodeError> {
        match standard {
            [0x11, ..] => Ok([standard, &[0x30, 1, 80]].concat().into()),
            _ => Ok(standard.into()),
        }
    }
}

#[test]
fn a_vendors_dialect_reaches_the_simulator_and_the_json() {
    let tool = Tool::new().with_dialect::<FleetMessage>("mcptt", Dialect::new::<Battery>("fleet"));
    let team = sample_team().replace("\"ns3\"", "\"fleet\"");
    let records = run_tool(&tool, &["simulate", "-", "--json"], team).json();
    let alert = records
        .iter()
        .map(|message| &message["message"])
        .find(|message| message["battery_level"] == 80)
        .unwrap();
    assert_eq!(alert["dialect"], "fleet");
    assert!(run_tool(&tool, &["encode"], alert.to_string()).good().ends_with("300150\n"));
    monp(&["encode"], alert.to_string()).assert_complaint(1, "there is no dialect `fleet`");
}

#[test]
fn a_library_reads_a_file_that_names_a_dialect_of_its_own() {
    let acme = Dialect::new::<Battery>("acme");
    let file = |name: &str| {
        format!("network.dialect = '{name}'\nusers.a = {{ id = 'sip:a', address = '192.0.2.1' }}")
    };
    let lab = Team::read_in_dialect(file("acme").as_bytes(), acme).unwrap();
    let test = Team::read_for_lab(file("acme").as_bytes(), &lab).unwrap();
    assert_eq!(test.dialect().map(|dialect| dialect.name()), Some("acme"));
    let error = Team::read_in_dialect(file("ns3").as_bytes(), acme).unwrap_err();
    assert!(error.text.contains("there is no dialect `ns3`"), "{error}");
}
