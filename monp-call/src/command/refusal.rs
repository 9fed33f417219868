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
    /// It cannot be done now, for this reason.
    #[error("{0}")]
    NotNow(&'static str),
    /// It can never be done, for this reason.
    #[error("{0}")]
    Invalid(&'static str),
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
