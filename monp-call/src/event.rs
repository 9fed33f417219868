#[cfg(feature = "mcdata")]
use alloc::{boxed::Box, string::String};
use core::fmt::{self, Display, Formatter};

#[cfg(feature = "mcdata")]
use monp_mcdata::{
    ConversationId, MessageId, SdsDispositionNotificationType, SdsOffNetworkMessage, Secured,
};
use monp_mcptt::{CallId, EncodeError, GroupId, OrganizationName, Reason, UserId, UserLocation};

use crate::call::{Call, Kind, Target};
use crate::media::Media;
use crate::service::Service;

/// What the application is told: enough for a radio's screen and audio.
///
/// A call starts with `Outgoing`, `Incoming` or `Connected`, and ends with one `Ended`. Between
/// those, `StartMedia` and `StopMedia` alternate. IDs and text are from the wire: their `Display` is safe to print.
///
/// `call_id` is the call's ID on the wire. `raised_by` is the user who made it an emergency or one of imminent peril, if it is one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's line names its fields")]
pub enum Event {
    /// This user's call is being set up. A group call has no `call_id` until it is connected.
    #[non_exhaustive]
    Outgoing { call: Call, kind: Kind, call_id: Option<CallId> },
    /// Another user calls. If it `needs_answer`, it waits for [`Call::accept`] or [`Call::reject`].
    #[non_exhaustive]
    Incoming {
        call: Call,
        kind: Kind,
        from: UserId<'static>,
        needs_answer: bool,
        location: Option<UserLocation<'static>>,
        call_id: CallId,
        raised_by: Option<UserId<'static>>,
    },
    /// A private call was turned away at once, because there was no room or its offer was refused.
    #[non_exhaustive]
    TurnedAway { call: Call, kind: Kind, reason: Reason, call_id: CallId },
    /// A call was heard and not joined. The `reason` is `Busy` for lack of room, or else the one that
    /// [`Negotiator::judge`](crate::Negotiator::judge) gave. It is told once for each call and kind, and nothing is sent.
    #[non_exhaustive]
    NotJoined {
        call: Call,
        kind: Kind,
        reason: Reason,
        call_id: CallId,
        originator: UserId<'static>,
        raised_by: Option<UserId<'static>>,
    },
    /// The user that is called is being alerted.
    #[non_exhaustive]
    Ringing { call: Call },
    /// A private call was answered, so `media` may arrive. If it does, say so with [`Command::media`](crate::Command::media).
    #[non_exhaustive]
    Answered { call: Call, media: Media },
    /// The call is up. `originator` started it.
    #[non_exhaustive]
    Connected {
        call: Call,
        kind: Kind,
        originator: UserId<'static>,
        call_id: CallId,
        raised_by: Option<UserId<'static>>,
    },
    /// A user confirmed that they joined the group call.
    #[non_exhaustive]
    Joined { call: Call, user: UserId<'static> },
    /// The call is now of this kind. A private upgrade may bring a `location`, also to a call that is an emergency already.
    #[non_exhaustive]
    KindChanged {
        call: Call,
        kind: Kind,
        raised_by: Option<UserId<'static>>,
        location: Option<UserLocation<'static>>,
    },
    /// The call is over for this user.
    #[non_exhaustive]
    Ended { call: Call, cause: Cause },
    /// Start the media session, and its floor or transmission control.
    #[non_exhaustive]
    StartMedia { call: Call, media: Media },
    /// Go on with other media, as when two calls merge. The call has this `call_id` and `originator` from now on.
    #[non_exhaustive]
    ChangeMedia {
        call: Call,
        media: Media,
        call_id: CallId,
        originator: UserId<'static>,
        raised_by: Option<UserId<'static>>,
    },
    /// Stop the media session.
    #[non_exhaustive]
    StopMedia { call: Call },

    /// A user is in an emergency.
    #[non_exhaustive]
    InEmergency {
        service: Service,
        group: GroupId<'static>,
        user: UserId<'static>,
        organization: Option<OrganizationName<'static>>,
        location: Option<UserLocation<'static>>,
    },
    /// A user in an emergency has another location.
    #[non_exhaustive]
    Moved {
        service: Service,
        group: GroupId<'static>,
        user: UserId<'static>,
        location: Option<UserLocation<'static>>,
    },
    /// A user's alert was cancelled, or else has not been heard for too long.
    #[non_exhaustive]
    OutOfEmergency {
        service: Service,
        group: GroupId<'static>,
        user: UserId<'static>,
        is_cancelled: bool,
    },
    /// A user's radio confirmed this user's alert, or that it `is_cancelled`.
    #[non_exhaustive]
    AlertHeard {
        service: Service,
        group: GroupId<'static>,
        by: UserId<'static>,
        is_cancelled: bool,
    },

    /// This radio obeys a remote push, in `call`. The video is that of `source`, or else of the camera.
    ///
    /// Needs the feature `mcvideo`.
    #[cfg(feature = "mcvideo")]
    #[non_exhaustive]
    Pushing { call: Call, requester: UserId<'static>, source: Option<Target> },
    /// A remote push was sent, with the `id` that the answers to it should have.
    ///
    /// Needs the feature `mcvideo`.
    #[cfg(feature = "mcvideo")]
    #[non_exhaustive]
    PushRequested { id: CallId, user: UserId<'static>, recipient: Target },
    /// A remote push is being tried.
    ///
    /// Needs the feature `mcvideo`.
    #[cfg(feature = "mcvideo")]
    #[non_exhaustive]
    PushTrying { id: CallId },
    /// A push by `user` succeeded, or failed with a reason if it gave one.
    ///
    /// Needs the feature `mcvideo`.
    #[cfg(feature = "mcvideo")]
    #[non_exhaustive]
    PushResult {
        id: CallId,
        user: UserId<'static>,
        recipient: Option<Target>,
        result: Result<(), Option<Reason>>,
    },

    /// A new message came. Its `place` is its group, or else its sender. `status` has the words of an enhanced status.
    ///
    /// Needs the feature `mcdata`.
    #[cfg(feature = "mcdata")]
    #[non_exhaustive]
    Message { place: Target, message: Box<SdsOffNetworkMessage<'static>>, status: Option<String> },
    /// A protected or authenticated message came. Nothing in it can be read without keys, so each copy is told.
    ///
    /// Needs the feature `mcdata`.
    #[cfg(feature = "mcdata")]
    #[non_exhaustive]
    Secured { message: Secured<'static> },
    /// This user's message was sent, with these IDs.
    ///
    /// Needs the feature `mcdata`.
    #[cfg(feature = "mcdata")]
    #[non_exhaustive]
    MessageSent { to: Target, id: MessageId, conversation: ConversationId },
    /// What became of this user's message at another user.
    ///
    /// Needs the feature `mcdata`.
    #[cfg(feature = "mcdata")]
    #[non_exhaustive]
    Fate { id: MessageId, user: UserId<'static>, fate: SdsDispositionNotificationType },

    /// A message could not be encoded, as when a [`Negotiator`](crate::Negotiator) gives an empty SDP. It counts as lost.
    #[non_exhaustive]
    NotSent { to: Target, error: EncodeError },

    /// News of who may talk. There is none without [`Settings::floor_control`](crate::Settings::floor_control).
    #[non_exhaustive]
    Floor { call: Call, event: monp_floor::Event },
}

/// Why a call ended. `Display` gives it in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cause {
    /// This user left it, or withdrew it.
    Released,
    /// This user rejected it.
    Declined,
    /// This user did not answer in time.
    Missed,
    /// The other user ended it.
    ReleasedByPeer,
    /// The other user, or their radio, rejected it.
    Rejected(Reason),
    /// The other user did not answer in time.
    Unanswered,
    /// The other radio is not heard.
    Unreachable,
    /// It lasted as long as the settings allow.
    TimeLimit,
    /// [`Negotiator::judge`](crate::Negotiator::judge) refused the SDP of the group's call. Or the answer to
    /// this user's private call took none of the offered speech or video, so the client released the call.
    MediaRefused,
}

impl Display for Cause {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Released => "released",
            Self::Declined => "declined",
            Self::Missed => "missed",
            Self::ReleasedByPeer => "released by the other side",
            Self::Rejected(Reason::Reject) => "rejected",
            Self::Rejected(Reason::Busy) => "busy",
            Self::Rejected(Reason::MediaFailure) => "media failure",
            Self::Rejected(Reason::E2eSecurityContextFailure) => "security failure",
            Self::Rejected(_) => "failed",
            Self::Unanswered => "not answered",
            Self::Unreachable => "the other radio is not heard",
            Self::TimeLimit => "time limit",
            Self::MediaRefused => "its media are refused",
        })
    }
}
