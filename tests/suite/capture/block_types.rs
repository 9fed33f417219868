//! pcapng blocks that are not needed, or not known.

use super::octets::*;
use super::{assert_probes, decode, probes};

fn between_frames(blocks: &[u8]) -> Vec<u8> {
    let frame = |group| LITTLE.enhanced_packet(0, 0, &packet(group));
    [LITTLE.section(), LITTLE.interface(RAW, 6), frame("a"), blocks.to_vec(), frame("c")].concat()
}

#[test]
fn a_defined_or_custom_block_is_passed_over_in_silence() {
    for kind in [4, 5, 7, 8, 10, 0x101, 0x102, 0x201, 0x209, 0x210, 0x222, 0x8000_0001] {
        assert_probes(between_frames(&LITTLE.block(kind, b"body")), &["1:a", "2:c"]);
    }
    for numbered in [9, 0xbad, 0x4000_0bad] {
        assert_probes(between_frames(&LITTLE.block(numbered, b"body")), &["1:a", "3:c"]);
    }
}

#[test]
fn any_other_type_is_named_once() {
    for kind in [0, 11, 0x20a, 0x1234, 0x8000_0002] {
        let run = decode(between_frames(&LITTLE.block(kind, b"body").repeat(3)));
        let words = format!("at octet 124, after frame 1: a block of unknown type {kind:#010x}");
        run.assert_complaint(0, &words);
        assert_eq!(run.err.lines().count(), 1);
        assert_eq!(probes(&run), ["1:a", "2:c"]);
    }
}

#[test]
fn a_packet_block_with_a_damaged_type_is_a_loss() {
    for mut block in
        [LITTLE.enhanced_packet(0, 0, &packet("b")), LITTLE.simple_packet(&packet("b"))]
    {
        block[..4].copy_from_slice(&[0x46, 0, 0, 0]);
        let run = decode(between_frames(&block));
        run.assert_complaint(1, "a block of unknown type 0x00000046 seems to hold a frame");
        assert_eq!(probes(&run), ["1:a", "2:c"]);
    }
}
