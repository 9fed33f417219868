//! What names a call, and says how it stands.

use core::fmt::{self, Display, Formatter};

use monp_mcptt::CallId;

use crate::service::Service;
use crate::target::Target;

/// Which call an event is about. It stays the same from a call's first event to its last, so it can key a map.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Call {
    /// The call's service.
    pub service: Service,
    /// The group, or the other user.
    pub with: Target,
    /// A broadcast's call ID. A group can have several broadcasts beside its one group call.
    pub broadcast: Option<CallId>,
}

/// What kind of call it is. `Display` gives it in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// An ordinary group call or private call.
    Basic,
    /// A group call about a danger that is close.
    ImminentPeril,
    /// A group call or private call about an emergency.
    Emergency,
    /// A group call in which only the originator transmits.
    Broadcast,
    /// A private call that sends the caller's video to the callee.
    Push,
    /// A private call that sends the callee's video to the caller.
    Pull,
}

impl Kind {
    /// Emergency is higher than imminent peril, which is higher than any other.
    pub(crate) const fn rank(self) -> u8 {
        match self {
            Self::Emergency => 2,
            Self::ImminentPeril => 1,
            _ => 0,
        }
    }

    /// Whether it is an emergency or one of imminent peril.
    pub(crate) const fn is_raised(self) -> bool {
        self.rank() > 0
    }
}

impl Display for Kind {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Basic => "basic",
            Self::ImminentPeril => "imminent peril",
            Self::Emergency => "emergency",
            Self::Broadcast => "broadcast",
            Self::Push => "push",
            Self::Pull => "pull",
        })
    }
}

/// A call that is going on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CallStatus {
    /// Which call it is.
    pub call: Call,
    /// Its kind now.
    pub kind: Kind,
    /// How far it has come.
    pub phase: Phase,
}

/// How far a call has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Phase {
    /// It waits for the other side.
    Connecting,
    /// It waits for this user to accept or reject it.
    Asking,
    /// It is up.
    Connected,
    /// Its release waits to be confirmed.
    Releasing,
}
