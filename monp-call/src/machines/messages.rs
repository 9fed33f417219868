//! Turns a received message into a machine's input.

use monp_mcptt::{CallType, McpttMessage, UserId};

use super::broadcast::{self};
use super::emergency_alert::{self};
use super::group_call::{self};
use super::group_values::{TypeValues, group_kind};
use super::private_input;
use super::{Machines, is_below};
use crate::context::Context;
use crate::names::Kind;

impl Machines {
    /// Gives a message to its machine, unless it is to be discarded (R4). Gives the sender that it names.
    #[inline]
    pub(crate) fn receive<'d>(
        &mut self,
        message: &McpttMessage<'d>,
        cx: &mut Context,
    ) -> Option<UserId<'d>> {
        use McpttMessage as M;
        use emergency_alert::Input as AlertInput;
        use group_call::Input as GroupInput;
        // No message is refused: one without a row is discarded.
        let (sender, _) = match message {
            M::GroupCallProbe(it) => (None, self.group_call(&it.group_id, GroupInput::Probe, cx)),
            M::GroupCallAnnouncement(it) => {
                let input = GroupInput::Announcement(it, group_kind(it.call_type)?);
                (None, self.group_call(&it.group_id, input, cx))
            }
            M::GroupCallAccept(it) if it.sending_user_id != cx.me => (
                Some(&it.sending_user_id),
                self.group_call(&it.group_id, GroupInput::Accepted(&it.sending_user_id), cx),
            ),
            M::GroupCallEmergencyEnd(it) => {
                let values = TypeValues::basic(
                    it.last_call_type_change_time.0,
                    &it.last_user_to_change_call_type,
                );
                (
                    None,
                    self.group_call(
                        &it.group_id,
                        GroupInput::End(Kind::Emergency, it.call_id, &values),
                        cx,
                    ),
                )
            }
            M::GroupCallImminentPerilEnd(it) => {
                let values = TypeValues::basic(
                    it.last_call_type_change_time.0,
                    &it.last_user_to_change_call_type,
                );
                (
                    None,
                    self.group_call(
                        &it.group_id,
                        GroupInput::End(Kind::ImminentPeril, it.call_id, &values),
                        cx,
                    ),
                )
            }
            M::GroupCallBroadcast(it)
                if it.call_type == CallType::BroadcastGroupCall
                    && it.originating_user_id != cx.me =>
            {
                let has_room = is_below(self.broadcasts.len(), cx.settings.max_broadcasts);
                self.broadcast(
                    &it.group_id,
                    it.call_id,
                    broadcast::Input::Heard { message: it, has_room },
                    cx,
                );
                (Some(&it.originating_user_id), Ok(()))
            }
            M::GroupCallBroadcastEnd(it) if it.originating_user_id != cx.me => {
                self.broadcast(&it.group_id, it.call_id, broadcast::Input::End, cx);
                (Some(&it.originating_user_id), Ok(()))
            }
            M::GroupEmergencyAlert(it) if it.originating_user_id != cx.me => {
                (Some(&it.originating_user_id), self.alert(&it.group_id, AlertInput::Alert(it), cx))
            }
            M::GroupEmergencyAlertCancel(it) => (
                Some(&it.sending_user_id),
                self.alert(&it.group_id, AlertInput::Cancelled(&it.originating_user_id), cx),
            ),
            M::GroupEmergencyAlertAck(it) => {
                emergency_alert::acknowledged(
                    &it.group_id,
                    [&it.originating_user_id, &it.sending_user_id],
                    false,
                    cx,
                );
                (Some(&it.sending_user_id), Ok(()))
            }
            M::GroupEmergencyAlertCancelAck(it) => {
                emergency_alert::acknowledged(
                    &it.group_id,
                    [&it.originating_user_id, &it.sending_user_id],
                    true,
                    cx,
                );
                (Some(&it.sending_user_id), Ok(()))
            }
            _ => {
                let (peer, input) = private_input::Input::of_message(message, cx)?;
                (Some(peer), self.private_call(peer, input, cx))
            }
        };
        sender.cloned()
    }
}
