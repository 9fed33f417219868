//! File distribution (FD).

use monp_core::Message;
use monp_core::ie::{DateAndTime, UserId, UserLocation};

use crate::enumerations::{
    ExtensionResponseType, FdDispositionNotificationType, FdDispositionRequestType,
    MandatoryDownload, NotificationType, ReleaseResponseType, TerminationInformationType,
};
use crate::ie::{
    ApplicationId, ApplicationMetadata, ConversationId, ExtendedApplicationId, MessageId, Metadata,
};
use crate::payload::Payload;

/// Identifies a file sent on the network, and says how to handle it.
///
/// TS 24.282 clause 15.1.3.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x02, spec = "TS 24.282", clause = "15.1.3")]
#[non_exhaustive]
pub struct FdSignallingPayload<'a> {
    /// When this was sent.
    #[ie(format = "V", length = "5", name = "Date and time")]
    pub date_and_time: DateAndTime,
    /// The conversation.
    #[ie(format = "V", length = "16", name = "Conversation ID")]
    pub conversation_id: ConversationId,
    /// The message.
    #[ie(format = "V", length = "16", name = "Message ID")]
    pub message_id: MessageId,
    /// The message that this one answers.
    #[ie(format = "TV", iei = 0x21, optional, length = "17", name = "InReplyTo message ID")]
    pub in_reply_to: Option<MessageId>,
    /// The application that the contents are for, if not the user.
    #[ie(format = "TV", iei = 0x22, optional, length = "2", name = "Application ID")]
    pub application_id: Option<ApplicationId>,
    /// The reports that the sender wants.
    #[ie(format = "TV", iei = "9-", optional, length = "1", name = "FD disposition request type")]
    pub disposition_request: Option<FdDispositionRequestType>,
    /// Present if the recipient must download the file.
    #[ie(format = "TV", iei = "A-", optional, length = "1", name = "Mandatory download")]
    pub mandatory_download: Option<MandatoryDownload>,
    /// Where the file is.
    #[ie(format = "TLV-E", iei = 0x78, optional, length = "4-x", name = "Payload")]
    pub payload: Option<Payload<'a>>,
    /// The file's name, size and the like.
    #[ie(format = "TLV-E", iei = 0x79, optional, length = "4-x", name = "Metadata")]
    pub metadata: Option<Metadata<'a>>,
    /// The application by name or URI.
    #[ie(format = "TLV-E", iei = 0x7D, optional, length = "4-x", name = "Extended application ID")]
    pub extended_application_id: Option<ExtendedApplicationId<'a>>,
    /// Where the user is.
    #[ie(format = "TLV-E", iei = 0x7E, optional, length = "4-x", name = "User location")]
    pub user_location: Option<UserLocation<'a>>,
    /// Who sends this message.
    #[ie(format = "TLV-E", iei = 0x51, optional, length = "4-x", name = "Sender MCData user ID")]
    pub sender: Option<UserId<'a>>,
    /// Data for the receiving application.
    #[ie(format = "TLV-E", iei = 0x53, optional, length = "4-x")]
    #[ie(name = "Application metadata container")]
    pub application_metadata: Option<ApplicationMetadata<'a>>,
}

impl FdSignallingPayload<'_> {
    /// Makes the message from its mandatory IEs.
    pub fn new(
        date_and_time: DateAndTime,
        conversation_id: ConversationId,
        message_id: MessageId,
    ) -> Self {
        Self {
            date_and_time,
            conversation_id,
            message_id,
            in_reply_to: None,
            application_id: None,
            disposition_request: None,
            mandatory_download: None,
            payload: None,
            metadata: None,
            extended_application_id: None,
            user_location: None,
            sender: None,
            application_metadata: None,
        }
    }
}

/// Reports what a recipient did with a file.
///
/// TS 24.282 clause 15.1.6.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x06, spec = "TS 24.282", clause = "15.1.6")]
#[non_exhaustive]
pub struct FdNotification<'a> {
    /// What happened.
    #[ie(format = "V", length = "1", name = "FD disposition notification type")]
    pub disposition: FdDispositionNotificationType,
    /// When this was sent.
    #[ie(format = "V", length = "5", name = "Date and time")]
    pub date_and_time: DateAndTime,
    /// The conversation.
    #[ie(format = "V", length = "16", name = "Conversation ID")]
    pub conversation_id: ConversationId,
    /// The message that this is about.
    #[ie(format = "V", length = "16", name = "Message ID")]
    pub message_id: MessageId,
    /// The application that the contents are for, if not the user.
    #[ie(format = "TV", iei = 0x22, optional, length = "2", name = "Application ID")]
    pub application_id: Option<ApplicationId>,
    /// The application by name or URI.
    #[ie(format = "TLV-E", iei = 0x7D, optional, length = "4-x", name = "Extended application ID")]
    pub extended_application_id: Option<ExtendedApplicationId<'a>>,
    /// Who sends this message.
    #[ie(format = "TLV-E", iei = 0x51, optional, length = "4-x", name = "Sender MCData user ID")]
    pub sender: Option<UserId<'a>>,
}

impl FdNotification<'_> {
    /// Makes the message from its mandatory IEs.
    pub fn new(
        disposition: FdDispositionNotificationType,
        date_and_time: DateAndTime,
        conversation_id: ConversationId,
        message_id: MessageId,
    ) -> Self {
        Self {
            disposition,
            date_and_time,
            conversation_id,
            message_id,
            application_id: None,
            extended_application_id: None,
            sender: None,
        }
    }
}

/// Tells a user that a file can no longer be downloaded.
///
/// TS 24.282 clause 15.1.9.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x09, spec = "TS 24.282", clause = "15.1.9")]
#[non_exhaustive]
pub struct FdNetworkNotification<'a> {
    /// Why the file is gone.
    #[ie(format = "V", length = "1", name = "FD notification type")]
    pub notification: NotificationType,
    /// When this was sent.
    #[ie(format = "V", length = "5", name = "Date and time")]
    pub date_and_time: DateAndTime,
    /// The conversation.
    #[ie(format = "V", length = "16", name = "Conversation ID")]
    pub conversation_id: ConversationId,
    /// The message that this is about.
    #[ie(format = "V", length = "16", name = "Message ID")]
    pub message_id: MessageId,
    /// The application that the contents are for, if not the user.
    #[ie(format = "TV", iei = 0x22, optional, length = "2", name = "Application ID")]
    pub application_id: Option<ApplicationId>,
    /// The application by name or URI.
    #[ie(format = "TLV-E", iei = 0x7D, optional, length = "4-x", name = "Extended application ID")]
    pub extended_application_id: Option<ExtendedApplicationId<'a>>,
}

impl FdNetworkNotification<'_> {
    /// Makes the message from its mandatory IEs.
    pub fn new(
        notification: NotificationType,
        date_and_time: DateAndTime,
        conversation_id: ConversationId,
        message_id: MessageId,
    ) -> Self {
        Self {
            notification,
            date_and_time,
            conversation_id,
            message_id,
            application_id: None,
            extended_application_id: None,
        }
    }
}

/// Stops a file distribution over HTTP, or negotiates more time for it.
///
/// TS 24.282 clause 15.1.13.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x0D, spec = "TS 24.282", clause = "15.1.13")]
#[non_exhaustive]
pub struct FdHttpTermination<'a> {
    /// The conversation.
    #[ie(format = "V", length = "16", name = "Conversation ID")]
    pub conversation_id: ConversationId,
    /// The message.
    #[ie(format = "V", length = "16", name = "Message ID")]
    pub message_id: MessageId,
    /// What this message asks or tells.
    #[ie(format = "V", length = "1", name = "Termination Information Type")]
    pub information: TerminationInformationType,
    /// The application that the contents are for, if not the user.
    #[ie(format = "TV", iei = 0x22, optional, length = "2", name = "Application ID")]
    pub application_id: Option<ApplicationId>,
    /// Whether more time is granted.
    #[ie(format = "TV", iei = "C-", optional, length = "1", name = "Extension Response Type")]
    pub extension_response: Option<ExtensionResponseType>,
    /// Whether the release succeeded.
    #[ie(format = "TV", iei = "D-", optional, length = "1", name = "Release Response Type")]
    pub release_response: Option<ReleaseResponseType>,
    /// Where the file is.
    #[ie(format = "TLV-E", iei = 0x78, optional, length = "4-x", name = "Payload")]
    pub payload: Option<Payload<'a>>,
    /// The application by name or URI.
    #[ie(format = "TLV-E", iei = 0x7D, optional, length = "4-x", name = "Extended application ID")]
    pub extended_application_id: Option<ExtendedApplicationId<'a>>,
}

impl FdHttpTermination<'_> {
    /// Makes the message from its mandatory IEs.
    pub fn new(
        conversation_id: ConversationId,
        message_id: MessageId,
        information: TerminationInformationType,
    ) -> Self {
        Self {
            conversation_id,
            message_id,
            information,
            application_id: None,
            extension_response: None,
            release_response: None,
            payload: None,
            extended_application_id: None,
        }
    }
}
