//! What the text reader guesses, how it says so, and how `--format` stops it.

use std::fs;

use monp_tests::{Random, all_vectors, hex, repository};

use super::octets::{RAW, UDP, ipv4, ipv6, packet, pcap, probe, udp};
use crate::cli::{Run, monp};

const PROBE: &str = "0100057369703a61";

/// The octets in a group, what stands before each group, and what between two.
const SPELLINGS: [(usize, &str, &str); 9] = [
    (1, "", ""),
    (1, "", " "),
    (1, "", ":"),
    (1, "", "-"),
    (1, "", ","),
    (2, "", " "),
    (4, "", " "),
    (1, "0x", ", "),
    (1, r"\x", ""),
];

fn digits(octets: &[u8]) -> String {
    octets.iter().map(|octet| format!("{octet:02x}")).collect()
}

fn spell(octets: &[u8], (size, prefix, separator): (usize, &str, &str)) -> String {
    let groups: Vec<_> =
        octets.chunks(size).map(|group| format!("{prefix}{}", digits(group))).collect();
    groups.join(separator) + "\n"
}

fn wrap(octets: &[u8], width: usize) -> String {
    octets.chunks(width).map(|line| digits(line) + "\n").collect()
}

fn dump(octets: &[u8]) -> String {
    let row = |(index, row)| format!("{:08x}  {}", 16 * index, spell(row, (1, "", " ")));
    octets.chunks(16).enumerate().map(row).collect()
}

fn decode(format: &str, text: impl AsRef<[u8]>) -> Run {
    monp(&["decode", "--json", "--format", format], text)
}

/// What `decode` prints for these datagrams when it has no text to read, without their origin.
fn records_of(datagrams: &[Vec<u8>]) -> Vec<serde_json::Value> {
    let frames: Vec<_> = datagrams.iter().map(|octets| ipv4(UDP, &udp(8809, octets))).collect();
    records(&decode("capture", pcap(RAW, &frames)))
}

fn records(run: &Run) -> Vec<serde_json::Value> {
    let mut records = run.json();
    for record in &mut records {
        let is_origin = |key: &str| ["frame", "line", "time", "src", "dst", "ttl"].contains(&key);
        record.as_object_mut().unwrap().retain(|key, _| !is_origin(key));
    }
    records
}

fn good_cut_or_damaged(mut octets: Vec<u8>, width: usize, random: &mut Random) -> Vec<u8> {
    for _ in 0..random.pick(&[0, 0, 1, 3]) {
        let reach = random.pick(&[1, 8, octets.len()]).min(octets.len());
        octets[random.below(reach as u64) as usize] = random.next_u64() as u8;
    }
    let anywhere = 1 + random.below(octets.len() as u64) as usize;
    octets.truncate(random.pick(&[width, width, width, anywhere, usize::MAX]));
    octets
}

#[test]
fn any_list_of_good_cut_and_damaged_messages_gives_one_record_a_line_in_order() {
    let mut originals: Vec<_> = all_vectors().iter().map(|vector| hex(&vector.hex)).collect();
    originals.retain(|octets| (1..600).contains(&octets.len()));
    for seed in 0..80 {
        let mut random = Random::new(seed);
        let width = random.pick(&[8, 12, 16, 16, 24, 30, 30, 32, 32, 36, 40, 64]);
        let spelling = random.pick(&SPELLINGS);
        let messages: Vec<_> = (0..40)
            .map(|_| good_cut_or_damaged(random.pick(&originals), width, &mut random))
            .collect();
        let text: String = messages.iter().map(|octets| spell(octets, spelling)).collect();
        let text = if seed % 3 == 0 && spelling.1.is_empty() { text.to_uppercase() } else { text };
        let expected = records_of(&messages);
        assert_eq!(expected.len(), messages.len());
        for format in ["auto", "hex"] {
            let run = decode(format, &text);
            assert!(records(&run) == expected, "seed {seed}, {format}: {}\n{text}", run.err);
        }
    }
}

#[test]
fn a_message_never_fills_up_the_cut_one_before_it() {
    for width in [16, 30, 32] {
        for vector in all_vectors().iter().filter(|vector| vector.hex.len() > 2 * width).step_by(9)
        {
            let cut = probe(&"a".repeat(2 * width - 3))[..width].to_vec();
            let next = hex(&vector.hex)[..width].to_vec();
            let run = decode("auto", wrap(&[cut, next].concat(), width));
            assert_eq!(run.json().len(), 2, "{}: {}", vector.name, run.err);
        }
    }
}

#[test]
fn damaged_logs_keep_every_line() {
    for (name, count) in [("cut-at-32", 22), ("two-damaged-lines", 2), ("cut-like-a-header", 1)] {
        let text = fs::read(repository(&format!("tests/inputs/text-{name}.txt"))).unwrap();
        let run = decode("auto", text);
        assert_eq!((run.status, run.json().len()), (1, count), "{name}: {}", run.err);
    }
}

#[test]
fn wrapped_hex_is_joined_on_strong_evidence_or_on_request() {
    let release = hex(&format!("0c9abc0028{}0028{}", "61".repeat(40), "62".repeat(40)));
    for width in [16, 30, 32] {
        let run = decode("auto", wrap(&release, width) + PROBE);
        run.assert_complaint(0, "joined the wrapped hex that starts at line 1");
        assert_eq!(records(&run), records_of(&[release.clone(), hex(PROBE)]));
        assert_eq!(decode("hex", wrap(&release, width)).json().len(), 87_usize.div_ceil(width));
    }

    let binary = probe(&"\u{1}".repeat(40));
    let run = decode("auto", wrap(&binary, 30));
    run.assert_complaint(1, "`--format wrapped` joins");
    assert_eq!(run.json().len(), 2);
    let run = decode("wrapped", format!("{}# more\n\n{}", wrap(&binary, 7), wrap(&release, 30)));
    run.good();
    assert_eq!(records(&run), records_of(&[binary, release]));
}

#[test]
fn a_frame_is_taken_on_strong_evidence_or_on_request() {
    let datagram = udp(8809, &hex(PROBE));
    let ethernet = [hex("020000000002 020000000001 0800"), ipv4(UDP, &datagram)].concat();
    for frame in [ipv4(UDP, &datagram), ipv6(UDP, &datagram), ethernet] {
        for text in [digits(&frame), dump(&frame), wrap(&frame, 30)] {
            let run = decode("auto", text);
            run.assert_complaint(0, "took the octets at line 1 for a whole frame");
            assert_eq!(records(&run), records_of(&[hex(PROBE)]));
        }
        for (format, text) in [("hex", digits(&frame)), ("dump", dump(&frame))] {
            assert_eq!(records(&decode(format, &text)), records_of(std::slice::from_ref(&frame)));
            assert!(decode("frames", &text).good().contains("sip:a"));
        }
    }

    let on_another_link = [hex("ff030021"), packet("sip:a")].concat();
    decode("auto", digits(&on_another_link)).assert_complaint(1, "`--format frames` reads");
    decode("auto", dump(&on_another_link)).assert_complaint(0, "for a whole frame");
    assert!(decode("frames", digits(&on_another_link)).good().contains("sip:a"));
}

#[test]
fn a_dump_that_only_resembles_ipv6_is_a_message() {
    let listener_report = ipv6(0, &hex("3a00 05020000 0100 8f000000"));
    assert!(decode("auto", dump(&listener_report)).json().is_empty());
    for octets in [ipv6(0, b"sip:alice"), [ipv6(6, b"sip:alice"), b"@org".to_vec()].concat()] {
        assert_eq!(records(&decode("auto", dump(&octets))), records_of(&[octets]));
    }
}

#[test]
fn every_other_guess_is_named() {
    let stream = dump(&[probe(&"a".repeat(13)), hex(PROBE)].concat());
    let reassembled = format!("{}Reassembled IPv4:\n{}", dump(&packet("a")), dump(&hex(PROBE)));
    for (text, remark) in [
        (&format!("16\t{PROBE}"), "picked the message out of other text at line 1"),
        (&format!("rx 12 {PROBE}"), "picked the message out of other text at line 1"),
        (&stream, "a new message at line 2"),
        (&reassembled, "the reassembled data at line 4"),
    ] {
        decode("auto", text).assert_complaint(0, remark);
    }
    assert_eq!(decode("dump", &stream).json().len(), 1);
    let run = decode("hex", format!("16\t{PROBE}"));
    assert_eq!(records(&run), records_of(&[hex(&format!("16{PROBE}"))]));
}

#[test]
fn what_does_not_fit_is_refused_and_no_other_line_is_lost() {
    let row = "0000  01 00 05 73 69 70 3a 61";
    let frame = digits(&packet("sip:a"));
    for (format, good, bad, why) in [
        ("auto", PROBE, "01 00 05 73 69 70 3a 61 8", "odd number"),
        ("auto", PROBE, "01 00 05 73 69 70 3a 61 8g 00", "not a hex digit"),
        ("auto", PROBE, "01 00 14 73 69 70 ...", "not a hex digit"),
        ("auto", row, "0000  01 00 01 61  80 81", "may be octets, or this dump's text column"),
        ("auto", "[1, 0, 1, 97]", "[1, 0, 5, 115,", "not closed"),
        ("hex", PROBE, "rx 01000161", "not a hex digit"),
        ("hex", PROBE, "----", "no hex digits"),
        ("wrapped", "0100\n0161\n", "0100\n01g1\n", "starts at line 4 is not read"),
        ("dump", row, PROBE, "no row of a dump"),
        ("frames", &frame, PROBE, "no frame"),
    ] {
        let run = decode(format, format!("{good}\n{bad}\n{good}\n"));
        run.assert_complaint(2, why);
        assert_eq!(run.json().len(), 2, "{bad}");
    }
}

#[test]
fn each_command_holds_its_input_to_the_format() {
    let capture = pcap(RAW, &[packet("sip:a")]);
    for command in ["decode", "check", "flow"] {
        let run = |format, input: &[u8]| monp(&[command, "-", "--format", format], input);
        run("capture", PROBE.as_bytes()).assert_complaint(2, "not a pcap or pcapng");
        run("hex", &capture).assert_complaint(2, "this is a capture, not text");
        assert_eq!(run("capture", &capture).out, run("auto", &capture).out);
        assert!(!run("frames", digits(&packet("sip:a")).as_bytes()).out.is_empty());
    }
    decode("dump", "hello").assert_complaint(2, "line 1 is in no dump");
    assert_eq!(decode("raw", hex(PROBE)).good(), decode("hex", PROBE).good());
    monp(&["decode", "--raw", "--format", "hex"], "").assert_complaint(2, "cannot be used with");
}

#[test]
fn a_damaged_line_of_a_log_is_never_passed_over() {
    for damaged in [
        "1200147369703a66697265",
        "010005736970a61",
        "010005736970?a61",
        "01 00 05 73 69 70 3a 6",
        "ff 01 00 05 73 69 70 3a 61",
        "01 00 05 73 69 70 3a 61 7g 00 01",
        "01 00 05 73 69 70 3a 61 7",
        "01 00 05 73 69 .. .",
        "01:00:05:73:69:..:.",
    ] {
        for lead in ["", "09:30:00.250 rx ", "[12.345] rx "] {
            let run = monp(&["decode", "--json"], format!("{lead}{PROBE}\n{lead}{damaged}\n"));
            let good = run.json().iter().filter(|record| record["error"].is_null()).count();
            assert!(run.status != 0 && good == 1, "{lead}{damaged}: {run:?}");
        }
    }
    let other_lines = "up at 1768469400, 0.123456789 s\nlink 02:00:5e:10:00:01 5 dB\nat 0x00007ffe";
    assert_eq!(monp(&["decode"], format!("{other_lines}\nrx {PROBE}")).status, 0);
}
