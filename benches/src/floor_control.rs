//! Floor messages without a list, decoded by `monp-floor` and by minimal hand-written code.

use std::hint::black_box;

use monp_floor::{Decode, FloorMessage};

use crate::cases::{Case, case};

/// Each has the fields that our participant sends, from `sip:alice@example.org`.
pub(crate) const MESSAGES: [(&str, &[u8]); 3] = [
    ("Floor Request", b"\x80\xcc\x00\x0a\0\0\0\x07MCPT\x00\x02\x05\0\x06\x15sip:alice@example.org\0\x0d\x02\x80\0"),
    (
        "Floor Granted",
        b"\x81\xcc\x00\x0d\0\0\0\x07MCPT\x01\x02\0\x1e\x0e\x06\0\0\0\x07\0\0\x00\x02\x05\0\
          \x06\x15sip:alice@example.org\0\x0d\x02\x80\0",
    ),
    ("Floor Release", b"\x84\xcc\x00\x09\0\0\0\x07MCPT\x06\x15sip:alice@example.org\0\x0d\x02\x80\0"),
];

/// For each message, the hand-written decoder and then ours.
pub(crate) fn cases() -> Vec<Case<'static>> {
    let pair = |(_, wire): (&str, &'static [u8])| {
        assert!(by_hand(wire).is_some() && FloorMessage::decode(wire).is_ok());
        [
            case("by hand", move || by_hand(black_box(wire))),
            case("ours", move || FloorMessage::decode(black_box(wire))),
        ]
    };
    MESSAGES.into_iter().flat_map(pair).collect()
}

/// The fields that are used off the network. It says nothing of what is wrong, or of what it skips.
#[derive(Default)]
struct Plain<'a> {
    _subtype: u8,
    _ssrc: u32,
    priority: Option<u8>,
    duration: Option<u16>,
    user_id: Option<&'a [u8]>,
    indicator: Option<u16>,
    granted_ssrc: Option<u32>,
}

fn by_hand(packet: &[u8]) -> Option<Plain<'_>> {
    let (header, mut rest) = packet.split_first_chunk()?;
    let [first @ 0x80..=0x9f, 204, high, low, a, b, c, d, b'M', b'C', b'P', b'T'] = *header else {
        return None;
    };
    if 4 * (usize::from(u16::from_be_bytes([high, low])) + 1) != packet.len() {
        return None;
    }
    let mut plain = Plain {
        _subtype: first & 0x1f,
        _ssrc: u32::from_be_bytes([a, b, c, d]),
        ..Plain::default()
    };
    while let &[id, first, second, ..] = rest {
        let (start, length) = match id {
            ..192 => (2, usize::from(first)),
            _ => (3, usize::from(u16::from_be_bytes([first, second]))),
        };
        let value = rest.get(start..start + length)?;
        rest = rest.get((start + length + 3) & !3..)?;
        match (id, value) {
            (0, &[priority, _]) => plain.priority = plain.priority.or(Some(priority)),
            (1, &[a, b]) => plain.duration = plain.duration.or(Some(u16::from_be_bytes([a, b]))),
            (6, [_, ..]) => plain.user_id = plain.user_id.or(Some(value)),
            (13, &[a, b]) => plain.indicator = plain.indicator.or(Some(u16::from_be_bytes([a, b]))),
            (14, &[a, b, c, d, _, _]) => {
                plain.granted_ssrc = plain.granted_ssrc.or(Some(u32::from_be_bytes([a, b, c, d])));
            }
            _ => {}
        }
    }
    Some(plain)
}
