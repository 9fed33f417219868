//! What commands and events speak of.

use core::fmt::{self, Display, Formatter};

use monp_mcptt::{CallId, GroupId, Octets, UserId};

use crate::command::Command;

/// A mission critical service. Each has its own calls and alerts. `Display` spells it as the standard does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Service {
    /// Push to talk.
    Mcptt,
    /// Video. Needs the `mcvideo` feature.
    Mcvideo,
    /// Short data. Needs the `mcdata` feature.
    Mcdata,
}

impl Service {
    pub(crate) const ALL: [Self; 3] = [Self::Mcptt, Self::Mcvideo, Self::Mcdata];

    /// The name in JSON, in a script and of its feature, such as `mcptt`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Mcptt => "mcptt",
            Self::Mcvideo => "mcvideo",
            Self::Mcdata => "mcdata",
        }
    }

    pub(crate) const fn is_compiled(self) -> bool {
        match self {
            Self::Mcptt => true,
            Self::Mcvideo => cfg!(feature = "mcvideo"),
            Self::Mcdata => cfg!(feature = "mcdata"),
        }
    }
}

impl Display for Service {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Mcptt => "MCPTT",
            Self::Mcvideo => "MCVideo",
            Self::Mcdata => "MCData",
        })
    }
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

impl Call {
    /// The command that answers this call.
    pub fn accept(&self) -> Command {
        Command::accept(&self.with).of(self)
    }

    /// The command that refuses this call.
    pub fn reject(&self) -> Command {
        Command::reject(&self.with).of(self)
    }

    /// The command that leaves this call.
    pub fn release(&self) -> Command {
        Command::release(&self.with).of(self)
    }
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
