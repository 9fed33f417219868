use monp_core::MessageSet;

use crate::emergency_alert::{
    GroupEmergencyAlert, GroupEmergencyAlertAck, GroupEmergencyAlertCancel,
    GroupEmergencyAlertCancelAck,
};
use crate::group_call::{
    GroupCallAccept, GroupCallAnnouncement, GroupCallBroadcast, GroupCallBroadcastEnd,
    GroupCallEmergencyEnd, GroupCallImminentPerilEnd, GroupCallProbe,
};
use crate::private_call::{
    PrivateCallAccept, PrivateCallAcceptAck, PrivateCallReject, PrivateCallRelease,
    PrivateCallReleaseAck, PrivateCallRinging, PrivateCallSetupRequest,
};
use crate::video_push::{
    GroupRemoteVideoPushRequest, NotifyVideoPush, PrivateRemoteVideoPushRequest,
    VideoPushTryingResponse,
};

/// Any MCVideo message (TS 24.281 clause 17).
///
/// Over UDP it travels behind the octet `16`, so use `to_datagram` and `from_datagram` there. The
/// latter also accepts a bare message, as sent before Release 16 added the carrier.
#[derive(Clone, Debug, PartialEq, Eq, Hash, MessageSet)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(tag = "type", rename_all = "snake_case"))]
#[message_set(carrier = 0x16, accept_bare)]
#[non_exhaustive]
// A tag of its own is quicker to match on than one packed into a field.
#[repr(u8)]
#[allow(missing_docs, reason = "each variant is named for its struct")]
pub enum McvideoMessage<'a> {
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
    GroupCallImminentPerilEnd(GroupCallImminentPerilEnd<'a>),
    GroupCallEmergencyEnd(GroupCallEmergencyEnd<'a>),
    GroupEmergencyAlert(GroupEmergencyAlert<'a>),
    GroupEmergencyAlertAck(GroupEmergencyAlertAck<'a>),
    GroupEmergencyAlertCancel(GroupEmergencyAlertCancel<'a>),
    GroupEmergencyAlertCancelAck(GroupEmergencyAlertCancelAck<'a>),
    GroupCallBroadcast(GroupCallBroadcast<'a>),
    GroupCallBroadcastEnd(GroupCallBroadcastEnd<'a>),
    PrivateRemoteVideoPushRequest(PrivateRemoteVideoPushRequest<'a>),
    GroupRemoteVideoPushRequest(GroupRemoteVideoPushRequest<'a>),
    VideoPushTryingResponse(VideoPushTryingResponse),
    NotifyVideoPush(NotifyVideoPush<'a>),
}

monp_core::__display_messages!(McvideoMessage);
