//! A message's part in the procedures, whatever its service.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum MessageKind {
    Probe,
    Announcement,
    GroupAccept,
    /// EMERGENCY END or IMMINENT PERIL END.
    End,

    Broadcast,
    BroadcastEnd,

    Alert,
    AlertAck,
    AlertCancel,
    AlertCancelAck,

    Setup,
    Ringing,
    Accept,
    AcceptAck,
    Reject,
    Release,
    ReleaseAck,
    /// A private call's EMERGENCY CANCEL.
    Cancel,
    CancelAck,

    PushRequest,
    PushTrying,
    PushNotify,

    /// A short data message.
    Message,
    Notification,

    Other,
}

/// What a message names one instance of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Procedure {
    GroupCall,
    Broadcast,
    Alert,
    PrivateCall,
    ShortData,
    Other,
}

impl MessageKind {
    pub(crate) fn procedure(self) -> Procedure {
        match self {
            Self::Announcement | Self::End => Procedure::GroupCall,
            Self::Broadcast | Self::BroadcastEnd => Procedure::Broadcast,
            Self::Alert | Self::AlertAck | Self::AlertCancel | Self::AlertCancelAck => {
                Procedure::Alert
            }
            Self::Setup
            | Self::Ringing
            | Self::Accept
            | Self::AcceptAck
            | Self::Reject
            | Self::Release
            | Self::ReleaseAck
            | Self::Cancel
            | Self::CancelAck => Procedure::PrivateCall,
            Self::Message | Self::Notification => Procedure::ShortData,
            // These lack the originator, without which they name no call.
            Self::Probe | Self::GroupAccept => Procedure::Other,
            Self::PushRequest | Self::PushTrying | Self::PushNotify | Self::Other => {
                Procedure::Other
            }
        }
    }

    /// Whether it is of a private call.
    pub(crate) fn is_private(self) -> bool {
        self.procedure() == Procedure::PrivateCall
    }

    /// Whether another message answers it.
    pub(crate) fn is_request(self) -> bool {
        matches!(
            self,
            Self::Setup
                | Self::Accept
                | Self::Release
                | Self::Cancel
                | Self::Announcement
                | Self::Alert
                | Self::AlertCancel
                | Self::PushRequest
                | Self::Message
        )
    }

    /// The request that it answers.
    pub(crate) fn request(self) -> Option<Self> {
        match self {
            Self::Ringing | Self::Accept | Self::Reject => Some(Self::Setup),
            Self::AcceptAck => Some(Self::Accept),
            Self::ReleaseAck => Some(Self::Release),
            Self::CancelAck => Some(Self::Cancel),
            Self::GroupAccept => Some(Self::Announcement),
            Self::AlertAck => Some(Self::Alert),
            Self::AlertCancelAck => Some(Self::AlertCancel),
            Self::PushTrying | Self::PushNotify => Some(Self::PushRequest),
            Self::Notification => Some(Self::Message),
            _ => None,
        }
    }
}
