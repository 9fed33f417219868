//! The inputs of a group's call.

use monp_mcptt::{CallId, GroupCallAnnouncement, GroupId, McpttMessage, UserId};

use super::values::{TypeValues, group_kind};
use crate::context::Context;
use crate::names::Kind;
use crate::timers::Timer;

#[derive(Clone, Copy)]
pub(crate) enum Input<'m> {
    Call { wanted: Kind, confirm: bool },
    Accept,
    Reject,
    Release,
    Upgrade(Kind),
    Downgrade,
    Probe,
    Announcement(&'m GroupCallAnnouncement<'m>, Kind),
    Accepted(&'m UserId<'m>),
    End(End<'m>),
    Expired(Timer),
}

/// EMERGENCY END or IMMINENT PERIL END.
#[derive(Clone, Copy)]
pub(crate) struct End<'m> {
    pub(super) call_id: CallId,
    pub(super) ended: Kind,
    change_time: u64,
    changer: &'m UserId<'m>,
}

impl<'m> End<'m> {
    pub(super) fn values(self) -> TypeValues<'m> {
        TypeValues::basic(self.change_time, self.changer)
    }
}

impl<'m> Input<'m> {
    /// The group and the input, unless the message is not of a group call, or is to be discarded (R4).
    #[inline]
    pub(crate) fn of_message(
        message: &'m McpttMessage<'m>,
        cx: &Context,
    ) -> Option<(&'m GroupId<'m>, Self)> {
        use McpttMessage as M;
        macro_rules! end {
            ($it:ident, $ended:expr) => {
                Self::End(End {
                    call_id: $it.call_id,
                    ended: $ended,
                    change_time: $it.last_call_type_change_time.0,
                    changer: &$it.last_user_to_change_call_type,
                })
            };
        }
        Some(match message {
            M::GroupCallProbe(it) => (&it.group_id, Self::Probe),
            M::GroupCallAnnouncement(it) => {
                (&it.group_id, Self::Announcement(it, group_kind(it.call_type)?))
            }
            M::GroupCallAccept(it) if !cx.is_me(&it.sending_user_id) => {
                (&it.group_id, Self::Accepted(&it.sending_user_id))
            }
            M::GroupCallEmergencyEnd(it) => (&it.group_id, end!(it, Kind::Emergency)),
            M::GroupCallImminentPerilEnd(it) => (&it.group_id, end!(it, Kind::ImminentPeril)),
            _ => return None,
        })
    }
}
