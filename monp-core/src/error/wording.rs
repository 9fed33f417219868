//! Phrases that decoding and encoding errors share.

use core::fmt::{self, Display, Formatter};

/// `MESSAGE: field`, or as much of it as is known.
pub(super) struct Place(pub(super) Option<&'static str>, pub(super) Option<&'static str>);

impl Place {
    /// Writes the place with `after` behind it, or nothing if it is unknown.
    pub(super) fn write(&self, f: &mut Formatter<'_>, after: &str) -> fmt::Result {
        match (self.0, self.1) {
            (Some(message), Some(field)) => write!(f, "{message}: {field}{after}"),
            (Some(only), None) | (None, Some(only)) => write!(f, "{only}{after}"),
            (None, None) => Ok(()),
        }
    }
}

/// A number of octets, with the right plural.
pub(super) struct Count(pub(super) usize);

impl Display for Count {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} octet{}", self.0, if self.0 == 1 { "" } else { "s" })
    }
}

/// A value's length, then the least and the most that are allowed.
pub(super) struct WrongLength(pub(super) usize, pub(super) usize, pub(super) usize);

impl Display for WrongLength {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(length, min, max) = *self;
        write!(f, "the value is {} long, but must be ", Count(length))?;
        if min == max {
            write!(f, "{min}")
        } else if length < min {
            write!(f, "at least {min}")
        } else {
            write!(f, "at most {max}")
        }
    }
}

/// The stated and the actual number behind a broken rule, if it has any.
pub(super) struct Mismatch(pub(super) Option<(u64, u64)>);

impl Display for Mismatch {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some((stated, actual)) => write!(f, " ({stated} stated, {actual} found)"),
            None => Ok(()),
        }
    }
}
