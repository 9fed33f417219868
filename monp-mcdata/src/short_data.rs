//! The short data service (SDS).

use alloc::vec::Vec;

use monp_core::Message;
use monp_core::ie::{DateAndTime, GroupId, UserId, UserLocation};

use crate::enumerations::{SdsDispositionNotificationType, SdsDispositionRequestType};
use crate::ie::{
    ApplicationId, ApplicationMetadata, ConversationId, ExtendedApplicationId, MessageId,
    NumberOfPayloads, ProtectedPayload, SecurityParameters,
};
use crate::payload::Payload;

/// Identifies a short data message sent on the network, and says how to handle it.
///
/// TS 24.282 clause 15.1.2.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x01, spec = "TS 24.282", clause = "15.1.2")]
#[non_exhaustive]
pub struct SdsSignallingPayload<'a> {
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
    #[ie(format = "TV", iei = "8-", optional, length = "1", name = "SDS disposition request type")]
    pub disposition_request: Option<SdsDispositionRequestType>,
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

impl SdsSignallingPayload<'_> {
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
            extended_application_id: None,
            user_location: None,
            sender: None,
            application_metadata: None,
        }
    }
}

/// Reports what became of a short data message sent on the network.
///
/// TS 24.282 clause 15.1.5.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x05, spec = "TS 24.282", clause = "15.1.5")]
#[non_exhaustive]
pub struct SdsNotification<'a> {
    /// What happened.
    #[ie(format = "V", length = "1", name = "SDS disposition notification type")]
    pub disposition: SdsDispositionNotificationType,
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

impl SdsNotification<'_> {
    /// Makes the message from its mandatory IEs.
    pub fn new(
        disposition: SdsDispositionNotificationType,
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

/// Sends short data, such as text or a location, straight to a user or a group.
///
/// TS 24.282 clause 15.1.7.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x07, spec = "TS 24.282", clause = "15.1.7", name = "SDS OFF-NETWORK MESSAGE")]
#[non_exhaustive]
pub struct SdsOffNetworkMessage<'a> {
    /// When this was sent.
    #[ie(format = "V", length = "5", name = "Date and time")]
    pub date_and_time: DateAndTime,
    /// How many payloads there are. [`add_payload`](Self::add_payload) keeps it right.
    #[ie(format = "V", length = "1", name = "Number of payloads")]
    pub number_of_payloads: NumberOfPayloads,
    /// The conversation.
    #[ie(format = "V", length = "16", name = "Conversation ID")]
    pub conversation_id: ConversationId,
    /// The message.
    #[ie(format = "V", length = "16", name = "Message ID")]
    pub message_id: MessageId,
    /// Who sends this message.
    #[ie(format = "LV-E", length = "3-x", name = "Sender MCData user ID")]
    pub sender: UserId<'a>,
    /// The message that this one answers.
    #[ie(format = "TV", iei = 0x21, optional, length = "17", name = "InReplyTo message ID")]
    pub in_reply_to: Option<MessageId>,
    /// The application that the contents are for, if not the user.
    #[ie(format = "TV", iei = 0x22, optional, length = "2", name = "Application ID")]
    pub application_id: Option<ApplicationId>,
    /// The reports that the sender wants.
    #[ie(format = "TV", iei = "8-", optional, length = "1", name = "SDS disposition request type")]
    pub disposition_request: Option<SdsDispositionRequestType>,
    /// The 31 octets that say how the payloads are protected.
    #[ie(format = "TV", iei = 0x23, optional, length = "32", name = "Security parameters")]
    pub security_parameters: Option<SecurityParameters<'a>>,
    /// Payloads under end-to-end protection, kept opaque.
    #[ie(format = "TLV-E", iei = 0x7A, repeated, length = "32-x")]
    #[ie(name = "Security parameters and Payload")]
    pub protected_payloads: Vec<ProtectedPayload<'a>>,
    /// The group that this is for.
    #[ie(format = "TLV-E", iei = 0x7B, optional, length = "4-x", name = "MCData group ID")]
    pub group_id: Option<GroupId<'a>>,
    /// The one user that this is for.
    #[ie(
        format = "TLV-E",
        iei = 0x7C,
        optional,
        length = "4-x",
        name = "Recipient MCData user ID"
    )]
    pub recipient: Option<UserId<'a>>,
    /// The contents.
    #[ie(format = "TLV-E", iei = 0x78, repeated, length = "4-x", name = "Payload")]
    pub payloads: Vec<Payload<'a>>,
    /// The application by name or URI.
    #[ie(format = "TLV-E", iei = 0x7D, optional, length = "4-x", name = "Extended application ID")]
    pub extended_application_id: Option<ExtendedApplicationId<'a>>,
    /// Where the user is.
    #[ie(format = "TLV-E", iei = 0x7E, optional, length = "4-x", name = "User location")]
    pub user_location: Option<UserLocation<'a>>,
}

impl<'a> SdsOffNetworkMessage<'a> {
    /// Makes the message without payloads. It needs one before it can be encoded.
    pub fn new(
        date_and_time: DateAndTime,
        conversation_id: ConversationId,
        message_id: MessageId,
        sender: impl Into<UserId<'a>>,
    ) -> Self {
        Self {
            date_and_time,
            number_of_payloads: NumberOfPayloads(0),
            conversation_id,
            message_id,
            sender: sender.into(),
            in_reply_to: None,
            application_id: None,
            disposition_request: None,
            security_parameters: None,
            protected_payloads: Vec::new(),
            group_id: None,
            recipient: None,
            payloads: Vec::new(),
            extended_application_id: None,
            user_location: None,
        }
    }
}

/// Reports what became of a short data message sent off the network.
///
/// TS 24.282 clause 15.1.8.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(
    type = 0x08,
    spec = "TS 24.282",
    clause = "15.1.8",
    name = "SDS OFF-NETWORK NOTIFICATION"
)]
#[non_exhaustive]
pub struct SdsOffNetworkNotification<'a> {
    /// What happened.
    #[ie(format = "V", length = "1", name = "SDS disposition notification type")]
    pub disposition: SdsDispositionNotificationType,
    /// When this was sent.
    #[ie(format = "V", length = "5", name = "Date and time")]
    pub date_and_time: DateAndTime,
    /// The conversation.
    #[ie(format = "V", length = "16", name = "Conversation ID")]
    pub conversation_id: ConversationId,
    /// The message that this is about.
    #[ie(format = "V", length = "16", name = "Message ID")]
    pub message_id: MessageId,
    /// Who sends this message.
    #[ie(format = "LV-E", length = "3-x", name = "Sender MCData user ID")]
    pub sender: UserId<'a>,
    /// The application that the contents are for, if not the user.
    #[ie(format = "TV", iei = 0x22, optional, length = "2", name = "Application ID")]
    pub application_id: Option<ApplicationId>,
    /// The application by name or URI.
    #[ie(format = "TLV-E", iei = 0x7D, optional, length = "4-x", name = "Extended application ID")]
    pub extended_application_id: Option<ExtendedApplicationId<'a>>,
}

impl<'a> SdsOffNetworkNotification<'a> {
    /// Makes the message from its mandatory IEs.
    pub fn new(
        disposition: SdsDispositionNotificationType,
        date_and_time: DateAndTime,
        conversation_id: ConversationId,
        message_id: MessageId,
        sender: impl Into<UserId<'a>>,
    ) -> Self {
        Self {
            disposition,
            date_and_time,
            conversation_id,
            message_id,
            sender: sender.into(),
            application_id: None,
            extended_application_id: None,
        }
    }
}
