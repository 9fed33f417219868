use monp_core::MessageSet;

use crate::carrier::{McdataMessageCarrier, McvideoMessageCarrier};
use crate::emergency_alert::{
    GroupEmergencyAlert, GroupEmergencyAlertAck, GroupEmergencyAlertCancel,
    GroupEmergencyAlertCancelAck,
};
use crate::group_call::{
    GroupCallAccept, GroupCallAnnouncement, GroupCallBroadcast, GroupCallBroadcastEnd,
    GroupCallEmergencyEnd, GroupCallImminentPerilEnd, GroupCallProbe,
};
use crate::private_call::{
    PrivateCallAccept, PrivateCallAcceptAck, PrivateCallEmergencyCancel,
    PrivateCallEmergencyCancelAck, PrivateCallReject, PrivateCallRelease, PrivateCallReleaseAck,
    PrivateCallRinging, PrivateCallSetupRequest,
};

/// Any MCPTT message (TS 24.379 clause 15).
#[derive(Clone, Debug, PartialEq, Eq, Hash, MessageSet)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(tag = "type", rename_all = "snake_case"))]
#[non_exhaustive]
// A tag of its own is quicker to match on than one packed into a field.
#[repr(u8)]
#[allow(missing_docs, reason = "each variant is named for its struct")]
pub enum McpttMessage<'a> {
    GroupCallProbe(GroupCallProbe<'a>),
    GroupCallAnnouncement(GroupCallAnnouncement<'a>),
    GroupCallAccept(GroupCallAccept<'a>),
    PrivateCallSetupRequest(PrivateCallSetupRequest<'a>),
    PrivateCallRinging(PrivateCallRinging<'a>),
    PrivateCallAccept(PrivateCallAccept<'a>),
    PrivateCallReject(PrivateCallReject<'a>),
    PrivateCallRelease(PrivateCallRelease<'a>),
    PrivateCallReleaseAck(PrivateCallReleaseAck<'a>),
    PrivateCallAcceptAck(PrivateCallAcceptAck<'a>),
    PrivateCallEmergencyCancel(PrivateCallEmergencyCancel<'a>),
    PrivateCallEmergencyCancelAck(PrivateCallEmergencyCancelAck<'a>),
    GroupCallImminentPerilEnd(GroupCallImminentPerilEnd<'a>),
    GroupCallEmergencyEnd(GroupCallEmergencyEnd<'a>),
    GroupEmergencyAlert(GroupEmergencyAlert<'a>),
    GroupEmergencyAlertAck(GroupEmergencyAlertAck<'a>),
    GroupEmergencyAlertCancel(GroupEmergencyAlertCancel<'a>),
    GroupEmergencyAlertCancelAck(GroupEmergencyAlertCancelAck<'a>),
    GroupCallBroadcast(GroupCallBroadcast<'a>),
    GroupCallBroadcastEnd(GroupCallBroadcastEnd<'a>),
    McvideoMessageCarrier(McvideoMessageCarrier<'a>),
    McdataMessageCarrier(McdataMessageCarrier<'a>),
}

monp_core::__display_messages!(McpttMessage);
