//! The enumerations that only MCVideo has (TS 24.281 17.2).

use monp_core::IeValue;
#[cfg(feature = "serde")]
use serde::{Deserialize, Serialize};

/// The kind of a call. MCPTT gives the value 6 another meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum CallType {
    /// An ordinary group call.
    BasicGroupCall = 1,
    /// A group call in which only the originator transmits.
    BroadcastGroupCall = 2,
    /// A group call about an emergency.
    EmergencyGroupCall = 3,
    /// A group call about a danger that is close.
    ImminentPerilGroupCall = 4,
    /// A call between two users.
    PrivateCall = 5,
    /// A private call that pushes video to the callee.
    PrivateVideoPushCall = 6,
}

/// What the ID of a video source names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum SourceType {
    /// A user.
    UserId = 0,
    /// A group.
    GroupId = 1,
}

/// How a video push turned out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum PushResult {
    /// The video is being sent.
    Success = 0,
    /// It is not.
    Failure = 1,
}

monp_core::__display_values!(CallType, SourceType, PushResult);
