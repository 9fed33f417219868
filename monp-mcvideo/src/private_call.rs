//! Private calls.

use monp_core::Message;
use monp_core::ie::{CallId, CommencementMode, Reason, Sdp, UserId, UserLocation};

use crate::ie::CallType;

/// Invites one user to a private call.
///
/// TS 24.281 clause 17.1.5.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x88, spec = "TS 24.281", clause = "17.1.5")]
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
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo user ID of the caller")]
    pub caller: UserId<'a>,
    /// Who is called.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo user ID of the callee")]
    pub callee: UserId<'a>,
    /// The media that the caller offers.
    #[ie(format = "LV-E", length = "3-x", name = "SDP offer")]
    pub sdp_offer: Sdp<'a>,
    /// Where the caller is.
    #[ie(format = "TLV-E", iei = 0x78, optional, length = "3-x", name = "User location")]
    pub user_location: Option<UserLocation<'a>>,
}

/// Tells the caller that the callee is being alerted.
///
/// TS 24.281 clause 17.1.6.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x89, spec = "TS 24.281", clause = "17.1.6")]
pub struct PrivateCallRinging<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// Who calls.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo user ID of the caller")]
    pub caller: UserId<'a>,
    /// Who is called.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo user ID of the callee")]
    pub callee: UserId<'a>,
}

/// Tells the caller that the callee took the call.
///
/// TS 24.281 clause 17.1.7.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x8A, spec = "TS 24.281", clause = "17.1.7")]
pub struct PrivateCallAccept<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// Who calls.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo user ID of the caller")]
    pub caller: UserId<'a>,
    /// Who is called.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo user ID of the callee")]
    pub callee: UserId<'a>,
    /// The media that the callee accepts.
    #[ie(format = "LV-E", length = "3-x", name = "SDP answer")]
    pub sdp_answer: Sdp<'a>,
}

/// Tells the caller that the call will not be set up, and why.
///
/// TS 24.281 clause 17.1.8.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x8B, spec = "TS 24.281", clause = "17.1.8")]
pub struct PrivateCallReject<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// Why it failed.
    #[ie(format = "V", length = "1", name = "Reason")]
    pub reason: Reason,
    /// Who calls.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo user ID of the caller")]
    pub caller: UserId<'a>,
    /// Who is called.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo user ID of the callee")]
    pub callee: UserId<'a>,
}

/// Ends a private call, or withdraws the invitation to one.
///
/// TS 24.281 clause 17.1.9.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x8C, spec = "TS 24.281", clause = "17.1.9")]
pub struct PrivateCallRelease<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// Who calls.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo user ID of the caller")]
    pub caller: UserId<'a>,
    /// Who is called.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo user ID of the callee")]
    pub callee: UserId<'a>,
}

/// Confirms the end of a private call.
///
/// TS 24.281 clause 17.1.10.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x8D, spec = "TS 24.281", clause = "17.1.10")]
pub struct PrivateCallReleaseAck<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// Who calls.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo user ID of the caller")]
    pub caller: UserId<'a>,
    /// Who is called.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo user ID of the callee")]
    pub callee: UserId<'a>,
}

/// Confirms that the callee's acceptance arrived.
///
/// TS 24.281 clause 17.1.11.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x8E, spec = "TS 24.281", clause = "17.1.11")]
pub struct PrivateCallAcceptAck<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// Who calls.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo user ID of the caller")]
    pub caller: UserId<'a>,
    /// Who is called.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo user ID of the callee")]
    pub callee: UserId<'a>,
}
