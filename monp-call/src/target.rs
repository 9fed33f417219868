use core::fmt::{self, Display, Formatter};

use monp_mcptt::{GroupId, Octets, UserId};

use crate::identity::is_same_id;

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
