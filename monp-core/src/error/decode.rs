use core::fmt::{self, Display, Formatter};

use super::wording::{Count, Mismatch, Place, WrongLength};

/// Why octets are not a valid message, and where.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub struct DecodeError {
    /// What is wrong, with its numbers.
    pub kind: DecodeErrorKind,
    /// The standard's name of the message, once its type octet is known.
    pub message: Option<&'static str>,
    /// The field at fault; none for the type octet or an unknown IE.
    pub field: Option<&'static str>,
    /// Where the faulty IE starts, from the input's first octet. For a missing IE, where reading ended.
    pub offset: usize,
}

impl Display for DecodeError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Place(self.message, self.field).write(f, " ")?;
        write!(f, "at offset {}: {}", self.offset, self.kind)
    }
}

/// What is wrong with the octets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeErrorKind {
    /// The input ends inside an IE, or before the imperative part is complete.
    #[error("the input is cut off: {} needed, {present} present", Count(*needed))]
    Truncated {
        /// The octets that the next part (type, length or value) takes.
        needed: usize,
        /// The octets left for it.
        present: usize,
    },
    /// A length is outside the table's range, or too short for the structure inside.
    #[error("{}", WrongLength(*length, *min, *max))]
    BadLength {
        /// The octets of the value, without IEI and length octets.
        length: usize,
        /// The fewest allowed.
        min: usize,
        /// The most allowed.
        max: usize,
    },
    /// The type octet is reserved, or is not that of the message, set or carrier asked for.
    #[error("message type {value:#04x} is not known here")]
    UnknownMessageType {
        /// The octet seen.
        value: u8,
    },
    /// A field holds a reserved value (TS 24.379 15.2.1).
    #[error("the value {value} is reserved")]
    ReservedValue {
        /// The value seen.
        value: u64,
    },
    /// A mandatory IE that has an IEI is absent.
    #[error("this mandatory IE is missing")]
    MissingMandatory,
    /// A conditional IE is absent although its condition requires it.
    #[error("this IE is missing, but the other fields require it")]
    MissingConditional,
    /// A conditional IE is present although its condition forbids it.
    #[error("this IE is present, but the other fields forbid it")]
    UnexpectedConditional,
    /// Fields contradict each other, or a `String` is not UTF-8. Made from a [`Violation`](crate::Violation).
    #[error("{reason}{}", Mismatch(*mismatch))]
    #[non_exhaustive]
    Invalid {
        /// The rule that is broken.
        reason: &'static str,
        /// The number stated and the number found, if the rule compares two.
        mismatch: Option<(u64, u64)>,
    },
}

impl DecodeErrorKind {
    /// The kind's name in JSON, such as `bad_length`.
    pub const fn name(&self) -> &'static str {
        match self {
            Self::Truncated { .. } => "truncated",
            Self::BadLength { .. } => "bad_length",
            Self::UnknownMessageType { .. } => "unknown_message_type",
            Self::ReservedValue { .. } => "reserved_value",
            Self::MissingMandatory => "missing_mandatory",
            Self::MissingConditional => "missing_conditional",
            Self::UnexpectedConditional => "unexpected_conditional",
            Self::Invalid { .. } => "invalid",
        }
    }
}
