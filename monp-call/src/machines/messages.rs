//! Turns a received message into a machine's input.

use monp_mcptt::{
    CallType, GroupCallBroadcast, GroupCallBroadcastEnd, GroupId, McpttMessage, UserId,
};

use super::{Machines, broadcast, emergency_alert, group_call, private_call};
use crate::client::context::Context;
use crate::trace::{Machine, why};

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
        let input = input.inspect_err(|why| cx.discard(Machine::GroupCall, group, why)).ok()?;
        // A machine refuses no message, so only the group can be at fault.
        if self.group_call(group, input, cx).is_err() {
            cx.discard(Machine::GroupCall, group, why::NOT_A_MEMBER);
        }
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
            M::GroupCallBroadcast(heard) if heard.call_type != CallType::BroadcastGroupCall => {
                cx.discard(Machine::Broadcast, &heard.group_id, why::WRONG_CALL_TYPE);
                return None;
            }
            M::GroupCallBroadcast(GroupCallBroadcast { group_id, originating_user_id, .. })
            | M::GroupCallBroadcastEnd(GroupCallBroadcastEnd {
                group_id,
                originating_user_id,
                ..
            }) if cx.is_me(originating_user_id) => {
                cx.discard(Machine::Broadcast, group_id, why::FROM_THIS_USER);
                return None;
            }
            M::GroupCallBroadcast(heard) => {
                self.broadcast(&heard.group_id, heard.call_id, broadcast::Input::Heard(heard), cx);
                &heard.originating_user_id
            }
            M::GroupCallBroadcastEnd(heard) => {
                self.broadcast(&heard.group_id, heard.call_id, broadcast::Input::End, cx);
                &heard.originating_user_id
            }
            M::GroupEmergencyAlert(heard) if cx.is_me(&heard.originating_user_id) => {
                cx.discard(Machine::EmergencyAlert, &heard.group_id, why::FROM_THIS_USER);
                return None;
            }
            M::GroupEmergencyAlert(heard) => {
                self.hear_alert(&heard.group_id, AlertInput::Alert(heard), cx);
                &heard.originating_user_id
            }
            M::GroupEmergencyAlertCancel(heard) => {
                let input = AlertInput::Cancelled(&heard.originating_user_id);
                self.hear_alert(&heard.group_id, input, cx);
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
                let Some((peer, input)) = private_call::Input::of_message(message, cx) else {
                    cx.discard_unrouted(why::NO_PROCEDURE);
                    return None;
                };
                let input =
                    input.inspect_err(|why| cx.discard(Machine::PrivateCall, peer, why)).ok()?;
                // A machine refuses no message.
                let _ = self.private_call(peer, input, cx);
                peer
            }
        };
        Some(sender.clone())
    }

    fn hear_alert(
        &mut self,
        group: &GroupId<'_>,
        input: emergency_alert::Input<'_>,
        cx: &mut Context,
    ) {
        if self.alert(group, input, cx).is_err() {
            cx.discard(Machine::EmergencyAlert, group, why::NOT_A_MEMBER);
        }
    }
}
