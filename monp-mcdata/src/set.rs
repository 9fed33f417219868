use monp_core::{Message, MessageSet, Octets, Violation};

use crate::emergency_alert::{
    GroupEmergencyAlert, GroupEmergencyAlertAck, GroupEmergencyAlertCancel,
    GroupEmergencyAlertCancelAck,
};
use crate::file_distribution::{
    FdHttpTermination, FdNetworkNotification, FdNotification, FdSignallingPayload,
};
use crate::short_data::{
    SdsNotification, SdsOffNetworkMessage, SdsOffNetworkNotification, SdsSignallingPayload,
};
use crate::transmission::{
    CommunicationRelease, DataPayload, DeferredDataRequest, DeferredDataResponse,
};

/// Any MCData message (TS 24.282 clause 15).
///
/// Over UDP it travels behind the octet `15`, so use `to_datagram` and `from_datagram` there. In a
/// SIP body it is bare: use `to_bytes` and `decode`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, MessageSet)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(tag = "type", rename_all = "snake_case"))]
#[message_set(carrier = 0x15)]
#[non_exhaustive]
// A tag of its own is quicker to match on than one packed into a field.
#[repr(u8)]
#[allow(missing_docs, reason = "each variant is named for its struct")]
#[allow(clippy::large_enum_variant, reason = "a box would make decoding allocate")]
pub enum McdataMessage<'a> {
    SdsSignallingPayload(SdsSignallingPayload<'a>),
    FdSignallingPayload(FdSignallingPayload<'a>),
    DataPayload(DataPayload<'a>),
    SdsNotification(SdsNotification<'a>),
    FdNotification(FdNotification<'a>),
    SdsOffNetworkMessage(SdsOffNetworkMessage<'a>),
    SdsOffNetworkNotification(SdsOffNetworkNotification<'a>),
    FdNetworkNotification(FdNetworkNotification<'a>),
    CommunicationRelease(CommunicationRelease<'a>),
    DeferredDataRequest(DeferredDataRequest<'a>),
    DeferredDataResponse(DeferredDataResponse<'a>),
    FdHttpTermination(FdHttpTermination<'a>),
    GroupEmergencyAlert(GroupEmergencyAlert<'a>),
    GroupEmergencyAlertAck(GroupEmergencyAlertAck<'a>),
    GroupEmergencyAlertCancel(GroupEmergencyAlertCancel<'a>),
    GroupEmergencyAlertCancelAck(GroupEmergencyAlertCancelAck<'a>),
    #[message_set(fallback)]
    Secured(Secured<'a>),
}

monp_core::__display_messages!(McdataMessage);

const PROTECTED: u8 = 0x40;
const AUTHENTICATED: u8 = 0x80;

/// A protected or authenticated message. It stays opaque, and encodes back unchanged.
///
/// TS 33.180 assigns its containers no IEIs, so the IEs cannot be told apart. We do no cryptography.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x40..=0xFF, spec = "TS 24.282", clause = "15.2", check = secures_a_known_type)]
#[non_exhaustive]
pub struct Secured<'a> {
    /// The whole type octet: bit 8 if authenticated, bit 7 if protected, then a message's type.
    #[ie(format = "V", length = "1", name = "Message type")]
    pub message_type: u8,
    /// Everything after the type octet.
    #[ie(format = "V", length = "0-x", name = "Secured contents")]
    pub body: Octets<'a>,
}

impl<'a> Secured<'a> {
    /// Makes the message from its type octet and the octets after that.
    pub fn new(message_type: u8, body: impl Into<Octets<'a>>) -> Self {
        Self { message_type, body: body.into() }
    }

    /// Whether the contents are protected.
    pub const fn is_protected(&self) -> bool {
        self.message_type & PROTECTED != 0
    }

    /// Whether the message is authenticated.
    pub const fn is_authenticated(&self) -> bool {
        self.message_type & AUTHENTICATED != 0
    }
}

fn secures_a_known_type(secured: &Secured<'_>) -> Result<(), Violation> {
    let code = secured.message_type & !(PROTECTED | AUTHENTICATED);
    let is_known = McdataMessage::TABLES.iter().any(|table| table.code == code);
    let reserved = Violation::reserved(secured.message_type.into()).in_field("message_type");
    if is_known { Ok(()) } else { Err(reserved) }
}
