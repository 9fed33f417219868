//! `check` and `flow` read several files as one capture.

use std::fs;

use monp_capture::{Packet, Reader, Writer};
use monp_tests::repository;
use serde_json::json;

use super::octets::*;
use crate::cli::{Run, monp};

/// Runs the command on files called `0.pcap`, `1.pcap` and so on, and hides their directory.
fn run_on(command: &[&str], files: &[Vec<u8>]) -> Run {
    let directory = tempfile::tempdir().unwrap();
    let prefix = directory.path().join("").display().to_string();
    let paths: Vec<_> = (0..files.len()).map(|index| format!("{prefix}{index}.pcap")).collect();
    for (path, file) in paths.iter().zip(files) {
        fs::write(path, file).unwrap();
    }
    let args: Vec<_> = command.iter().copied().chain(paths.iter().map(String::as_str)).collect();
    let run = monp(&args, "");
    let out = run.text().replace(&prefix.replace('\\', r"\\"), "").replace(&prefix, "");
    Run { status: run.status, out: out.into(), err: run.err.replace(&prefix, "") }
}

fn written<'p>(packets: impl IntoIterator<Item = &'p Packet>) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new());
    for packet in packets {
        writer.write(&packet.origin, &packet.payload).unwrap();
    }
    writer.finish().unwrap()
}

/// A capture with a frame at each of these seconds.
fn timed(frames: &[(u32, Vec<u8>)]) -> Vec<u8> {
    let records = frames.iter().flat_map(|(seconds, frame)| {
        LITTLE.pcap_record([SECONDS + seconds, 0], frame, frame.len())
    });
    pcap(RAW, &[]).into_iter().chain(records).collect()
}

#[test]
fn a_capture_in_pieces_reads_as_the_whole_in_any_order() {
    let whole = fs::read(repository("samples/crew.pcap")).unwrap();
    let packets: Vec<_> = Reader::new(&whole[..]).map(Result::unwrap).collect();
    let moments: Vec<_> = packets.chunk_by(|a, b| a.origin.time == b.origin.time).collect();
    let ring: Vec<_> = packets.chunks(3).map(written).collect();
    let backwards: Vec<_> = moments.iter().rev().map(|&moment| written(moment)).collect();
    let overlapping: Vec<_> = (0..3)
        .map(|first| written(moments[first..].iter().step_by(3).copied().flatten()))
        .chain([pcap(RAW, &[])])
        .collect();
    for command in ["check", "flow"] {
        let expected = monp(&[command], &whole).good();
        for files in [&ring, &backwards, &overlapping] {
            assert_eq!(run_on(&[command], files).good(), expected);
        }
    }
}

#[test]
fn a_datagram_may_have_its_fragments_in_two_files() {
    let datagram = udp(8809, &probe("a group with a long name"));
    let first = timed(&[(0, ipv4_fragment(UDP, 7, (0, true), &datagram[..16]))]);
    let second = timed(&[(1, ipv4_fragment(UDP, 7, (16, false), &datagram[16..]))]);
    assert!(run_on(&["flow"], &[second, first.clone()]).good().contains("with a long name"));
    run_on(&["flow"], &[timed(&[(2, packet("a"))]), first])
        .assert_complaint(1, "1.pcap, frame 1: the datagram");
}

#[test]
fn a_finding_names_its_file() {
    let bad = ipv4(UDP, &udp(8809, &[1]));
    let files = [timed(&[(9, bad.clone())]), timed(&[(0, ipv4(6, &[0; 20])), (1, bad)])];
    let findings = run_on(&["check", "--json"], &files).json();
    let places: Vec<_> = findings.iter().map(|it| json!([it["file"], it["frame"]])).collect();
    assert_eq!(places, [json!(["1.pcap", 2]), json!(["0.pcap", 1])]);
    assert!(run_on(&["check", "--json"], &files[..1]).json()[0].get("file").is_none());

    let text = run_on(&["check"], &files).text();
    assert!(text.contains("1.pcap") && text.contains("up to frame 1 of 0.pcap"), "{text}");
    let text = run_on(&["flow"], &files).text();
    assert!(text.contains("frame 2 of 1.pcap: truncated"), "{text}");
}

#[test]
fn a_bad_file_is_named_once_and_the_others_are_read() {
    let good = timed(&[(0, packet("a"))]);
    for cut in [10, good.len() - 1] {
        let run = run_on(&["flow"], &[good[..cut].to_vec(), good.clone()]);
        run.assert_complaint(1, "0.pcap: the capture is cut off");
        assert!(run.err.lines().count() == 1 && run.text().contains("PROBE"), "{run:?}");
    }
    run_on(&["flow"], &[good.clone(), b"01000161".into()])
        .assert_complaint(2, "1.pcap: this is not a pcap");
    monp(&["check", "-", "missing.pcap"], good).assert_complaint(2, "missing.pcap: ");
}

#[test]
fn only_files_that_overlap_are_limited() {
    let file = |start, end| timed(&[(start, packet("a")), (end, packet("a"))]);
    let ring: Vec<_> = (0..200).map(|index| file(index, index + 1)).collect();
    assert!(run_on(&["flow"], &ring).good().contains("x400"));
    let run = run_on(&["flow"], &vec![file(0, 1); 65]);
    run.assert_complaint(2, "64.pcap: the files that overlap in time are over the limit of 64");
    assert!(run.text().contains("x130"));
}
