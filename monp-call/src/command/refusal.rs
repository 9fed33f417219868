use crate::service::Service;

/// Why a command was not carried out. It changed nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The client was built without this service.
    #[error("this client has no {0}; build monp-call with the feature `{name}`", name = .0.name())]
    NoService(Service),
    /// The service has no such command.
    #[error("{0} has no such command")]
    NotInService(Service),
    /// The group is not one of the user's.
    #[error("the user is not in that group")]
    NotAMember,
    /// The target is the user.
    #[error("that is the user's own ID")]
    Oneself,
    /// The setting of this name forbids it.
    #[error("the setting `{0}` does not allow that")]
    NotAllowed(&'static str),
    /// There are as many calls as the setting of this name allows.
    #[error("there are as many calls as `{0}` allows")]
    NoRoom(&'static str),
    /// It cannot be done now, for this reason. A program matches on its [`obstacle`](Self::obstacle).
    #[error("{0}")]
    NotNow(&'static str),
    /// It can never be done, for this reason.
    #[error("{0}")]
    Invalid(&'static str),
}

/// What stands in the way of a command that is refused with [`Refusal::NotNow`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Obstacle {
    /// The alert is on already, the call needs no such upgrade or downgrade, or the button is pressed already.
    AlreadySo,
    /// The user has such a call with that group or user already.
    CallExists,
    /// The call must first be accepted or rejected.
    AwaitsAnswer,
    /// There is no call, alert, message or floor request that the command could act on.
    NothingThere,
    /// The [`Negotiator`](crate::Negotiator) refuses the call's SDP.
    MediaRefused,
    /// The radio does not know the other user's address.
    UnknownAddress,
    /// The user has granted the floor to another, who has not yet begun to talk.
    HandingOver,
}

/// Names each [`Refusal::NotNow`], under its obstacle.
macro_rules! not_now {
    ($($obstacle:ident { $($name:ident = $sentence:literal,)* })*) => {
        impl Refusal {
            $($(
                #[cfg_attr(not(all(feature = "mcdata", feature = "tokio")), allow(dead_code))]
                pub(crate) const $name: Self = Self::NotNow($sentence);
            )*)*

            /// The cause of a [`NotNow`](Self::NotNow) that this crate gave. Any other refusal has none.
            pub fn obstacle(&self) -> Option<Obstacle> {
                match *self {
                    $($(Self::$name)|* => Some(Obstacle::$obstacle),)*
                    _ => None,
                }
            }
        }
    };
}

not_now! {
    AlreadySo {
        ALERT_IS_ON = "the user's alert is on already",
        HAS_THAT_PRIORITY = "the call has that priority already, or a higher one",
        IS_BASIC = "the call is a basic one already",
        IS_EMERGENCY = "the call is an emergency already",
        IS_ORDINARY = "the call is an ordinary one already",
        HAS_THE_FLOOR = "the user has the floor already",
        WAITS_FOR_THE_FLOOR = "the user has asked for the floor already",
    }
    CallExists {
        IN_GROUP_CALL = "the user is in that group's call already",
        IN_OWN_BROADCAST = "the user is broadcasting there already",
        IN_PRIVATE_CALL = "there is a call with that user already",
    }
    AwaitsAnswer {
        GROUP_CALL_WAITS = "the group's call waits to be accepted",
        PRIVATE_CALL_WAITS = "the call waits to be accepted or rejected",
    }
    NothingThere {
        NO_GROUP_CALL = "the user is in no call of that group",
        NO_GROUP_CALL_WAITS = "no call of that group waits for an answer",
        NO_BROADCAST = "the user is in no broadcast there",
        NO_BROADCAST_WAITS = "no broadcast waits for an answer",
        NO_PRIVATE_CALL = "no call with that user is up",
        NO_PRIVATE_CALL_WAITS = "no call from that user waits for an answer",
        NO_ALERT = "the user has no alert in that group",
        NOTHING_UNREAD = "nothing is unread there",
        NOTHING_TO_REPLY_TO = "there is no message to reply to",
        NOTHING_TO_LET_GO = "the user neither has the floor nor waits for it",
        NOT_QUEUED = "the user is not in the queue",
    }
    MediaRefused {
        SDP_IS_REFUSED = "the application refuses the call's SDP",
    }
    UnknownAddress {
        NO_ADDRESS = "that user's address is not known",
    }
    HandingOver {
        FLOOR_IS_HANDED_OVER = "the floor is being handed over to another user",
    }
}

pub(crate) fn require(condition: bool, refusal: Refusal) -> Result<(), Refusal> {
    if condition { Ok(()) } else { Err(refusal) }
}

/// Refuses a command unless the setting of this name is on, for the user or in a group.
macro_rules! needs {
    ($cx:ident . $setting:ident) => {
        $crate::command::refusal::require(
            $cx.settings.$setting,
            $crate::Refusal::NotAllowed(stringify!($setting)),
        )?
    };
    ($cx:ident . $setting:ident, $group:expr) => {
        $crate::command::refusal::require(
            $crate::profile::settings::in_group!($cx.$setting, $group),
            $crate::Refusal::NotAllowed(stringify!($setting)),
        )?
    };
}
pub(crate) use needs;
