use super::octets::*;
use super::{assert_probes, decode, probes};

type Fragmenter = fn(u8, u16, (usize, bool), &[u8]) -> Vec<u8>;
const VERSIONS: [Fragmenter; 2] = [ipv4_fragment, ipv6_fragment];

/// A probe for 30 times `letter`, in three fragments.
fn fragments(fragment: Fragmenter, id: u16, port: u16, letter: &str) -> Vec<Vec<u8>> {
    let datagram = udp(port, &probe(&letter.repeat(30)));
    let part = |(index, part)| fragment(UDP, id, (index * 16, index < 2), part);
    datagram.chunks(16).enumerate().map(part).collect()
}

#[test]
fn reassembles_in_any_order_and_interleaved() {
    for version in VERSIONS {
        let a = fragments(version, 1, 8809, "a");
        let b = fragments(version, 2, 8809, "b");
        for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
            let frames = order.map(|index| [a[index].clone(), b[2 - index].clone()]).concat();
            assert_probes(
                pcap(RAW, &frames),
                &[&format!("5:{}", "a".repeat(30)), &format!("6:{}", "b".repeat(30))],
            );
        }
    }
}

#[test]
fn a_capture_that_sees_each_fragment_twice_has_no_fault() {
    let frames: Vec<_> = fragments(ipv4_fragment, 1, 8809, "a")
        .into_iter()
        .flat_map(|frame| [frame.clone(), frame])
        .collect();
    assert_probes(pcap(RAW, &frames), &[&format!("5:{}", "a".repeat(30))]);
}

#[test]
fn missing_fragments_are_reported_as_that() {
    for version in VERSIONS {
        for (lost, words) in
            [(0, "whose ports are not known"), (1, ":8809 cannot"), (2, ":8809 cannot")]
        {
            let mut frames = fragments(version, 1, 8809, "a");
            frames[lost] = packet("b");
            let run = decode(pcap(RAW, &frames));
            run.assert_complaint(1, "cannot be reassembled: fragments are missing");
            run.assert_complaint(1, words);
            assert_eq!(probes(&run), [format!("{}:b", lost + 1)]);
        }
        assert_probes(
            pcap(RAW, &[fragments(version, 1, 53, "a").remove(0), packet("b")]),
            &["2:b"],
        );
    }
}

#[test]
fn an_old_fragment_does_not_join_a_later_datagram_with_its_id() {
    let record =
        |seconds, frame: &Vec<u8>| LITTLE.pcap_record([SECONDS + seconds, 0], frame, frame.len());
    let old = fragments(ipv4_fragment, 1, 8809, "a");
    let new = fragments(ipv4_fragment, 1, 8809, "b");
    let later = new.iter().flat_map(|frame| record(61, frame)).collect();
    let run = decode([pcap(RAW, &[]), record(0, &old[2]), later].concat());
    run.assert_complaint(1, "frame 1: a datagram");
    assert_eq!(probes(&run), [format!("4:{}", "b".repeat(30))]);
}

#[test]
fn waiting_datagrams_are_limited() {
    let mut frames: Vec<_> =
        (0..300).map(|id| fragments(ipv4_fragment, id, 8809, "a").remove(0)).collect();
    frames.extend(fragments(ipv4_fragment, 300, 8809, "b"));
    let run = decode(pcap(RAW, &frames));
    run.assert_complaint(1, "the limit of 256 waiting datagrams is reached");
    assert_eq!((run.err.lines().count(), run.json().len()), (300, 1));
}

#[test]
fn fragments_that_disagree_are_never_spliced() {
    for version in VERSIONS {
        let a = fragments(version, 1, 8809, "a");
        let b = fragments(version, 1, 8809, "b");
        for frames in [[&a[0], &a[1], &b[1], &a[2]], [&a[0], &b[0], &a[1], &a[2]]] {
            let run = decode(pcap(RAW, &frames.map(Vec::clone)));
            run.assert_complaint(1, "overlaps the others with different octets");
            assert_eq!(run.text(), "");
        }
    }
}

#[test]
fn an_id_that_was_used_before_hides_no_loss_and_mixes_nothing() {
    let a = fragments(ipv4_fragment, 1, 8809, "a");
    let b = fragments(ipv4_fragment, 1, 8809, "b");
    decode(pcap(RAW, &[&a[..], &b[..2]].concat())).assert_complaint(1, "fragments are missing");
    let twice = [&a[..], &a[2..], &b[..]].concat();
    assert_probes(
        pcap(RAW, &twice),
        &[&format!("3:{}", "a".repeat(30)), &format!("7:{}", "b".repeat(30))],
    );
}
