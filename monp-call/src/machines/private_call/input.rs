//! The inputs of a private call's two machines.

use monp_mcptt::{
    CallId, CommencementMode, McpttMessage, PrivateCallSetupRequest, Reason, Sdp, UserId,
    UserLocation,
};

use super::session::{Dial, kind_of};
use crate::call::Kind;
use crate::client::context::Context;
use crate::identity::is_same_id;
use crate::timers::Timer;
use crate::trace::{Why, why};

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

/// A message, with the three fields that every private one has.
struct Addressed<'m, 'd> {
    id: CallId,
    caller: &'m UserId<'d>,
    callee: &'m UserId<'d>,
    heard: Heard<'m>,
}

impl<'m> Input<'m> {
    /// For a message of a private call: the peer and the input, or its caller and why it is discarded (R4).
    pub(crate) fn of_message<'d: 'm>(
        message: &'m McpttMessage<'d>,
        cx: &Context,
    ) -> Option<(&'m UserId<'d>, Result<Self, Why>)> {
        use McpttMessage as M;
        macro_rules! addressed {
            ($fields:ident, $heard:expr) => {
                Addressed {
                    id: $fields.call_id,
                    caller: &$fields.caller,
                    callee: &$fields.callee,
                    heard: $heard,
                }
            };
        }
        let Addressed { id, caller, callee, heard } = match message {
            M::PrivateCallSetupRequest(fields) if !cx.is_me(&fields.callee) => {
                return Some((&fields.caller, Err(why::FOR_ANOTHER_USER)));
            }
            // A mode of a later release must not open the microphone as if it were automatic.
            M::PrivateCallSetupRequest(fields)
                if !matches!(
                    fields.commencement_mode,
                    CommencementMode::Automatic | CommencementMode::Manual
                ) =>
            {
                return Some((&fields.caller, Err(why::NO_PROCEDURE)));
            }
            M::PrivateCallSetupRequest(fields) => match kind_of(fields, cx) {
                Some(kind) => addressed!(fields, Heard::Setup(fields, kind)),
                None => return Some((&fields.caller, Err(why::WRONG_CALL_TYPE))),
            },
            M::PrivateCallRinging(fields) => addressed!(fields, Heard::Ringing),
            M::PrivateCallAccept(fields) => addressed!(fields, Heard::Accept(&fields.sdp_answer)),
            M::PrivateCallAcceptAck(fields) => addressed!(fields, Heard::AcceptAck),
            M::PrivateCallReject(fields) => addressed!(fields, Heard::Reject(fields.reason)),
            M::PrivateCallRelease(fields) => addressed!(fields, Heard::Release),
            M::PrivateCallReleaseAck(fields) => addressed!(fields, Heard::ReleaseAck),
            M::PrivateCallEmergencyCancel(fields) => {
                addressed!(fields, Heard::EmergencyCancel(&fields.caller))
            }
            M::PrivateCallEmergencyCancelAck(fields) => {
                addressed!(fields, Heard::EmergencyCancelAck)
            }
            _ => return None,
        };
        let peer = match (cx.is_me(caller), cx.is_me(callee)) {
            (true, false) => callee,
            (false, true) => caller,
            // An EMERGENCY CANCEL ACK may name the caller twice (R17).
            (false, false) if is_same_id(caller, callee) => caller,
            (false, false) => return Some((caller, Err(why::FOR_ANOTHER_USER))),
            (true, true) => return Some((caller, Err(why::FROM_THIS_USER))),
        };
        Some((peer, Ok(Self::Heard(id, heard))))
    }
}
