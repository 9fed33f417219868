use monp_capture::Writer;
use monp_lab::Checker;
use monp_tests::repository;
use serde_json::json;

use super::{Capture, edit, later};
use crate::cli::monp;

pub fn pcap(capture: &Capture) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new());
    capture.0.iter().for_each(|packet| writer.write(&packet.origin, &packet.payload).unwrap());
    writer.finish().unwrap()
}

#[test]
fn only_an_error_makes_the_status_1() {
    let call = Capture::of("0s alice call bob");
    let run = monp(
        &["check", "--json"],
        pcap(&call.clone().frame("_accept", |packet| packet.origin.ttl = Some(64))),
    );
    let record = json!({"level": "error", "rule": "ttl", "frame": 2, "src": "192.0.2.20:8809", "spec": "TS 24.379",
        "clause": "11.2.1.1.1", "text": "expected a time to live of 255, saw 64"});
    assert_eq!((run.status, run.json()), (1, vec![record]));
    assert!(
        monp(&["check"], pcap(&call.repeat("request", &[5000])))
            .good()
            .contains("0 errors and 1 warning")
    );
}

#[test]
fn each_call_is_summed_up() {
    let script = "0s alice call fire\n1s bob upgrade fire --imminent-peril\n2s alice call bob --manual\n3s bob reject alice
        5s drop private_call_accept_ack\n5s alice push bob\n6s bob release alice --service mcvideo\n7s alice broadcast fire
        8s alice release fire --broadcast\n9s bob alert fire --service mcdata\n10s bob cancel-alert fire --service mcdata
        11s alice call bob\n11s bob call alice\n13s alice call bob --manual\n14s alice pull bob --manual\n15s alice alert fire";
    let mut capture = Capture::of(script);
    capture.0.truncate(capture.0.len() - 20);
    insta::assert_snapshot!(monp(&["check"], pcap(&capture)).good());
}

#[test]
fn text_is_judged_as_far_as_it_goes() {
    let run = monp(&["check"], "01000167\n0100\n");
    run.assert_complaint(1, "2 of the datagrams have no time or no addresses");
    assert!(run.text().starts_with("error[malformed]: line 2"));
    monp(&["check"], pcap(&Capture(Vec::new()))).assert_complaint(2, "nothing to judge");
}

#[test]
fn every_example_conforms() {
    for service in monp_net::Service::ALL {
        for table in service
            .tables()
            .iter()
            .filter(|table| table.rows.iter().any(|row| row.field.starts_with("sdp")))
        {
            let hex =
                monp(&["encode"], monp(&["example", service.name(), table.type_name], "").good())
                    .good();
            assert_eq!(monp(&["check", "--json"], hex).text(), "");
        }
    }
}

#[test]
fn the_faulty_sample_is_its_json() {
    let capture =
        monp(&["encode", repository("samples/faulty.jsonl").to_str().unwrap(), "--pcap", "-"], "");
    assert!(capture.out == std::fs::read(repository("samples/faulty.pcap")).unwrap());
}

#[test]
fn forgetting_is_said_and_loses_no_unanswered_request() {
    let setup = Capture::of("0s alice call bob").0.remove(0);
    let calls = (0..15_000_u16).map(|id| {
        let mut packet = later(setup.clone(), u64::from(id) * 2_000_000);
        packet.payload[1..3].copy_from_slice(&id.to_be_bytes());
        packet
    });
    let capture = Capture(calls.collect());
    let report = Checker::new().judge(&capture.0);
    let unanswered = report.findings.iter().filter(|finding| finding.rule.name() == "unanswered");
    // The first may be a later copy, and the capture ends too soon for the last.
    assert_eq!((report.forgotten, report.calls.len(), unanswered.count()), (7000, 8000, 14_998));
    monp(&["check", "--json"], pcap(&capture)).assert_complaint(0, "had to forget 7000 calls");
}

#[test]
fn a_summary_follows_upgrades_and_a_new_alert() {
    let script = "0s alice call bob\n1s bob upgrade alice --emergency\n2s alice downgrade bob\n3s bob release alice
        4s alice call bob\n5s alice alert fire\n6s alice cancel-alert fire\n7s alice alert fire";
    let calls = Checker::new().judge(Capture::of(script).0).calls;
    let seen: Vec<_> =
        calls.iter().map(|call| format!("{} {}: {}", call.kind, call.what, call.ending)).collect();
    let first = "emergency private call: released by 192.0.2.20";
    assert_eq!(seen, [first, "basic private call: no end seen", "basic alert: no end seen"]);
}

#[test]
fn a_summary_times_the_set_up_as_far_as_it_was_seen() {
    let summary = |capture: Capture| {
        let call = Checker::new().judge(capture.0).calls.remove(0);
        (call.setup.map(|setup| setup.as_millis()), call.ending)
    };
    let call = Capture::of("0s alice call bob --manual\n1s bob accept alice");
    let open = |setup| (setup, "no end seen".to_string());
    assert_eq!(summary(call.clone()), open(Some(1001)));
    assert_eq!(summary(call.clone().without("accept_ack")), open(Some(1000)));
    assert_eq!(summary(call.without("request")), open(None));

    // This REJECT is of an upgrade, and the call goes on.
    let upgraded = Capture::of("0s alice call bob\n1s alice upgrade bob --emergency");
    let mut capture = Capture(upgraded.0[..5].to_vec());
    edit(&mut capture.0[4], |message| {
        message.as_object_mut().unwrap().remove("sdp_answer");
        message["type"] = "private_call_reject".into();
        message["reason"] = "failed".into();
    });
    assert_eq!(summary(capture), open(Some(2)));
}

#[test]
fn calls_with_one_id_are_told_apart_by_their_users() {
    for (command, ending, user) in [
        ("broadcast fire", "broadcast", "originating_user_id"),
        ("alert fire", "alert", "originating_user_id"),
        ("call bob", "request", "caller"),
    ] {
        let capture = Capture::of(&format!("0s alice {command}")).repeat(ending, &[40_000]);
        let capture = capture.edit(ending, |message| message[user] = "sip:zed".into());
        assert_eq!(Checker::new().judge(capture.0).calls.len(), 2, "{command}");
    }
}

#[test]
fn a_datagram_without_a_time_or_without_addresses_is_counted() {
    let capture = Capture::of("0s alice call bob")
        .frame("request", |packet| packet.origin.time = None)
        .frame("_ack", |packet| packet.origin.src = None);
    assert_eq!(Checker::new().judge(capture.0).incomplete, 2);
}
