//! Turns a received message into a machine's input.

use monp_mcptt::{CallType, McpttMessage, UserId};

use super::{Machines, broadcast, emergency_alert, group_call, private_call};
use crate::context::Context;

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
        // No message is refused: one without a row is discarded.
        if let Some((group, input)) = group_call::Input::of_message(message, cx) {
            let _ = self.group_call(group, input, cx);
            let M::GroupCallAccept(accept) = message else { return None };
            return Some(accept.sending_user_id.clone());
        }
        let sender = match message {
            M::GroupCallBroadcast(it)
                if it.call_type == CallType::BroadcastGroupCall
                    && !cx.is_me(&it.originating_user_id) =>
            {
                self.broadcast(&it.group_id, it.call_id, broadcast::Input::Heard(it), cx);
                &it.originating_user_id
            }
            M::GroupCallBroadcastEnd(it) if !cx.is_me(&it.originating_user_id) => {
                self.broadcast(&it.group_id, it.call_id, broadcast::Input::End, cx);
                &it.originating_user_id
            }
            M::GroupEmergencyAlert(it) if !cx.is_me(&it.originating_user_id) => {
                let _ = self.alert(&it.group_id, AlertInput::Alert(it), cx);
                &it.originating_user_id
            }
            M::GroupEmergencyAlertCancel(it) => {
                let _ =
                    self.alert(&it.group_id, AlertInput::Cancelled(&it.originating_user_id), cx);
                &it.sending_user_id
            }
            M::GroupEmergencyAlertAck(it) => {
                let users = [&it.originating_user_id, &it.sending_user_id];
                emergency_alert::acknowledged(&it.group_id, users, false, cx);
                &it.sending_user_id
            }
            M::GroupEmergencyAlertCancelAck(it) => {
                let users = [&it.originating_user_id, &it.sending_user_id];
                emergency_alert::acknowledged(&it.group_id, users, true, cx);
                &it.sending_user_id
            }
            _ => {
                let (peer, input) = private_call::Input::of_message(message, cx)?;
                let _ = self.private_call(peer, input, cx);
                peer
            }
        };
        Some(sender.clone())
    }
}
