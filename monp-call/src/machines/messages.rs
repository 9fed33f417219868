//! Turns a received message into a machine's input.

use monp_mcptt::{CallType, McpttMessage, UserId};

use super::{Machines, broadcast, emergency_alert, group_call, private_call};
use crate::client::context::Context;

impl Machines {
    /// Gives a message to its machine, unless it is to be discarded (R4). Gives the sender that it names.
    #[inline]
    pub(crate) fn receive<'d>(
        &mut self,
        message: &McpttMessage<'d>,
        cx: &mut Context,
    ) -> Option<UserId<'d>> {
        let Some((group, input)) = group_call::Input::of_message(message, cx) else {
            return self.receive_other(message, cx);
        };
        // No message is refused: one without a row is discarded.
        let _ = self.group_call(group, input, cx);
        match message {
            McpttMessage::GroupCallAccept(accept) => Some(accept.sending_user_id.clone()),
            _ => None,
        }
    }

    /// The same for a message that is not of a group call.
    fn receive_other<'d>(
        &mut self,
        message: &McpttMessage<'d>,
        cx: &mut Context,
    ) -> Option<UserId<'d>> {
        use McpttMessage as M;
        use emergency_alert::{Ack, Input as AlertInput};
        let sender = match message {
            M::GroupCallBroadcast(heard)
                if heard.call_type == CallType::BroadcastGroupCall
                    && !cx.is_me(&heard.originating_user_id) =>
            {
                self.broadcast(&heard.group_id, heard.call_id, broadcast::Input::Heard(heard), cx);
                &heard.originating_user_id
            }
            M::GroupCallBroadcastEnd(heard) if !cx.is_me(&heard.originating_user_id) => {
                self.broadcast(&heard.group_id, heard.call_id, broadcast::Input::End, cx);
                &heard.originating_user_id
            }
            M::GroupEmergencyAlert(heard) if !cx.is_me(&heard.originating_user_id) => {
                let _ = self.alert(&heard.group_id, AlertInput::Alert(heard), cx);
                &heard.originating_user_id
            }
            M::GroupEmergencyAlertCancel(heard) => {
                let input = AlertInput::Cancelled(&heard.originating_user_id);
                let _ = self.alert(&heard.group_id, input, cx);
                &heard.sending_user_id
            }
            M::GroupEmergencyAlertAck(heard) => {
                let ack = Ack {
                    group: &heard.group_id,
                    originator: &heard.originating_user_id,
                    by: &heard.sending_user_id,
                    is_of_cancel: false,
                };
                ack.tell(cx);
                &heard.sending_user_id
            }
            M::GroupEmergencyAlertCancelAck(heard) => {
                let ack = Ack {
                    group: &heard.group_id,
                    originator: &heard.originating_user_id,
                    by: &heard.sending_user_id,
                    is_of_cancel: true,
                };
                ack.tell(cx);
                &heard.sending_user_id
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
