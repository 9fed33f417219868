//! What can go wrong, with the place and the numbers that a tester needs.

mod decode;
mod encode;
mod range;
mod violation;
mod wording;

pub use decode::{DecodeError, DecodeErrorKind};
pub use encode::{EncodeError, EncodeErrorKind};
pub use range::RangeError;
pub use violation::Violation;

/// Tells the optimiser that the caller's branch is rare.
#[cold]
#[inline(always)]
pub(crate) fn cold_path() {}
