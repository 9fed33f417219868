//! The inputs of a private call's two machines.

use monp_mcptt::{
    CallId, McpttMessage, PrivateCallSetupRequest, Reason, Sdp, UserId, UserLocation,
};

use super::session::{Dial, kind_of};
use crate::call::Kind;
use crate::context::Context;
use crate::identity::is_same_id;
use crate::timers::Timer;

pub(crate) enum Input<'m> {
    Dial(Dial),
    Accept,
    Reject(Reason),
    Release,
    Upgrade(Option<UserLocation<'static>>),
    Downgrade,
    Media,
    Expired(Timer),
    /// Both machines have a TFP1.
    TypeExpired(Timer),
    Heard(CallId, Heard<'m>),
}

#[derive(Clone, Copy)]
pub(crate) enum Heard<'m> {
    Setup(&'m PrivateCallSetupRequest<'m>, Kind),
    Ringing,
    Accept(&'m Sdp<'m>),
    AcceptAck,
    Reject(Reason),
    Release,
    ReleaseAck,
    /// With the caller that it names.
    EmergencyCancel(&'m UserId<'m>),
    EmergencyCancelAck,
}

impl<'m> Input<'m> {
    /// The peer and the input, unless the message is not a private one between this user and another (R4).
    pub(crate) fn of_message<'d: 'm>(
        message: &'m McpttMessage<'d>,
        cx: &Context,
    ) -> Option<(&'m UserId<'d>, Self)> {
        use McpttMessage as M;
        let (id, caller, callee, heard) = match message {
            M::PrivateCallSetupRequest(fields) if cx.is_me(&fields.callee) => (
                fields.call_id,
                &fields.caller,
                &fields.callee,
                Heard::Setup(fields, kind_of(fields, cx.service)?),
            ),
            M::PrivateCallRinging(fields) => {
                (fields.call_id, &fields.caller, &fields.callee, Heard::Ringing)
            }
            M::PrivateCallAccept(fields) => {
                (fields.call_id, &fields.caller, &fields.callee, Heard::Accept(&fields.sdp_answer))
            }
            M::PrivateCallAcceptAck(fields) => {
                (fields.call_id, &fields.caller, &fields.callee, Heard::AcceptAck)
            }
            M::PrivateCallReject(fields) => {
                (fields.call_id, &fields.caller, &fields.callee, Heard::Reject(fields.reason))
            }
            M::PrivateCallRelease(fields) => {
                (fields.call_id, &fields.caller, &fields.callee, Heard::Release)
            }
            M::PrivateCallReleaseAck(fields) => {
                (fields.call_id, &fields.caller, &fields.callee, Heard::ReleaseAck)
            }
            M::PrivateCallEmergencyCancel(fields) => (
                fields.call_id,
                &fields.caller,
                &fields.callee,
                Heard::EmergencyCancel(&fields.caller),
            ),
            M::PrivateCallEmergencyCancelAck(fields) => {
                (fields.call_id, &fields.caller, &fields.callee, Heard::EmergencyCancelAck)
            }
            _ => return None,
        };
        let peer = match (cx.is_me(caller), cx.is_me(callee)) {
            (true, false) => callee,
            (false, true) => caller,
            // An EMERGENCY CANCEL ACK may name the caller twice (R17).
            (false, false) if is_same_id(caller, callee) => caller,
            _ => return None,
        };
        Some((peer, Self::Heard(id, heard)))
    }
}
