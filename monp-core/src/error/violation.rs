use core::fmt::{self, Display, Formatter};

use super::decode::DecodeErrorKind;
use super::encode::{EncodeError, EncodeErrorKind};
use super::wording::Place;

/// What a `check` function returns for a broken rule. It becomes a decoding or an encoding error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub struct Violation {
    rule: Rule,
    pub(crate) field: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Rule {
    Invalid { reason: &'static str, mismatch: Option<(u64, u64)> },
    Reserved { value: u64 },
    TooShort { length: usize, min: usize },
}

impl Violation {
    /// Fields contradict each other, for the reason given.
    pub const fn invalid(reason: &'static str) -> Self {
        Self::of(Rule::Invalid { reason, mismatch: None })
    }

    /// A field states one number and the message has another.
    pub const fn mismatch(reason: &'static str, stated: u64, actual: u64) -> Self {
        Self::of(Rule::Invalid { reason, mismatch: Some((stated, actual)) })
    }

    /// The value is reserved.
    pub const fn reserved(value: u64) -> Self {
        Self::of(Rule::Reserved { value })
    }

    /// A value of `length` octets needs at least `min`.
    pub const fn too_short(length: usize, min: usize) -> Self {
        Self::of(Rule::TooShort { length, min })
    }

    /// Names the field that a message's `check` blames. A value's `check` blames its own IE.
    #[must_use]
    pub const fn in_field(self, field: &'static str) -> Self {
        Self { field: Some(field), ..self }
    }

    const fn of(rule: Rule) -> Self {
        Self { rule, field: None }
    }
}

impl Display for Violation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Place(None, self.field).write(f, ": ")?;
        DecodeErrorKind::from(*self).fmt(f)
    }
}

impl From<Violation> for DecodeErrorKind {
    fn from(violation: Violation) -> Self {
        match violation.rule {
            Rule::Invalid { reason, mismatch } => Self::Invalid { reason, mismatch },
            Rule::Reserved { value } => Self::ReservedValue { value },
            Rule::TooShort { length, min } => Self::BadLength { length, min, max: usize::MAX },
        }
    }
}

impl From<Violation> for EncodeErrorKind {
    fn from(violation: Violation) -> Self {
        match violation.rule {
            Rule::Invalid { reason, mismatch } => Self::Invalid { reason, mismatch },
            Rule::Reserved { value } => Self::ReservedValue { value },
            Rule::TooShort { length, min } => Self::BadLength { length, min, max: usize::MAX },
        }
    }
}

/// For a hand-written [`Encode`](crate::Encode).
impl From<Violation> for EncodeError {
    fn from(violation: Violation) -> Self {
        Self { kind: violation.into(), message: None, field: violation.field }
    }
}
