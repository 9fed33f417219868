//! The 13 messages of TS 24.380 8.2. Each line has a field's ID, its name in the standard, and its type.

use alloc::vec::Vec;

use monp_core::ie::UserId;

use crate::fields::{
    FloorIndicator, Location, Purpose, QueueInfo, QueuedUser, RejectCause, Source, TrackInfo,
};
use crate::wire::declare::floor_messages;
use crate::wire::value::TopBit;

floor_messages! {
    /// Asks for permission to talk.
    FloorRequest(floor_request, "Floor Request", "8.2.4", subtype = 0) {
        0  "Floor Priority"   floor_priority: u8,
        6  "User ID"          user_id: UserId<'a>,
        11 "Track Info"       track_info: TrackInfo<'a>,
        13 "Floor Indicator"  floor_indicator: FloorIndicator,
        17 "Functional Alias" functional_alias: UserId<'a>,
        19 "Location"         location: Location<'a>,
    }

    /// Gives a user permission to talk, and hands on the queue.
    FloorGranted(floor_granted, "Floor Granted", "8.2.5", subtype = 1, ack_required) {
        1  "Duration"         duration: u16,
        14 "SSRC of granted floor participant" granted_ssrc: u32,
        0  "Floor Priority"   floor_priority: u8,
        6  "User ID"          user_id: UserId<'a>,
        7  "Queue Size"       queue: Vec<QueuedUser<'a>>,
        11 "Track Info"       track_info: TrackInfo<'a>,
        13 "Floor Indicator"  floor_indicator: FloorIndicator,
    }

    /// Says who has permission to talk.
    FloorTaken(floor_taken, "Floor Taken", "8.2.9", subtype = 2, ack_required) {
        4  "Granted Party's Identity" granted_party: UserId<'a>,
        5  "Permission to Request the Floor" permission_to_request: bool,
        6  "User ID"          user_id: UserId<'a>,
        8  "Message Sequence Number" sequence_number: u16,
        11 "Track Info"       track_info: TrackInfo<'a>,
        13 "Floor Indicator"  floor_indicator: FloorIndicator,
        14 "SSRC of granted floor participant" granted_ssrc: u32,
        17 "Functional Alias" functional_alias: UserId<'a>,
        15 "List of Granted Users" granted_users: Vec<UserId<'a>>,
        16 "List of SSRCs"    granted_ssrcs: Vec<u32>,
        18 "List of Functional Aliases" functional_aliases: Vec<UserId<'a>>,
        19 "Location"         location: Location<'a>,
        20 "List of Locations" locations: Vec<Location<'a>>,
    }

    /// Refuses a request to talk.
    FloorDeny(floor_deny, "Floor Deny", "8.2.6", subtype = 3, ack_required) {
        2  "Reject Cause"     reject_cause: RejectCause<'a>,
        6  "User ID"          user_id: UserId<'a>,
        11 "Track Info"       track_info: TrackInfo<'a>,
        13 "Floor Indicator"  floor_indicator: FloorIndicator,
    }

    /// Gives up the floor, or a request for it.
    FloorRelease(floor_release, "Floor Release", "8.2.7", subtype = 4, ack_required) {
        6  "User ID"          user_id: UserId<'a>,
        11 "Track Info"       track_info: TrackInfo<'a>,
        13 "Floor Indicator"  floor_indicator: FloorIndicator,
    }

    /// A server says that no one has the floor.
    FloorIdle(floor_idle, "Floor Idle", "8.2.8", subtype = 5, ack_required) {
        8  "Message Sequence Number" sequence_number: u16,
        11 "Track Info"       track_info: TrackInfo<'a>,
        13 "Floor Indicator"  floor_indicator: FloorIndicator,
    }

    /// A server takes the floor away.
    FloorRevoke(floor_revoke, "Floor Revoke", "8.2.10", subtype = 6) {
        2  "Reject Cause"     reject_cause: RejectCause<'a>,
        11 "Track Info"       track_info: TrackInfo<'a>,
        13 "Floor Indicator"  floor_indicator: FloorIndicator,
    }

    /// Asks for the user's place in the queue.
    FloorQueuePositionRequest(
        floor_queue_position_request, "Floor Queue Position Request", "8.2.11", subtype = 8
    ) {
        6  "User ID"          user_id: UserId<'a>,
        11 "Track Info"       track_info: TrackInfo<'a>,
    }

    /// Tells a user their place in the queue.
    FloorQueuePositionInfo(
        floor_queue_position_info, "Floor Queue Position Info", "8.2.12", subtype = 9, ack_required
    ) {
        6  "User ID"          user_id: UserId<'a>,
        14 "SSRC of queued floor participant" queued_ssrc: u32,
        9  "Queued User ID"   queued_user_id: UserId<'a>,
        3  "Queue Info"       queue_info: QueueInfo,
        11 "Track Info"       track_info: TrackInfo<'a>,
        13 "Floor Indicator"  floor_indicator: FloorIndicator,
    }

    /// Acknowledges a message that asked for it.
    FloorAck(floor_ack, "Floor Ack", "8.2.13", subtype = 10) {
        10 "Source"           source: Source,
        12 "Message Type"     message_type: u8,
        11 "Track Info"       track_info: TrackInfo<'a>,
        19 "Location"         location: Location<'a>,
    }

    /// Asks a server to stop or to resume the media that it sends by unicast.
    UnicastMediaFlowControl(
        unicast_media_flow_control, "Unicast Media Flow Control", "8.2.16", subtype = 11, ack_required
    ) {
        6  "User ID"          user_id: UserId<'a>,
        11 "Track Info"       track_info: TrackInfo<'a>,
        24 "Media Flow Control Indicator" resume: bool as TopBit,
    }

    /// Cancels queued requests at a server, or reports on that.
    QueuedFloorRequests(
        queued_floor_requests, "Queued Floor Requests", "8.2.15", subtype = 14, ack_required
    ) {
        17 "Functional Alias" functional_alias: UserId<'a>,
        11 "Track Info"       track_info: TrackInfo<'a>,
        22 "List of Queued Users" queued_users: Vec<UserId<'a>>,
        21 "Queued Floor Requests Purpose" purpose: Purpose,
        23 "Queued Floor Requests Result" result: u16,
    }

    /// A server says that one of several talkers has stopped.
    FloorReleaseMultiTalker(
        floor_release_multi_talker, "Floor Release Multi Talker", "8.2.14", subtype = 15
    ) {
        6  "User ID"          user_id: UserId<'a>,
        11 "Track Info"       track_info: TrackInfo<'a>,
        13 "Floor Indicator"  floor_indicator: FloorIndicator,
    }
}

impl FloorDeny<'_> {
    /// Its cause in words, if 8.2.6.2 has any.
    pub fn cause_name(&self) -> Option<&'static str> {
        Some(match self.reject_cause.as_ref()?.cause {
            1 => "another user has permission",
            2 => "internal error of the server",
            3 => "only one participant",
            4 => "the retry-after timer has not expired",
            5 => "receive only",
            6 => "no resources available",
            7 => "the queue is full",
            255 => "other reason",
            _ => return None,
        })
    }
}

impl FloorRevoke<'_> {
    /// Its cause in words, if 8.2.10.2 has any.
    pub fn cause_name(&self) -> Option<&'static str> {
        Some(match self.reject_cause.as_ref()?.cause {
            1 => "only one user",
            2 => "the burst is too long",
            3 => "no permission to talk",
            4 => "pre-empted",
            6 => "no resources available",
            255 => "other reason",
            _ => return None,
        })
    }
}
