//! The service `floor`, in hex and in captures.

use std::fs;
use std::time::{Duration, UNIX_EPOCH};

use monp_capture::{Origin, Writer};
use monp_floor::FloorMessage;
use monp_tests::{hex, repository};
use serde_json::{Value, json};

use super::monp;

const REQUEST: &str = "80cc0002000000074d435054";
const RELEASE: &str = "84cc0002000000074d435054";

/// Each datagram has its time in milliseconds, and the port that it goes from and to.
fn capture(datagrams: impl IntoIterator<Item = (u64, u16, Vec<u8>)>) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new());
    for (time, port, payload) in datagrams {
        let mut origin = Origin::default();
        origin.time = Some(UNIX_EPOCH + Duration::from_millis(time));
        origin.src = Some(([192, 0, 2, 10], port).into());
        origin.dst = Some(([233, 252, 0, 1], port).into());
        writer.write(&origin, &payload).unwrap();
    }
    writer.finish().unwrap()
}

fn rtp(ssrc: u32, number: u64) -> Vec<u8> {
    hex(&format!("8060{number:04x}00000000{ssrc:08x}f07c"))
}

fn announcement(call: u16, floor_port: u16) -> Vec<u8> {
    let mut message = monp(&["example", "mcptt", "group_call_announcement"], "").json().remove(0);
    message["call_id"] = json!(call);
    message["sdp"] = json!(format!(
        "v=0\r\nc=IN IP4 233.252.0.1/255\r\nm=audio 5000 RTP/AVP 96\r\nm=application {floor_port} udp MCPTT\r\n"
    ));
    monp(&["encode", "--raw"], message.to_string()).out
}

/// The label of each arrow.
fn arrows(flags: &[&str], capture: &[u8]) -> Vec<String> {
    let diagram = monp(&[&["flow", "--floor", "--mermaid"], flags].concat(), capture).good();
    let labels = diagram.lines().filter_map(|line| line.split_once("P1: 00:00:"));
    labels.map(|(_, label)| label.into()).collect()
}

#[test]
fn every_vector_goes_both_ways() {
    for line in fs::read_to_string(repository("tests/floor/vectors.jsonl")).unwrap().lines() {
        let vector: Value = serde_json::from_str(line).unwrap();
        let digits = vector["hex"].as_str().unwrap();
        assert_eq!(monp(&["decode", "--json", digits], "").json(), [vector["json"].clone()]);
        assert_eq!(monp(&["encode"], vector["json"].to_string()).good().trim(), digits);
        assert!(monp(&["decode", digits], "").good().contains("(TS 24.380 8.2."));
    }
}

#[test]
fn every_message_has_a_table_and_an_example() {
    for table in FloorMessage::TABLES {
        assert!(monp(&["describe", "floor", table.type_name], "").good().starts_with(table.name));
        for dialect in [&[][..], &["--dialect", "ns3"]] {
            let run = |args: &[&str], stdin: &str| monp(&[args, dialect].concat(), stdin).good();
            let example = run(&["example", "floor", table.type_name], "");
            assert_eq!(run(&["decode", "--json"], &run(&["encode"], &example)), example);
        }
    }
    monp(&["diff", "floor", "mcptt"], "").assert_complaint(2, "RTCP packets");
}

#[test]
fn each_message_of_a_datagram_has_a_record() {
    let run =
        monp(&["decode", "--json", REQUEST, "87cc0002000000074d435054", RELEASE, "84cc0009"], "");
    let records = run.json();
    assert_eq!((run.status, records.len(), run.err.as_str()), (1, 4, ""));
    assert_eq!(records[0]["type"], "floor_request");
    assert_eq!(records[1]["error"]["kind"], "unknown_message_type");
    assert_eq!(records[2]["type"], "floor_release");
    assert_eq!(records[3]["hex"], "84cc0009");
    let too_long = monp(&["decode", "--json", "84cc0003000000074d435054"], "");
    assert_eq!(too_long.json()[0]["error"]["offset"], 2);
    let text = monp(&["decode", "84cc0003000000074d435054"], "").text();
    assert!(text.contains("\n   2  00 03 00"), "{text}");
}

#[test]
fn skipped_fields_survive_and_stay_out_of_the_queue() {
    // A Queue Info before an empty queue, then an unknown field, a malformed one and a doubled one.
    let granted = "81cc0008000000074d43505403020101070200003001ff00010109000002050000020600";
    let run = monp(&["decode", "--json", granted], "");
    let mut json = run.json().remove(0);
    assert_eq!((&json["queue"], json["skipped"].as_array().unwrap().len()), (&json!([]), 4));
    assert_eq!(
        monp(&["encode"], run.good()).good().trim(),
        "81cc0008000000074d4350540002050003020101070200003001ff000101090000020600"
    );
    json["floor_priority"] = Value::Null;
    monp(&["encode"], json.to_string()).assert_complaint(1, "a receiver would read");
    json["skipped"] = json!([{"hex": "3009ff"}]);
    monp(&["encode"], json.to_string()).assert_complaint(1, "cut off");
}

#[test]
fn a_capture_gives_floor_messages_only_with_the_flag() {
    let call = (0, 8809, announcement(1, 5002));
    let floor = [
        (1, 5002, hex(&[REQUEST, RELEASE].concat())),
        (2, 5000, rtp(7, 1)),
        (3, 8809, hex(RELEASE)),
    ];
    let mixed = capture([call.clone()].into_iter().chain(floor));
    for command in ["decode", "flow", "check"] {
        let (run, plain) = (monp(&[command], &mixed), monp(&[command], capture([call.clone()])));
        assert_eq!((run.status, run.text()), (plain.status, plain.text()));
        assert_eq!(run.err.matches("left out 3 floor messages").count(), 1, "{}", run.err);
    }
    let decoded = monp(&["decode", "--json", "--floor"], &mixed).good();
    let again =
        monp(&["decode", "--json", "--floor"], monp(&["encode", "--pcap", "-"], decoded).out);
    let ports = again.json().into_iter().map(|record| record["dst"].clone());
    assert!(ports.eq([8809, 5002, 5002, 8809].map(|port| format!("233.252.0.1:{port}"))));
}

#[test]
fn each_burst_of_talk_is_one_arrow() {
    let talk =
        |ssrc, start: u64, packets| (0..packets).map(move |n| (start + 20 * n, 5000, rtp(ssrc, n)));
    let mut datagrams = vec![(0, 8809, announcement(1, 5002)), (110, 5002, hex(REQUEST))];
    // Two talk at once, and nothing but its sequence numbers vouches for the first.
    datagrams.extend(talk(9, 100, 51).chain(talk(7, 200, 26)));
    datagrams.push((710, 5002, hex(RELEASE)));
    datagrams.extend(talk(7, 720, 1).chain(talk(9, 3000, 2)));
    datagrams.extend((0..3000).map(|other| (500, 53, rtp(100 + other, 1))));
    datagrams.sort_by_key(|&(time, ..)| time);
    assert_eq!(
        arrows(&[], &capture(datagrams))[1..],
        [
            "00.100 RTP x51, 1.00 s",
            "00.110 Floor Request",
            "00.200 RTP x26, 0.50 s",
            "00.710 Floor Release",
            "00.720 RTP",
            "03.000 RTP x2, 0.02 s"
        ]
    );
}

#[test]
fn a_filter_keeps_the_floor_of_its_call() {
    let calls = capture([
        (0, 8809, announcement(1, 5002)),
        (1, 5002, hex(REQUEST)),
        (2, 5000, rtp(7, 1)),
        (3, 6002, hex(REQUEST)),
        (4, 8809, announcement(2, 5002)),
        (5, 5002, hex(RELEASE)),
    ]);
    assert_eq!(arrows(&["--call", "1"], &calls)[1..], ["00.001 Floor Request", "00.002 RTP"]);
    assert_eq!(arrows(&["--call", "2"], &calls)[1..], ["00.005 Floor Release"]);
}
