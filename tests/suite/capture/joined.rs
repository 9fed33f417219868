//! Captures that `cat` has joined.

use monp_tests::hex;

use super::formats::gzip;
use super::octets::*;
use super::{assert_probes, decode, monp, probes};

/// One probe for `group`, in each format.
fn formats(group: &str) -> [Vec<u8>; 4] {
    let ethernet = [hex("020000000002 020000000001 0800"), packet(group)].concat();
    let big_record = BIG.pcap_record([SECONDS, 0], &ethernet, ethernet.len());
    let pcapng = |order: Order| {
        let frame = order.enhanced_packet(0, SECONDS.into(), &packet(group));
        [order.section(), order.interface(RAW, 0), frame].concat()
    };
    [
        pcap(RAW, &[packet(group)]),
        [BIG.pcap_header(0xa1b2_3c4d, ETHERNET), big_record].concat(),
        pcapng(LITTLE),
        pcapng(BIG),
    ]
}

#[test]
fn any_format_may_follow_any_other() {
    for first in formats("a") {
        for second in formats("b") {
            assert_probes([&first[..], &second].concat(), &["1:a", "2:b"]);
            assert_probes([&first[..], &pcap(RAW, &[]), &second].concat(), &["1:a", "2:b"]);
            assert_probes([gzip(&first), gzip(&second)].concat(), &["1:a", "2:b"]);
            for mixed in [[first.clone(), gzip(&second)], [gzip(&first), second]] {
                let run = decode(mixed.concat());
                run.assert_complaint(2, "`gzip -dcf FIRST SECOND` joins them");
                assert_eq!(probes(&run), ["1:a"]);
            }
        }
    }
}

#[test]
fn a_time_that_looks_like_a_magic_number_joins_nothing() {
    for seconds in [0xa1b2_c3d4, 0x4d3c_b2a1, 0x0a0d_0d0a, 0x6908_8b1f] {
        let record = LITTLE.pcap_record([seconds, 0x0004_0002], &packet("a"), packet("a").len());
        assert_probes([pcap(RAW, &[]), record].concat(), &["1:a"]);
    }
}

#[test]
fn a_capture_after_a_cut_off_one_is_read() {
    for first in formats("a") {
        for second in formats("b") {
            // A pcap header that just fills the gap is no different from a frame that carries one.
            for cut in (1..40).filter(|&cut| cut != 24) {
                let run = decode([&first[..first.len() - cut], &second].concat());
                run.assert_complaint(1, "frame 1: its record is damaged");
                assert_eq!(probes(&run), ["2:b"], "{cut} octets are cut");
            }
        }
    }
}

#[test]
fn check_says_when_they_are_joined_in_the_wrong_order() {
    let earlier = LITTLE.pcap_record([SECONDS - 5, 0], &packet("b"), packet("b").len());
    let run = monp(&["check"], [pcap(RAW, &[packet("a")]), pcap(RAW, &[]), earlier].concat());
    assert!(run.err.contains("time runs back at frame 2"), "{run:?}");
}
