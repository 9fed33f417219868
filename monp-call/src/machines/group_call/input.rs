//! The inputs of a group's call.

use monp_mcptt::{CallId, GroupCallAnnouncement, GroupId, McpttMessage, UserId};

use super::values::{TypeValues, group_kind};
use crate::call::Kind;
use crate::client::context::Context;
use crate::timers::Timer;
use crate::trace::{Why, why};

#[derive(Clone, Copy)]
pub(crate) enum Input<'m> {
    Call { wanted: Kind, confirm: bool, has_room: bool },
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
    /// For a message of a group call: its group, and the input or why it is discarded (R4).
    #[inline]
    pub(crate) fn of_message(
        message: &'m McpttMessage<'m>,
        cx: &Context,
    ) -> Option<(&'m GroupId<'m>, Result<Self, Why>)> {
        use McpttMessage as M;
        macro_rules! end {
            ($heard:ident, $ended:expr) => {
                Self::End(End {
                    call_id: $heard.call_id,
                    ended: $ended,
                    change_time: $heard.last_call_type_change_time.0,
                    changer: &$heard.last_user_to_change_call_type,
                })
            };
        }
        Some(match message {
            M::GroupCallProbe(heard) => (&heard.group_id, Ok(Self::Probe)),
            M::GroupCallAnnouncement(heard) => {
                let kind = group_kind(heard.call_type).ok_or(why::WRONG_CALL_TYPE);
                (&heard.group_id, kind.map(|kind| Self::Announcement(heard, kind)))
            }
            M::GroupCallAccept(heard) if cx.is_me(&heard.sending_user_id) => {
                (&heard.group_id, Err(why::FROM_THIS_USER))
            }
            M::GroupCallAccept(heard) => {
                (&heard.group_id, Ok(Self::Accepted(&heard.sending_user_id)))
            }
            M::GroupCallEmergencyEnd(heard) => (&heard.group_id, Ok(end!(heard, Kind::Emergency))),
            M::GroupCallImminentPerilEnd(heard) => {
                (&heard.group_id, Ok(end!(heard, Kind::ImminentPeril)))
            }
            _ => return None,
        })
    }
}
