//! The tables that differ from those of TS 24.379 clause 15.

use monp_core::ie::{
    CallId, CommencementMode, GroupId, OrganizationName, RefreshInterval, Sdp, UserId,
};
use monp_core::{Message, MessageSet};
use monp_net::mcptt::{CallType, McpttMessage};

use super::ie::{Milliseconds, Position};

/// Tells a group about its call. The times come later than in the standard, and the IEIs are decimal.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[message(type = 0x02, spec = "NIST ns-3", serde)]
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
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT group ID")]
    pub group_id: GroupId<'a>,
    /// The call's media, with `;` after each line.
    #[ie(format = "LV-E", length = "3-x", name = "SDP")]
    pub sdp: Sdp<'a>,
    /// Who started the call.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCPTT user ID")]
    pub originating_user_id: UserId<'a>,
    /// When the call began.
    #[ie(format = "V", length = "5", name = "Call start time")]
    pub call_start_time_ms: Milliseconds,
    /// When the call type last changed.
    #[ie(format = "V", length = "5", name = "Last call type change time")]
    pub last_call_type_change_time_ms: Milliseconds,
    /// Who last changed the call type.
    #[ie(format = "LV-E", length = "3-x", name = "Last user to change call type")]
    pub last_user_to_change_call_type: UserId<'a>,
    /// Whether those who join should send GROUP CALL ACCEPT.
    #[ie(format = "T", iei = 0x50, optional, length = "1", name = "Confirm mode indication")]
    pub confirm_mode_indication: bool,
    /// Whether this answers a GROUP CALL PROBE.
    #[ie(format = "T", iei = 0x51, optional, length = "1", name = "Probe response")]
    pub probe_response: bool,
}

/// Turns an emergency group call back into a basic one. The group comes earlier than in the standard.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[message(type = 0x04, spec = "NIST ns-3", serde)]
pub struct GroupCallEmergencyEnd<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT group ID")]
    pub group_id: GroupId<'a>,
    /// When the call type last changed.
    #[ie(format = "V", length = "5", name = "Last call type change time")]
    pub last_call_type_change_time_ms: Milliseconds,
    /// Who last changed the call type.
    #[ie(format = "LV-E", length = "3-x", name = "Last user to change call type")]
    pub last_user_to_change_call_type: UserId<'a>,
    /// Who started the call.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCPTT user ID")]
    pub originating_user_id: UserId<'a>,
}

/// Turns an imminent peril group call back into a basic one. The group comes earlier than in the standard.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[message(type = 0x05, spec = "NIST ns-3", serde)]
pub struct GroupCallImminentPerilEnd<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT group ID")]
    pub group_id: GroupId<'a>,
    /// When the call type last changed.
    #[ie(format = "V", length = "5", name = "Last call type change time")]
    pub last_call_type_change_time_ms: Milliseconds,
    /// Who last changed the call type.
    #[ie(format = "LV-E", length = "3-x", name = "Last user to change call type")]
    pub last_user_to_change_call_type: UserId<'a>,
    /// Who started the call.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCPTT user ID")]
    pub originating_user_id: UserId<'a>,
}

/// Invites one user to a private call. It always has a location, whose IEI is decimal.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[message(type = 0x08, spec = "NIST ns-3", serde)]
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
    /// The media that the caller offers, with `;` after each line.
    #[ie(format = "LV-E", length = "3-x", name = "SDP offer")]
    pub sdp_offer: Sdp<'a>,
    /// Where the caller is. It is all 0 in an ordinary call.
    #[ie(format = "TLV-E", iei = 0x4E, length = "27", name = "User location")]
    pub user_location: Position,
}

/// Tells a group that a user is in an emergency. It always has a location, whose IEI is decimal.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[message(type = 0x11, spec = "NIST ns-3", serde)]
pub struct GroupEmergencyAlert<'a> {
    /// The group.
    #[ie(format = "LV-E", length = "3-x", name = "MCPTT group ID")]
    pub group_id: GroupId<'a>,
    /// Who is in the emergency.
    #[ie(format = "LV-E", length = "3-x", name = "Originating MCPTT user ID")]
    pub originating_user_id: UserId<'a>,
    /// The user's organization, which may be empty.
    #[ie(format = "LV-E", length = "2-x", name = "Organization name")]
    pub organization_name: OrganizationName<'a>,
    /// Where the user is.
    #[ie(format = "TLV-E", iei = 0x4E, length = "27", name = "User location")]
    pub user_location: Position,
}

/// Any MCPTT message, as the model writes it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, MessageSet)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant is named for its struct")]
pub enum Ns3Message<'a> {
    #[message_set(replaces)]
    GroupCallAnnouncement(GroupCallAnnouncement<'a>),
    #[message_set(replaces)]
    GroupCallEmergencyEnd(GroupCallEmergencyEnd<'a>),
    #[message_set(replaces)]
    GroupCallImminentPerilEnd(GroupCallImminentPerilEnd<'a>),
    #[message_set(replaces)]
    PrivateCallSetupRequest(PrivateCallSetupRequest<'a>),
    #[message_set(replaces)]
    GroupEmergencyAlert(GroupEmergencyAlert<'a>),
    /// A message whose table is the standard's.
    #[message_set(include)]
    Standard(McpttMessage<'a>),
}
