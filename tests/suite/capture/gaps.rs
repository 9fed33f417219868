//! Captures from whose middle some octets are missing.

use std::fs;
use std::io;
use std::ops::Range;

use monp_capture::{Problem, Reader, Severity};
use monp_tests::repository;

use super::octets::*;
use super::{assert_probes, decode, probes};

/// A capture, and where each frame's record is in it.
struct Sample {
    octets: Vec<u8>,
    records: Vec<Range<usize>>,
}

fn crew_pcap() -> Sample {
    let octets = fs::read(repository("samples/crew.pcap")).unwrap();
    let mut records = Vec::new();
    let mut start = 24;
    while start < octets.len() {
        let captured = u32::from_le_bytes(*octets[start + 8..].first_chunk().unwrap());
        let end = start + 16 + captured as usize;
        records.push(start..end);
        start = end;
    }
    Sample { octets, records }
}

fn crew_pcapng() -> Sample {
    let pcap = crew_pcap();
    let mut octets = [LITTLE.section(), LITTLE.interface(ETHERNET, 0)].concat();
    let mut records = Vec::new();
    for record in pcap.records {
        let start = octets.len();
        let frame = &pcap.octets[record][16..];
        octets.extend(LITTLE.enhanced_packet(0, SECONDS.into(), frame));
        records.push(start..octets.len());
    }
    Sample { octets, records }
}

fn without(octets: &[u8], gap: &Range<usize>) -> Vec<u8> {
    [&octets[..gap.start], &octets[gap.end..]].concat()
}

/// What reading a capture gave.
#[derive(Default)]
struct Read {
    payloads: Vec<Vec<u8>>,
    problems: Vec<Problem>,
}

impl Read {
    fn of(capture: &[u8]) -> Self {
        let mut read = Self::default();
        for finding in Reader::new(capture) {
            match finding {
                Ok(packet) => read.payloads.push(packet.payload),
                Err(problem) => read.problems.push(problem),
            }
        }
        read
    }

    fn worst(&self) -> Option<Severity> {
        self.problems.iter().map(|problem| problem.severity).max()
    }

    fn says(&self, words: &str) -> bool {
        self.problems.iter().any(|problem| problem.to_string().contains(words))
    }
}

impl Sample {
    /// Whether the gap is just as long as some whole records there, so that the rest stay in step.
    fn stays_in_step(&self, gap: &Range<usize>) -> bool {
        let touched = self.records.iter().skip_while(|record| record.end <= gap.start);
        let is_end = |octet| self.records.iter().any(|record| record.end == octet);
        touched.take(2).any(|record| is_end(record.start + gap.len()))
    }

    fn assert_gap_is_reported(&self, gap: Range<usize>, sent: &[Vec<u8>]) {
        let read = Read::of(&without(&self.octets, &gap));
        let problems = &read.problems;
        if self.stays_in_step(&gap) && read.worst() < Some(Severity::Loss) {
            let is_all_sent = read.payloads.iter().all(|payload| sent.contains(payload));
            assert!(is_all_sent || read.says("UDP checksum"), "{gap:?} splices: {problems:?}");
        } else {
            assert!(read.worst() >= Some(Severity::Loss), "{gap:?} is silent: {problems:?}");
        }
        // A record that ends just where another does, or a block whose two lengths agree by chance,
        // takes the records inside it along.
        let may_swallow = self.stays_in_step(&gap) || read.says("a block states a length of");
        if may_swallow || read.worst() == Some(Severity::Unreadable) {
            return;
        }
        for (record, payload) in self.records.iter().zip(sent) {
            let is_touched = record.start < gap.end && gap.start < record.end;
            assert!(
                is_touched || read.payloads.contains(payload),
                "{gap:?} loses {record:?}: {problems:?}"
            );
        }
    }
}

#[test]
fn no_gap_goes_unreported_or_loses_a_frame_that_it_does_not_touch() {
    for sample in [crew_pcap(), crew_pcapng()] {
        let sent = Read::of(&sample.octets).payloads;
        let lengths = sample.records.iter().step_by(5).map(Range::len);
        for size in [1, 2, 4, 8, 12, 16, 24, 100, 1000].into_iter().chain(lengths) {
            for start in (sample.records[0].start..sample.octets.len() - size).step_by(37) {
                sample.assert_gap_is_reported(start..start + size, &sent);
            }
        }
    }
}

#[test]
fn a_frame_that_runs_into_the_next_is_not_given() {
    let capture = pcap(RAW, &[packet("a"), packet(&"b".repeat(30)), packet("c"), packet("d")]);
    let run = decode(without(&capture, &(122..146)));
    let words = "frame 2: its record is damaged: octets are missing, so that it runs into the next; \
        reading goes on at octet 125";
    run.assert_complaint(1, words);
    assert_eq!(probes(&run), ["1:a", "3:c", "4:d"]);
}

#[test]
fn reading_goes_on_after_a_lost_header() {
    let capture = pcap(RAW, &[packet("a"), packet("b"), packet("c")]);
    let run = decode(without(&capture, &(72..96)));
    run.assert_complaint(1, "at octet 72, after frame 1: no record starts here");
    assert_eq!(probes(&run), ["1:a", "2:c"]);
}

#[test]
fn a_clock_that_is_set_or_a_careless_writer_is_no_damage() {
    let record = |time, frame: &[u8]| LITTLE.pcap_record(time, frame, frame.len());
    let carrier = ipv4(6, &[&[0; 20], &pcap(RAW, &[vec![1; 30], vec![2; 30]])[24..]].concat());
    let after_the_step = record([5, 0], &packet("b"));
    let capture = [pcap(RAW, &[packet("a"), carrier]), after_the_step.clone()];
    assert_probes(capture.concat(), &["1:a", "3:b"]);

    let without_length_on_wire = |seconds, group| {
        let mut record = record([seconds, 0], &packet(group));
        record[12..16].fill(0);
        record
    };
    let capture = [
        pcap(RAW, &[packet("a")]),
        after_the_step,
        record([5, 2_000_000], &packet("c")),
        without_length_on_wire(5, "d"),
        without_length_on_wire(SECONDS, "e"),
    ];
    assert_probes(capture.concat(), &["1:a", "2:b", "3:c", "4:d", "5:e"]);
}

#[test]
fn a_simulations_capture_that_is_only_cut_off_has_no_gap() {
    let capture = fs::read(repository("samples/ns3.pcap")).unwrap();
    for end in 24..capture.len() {
        let read = Read::of(&capture[..end]);
        assert!(!read.says("damaged"), "{end}: {:?}", read.problems);
    }
}

/// A pipe on which no more has come yet.
struct Waiting;

impl io::Read for Waiting {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        panic!("the reader waits, though it has a whole frame");
    }
}

#[test]
fn a_frame_from_a_live_pipe_does_not_wait_for_the_next_header() {
    let capture = pcap(RAW, &[packet("a"), packet("b")]);
    let packets = Reader::new(io::Read::chain(&capture[..], Waiting)).take(2);
    let payloads: Vec<_> = packets.map(|packet| packet.unwrap().payload).collect();
    assert_eq!(payloads, [probe("a"), probe("b")]);
}

#[test]
fn a_wrong_checksum_is_named_and_its_message_is_kept() {
    let with_checksum = |checksum: u16| {
        let mut packet = packet("a");
        packet[26..28].copy_from_slice(&checksum.to_be_bytes());
        packet
    };
    let right = with_checksum(0xbac7);
    let left_to_the_card = with_checksum(0x8421);
    let wrong = with_checksum(0x1234);
    assert_probes(
        pcap(RAW, &[right.clone(), left_to_the_card, packet("a")]),
        &["1:a", "2:a", "3:a"],
    );

    let run = decode(pcap(RAW, &[wrong.clone(), wrong.clone()]));
    run.assert_complaint(
        0,
        "frame 1: the UDP checksum is wrong here and in 1 more, so these may not be",
    );
    let run = decode(pcap(RAW, &[wrong, right]));
    run.assert_complaint(0, "frame 1: the UDP checksum is wrong, so these may not be");
    assert_eq!(probes(&run), ["1:a", "2:a"]);
}
