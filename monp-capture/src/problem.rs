use std::fmt::{self, Display, Formatter};
use std::io;

use monp_core::Octets;

use crate::packet::Origin;

/// How much a [`Problem`] cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// Something was passed over that is not known to hold a datagram.
    Note,
    /// A datagram is missing or incomplete.
    Loss,
    /// Some or all of the input cannot be read.
    Unreadable,
}

/// What kept a part of the input from being read. `Display` gives its place and cause, safe to print.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub struct Problem {
    /// How much it cost.
    pub severity: Severity,
    /// Which file it is in, as in [`Origin::file`].
    pub file: Option<usize>,
    /// The frame that it is in.
    pub frame: Option<u64>,
    /// The line of text that it is in.
    pub line: Option<u64>,
    /// The failure of the underlying reader, if that is the cause.
    #[source]
    pub io: Option<io::Error>,
    cause: String,
}

impl Problem {
    pub(crate) fn new(severity: Severity, cause: impl Display) -> Self {
        Self { severity, file: None, frame: None, line: None, io: None, cause: cause.to_string() }
    }

    pub(crate) fn unreadable(cause: impl Display) -> Self {
        Self::new(Severity::Unreadable, cause)
    }

    pub(crate) fn of_io(error: io::Error) -> Self {
        let problem = Self::unreadable(&error);
        Self { io: Some(error), ..problem }
    }

    pub(crate) fn at(self, origin: &Origin) -> Self {
        Self { file: origin.file, frame: origin.frame, line: origin.line, ..self }
    }

    pub(crate) fn in_file(self, file: usize) -> Self {
        Self { file: Some(file), ..self }
    }
}

impl Display for Problem {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match (self.frame, self.line) {
            (Some(frame), _) => write!(f, "frame {frame}: ")?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        // The cause may quote the input.
        write!(f, "{}", Octets::from(&self.cause))
    }
}
