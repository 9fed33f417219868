//! Who is blamed for a fault, what the capture itself may have done, and the flags that steer the verdict.

use std::time::Duration;

use monp_capture::{Packet, Reader, Writer};
use monp_lab::{Checker, Finding, Rule, Team, ns3};
use monp_tests::repository;

use super::command::pcap;
use super::{Capture, edit, later, swap};
use crate::calls::{team, team_file};
use crate::cli::monp;

fn private() -> Capture {
    Capture::of("0s alice call bob")
}

/// Changes every SDP that these senders give.
fn with_sdps(mut capture: Capture, senders: &str, from: &str, to: &str) -> Capture {
    let is_chosen =
        |packet: &&mut Packet| packet.origin.src.unwrap().to_string().starts_with(senders);
    for packet in capture.0.iter_mut().filter(is_chosen) {
        edit(packet, |json| {
            for (_, sdp) in
                json.as_object_mut().unwrap().iter_mut().filter(|(key, _)| key.starts_with("sdp"))
            {
                *sdp = sdp.as_str().unwrap().replace(from, to).into();
            }
        });
    }
    capture
}

const ALL: &str = "192.0.2.";
const ALICE: &str = "192.0.2.10";
const BOB: &str = "192.0.2.20";

fn blames(findings: &[Finding]) -> Vec<String> {
    let blame = |finding: &Finding| {
        let sender = finding.origin.src.map_or("nobody".into(), |src| src.ip().to_string());
        format!("{} {sender}", finding.rule.name())
    };
    let mut blames: Vec<_> = findings.iter().map(blame).collect();
    blames.dedup();
    blames
}

#[test]
fn a_broken_sdp_is_said_by_its_line() {
    for (from, to, words) in [
        ("v=0\r\n", "", "`v=0` first"),
        ("t=0 0\r\n", "", "`t=`"),
        ("t=0 0", "t=now", "saw `t=now`"),
        ("c=IN IP4", "c=IN IP6", "`c=IN IP4|IP6 ADDRESS`"),
        ("audio 49152", "audio 70000", "saw `m=audio 70000"),
        ("AMR-WB/16000", "AMR-WB", "`a=rtpmap:TYPE NAME/RATE`"),
        ("\r\n", "\r", "end in CRLF, saw CR alone"),
        ("\r\n", ";", "end in CRLF, saw `;`"),
    ] {
        with_sdps(private(), ALICE, from, to).breaks("sdp", words);
    }
    let run = monp(&["check", "--json"], pcap(&with_sdps(private(), ALL, "\r\n", "\n")));
    run.assert_complaint(0, "in 2 of the SDPs, lines end in LF");
    assert_eq!(run.text(), "");
}

#[test]
fn an_answer_is_held_to_its_offer() {
    with_sdps(private(), BOB, "AMR-WB/16000", "PCMU/8000").breaks("sdp_answer", "offered formats");
    with_sdps(private(), ALICE, "t=0 0", "t=0 0\r\na=sendonly")
        .breaks("sdp_answer", "`a=recvonly`");
    let renumbered = with_sdps(private(), BOB, "AVP 99", "AVP 97");
    with_sdps(renumbered, BOB, "rtpmap:99", "rtpmap:97").passes();

    let floor_control = "m=application 49154 udp MCPTT\r\na=fmtp:MCPTT mc_queueing\r\n";
    for (senders, blamed) in [(ALL, "sdp 192.0.2.10"), (BOB, "sdp 192.0.2.20")] {
        assert_eq!(blames(&with_sdps(private(), senders, floor_control, "").findings()), [blamed]);
    }
}

#[test]
fn an_answer_keeps_its_offers_time_and_describes_its_own_codec() {
    with_sdps(private(), BOB, "t=0 0", "t=5 9").breaks("sdp_answer", "its offer's `t=0 0`");
    with_sdps(private(), BOB, "rtpmap:99", "rtpmap:98").breaks("sdp", "for the audio");
    with_sdps(private(), BOB, "AMR-WB/16000", "AMR-WB").breaks("sdp", "NAME/RATE");
}

#[test]
fn a_fault_that_an_answer_repeats_is_the_offers() {
    for (from, to) in
        [("rtpmap:99", "rtpmap:98"), ("/16000", ""), ("AMR", "ÄMR"), ("t=0 0", "t=now")]
    {
        let call = with_sdps(private(), ALL, from, to);
        assert_eq!(blames(&call.findings()), ["sdp 192.0.2.10"], "{to}");
        call.without("request").shows("sdp_answer", "an offer that the capture lacks");
    }
    let left_out = with_sdps(private(), BOB, "a=rtpmap:99 AMR-WB/16000\r\n", "");
    assert_eq!(blames(&with_sdps(left_out, ALICE, "AMR", "ÄMR").findings()), ["sdp 192.0.2.10"]);
}

#[test]
fn an_sdp_has_the_address_of_its_sender_or_group() {
    let own = "c=IN IP4 192.0.2.20";
    for wrong in ["192.0.2.10", "0.0.0.0"] {
        with_sdps(private(), BOB, own, &format!("c=IN IP4 {wrong}"))
            .breaks("sdp_address", &format!("sender's address 192.0.2.20 in `c=`, saw {wrong}"));
    }
    with_sdps(private(), ALICE, "i=speech", &format!("i=speech\r\n{own}"))
        .breaks("sdp_address", "SETUP REQUEST");
    with_sdps(private(), BOB, own, "c=IN IP6 2001:db8::20").passes();
    for command in ["broadcast", "call"] {
        let call = Capture::of(&format!("0s alice {command} fire"));
        let astray = with_sdps(call, ALL, "233.252.0.1", "233.252.0.9");
        assert_eq!(blames(&astray.findings()), ["sdp_address 192.0.2.10"]);
    }
}

#[test]
fn only_the_originator_is_blamed_for_a_group_calls_sdp() {
    let call = Capture::of("0s alice call fire\n100s alice release fire");
    let mut call = with_sdps(call, ALL, "s=-", "s=call");
    assert_eq!(blames(&call.findings()), ["sdp 192.0.2.10"]);
    call.0.retain(|packet| packet.origin.src.unwrap().ip().to_string() == BOB);
    let mut findings = call.findings();
    findings.retain(|finding| finding.rule.name().starts_with("sdp"));
    assert_eq!(blames(&findings), ["sdp_passed_on nobody"]);
}

#[test]
fn a_doubled_ie_is_an_error() {
    let call = Capture::of("0s alice call fire --confirm");
    call.frame("announcement", |packet| packet.payload.push(0x80))
        .breaks("doubled_ie", "`confirm_mode_indication` once");
}

#[test]
fn only_the_sender_is_blamed_for_a_broadcast_address() {
    for ending in ["request", "_accept", "_ack"] {
        let call = private()
            .frame(ending, |packet| packet.origin.dst = "255.255.255.255:8809".parse().ok());
        call.breaks("address", "saw it at 255.255.255.255");
        assert_eq!(call.findings().len(), 1);
    }
}

#[test]
fn a_team_gives_the_addresses() {
    for (command, ending, address, rule) in [
        ("call fire", "announcement", "233.252.0.99:8809", Rule::Address),
        ("call bob", "request", "192.0.2.99:8809", Rule::Address),
        ("call bob", "_accept", "192.0.2.99:8809", Rule::TeamAddress),
        ("remote-push bob alice", "request", "192.0.2.99:8809", Rule::TeamAddress),
        ("remote-push bob fire", "request", "192.0.2.99:8809", Rule::TeamAddress),
        ("remote-push bob fire", "notify_video_push", "192.0.2.99:8809", Rule::TeamAddress),
    ] {
        let script = format!("0s alice {command}");
        let checker = || Checker::for_team(&team(&script));
        let call = Capture::of(&script);
        assert_eq!(checker().judge(&call.0).findings, []);
        let astray = call.frame(ending, |packet| packet.origin.dst = address.parse().ok());
        assert_eq!(checker().judge(astray.0).findings[0].rule, rule);
    }
}

#[test]
fn an_answer_from_a_third_address_is_found_with_a_team() {
    let script = "0s alice call bob";
    let astray = Capture::of(script)
        .frame("_accept", |packet| packet.origin.src = "192.0.2.99:8809".parse().ok());
    let findings = Checker::for_team(&team(script)).judge(astray.0).findings;
    assert_eq!(findings[0].rule, Rule::TeamAddress);
}

#[test]
fn a_team_gives_each_user_an_id_in_each_service() {
    let with_ids = "\"192.0.2.20\", ids = { mcvideo = 'sip:camera', mcdata = 'sip:pager' }";
    let team: Team = team_file("").replace("\"192.0.2.20\"", with_ids).parse().unwrap();
    for (command, blamed) in [
        ("bob pull alice", &[BOB][..]),
        ("alice pull bob", &[ALICE, BOB]),
        ("bob call fire --service mcvideo", &[BOB]),
        ("alice call fire --confirm --service mcvideo", &[BOB]),
        ("bob broadcast fire --service mcvideo", &[BOB]),
        ("bob remote-push alice fire", &[BOB, ALICE]),
        ("alice alert fire --service mcdata", &[BOB]),
        ("bob text fire hi", &[BOB]),
        ("alice text fire hi --notify delivery", &[BOB]),
        ("bob call alice", &[]),
    ] {
        let capture = Capture::of(&format!("0s {command}"));
        let findings = Checker::for_team(&team).judge(capture.0).findings;
        let mut found = blames(&findings);
        found.truncate(2);
        let expected: Vec<_> = blamed.iter().map(|radio| format!("team_address {radio}")).collect();
        assert_eq!(found, expected, "{command}");
        assert!(findings.iter().all(|finding| finding.text.contains("saw sip:")), "{command}");
    }
}

#[test]
fn a_sending_user_is_the_user_at_that_address() {
    let script = "0s alice alert fire\n1s alice cancel-alert fire";
    for (message, user, words) in [
        ("alert_ack", "sip:zed", "to name sip:bob@example.org"),
        ("cancel", "sip:bob@example.org", "from 192.0.2.20"),
    ] {
        let run = Capture::of(script).edit(message, |json| json["sending_user_id"] = user.into());
        let findings = Checker::for_team(&team(script)).judge(run.0).findings;
        assert!(matches!(&findings[..], [only] if only.text.contains(words)), "{findings:#?}");
    }
}

#[test]
fn a_dialect_is_not_blamed_for_what_it_prescribes() {
    let team = Team::read(std::fs::File::open(repository("samples/ns3.toml")).unwrap()).unwrap();
    let records = team.run(0).unwrap();
    let packets = || records.iter().filter_map(|record| record.packet());
    assert_eq!(Checker::new().with_dialect(ns3::DIALECT).judge(packets()).findings, []);
    assert_eq!(Checker::for_team(&team).judge(packets()).findings, []);
}

#[test]
fn frames_slightly_out_of_order_hide_nothing() {
    let call = Capture::of("0s alice call bob --manual\n1s bob accept alice").edit("ringing", swap);
    let mut swapped = call.clone();
    swapped.0.swap(0, 1);
    swapped.breaks("parties", "swapped");
    let early = |packet: &mut Packet| {
        packet.origin.time = packet.origin.time.map(|time| time - Duration::from_millis(3))
    };
    call.frame("ringing", early).breaks("parties", "swapped");
    swapped.frame("ringing", early).breaks("parties", "swapped");

    let mut good = private();
    good.0.reverse();
    good.passes();
}

#[test]
fn one_frames_fault_is_given_at_once() {
    let call = private().frame("request", |packet| packet.origin.ttl = Some(1));
    assert_eq!(Checker::new().check(&call.0[0]).count(), 1);
}

#[test]
fn a_step_of_the_clock_is_reported() {
    let call = Capture::of("0s alice call fire\n60s alice release fire");
    let steps = |stepped: std::ops::Range<usize>| {
        let mut packets = call.0.clone();
        for packet in &mut packets[stepped] {
            *packet = later(packet.clone(), 3_600_000_000);
        }
        let report = Checker::new().judge(packets);
        (report.step_back.is_some(), report.step_forward.is_some())
    };
    assert_eq!(steps(0..0), (false, false));
    assert_eq!(steps(0..6), (true, false));
    assert_eq!(steps(6..call.0.len()), (false, true));
}

#[test]
fn a_step_forward_is_placed_where_it_is_and_not_where_it_shows() {
    // A call that goes on shows the first step, and a radio's second new call shows the other.
    let goes_on = "0s alice call fire\n2s alice text bob hi";
    let starts_anew = "0s alice call fire\n1s alice release fire\n1s bob release fire\n\
                       2s alice text bob hi\n60s alice call fire";
    for (script, seconds) in [(goes_on, 3600), (starts_anew, 3600), (starts_anew, 100)] {
        let mut capture = Capture::of(script);
        let text = capture.find("message");
        for packet in &mut capture.0[text..] {
            *packet = later(packet.clone(), seconds * 1_000_000);
        }
        let report = Checker::new().judge(&capture.0);
        assert_eq!(report.step_forward, Some(capture.0[text].origin), "{script}");
    }
}

#[test]
fn a_step_is_reported_anywhere_in_an_alert_a_text_or_a_push() {
    let capture = |script| {
        Capture::of_team(&(team_file(script) + "settings.obey_remote_push = true").parse().unwrap())
    };
    for (script, frames) in [
        ("0s alice alert fire\n7s alice cancel-alert fire", 5),
        ("0s alice text bob hi --notify delivery", 10),
        ("0s alice remote-push bob fire", 5),
        ("0s alice remote-push bob alice", 4),
    ] {
        for after_step in 1..frames {
            let mut packets = capture(script).0;
            for packet in &mut packets[after_step..] {
                *packet = later(packet.clone(), 3_600_000_000);
            }
            let step = Checker::new().judge(&packets).step_forward;
            assert_eq!(step, Some(packets[after_step].origin), "{script}");
        }
    }
    for quiet in [
        "0s alice alert fire\n1s alice cancel-alert fire\n100s alice alert fire",
        "0s alice text bob hi --notify both\n100s bob read alice",
        "0s alice push bob\n1s alice release bob --service mcvideo\n100s alice push bob",
        "0s alice remote-push bob alice\n0.1s away alice",
    ] {
        assert_eq!(Checker::new().judge(capture(quiet).0).step_forward, None, "{quiet}");
    }
}

#[test]
fn joined_datagrams_get_a_hint() {
    let mut call = Capture::of("0s alice call bob\n1s alice release bob");
    call = call.frame("release", |packet| packet.payload.extend_from_within(..));
    call.breaks("offload", "saw 2; segmentation offload");
}

/// A radiotap capture of each packet, with its radiotap flags and its 802.11 flags.
fn wifi(frames: &[(Packet, u8, u8)]) -> Vec<Packet> {
    let mut file = monp_tests::hex("d4c3b2a1 0200 0400 00000000 00000000 ffff0000 7f000000");
    for (index, (packet, radio_flags, flags)) in frames.iter().enumerate() {
        let mut writer = Writer::new(Vec::new());
        writer.write(&packet.origin, &packet.payload).unwrap();
        let written = writer.finish().unwrap();
        let mut frame = monp_tests::hex(&format!(
            "0000 1100 03000000 0000000000000000 {radio_flags:02x} 08{flags:02x} 0000 \
             020000000002 020000000001 020000000003 1000 aaaa030000000800"
        ));
        frame.extend(&written[written.len() - packet.payload.len() - 28..]);
        let length = frame.len() as u32;
        file.extend(
            [0, 2000 * index as u32, length, length].into_iter().flat_map(u32::to_le_bytes),
        );
        file.extend(frame);
    }
    Reader::new(&file[..]).map(Result::unwrap).collect()
}

#[test]
fn damaged_wifi_frames_and_retries_are_left_out() {
    let [request, accept, ack] = private().0.try_into().unwrap();
    let mut damaged = accept.clone();
    damaged.payload[0] = 0x7f;
    let frames = [
        (request.clone(), 0, 0),
        (request, 0, 0x08),
        (damaged, 0x40, 0),
        (accept, 0, 0x08),
        (ack, 0, 0),
    ];
    let report = Checker::new().judge(wifi(&frames));
    assert_eq!((report.findings, report.datagrams, report.damaged), (vec![], 3, 1));
}

#[test]
fn flags_choose_the_sender_and_the_levels() {
    let faulty = std::fs::read(repository("samples/faulty.pcap")).unwrap();
    let check = |flags: &str| {
        monp(&format!("check --json {flags}").split(' ').collect::<Vec<_>>(), faulty.clone())
    };
    for (flags, status) in [
        ("--from 192.0.2.10", 0),
        ("--from 192.0.2.20", 1),
        ("--from bob --team ../samples/crew.toml", 1),
        ("--from 192.0.2.99", 2),
        ("--from bob", 2),
        ("--allow sdp,parties", 0),
        ("--allow sdp,parties --deny clock", 1),
        ("--allow sdp,parties --deny warnings", 1),
        ("--allow sdp --deny sdp", 2),
        ("--allow spd", 2),
    ] {
        assert_eq!(check(flags).status, status, "{flags}");
    }
    let records = check("--allow sdp,parties,warnings --deny clock --calls").json();
    assert_eq!(records.len(), 3);
    assert_eq!([&records[0]["level"], &records[0]["rule"]], ["error", "clock"]);
    assert_eq!(
        [&records[2]["call"], &records[2]["ending"]],
        ["private call", "released by 192.0.2.10"]
    );
}

#[test]
fn a_missing_answer_is_against_the_radio_that_was_asked() {
    let finding = Capture::of(
        "0s drop private_call_setup_request --count all\n0s alice call bob\n5s alice call fire",
    )
    .findings()
    .remove(0);
    assert_eq!(finding.rule, Rule::Unanswered);
    assert!(
        finding.is_against(BOB.parse().unwrap()) && !finding.is_against(ALICE.parse().unwrap())
    );
}

#[test]
fn a_flag_widens_the_window_of_frames_captured_twice() {
    let twice = pcap(&private().repeat("request", &[5000]));
    assert!(monp(&["check"], twice.clone()).good().contains("in 4 datagrams"));
    let widened = monp(&["check", "--duplicate-window", "6ms"], twice).good();
    assert!(widened.contains("0 warnings in 3 datagrams"));
}
