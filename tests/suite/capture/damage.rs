use std::io;

use monp_capture::Reader;

use super::formats::gzip;
use super::octets::*;
use super::{assert_probes, decode, probes};

#[test]
fn a_cut_off_file_gives_every_message_before_the_cut() {
    let second = LITTLE.enhanced_packet(0, 0, &packet("b"));
    let pcapng = [
        LITTLE.section(),
        LITTLE.interface(RAW, 6),
        LITTLE.enhanced_packet(0, 0, &packet("a")),
        second.clone(),
    ];
    for (capture, last) in [
        (pcap(RAW, &[packet("a"), packet("b")]), 16 + packet("b").len()),
        (pcapng.concat(), second.len()),
    ] {
        for end in capture.len() - last + 1..capture.len() {
            let run = decode(&capture[..end]);
            run.assert_complaint(
                1,
                &format!("the capture is cut off at octet {end}, after frame 1"),
            );
            assert_eq!(probes(&run), ["1:a"]);
        }
        let zipped = gzip(&capture);
        let run = decode(&zipped[..zipped.len() - 12]);
        run.assert_complaint(1, "the capture is cut off");
        assert_eq!(probes(&run), ["1:a"]);
        decode(&capture[..10]).assert_complaint(1, "cut off at octet 10, after frame 0");
    }
}

#[test]
fn the_snap_length_is_reported_as_that() {
    let snapped = |captured| {
        decode([pcap(RAW, &[]), LITTLE.pcap_record([0, 0], &packet("abc"), captured)].concat())
    };
    snapped(31).assert_complaint(1, "is cut by the snap length: 31 of 34 octets were captured");
    snapped(22).assert_complaint(1, "the snap length cuts 1 of 1 frames before their ports");
    assert_eq!(snapped(31).text() + &snapped(22).text(), "");
}

#[test]
fn a_bad_pcapng_frame_loses_no_other() {
    let frames = [1, 7, 0].map(|interface| LITTLE.enhanced_packet(interface, 0, &packet("a")));
    let run = decode(
        [LITTLE.section(), LITTLE.interface(RAW, 6), LITTLE.interface(105, 6), frames.concat()]
            .concat(),
    );
    run.assert_complaint(1, "frame 2: its record is damaged");
    assert_eq!(probes(&run), ["1:a", "3:a"]);
}

#[test]
fn a_datagram_behind_a_damaged_ip_header_is_named() {
    let over_ipv6 = ipv6(UDP, &udp(8809, &probe("b")));
    for (whole, at, values) in [
        (packet("b"), 0, [0x05, 0x46, 0x55]),
        (packet("b"), 9, [1, 6, 145]),
        (over_ipv6.clone(), 0, [0x00, 0x20, 0x70]),
        (over_ipv6, 6, [6, 58, 145]),
    ] {
        for value in values {
            let mut damaged = whole.clone();
            damaged[at] = value;
            let run = decode(pcap(RAW, &[packet("a"), damaged, packet("c")]));
            run.assert_complaint(1, "frame 2: it holds a datagram, but its IP header is damaged");
            assert_eq!(probes(&run), ["1:a", "3:c"]);
        }
    }
}

#[test]
fn an_oversized_record_is_refused() {
    let run = decode([pcap(RAW, &[packet("a")]), vec![0x7f; 16]].concat());
    run.assert_complaint(
        2,
        "at octet 72, a record of 2139062159 octets is over the limit of 16 MiB",
    );
    assert_eq!(probes(&run), ["1:a"]);
}

#[test]
fn a_block_that_states_no_length_ends_the_file() {
    decode([LITTLE.section(), vec![0; 40]].concat())
        .assert_complaint(2, "the capture is damaged at octet 28");
}

fn blocks() -> Vec<Vec<u8>> {
    let frame = |group| LITTLE.enhanced_packet(0, 0, &packet(group));
    let names = LITTLE.block(4, &[0; 8]);
    vec![LITTLE.section(), LITTLE.interface(RAW, 6), names, frame("a"), frame("b"), frame("c")]
}

#[test]
fn a_block_whose_lengths_disagree_is_reported_and_loses_no_other() {
    for damaged in 0..5 {
        let length = blocks()[damaged].len();
        for wrong in [12, length - 4, length + 4, length + 64, 100_000] {
            for field in [4, length - 4] {
                let mut blocks = blocks();
                blocks[damaged][field..field + 4].copy_from_slice(&(wrong as u32).to_le_bytes());
                let run = decode(blocks.concat());
                run.assert_complaint(1, "; reading goes on at octet");
                let mut expected = vec!["1:a", "2:b", "3:c"];
                if damaged >= 3 {
                    expected.remove(damaged - 3);
                }
                assert_eq!(probes(&run), expected, "block {damaged}, {wrong} at {field}");
            }
        }
    }
    let mut capture = blocks().concat();
    *capture.last_mut().unwrap() = 1;
    decode(capture).assert_complaint(1, "frame 3: its record is damaged: a block's two lengths");
}

#[test]
fn a_pcap_record_that_states_too_much_swallows_no_other() {
    for wrong in [33, 32 + 48, 1000, u32::MAX] {
        let mut capture = pcap(RAW, &[packet("a"), packet("b"), packet("c")]);
        capture[32..36].copy_from_slice(&wrong.to_le_bytes());
        let run = decode(capture);
        run.assert_complaint(1, "frame 1: its record is damaged: it states more octets");
        assert_eq!(probes(&run), ["2:b", "3:c"]);
    }
}

#[test]
fn only_a_known_major_version_is_read() {
    let with = |mut capture: Vec<u8>, offset: usize, version: u8| {
        capture[offset] = version;
        capture
    };
    let classic = || pcap(RAW, &[packet("a")]);
    for (capture, words) in [
        (with(blocks().concat(), 12, 2), "this is pcapng version 2.0"),
        (with(blocks().concat(), 12, 0), "this is pcapng version 0.0"),
        (with(classic(), 4, 3), "this is pcap version 3.4"),
    ] {
        let run = decode(&capture);
        run.assert_complaint(2, words);
        assert_eq!(run.text(), "");
        let run = decode([classic(), capture].concat());
        run.assert_complaint(2, &format!("at octet 72, after frame 1: {words}"));
        assert_eq!(probes(&run), ["1:a"]);
    }
    assert_probes(with(blocks().concat(), 14, 2), &["1:a", "2:b", "3:c"]);
    // Version 2.2 has the length on the wire first.
    assert_probes(with(with(classic(), 6, 2), 32, 200), &["1:a"]);
}

/// Gives a few octets at a time, and is interrupted before each read.
struct Trickle<'t> {
    pieces: std::slice::Chunks<'t, u8>,
    is_interrupted: bool,
}

impl io::Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.is_interrupted = !self.is_interrupted;
        if self.is_interrupted {
            return Err(io::ErrorKind::Interrupted.into());
        }
        self.pieces.next().unwrap_or_default().read(buffer)
    }
}

#[test]
fn records_may_be_large_and_come_in_any_pieces() {
    let frame = |group| LITTLE.enhanced_packet(0, 0, &packet(group));
    let padded = LITTLE.enhanced_packet(0, 0, &[packet("b"), vec![0; 200_000]].concat());
    let names = LITTLE.block(4, &vec![0; 200_000]);
    let blocks =
        [LITTLE.section(), LITTLE.interface(RAW, 6), frame("a"), padded, names, frame("c")];
    let capture = blocks.concat();
    for size in [1, 7, 1000, 60_000] {
        let trickle = Trickle { pieces: capture.chunks(size), is_interrupted: false };
        let packets = Reader::new(trickle).map(Result::unwrap);
        assert_eq!(packets.map(|packet| packet.payload[3]).collect::<Vec<_>>(), b"abc");
    }
    let end = capture.len() - 1000;
    decode(&capture[..end]).assert_complaint(1, &format!("cut off at octet {end}, after frame 2"));
}
