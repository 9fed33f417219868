//! The IEs that only MCPTT has.

use monp_core::IeValue;
#[cfg(feature = "serde")]
use serde::{Deserialize, Serialize};

/// The kind of a call (TS 24.379 15.2.11). MCVideo gives the value 6 another meaning.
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
    /// A private call about an emergency.
    EmergencyPrivateCall = 6,
}

monp_core::__display_values!(CallType);
