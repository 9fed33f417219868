//! A capture may start and stop anywhere, and so may what the checker remembers.

use std::fs;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr};

use monp_lab::{Checker, Finding, Team};
use monp_tests::{Random, repository};
use serde_json::Value;

use super::clean_runs::{is_of_the_standard, random_team_file};
use super::{Capture, edit, later};
use crate::cli::monp;

#[test]
fn any_stretch_of_a_lossless_run_gets_no_finding() {
    let mut found = Vec::new();
    for seed in 0..150 {
        // Whether two commands have crossed just before the capture began is not to be seen.
        let file = random_team_file(seed, &[300, 500, 1000, 2000, 5000, 12_000, 35_000]);
        let team: Team = file.parse().unwrap();
        let packets = Capture::of_team(&team).0;
        let mut random = Random::new(seed);
        for _ in 0..8 {
            let start = random.below(packets.len() as u64 + 1) as usize;
            let end = packets.len().min(start + 1 + random.below(80) as usize);
            let checker = if seed % 2 == 0 { Checker::new() } else { Checker::for_team(&team) };
            let findings = checker.judge(&packets[start..end]).findings;
            let first = findings.iter().find(|finding| !is_of_the_standard(finding));
            found.extend(first.map(|finding| format!("seed {seed}, {start}..{end}: {finding}")));
        }
    }
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn each_stored_capture_does_what_its_index_says() {
    for line in fs::read_to_string(repository("tests/check/index.jsonl")).unwrap().lines() {
        let entry: Value = serde_json::from_str(line).unwrap();
        let path = repository(&format!("tests/check/{}", entry["file"].as_str().unwrap()));
        let capture = monp(&["encode", path.to_str().unwrap(), "--pcap", "-"], "").out;
        let findings = monp(&["check", "--json"], capture).json();
        assert_eq!(findings.is_empty(), entry["want"] == "nothing", "{line}: {findings:?}");
    }
}

#[test]
fn a_radio_that_comes_into_range_owes_no_confirmation() {
    let file = fs::read_to_string(repository("tests/check/late-joiner.toml")).unwrap();
    Capture::of_team(&file.parse().unwrap()).passes();
}

#[test]
fn one_accept_after_its_ack_is_put_down_to_loss() {
    let call = Capture::of("0s alice call bob");
    call.clone().repeat("_accept", &[40_000]).passes();
    call.repeat("_accept", &[40_000, 80_000]).breaks("repeats", "after its answer");
}

#[test]
fn an_answer_keeps_the_offered_octet_alignment() {
    let align = |field: &'static str| {
        move |message: &mut Value| {
            let sdp = message[field].as_str().unwrap();
            message[field] =
                sdp.replace("16000\r\n", "16000\r\na=fmtp:99 octet-align=1\r\n").into();
        }
    };
    let offered = Capture::of("0s alice call bob").edit("request", align("sdp_offer"));
    offered.breaks("sdp_answer", "its offer's `octet-align=1`");
    offered.edit("_accept", align("sdp_answer")).passes();
}

#[test]
fn what_is_forgotten_is_not_judged() {
    const PAIRS: u32 = 14_000;
    let call =
        Capture::of("0s alice call bob --manual\n10s bob accept alice\n20s bob release alice");
    let mut packets = Vec::new();
    for mut packet in call.0 {
        edit(&mut packet, |message| message["call_id"] = 0.into());
        packets.extend((0..PAIRS).map(|pair| {
            let mut packet = later(packet.clone(), u64::from(pair) * 500);
            packet.payload[1..3].copy_from_slice(&(pair as u16).to_be_bytes());
            // Each pair has users of its own.
            let digits = format!("{pair:04x}");
            while let Some(at) = packet.payload.windows(4).position(|part| part == b"sip:") {
                packet.payload[at..at + 4].copy_from_slice(digits.as_bytes());
            }
            for end in packet.origin.src.iter_mut().chain(&mut packet.origin.dst) {
                let side = u32::from(end.ip() == Ipv4Addr::new(192, 0, 2, 10));
                *end = SocketAddr::new(
                    Ipv6Addr::from(u128::from(2 * pair + side + 2)).into(),
                    end.port(),
                );
            }
            packet
        }));
    }
    packets.sort_by_key(|packet| packet.origin.time);
    let report = Checker::new().judge(packets);
    assert_eq!(report.findings.first().map(Finding::to_string), None);
    assert!(report.restarts > 0);
}
