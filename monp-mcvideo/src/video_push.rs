//! Remote video push.

use monp_core::Message;
use monp_core::ie::{CallId, GroupId, Reason, UserId};

use crate::ie::PushResult;
use crate::video_information::VideoInformation;

/// Asks a user's device to push video to another user.
///
/// TS 24.281 clause 17.1.20.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x93, spec = "TS 24.281", clause = "17.1.20")]
pub struct PrivateRemoteVideoPushRequest<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// Who asks for the push.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo remote push requester")]
    pub requester: UserId<'a>,
    /// Who is to send the video.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo remote push call originator")]
    pub originator: UserId<'a>,
    /// Who is to receive the video.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo remote push call recipient")]
    pub recipient: UserId<'a>,
    /// Whose video is wanted.
    #[ie(format = "TLV-E", iei = 0x79, optional, length = "3-x", name = "Video Information")]
    #[ie(with = crate::video_information)]
    pub video_information: Option<VideoInformation<'a>>,
}

/// Asks a user's device to push video to a group.
///
/// TS 24.281 clause 17.1.21.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x94, spec = "TS 24.281", clause = "17.1.21")]
pub struct GroupRemoteVideoPushRequest<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// Who asks for the push.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo remote push requester")]
    pub requester: UserId<'a>,
    /// Who is to send the video.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo remote push call originator")]
    pub originator: UserId<'a>,
    /// Who is to receive the video.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo remote push call recipient")]
    pub recipient: GroupId<'a>,
    /// Whose video is wanted.
    #[ie(format = "TLV-E", iei = 0x79, optional, length = "3-x", name = "Video Information")]
    #[ie(with = crate::video_information)]
    pub video_information: Option<VideoInformation<'a>>,
}

/// Tells the requester that a video push is being set up.
///
/// TS 24.281 clause 17.1.22.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x95, spec = "TS 24.281", clause = "17.1.22")]
pub struct VideoPushTryingResponse {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
}

/// Tells the requester how a video push turned out.
///
/// TS 24.281 clause 17.1.23.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x96, spec = "TS 24.281", clause = "17.1.23")]
pub struct NotifyVideoPush<'a> {
    /// The call.
    #[ie(format = "V", length = "2", name = "Call identifier")]
    pub call_id: CallId,
    /// Whether the push began.
    #[ie(format = "V", length = "1", name = "Result")]
    pub result: PushResult,
    /// Who reports.
    #[ie(format = "LV-E", length = "3-x", name = "MCVideo remote push request notifier")]
    pub notifier: UserId<'a>,
    /// Who is told.
    #[ie(format = "LV-E", length = "3-x")]
    #[ie(name = "MCVideo remote push request notification recipient")]
    pub notification_recipient: UserId<'a>,
    /// The user who was to receive the video.
    #[ie(format = "TLV-E", iei = 0x7A, optional, length = "3-x")]
    #[ie(name = "MCVideo remote push call recipient user")]
    pub recipient_user: Option<UserId<'a>>,
    /// The group that was to receive the video.
    #[ie(format = "TLV-E", iei = 0x7B, optional, length = "3-x")]
    #[ie(name = "MCVideo remote push call recipient group")]
    pub recipient_group: Option<GroupId<'a>>,
    /// Why it failed.
    #[ie(format = "TV", iei = 0x20, optional, length = "2", name = "Reason")]
    pub reason: Option<Reason>,
}
