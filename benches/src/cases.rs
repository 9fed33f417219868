//! What is measured: each call on one message, with the drop of its result.

use std::hint::black_box;

use monp_mcptt::{Bytes, Decode, Encode, McpttMessage};

use crate::{floor, floor_encoder, with_binrw, with_deku};

pub(crate) const EMPTY: &str = "empty loop";
pub(crate) const FLOOR: &str = "hand-written floor";
pub(crate) const DECODE: &str = "`decode`";
pub(crate) const DECODE_SHARED: &str = "`decode_shared`";
pub(crate) const INTO_OWNED: &str = "`decode`, `into_owned`";
pub(crate) const ONE_COPY: &str = "One copy of the input, `decode_shared`";
pub(crate) const DEKU_DECODE: &str = "deku decoding";
pub(crate) const BINRW_DECODE: &str = "binrw decoding";
pub(crate) const FLOOR_ENCODER: &str = "hand-written encoder";
pub(crate) const ENCODE: &str = "`encode_to_slice`";
pub(crate) const BINRW_ENCODE: &str = "binrw encoding";

pub(crate) type Case<'w> = (&'static str, Box<dyn FnMut() + 'w>);

pub(crate) fn case<'w, T>(name: &'static str, mut call: impl FnMut() -> T + 'w) -> Case<'w> {
    (
        name,
        Box::new(move || {
            black_box(&call());
        }),
    )
}

pub(crate) fn cases(shared: &Bytes) -> Vec<Case<'_>> {
    let wire: &[u8] = shared;
    let ours = McpttMessage::decode(wire).expect("a valid message");
    let binrws = with_binrw::decode(wire).expect("a valid message");
    let floors = ours.clone();
    let mut floors_buffer = vec![0; 1500];
    let mut our_buffer = vec![0; 1500];
    let mut binrws_buffer = vec![0; 1500];
    vec![
        case(EMPTY, || ()),
        case(FLOOR, move || floor::decode(black_box(wire))),
        case(DECODE, move || McpttMessage::decode(black_box(wire))),
        case(DECODE_SHARED, move || McpttMessage::decode_shared(black_box(shared))),
        case(INTO_OWNED, move || {
            McpttMessage::decode(black_box(wire)).map(McpttMessage::into_owned)
        }),
        case(ONE_COPY, move || {
            McpttMessage::decode_shared(&Bytes::copy_from_slice(black_box(wire)))
        }),
        case(DEKU_DECODE, move || with_deku::decode(black_box(wire))),
        case(BINRW_DECODE, move || with_binrw::decode(black_box(wire))),
        case(FLOOR_ENCODER, move || {
            floor_encoder::encode_to_slice(black_box(&floors), black_box(&mut floors_buffer))
        }),
        case(ENCODE, move || black_box(&ours).encode_to_slice(black_box(&mut our_buffer))),
        case(BINRW_ENCODE, move || {
            with_binrw::encode_to_slice(black_box(&binrws), black_box(&mut binrws_buffer))
        }),
    ]
}

/// Panics unless every contestant does the whole job on `wire`, and the floor refuses what we refuse.
pub(crate) fn check_fairness(wire: &[u8]) {
    let mut ours = vec![0; wire.len()];
    let mut binrws = vec![0; wire.len()];
    McpttMessage::decode(wire).expect("ours").encode_to_slice(&mut ours).expect("ours");
    with_binrw::encode_to_slice(&with_binrw::decode(wire).expect("binrw"), &mut binrws)
        .expect("binrw");
    let mut floors = vec![0; wire.len()];
    floor_encoder::encode_to_slice(&McpttMessage::decode(wire).expect("ours"), &mut floors)
        .expect("the floor");
    assert!(ours == wire && floors == wire && binrws == wire && with_deku::decode(wire).is_ok());

    for at in 1..wire.len() {
        let changed =
            [0x00, 0x07, 0x78, 0xff].map(|octet| [&wire[..at], &[octet], &wire[at + 1..]].concat());
        for input in changed.iter().map(Vec::as_slice).chain([&wire[..at]]) {
            assert_eq!(
                floor::decode(input).is_some(),
                McpttMessage::decode(input).is_ok(),
                "{input:02x?}"
            );
        }
    }
}
