//! Group calls and broadcasts.

use monp_core::Message;
use monp_core::ie::{
    CallId, CallStartTime, GroupId, LastCallTypeChangeTime, RefreshInterval, Sdp, UserId,
};

use crate::ie::CallType;

/// Asks whether a group already has a call, before starting one.
///
/// TS 24.379 clause 15.1.2.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x01, spec = "TS 24.379", clause = "15.1.2")]
pub struct GroupCallProbe<'a> {
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT group ID")]
    pub group_id: GroupId<'a>,
}

/// Tells a group about its call: at the start, at intervals, and in answer to a probe.
///
/// TS 24.379 clause 15.1.3.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x02, spec = "TS 24.379", clause = "15.1.3")]
pub struct GroupCallAnnouncement<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// The kind of call.
    #[ie(format = "V", length = "1", name = "Call type")]
    pub call_type: CallType,
    /// How often the announcement is repeated.
    #[ie(format = "V", length = "2", name = "Refresh interval")]
    pub refresh_interval: RefreshInterval,
    /// When the call began.
    #[ie(format = "V", length = "5", name = "Call start time")]
    pub call_start_time: CallStartTime,
    /// When the call type last changed.
    #[ie(format = "V", length = "5", name = "Last call type change time")]
    pub last_call_type_change_time: LastCallTypeChangeTime,
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT group ID")]
    pub group_id: GroupId<'a>,
    /// The call's media.
    #[ie(format = "LV-E", length = "3-x", name = "SDP")]
    pub sdp: Sdp<'a>,
    /// Who started the call.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCPTT user ID")]
    pub originating_user_id: UserId<'a>,
    /// Who last changed the call type.
    #[ie(format = "LV-E", length = "3-x", name = "Last user to change call type")]
    pub last_user_to_change_call_type: UserId<'a>,
    /// Whether those who join should send GROUP CALL ACCEPT.
    #[ie(format = "T", iei = 0x80, optional, length = "1", name = "Confirm mode indication")]
    pub confirm_mode_indication: bool,
    /// Whether this answers a GROUP CALL PROBE.
    #[ie(format = "T", iei = 0x81, optional, length = "1", name = "Probe response")]
    pub probe_response: bool,
}

/// Confirms that a user joined a group call whose announcement asked for that.
///
/// TS 24.379 clause 15.1.4.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x03, spec = "TS 24.379", clause = "15.1.4")]
pub struct GroupCallAccept<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// The kind of call.
    #[ie(format = "V", length = "1", name = "Call type")]
    pub call_type: CallType,
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT group ID")]
    pub group_id: GroupId<'a>,
    /// Who sends this message.
    #[ie(format = "LV-E", length = "3-x", name = "Sending MCPTT user ID")]
    pub sending_user_id: UserId<'a>,
}

/// Turns an imminent peril group call back into a basic one.
///
/// TS 24.379 clause 15.1.14.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x05, spec = "TS 24.379", clause = "15.1.14")]
pub struct GroupCallImminentPerilEnd<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// When the call type last changed.
    #[ie(format = "V", length = "5", name = "Last call type change time")]
    pub last_call_type_change_time: LastCallTypeChangeTime,
    /// Who last changed the call type.
    #[ie(format = "LV-E", length = "3-x", name = "Last user to change call type")]
    pub last_user_to_change_call_type: UserId<'a>,
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT group ID")]
    pub group_id: GroupId<'a>,
    /// Who started the call.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCPTT user ID")]
    pub originating_user_id: UserId<'a>,
}

/// Turns an emergency group call back into a basic one.
///
/// TS 24.379 clause 15.1.15.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x04, spec = "TS 24.379", clause = "15.1.15")]
pub struct GroupCallEmergencyEnd<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// When the call type last changed.
    #[ie(format = "V", length = "5", name = "Last call type change time")]
    pub last_call_type_change_time: LastCallTypeChangeTime,
    /// Who last changed the call type.
    #[ie(format = "LV-E", length = "3-x", name = "Last user to change call type")]
    pub last_user_to_change_call_type: UserId<'a>,
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT group ID")]
    pub group_id: GroupId<'a>,
    /// Who started the call.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCPTT user ID")]
    pub originating_user_id: UserId<'a>,
}

/// Announces a group call in which only the originator transmits.
///
/// TS 24.379 clause 15.1.20.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x06, spec = "TS 24.379", clause = "15.1.20")]
pub struct GroupCallBroadcast<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// The kind of call.
    #[ie(format = "V", length = "1", name = "Call type")]
    pub call_type: CallType,
    /// Who started the call.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCPTT user ID")]
    pub originating_user_id: UserId<'a>,
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT group ID")]
    pub group_id: GroupId<'a>,
    /// The call's media.
    #[ie(format = "LV-E", length = "3-x", name = "SDP")]
    pub sdp: Sdp<'a>,
}

/// Ends a broadcast group call.
///
/// TS 24.379 clause 15.1.21.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x07, spec = "TS 24.379", clause = "15.1.21")]
pub struct GroupCallBroadcastEnd<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT group ID")]
    pub group_id: GroupId<'a>,
    /// Who started the call.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCPTT user ID")]
    pub originating_user_id: UserId<'a>,
}
