use core::fmt::{self, Display, Formatter};

use super::wording::{Count, Mismatch, Place, WrongLength};

/// Why a message cannot be written. The output is untouched.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub struct EncodeError {
    /// What is wrong, with its numbers.
    pub kind: EncodeErrorKind,
    /// The standard's name of the message, unless the fault is the buffer's.
    pub message: Option<&'static str>,
    /// The field at fault, if there is one.
    pub field: Option<&'static str>,
}

impl EncodeError {
    #[cold]
    pub(crate) fn without_place(kind: EncodeErrorKind) -> Self {
        Self { kind, message: None, field: None }
    }
}

impl Display for EncodeError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Place(self.message, self.field).write(f, ": ")?;
        self.kind.fmt(f)
    }
}

/// What is wrong with a message or its buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum EncodeErrorKind {
    /// A value's length is outside the range of its table row or format.
    #[error("{}", WrongLength(*length, *min, *max))]
    BadLength {
        /// The octets of the value, without IEI and length octets.
        length: usize,
        /// The fewest allowed.
        min: usize,
        /// The most allowed.
        max: usize,
    },
    /// A number does not fit in its bits.
    #[error("the value {value} is out of range: the largest is {max}")]
    OutOfRange {
        /// The number given.
        value: u64,
        /// The largest that fits.
        max: u64,
    },
    /// A field holds a reserved value (TS 24.379 15.2.1).
    #[error("the value {value} is reserved")]
    ReservedValue {
        /// The value given.
        value: u64,
    },
    /// A mandatory flag is `false`.
    #[error("this mandatory IE is missing")]
    MissingMandatory,
    /// A conditional IE is absent although its condition requires it.
    #[error("this IE is missing, but the other fields require it")]
    MissingConditional,
    /// A conditional IE is present although its condition forbids it.
    #[error("this IE is present, but the other fields forbid it")]
    UnexpectedConditional,
    /// Fields contradict each other. Made from a [`Violation`](crate::Violation).
    #[error("{reason}{}", Mismatch(*mismatch))]
    #[non_exhaustive]
    Invalid {
        /// The rule that is broken.
        reason: &'static str,
        /// The number stated and the number found, if the rule compares two.
        mismatch: Option<(u64, u64)>,
    },
    /// The message does not fit in the buffer.
    #[error("the buffer is too small: {} needed, {available} available", Count(*needed))]
    BufferTooSmall {
        /// The message's length.
        needed: usize,
        /// The room in the buffer.
        available: usize,
    },
}
