use core::fmt::{self, Display, Formatter};

use monp_derive::IeValue;

/// Tells one call from another (15.2.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct CallId(pub u16);

impl From<u16> for CallId {
    fn from(id: u16) -> Self {
        Self(id)
    }
}

impl Display for CallId {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Whether the callee's device answers a private call by itself (15.2.7).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum CommencementMode {
    /// The device answers.
    Automatic = 0,
    /// The user answers.
    Manual = 1,
}

/// Why a call was not set up (15.2.8).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[non_exhaustive]
pub enum Reason {
    /// The user declined.
    Reject = 0,
    /// The media could not be set up.
    MediaFailure = 1,
    /// The user is busy.
    Busy = 2,
    /// End-to-end security could not be set up.
    E2eSecurityContextFailure = 3,
    /// Any other cause, or one that is withheld.
    Failed = 4,
}

crate::__display_values!(CommencementMode, Reason);
