//! The derives, on tables that exercise all of TS 24.379 Annex I.

mod bounds;
pub mod branching;
pub mod containers;
mod displacing;
mod editions;
mod extensions;
mod formats;
pub mod generated;
mod hygiene;
mod mutated;
mod ordinary;
mod presence;
mod real_tables;
mod serde_forms;
mod sets;
mod values;
mod with;

use std::fmt::Debug;

use monp_core::{Decode, DecodeError, Encode};
use monp_tests::hex;

/// The octets, for as long as any message may borrow them.
pub fn wire(digits: &str) -> &'static [u8] {
    hex(digits).leak()
}

/// Asserts that `message` and `digits` turn into each other.
#[track_caller]
pub fn pin<M: Encode + Decode<'static> + PartialEq + Debug>(message: M, digits: &str) {
    assert_eq!(message.to_bytes().unwrap(), wire(digits));
    assert_eq!(message.encoded_len(), wire(digits).len());
    assert_eq!(M::decode(wire(digits)), Ok(message));
}

pub fn place(error: DecodeError) -> (&'static str, Option<&'static str>, usize) {
    (error.kind.name(), error.field, error.offset)
}

/// The kind, field and offset of the error that `digits` give.
#[track_caller]
pub fn fault<M: Decode<'static> + Debug>(
    digits: &str,
) -> (&'static str, Option<&'static str>, usize) {
    place(M::decode(wire(digits)).unwrap_err())
}

/// The error that every encoder gives, without touching its output.
#[track_caller]
pub fn refused(message: &impl Encode) -> String {
    let error = message.to_bytes().unwrap_err();
    let mut buffer = vec![0xaa; 70_000];
    assert_eq!(message.encode_to_slice(&mut buffer).as_ref(), Err(&error));
    assert_eq!(message.encode(&mut buffer).as_ref(), Err(&error));
    assert!(buffer == vec![0xaa; 70_000]);
    error.to_string()
}
