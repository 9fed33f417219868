//! What names a call, and says how it stands.

use core::fmt::{self, Display, Formatter};

use monp_mcptt::CallId;
use monp_mcptt::{GroupId, Octets, UserId};

use crate::identity::is_same_id;
use crate::service::Service;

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

/// A group or a user. `Display` gives the ID, safe to print.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Target {
    /// A group.
    Group(GroupId<'static>),
    /// A user.
    User(UserId<'static>),
}

impl Target {
    /// The group with this ID.
    pub fn group(id: impl AsRef<[u8]>) -> Self {
        Self::Group(GroupId::from(id.as_ref()).into_owned())
    }

    /// The user with this ID.
    pub fn user(id: impl AsRef<[u8]>) -> Self {
        Self::User(UserId::from(id.as_ref()).into_owned())
    }

    /// Whether both name one user or group. Unlike `==`, this ignores the case of a SIP URI's scheme and host.
    pub fn is_same(&self, other: &Self) -> bool {
        self.is_group() == other.is_group() && is_same_id(self.id(), other.id())
    }

    pub(crate) const fn is_group(&self) -> bool {
        matches!(self, Self::Group(_))
    }

    /// The ID.
    pub fn id(&self) -> &[u8] {
        match self {
            Self::Group(id) => id,
            Self::User(id) => id,
        }
    }
}

impl From<GroupId<'_>> for Target {
    fn from(id: GroupId<'_>) -> Self {
        Self::Group(id.into_owned())
    }
}

impl From<UserId<'_>> for Target {
    fn from(id: UserId<'_>) -> Self {
        Self::User(id.into_owned())
    }
}

impl From<&Self> for Target {
    fn from(target: &Self) -> Self {
        target.clone()
    }
}

impl Display for Target {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Octets::from(self.id()).fmt(f)
    }
}
