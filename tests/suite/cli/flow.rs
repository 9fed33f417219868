use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use super::{Run, monp};
use crate::capture::octets::{RAW, UDP, ipv4, pcap, udp};

fn flow(args: &[&str], messages: impl IntoIterator<Item = Value>) -> Run {
    let capture = monp(&["encode", "--pcap", "-"], Value::from_iter(messages).to_string()).out;
    monp(&[&["flow"], args].concat(), capture)
}

fn probe(src: &str, dst: &str, group: &str) -> Value {
    let src = format!("{src}:8809");
    let dst = format!("{dst}:8809");
    json!({"service": "mcptt", "type": "group_call_probe", "group_id": group, "src": src, "dst": dst})
}

fn story(args: &[&str]) -> Run {
    monp(
        &[&["flow"], args].concat(),
        std::fs::read(monp_tests::repository("tests/stored/v1/story.pcap")).unwrap(),
    )
}

#[test]
fn filters_by_call_and_by_group() {
    insta::assert_snapshot!(story(&["--call", "0x1234"]).good(), @"
    2026-01-15   192.0.2.10                  233.252.0.1                 192.0.2.20
    09:30:00.150      | MCPTT GROUP CALL ANNOUNCEMENT, call 4660              |
                      |-------------------------->|                           |
    09:30:00.210      |                           MCPTT GROUP CALL ACCEPT, call 4660
                      |                           |<--------------------------|
    ");
    let arrows =
        |args: &[&str]| story(&[args, &["--mermaid"]].concat()).good().matches("->>").count();
    assert_eq!(arrows(&[]), 14);
    assert_eq!(arrows(&["--call", "4660", "--call", "22136"]), 7);
    assert_eq!(arrows(&["--group", "sip:fire@example.org"]), 6);
    assert_eq!(arrows(&["--group", "sip:fire@example.org", "--call", "4660"]), 2);
    story(&["--call", "1"]).assert_complaint(0, "none of the 16 datagrams passes the filters");
}

#[test]
fn folds_only_the_same_datagram_on_the_same_route() {
    let a = "[2001:db8:aaaa:bbbb:cccc:dddd:eeee:1]";
    let b = "[2001:db8:aaaa:bbbb:cccc:dddd:eeee:2]";
    let mut next_day = probe(b, b, "\0\0\0\x06");
    next_day["time"] = json!("1970-01-02T00:00:00Z");
    let messages =
        [probe(a, b, "g"), probe(a, b, "g"), probe(a, b, "h"), probe(b, a, "h"), next_day];
    insta::assert_snapshot!(flow(&[], messages.clone()).good(), @"
    A = 2001:db8:aaaa:bbbb:cccc:dddd:eeee:1
    B = 2001:db8:aaaa:bbbb:cccc:dddd:eeee:2

    1970-01-01     A                                                             B
    00:00:00.000   | MCPTT GROUP CALL PROBE x2, g                                |
                   |------------------------------------------------------------>|
    00:00:00.002   | MCPTT GROUP CALL PROBE, h                                   |
                   |------------------------------------------------------------>|
    00:00:00.003   | MCPTT GROUP CALL PROBE, h                                   |
                   |<------------------------------------------------------------|
    1970-01-02     |                                                             |
    00:00:00.000   |                              MCPTT GROUP CALL PROBE, 0x00000006
                   |                                                             |<'
    ");
    assert_eq!(flow(&["--group", "0x00000006"], messages).good().lines().count(), 3);
}

#[test]
fn marks_bad_datagrams() {
    let capture =
        pcap(RAW, &[&b"\x0b\x12\x34\x09"[..], b""].map(|payload| ipv4(UDP, &udp(8809, payload))));
    let text = monp(&["flow"], &capture);
    let mermaid = monp(&["flow", "--mermaid"], &capture);
    assert_eq!((text.status, mermaid.status), (1, 1));
    insta::assert_snapshot!(text.text() + &mermaid.text(), @"
    2026-01-15   192.0.2.1                                                 192.0.2.2
    09:30:00.000     | BAD MCPTT PRIVATE CALL REJECT, call 4660                |
                     | frame 1: reserved_value                                 |
                     |--------------------------------------------------------x|
    09:30:00.000     | BAD unknown message                                     |
                     | frame 2: truncated                                      |
                     |--------------------------------------------------------x|
    sequenceDiagram
        participant P0 as 192.0.2.1
        participant P1 as 192.0.2.2
        Note over P0: 2026-01-15 UTC
        P0--xP1: 09:30:00.000 BAD MCPTT PRIVATE CALL REJECT, call 4660 (frame 1: reserved_value)
        P0--xP1: 09:30:00.000 BAD unknown message (frame 2: truncated)
    ");
}

#[test]
fn text_from_the_wire_stays_text() {
    let message = [probe("192.0.2.1", "192.0.2.2", "\x1b[2J\u{202e}\n;#<b>")];
    assert!(flow(&[], message.clone()).good().contains(r"PROBE, \x1b[2J\u{202e}\n;#<b>"));
    let mermaid = flow(&["--mermaid"], message).good();
    assert!(
        mermaid.ends_with("PROBE, #92;x1b#91;2J#92;u#123;202e#125;#92;n#59;#35;#60;b#62;\n"),
        "{mermaid}"
    );
}

#[test]
fn fits_80_columns_or_points_to_the_filters() {
    let star = |hosts: usize, group: &str| -> Vec<_> {
        let host = |host| format!("[::{host}]");
        (1..=hosts)
            .flat_map(|at| [probe(&host(at), &host(1), group), probe(&host(at), &host(at), group)])
            .collect()
    };
    for hosts in 1..=16 {
        for group in ["g".repeat(300), "消".repeat(300), "☎\u{fe0f}".repeat(300)] {
            let text = flow(&[], star(hosts, &group)).good();
            assert!(text.lines().all(|line| line.width() <= 80), "{text}");
        }
    }
    let run = flow(&[], star(17, "g"));
    run.assert_complaint(
        2,
        "too many endpoints to draw: more than 16; choose some with --call or --group",
    );
    assert_eq!(run.text(), "");
}

#[test]
fn needs_a_capture() {
    monp(&["flow"], "01000161").assert_complaint(2, "this is not a pcap or pcapng capture");
}

#[test]
fn a_diagram_too_large_for_mermaid_is_said_to_be() {
    let probes = |count: usize| {
        let probe =
            |n| format!(r#"{{"service":"mcptt","type":"group_call_probe","group_id":"g{n}"}}"#);
        monp(&["encode", "--pcap", "-"], (0..count).map(probe).collect::<String>()).out
    };
    assert!(monp(&["flow", "--mermaid"], probes(800)).good().len() > 40_000);
    monp(&["flow", "--mermaid"], probes(1100))
        .assert_complaint(0, "Mermaid refuses more than 50000");
}
