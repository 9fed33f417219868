//! Private calls.

use monp_core::Message;
use monp_core::ie::{CallId, CommencementMode, Reason, Sdp, UserId, UserLocation};

use crate::ie::CallType;

/// Invites one user to a private call.
///
/// TS 24.379 clause 15.1.5.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x08, spec = "TS 24.379", clause = "15.1.5")]
pub struct PrivateCallSetupRequest<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// Whether the device or the user is to answer.
    #[ie(format = "V", length = "1", name = "Commencement mode")]
    pub commencement_mode: CommencementMode,
    /// The kind of call.
    #[ie(format = "V", length = "1", name = "Call type")]
    pub call_type: CallType,
    /// Who calls.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT user ID of the caller")]
    pub caller: UserId<'a>,
    /// Who is called.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT user ID of the callee")]
    pub callee: UserId<'a>,
    /// The media that the caller offers.
    #[ie(format = "LV-E", length = "3-x", name = "SDP offer")]
    pub sdp_offer: Sdp<'a>,
    /// Where the caller is.
    #[ie(format = "TLV-E", iei = 0x78, optional, length = "4-x", name = "User location")]
    pub user_location: Option<UserLocation<'a>>,
}

/// Tells the caller that the callee is being alerted.
///
/// TS 24.379 clause 15.1.6.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x09, spec = "TS 24.379", clause = "15.1.6")]
pub struct PrivateCallRinging<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// Who calls.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT user ID of the caller")]
    pub caller: UserId<'a>,
    /// Who is called.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT user ID of the callee")]
    pub callee: UserId<'a>,
}

/// Tells the caller that the callee took the call.
///
/// TS 24.379 clause 15.1.7.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x0A, spec = "TS 24.379", clause = "15.1.7")]
pub struct PrivateCallAccept<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// Who calls.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT user ID of the caller")]
    pub caller: UserId<'a>,
    /// Who is called.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT user ID of the callee")]
    pub callee: UserId<'a>,
    /// The media that the callee accepts.
    #[ie(format = "LV-E", length = "3-x", name = "SDP answer")]
    pub sdp_answer: Sdp<'a>,
}

/// Tells the caller that the call will not be set up, and why.
///
/// TS 24.379 clause 15.1.8.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x0B, spec = "TS 24.379", clause = "15.1.8")]
pub struct PrivateCallReject<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// Why it failed.
    #[ie(format = "V", length = "1", name = "Reason")]
    pub reason: Reason,
    /// Who calls.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT user ID of the caller")]
    pub caller: UserId<'a>,
    /// Who is called.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT user ID of the callee")]
    pub callee: UserId<'a>,
}

/// Ends a private call, or withdraws the invitation to one.
///
/// TS 24.379 clause 15.1.9.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x0C, spec = "TS 24.379", clause = "15.1.9")]
pub struct PrivateCallRelease<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// Who calls.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT user ID of the caller")]
    pub caller: UserId<'a>,
    /// Who is called.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT user ID of the callee")]
    pub callee: UserId<'a>,
}

/// Confirms the end of a private call.
///
/// TS 24.379 clause 15.1.10.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x0D, spec = "TS 24.379", clause = "15.1.10")]
pub struct PrivateCallReleaseAck<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// Who calls.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT user ID of the caller")]
    pub caller: UserId<'a>,
    /// Who is called.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT user ID of the callee")]
    pub callee: UserId<'a>,
}

/// Confirms that the callee's acceptance arrived.
///
/// TS 24.379 clause 15.1.11.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x0E, spec = "TS 24.379", clause = "15.1.11")]
pub struct PrivateCallAcceptAck<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// Who calls.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT user ID of the caller")]
    pub caller: UserId<'a>,
    /// Who is called.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT user ID of the callee")]
    pub callee: UserId<'a>,
}

/// Turns an emergency private call back into an ordinary one.
///
/// TS 24.379 clause 15.1.12.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x0F, spec = "TS 24.379", clause = "15.1.12")]
pub struct PrivateCallEmergencyCancel<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// Who calls.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT user ID of the caller")]
    pub caller: UserId<'a>,
    /// Who is called.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT user ID of the callee")]
    pub callee: UserId<'a>,
}

/// Confirms that a private call is no longer an emergency.
///
/// TS 24.379 clause 15.1.13.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x10, spec = "TS 24.379", clause = "15.1.13")]
pub struct PrivateCallEmergencyCancelAck<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// Who calls.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT user ID of the caller")]
    pub caller: UserId<'a>,
    /// Who is called.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT user ID of the callee")]
    pub callee: UserId<'a>,
}
