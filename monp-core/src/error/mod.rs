//! What can go wrong, with the place and the numbers that a tester needs.

mod decode;
mod encode;
mod violation;
mod wording;

pub use decode::{DecodeError, DecodeErrorKind};
pub use encode::{EncodeError, EncodeErrorKind};
pub use violation::Violation;

/// Tells the optimiser that the caller's branch is rare.
#[cold]
#[inline(always)]
pub(crate) fn cold_path() {}

/// A time, interval, coordinate or count that its IE cannot hold.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[error("{what} is out of range: it must be {allowed}")]
#[non_exhaustive]
pub struct RangeError {
    /// The quantity, such as `the latitude`.
    pub what: &'static str,
    /// Its range in words, such as `from -90 to 90 degrees`.
    pub allowed: &'static str,
}

impl RangeError {
    /// Says that `what` must be `allowed`.
    pub const fn new(what: &'static str, allowed: &'static str) -> Self {
        Self { what, allowed }
    }
}
