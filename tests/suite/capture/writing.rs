use std::fs;

use monp_tests::repository;
use serde_json::json;

use super::{decode, monp};

const PROBE: &str = r#""service":"mcptt","type":"group_call_probe","group_id":"a""#;

#[test]
fn the_sample_capture_is_made_from_its_json() {
    let made = monp(
        &["encode", "--pcap", "-"],
        fs::read(repository("tests/stored/v1/story.jsonl")).unwrap(),
    );
    let sample = fs::read(repository("tests/stored/v1/story.pcap")).unwrap();
    assert!(made.out == sample, "the released sample is no longer written as it was");
    assert!(monp(&["encode", "--pcap", "-"], decode(&sample).good()).out == sample);
}

#[test]
fn a_missing_time_or_address_gets_a_default() {
    let json = format!(r#"{{{PROBE}}} {{{PROBE},"dst":"[ff0e::1]:8809"}}"#);
    let frames = decode(monp(&["encode", "--pcap", "-"], json).out).json();
    let origins: Vec<_> =
        frames.iter().map(|it| json!([it["time"], it["src"], it["dst"]])).collect();
    assert_eq!(
        origins,
        [
            json!(["1970-01-01T00:00:00Z", "192.0.2.1:8809", "192.0.2.2:8809"]),
            json!(["1970-01-01T00:00:00.001Z", "[2001:db8::1]:8809", "[ff0e::1]:8809"]),
        ]
    );
}

#[test]
fn what_no_frame_can_hold_is_refused() {
    for (json, why) in [
        (format!(r#"{{{PROBE},"src":"192.0.2.1:1","dst":"[::1]:1"}}"#), "different IP versions"),
        (format!(r#"{{{PROBE},"time":"2200-01-01T00:00:00Z"}}"#), "cannot go past 2106"),
        (
            format!("{{{}}}", PROBE.replace(r#""a""#, &format!("{:?}", "a".repeat(65_505)))),
            "at most 65507",
        ),
    ] {
        monp(&["encode", "--pcap", "-"], json).assert_complaint(1, why);
    }
}

#[test]
fn a_run_without_a_message_leaves_an_existing_file_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.pcap").display().to_string();
    fs::write(&path, "precious").unwrap();
    for (input, stdin) in
        [("-", ""), ("-", "{"), ("-", r#"{"service":"x"}"#), ("missing.json", ""), (&path, "")]
    {
        assert_ne!(monp(&["encode", input, "--pcap", &path], stdin).err, "");
        assert_eq!(fs::read(&path).unwrap(), b"precious");
    }
    monp(&["encode", "--pcap", &path], format!("{{{PROBE}}}")).good();
    assert_eq!(monp(&["decode", "--json", &path], "").json()[0]["group_id"], "a");
}
