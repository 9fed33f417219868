//! The messages that SDS and FD share: contents, release and deferred delivery.

use alloc::vec::Vec;
use core::marker::PhantomData;

use monp_core::ie::GroupId;
use monp_core::{Message, Violation};

use crate::enumerations::{CommReleaseInformationType, DataQueryType, ExtensionResponseType};
use crate::ie::{DeferredFdSignallingPayload, NumberOfPayloads, ProtectedPayload};
use crate::payload::Payload;

/// Holds the contents of a message sent on the network.
///
/// TS 24.282 clause 15.1.4.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x03, spec = "TS 24.282", clause = "15.1.4", check = count_is_exact)]
#[non_exhaustive]
pub struct DataPayload<'a> {
    /// How many payloads there are. [`add_payload`](Self::add_payload) keeps it right.
    #[ie(format = "V", length = "1", name = "Number of payloads")]
    pub number_of_payloads: NumberOfPayloads,
    /// Payloads under end-to-end protection, kept opaque.
    #[ie(format = "TLV-E", iei = 0x7A, repeated, length = "32-x")]
    #[ie(name = "Security parameters and Payload")]
    pub protected_payloads: Vec<ProtectedPayload<'a>>,
    /// The contents.
    #[ie(format = "TLV-E", iei = 0x78, repeated, length = "4-x", name = "Payload")]
    pub payloads: Vec<Payload<'a>>,
}

fn count_is_exact(message: &DataPayload<'_>) -> Result<(), Violation> {
    let stated = message.number_of_payloads.0.into();
    let actual = (message.payloads.len() + message.protected_payloads.len()) as u64;
    let mismatch =
        Violation::mismatch("it must count the payloads and protected payloads", stated, actual);
    if stated == actual { Ok(()) } else { Err(mismatch.in_field("number_of_payloads")) }
}

impl DataPayload<'_> {
    /// Makes the message without payloads. It needs one before it can be encoded.
    pub fn new() -> Self {
        Self {
            number_of_payloads: NumberOfPayloads(0),
            protected_payloads: Vec::new(),
            payloads: Vec::new(),
        }
    }
}

impl Default for DataPayload<'_> {
    fn default() -> Self {
        Self::new()
    }
}

/// Warns that a communication is to be released, or negotiates more time for it.
///
/// TS 24.282 clause 15.1.10.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x0A, spec = "TS 24.282", clause = "15.1.10")]
#[non_exhaustive]
pub struct CommunicationRelease<'a> {
    /// What this message asks or tells.
    #[ie(format = "V", length = "1", name = "Comm Release Information type")]
    pub information: CommReleaseInformationType,
    /// What the server wants to know.
    #[ie(format = "TV", iei = "B-", optional, length = "1", name = "Data query type")]
    pub data_query: Option<DataQueryType>,
    /// Whether more time is granted.
    #[ie(format = "TV", iei = "C-", optional, length = "1", name = "Extension response type")]
    pub extension_response: Option<ExtensionResponseType>,
    lifetime: PhantomData<&'a [u8]>,
}

impl CommunicationRelease<'_> {
    /// Makes the message from its mandatory IEs.
    pub fn new(information: CommReleaseInformationType) -> Self {
        Self { information, data_query: None, extension_response: None, lifetime: PhantomData }
    }
}

/// Asks the server for the group communications that were deferred.
///
/// TS 24.282 clause 15.1.11.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x0B, spec = "TS 24.282", clause = "15.1.11")]
#[non_exhaustive]
pub struct DeferredDataRequest<'a> {
    lifetime: PhantomData<&'a [u8]>,
}

impl DeferredDataRequest<'_> {
    /// Makes the message, which has no IEs.
    pub fn new() -> Self {
        Self { lifetime: PhantomData }
    }
}

/// Lists the group communications that were deferred.
///
/// TS 24.282 clause 15.1.12.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x0C, spec = "TS 24.282", clause = "15.1.12")]
#[non_exhaustive]
pub struct DeferredDataResponse<'a> {
    /// How many payloads there are. [`add_payload`](Self::add_payload) keeps it right.
    #[ie(format = "V", length = "1", name = "Number of payloads")]
    pub number_of_payloads: NumberOfPayloads,
    /// Payloads under end-to-end protection, kept opaque.
    #[ie(format = "TLV-E", iei = 0x7A, repeated, length = "32-x")]
    #[ie(name = "Security parameters and Payload")]
    pub protected_payloads: Vec<ProtectedPayload<'a>>,
    /// The contents.
    #[ie(format = "TLV-E", iei = 0x78, repeated, length = "4-x", name = "Payload")]
    pub payloads: Vec<Payload<'a>>,
    /// The group.
    #[ie(format = "TLV-E", iei = 0x7B, optional, length = "4-x", name = "MCData group ID")]
    pub group_id: Option<GroupId<'a>>,
    /// An FD SIGNALLING PAYLOAD message for each deferred file.
    #[ie(format = "TLV-E", iei = 0x52, repeated, length = "4-x")]
    #[ie(name = "Deferred FD signalling payload")]
    pub deferred_fd_signalling_payloads: Vec<DeferredFdSignallingPayload<'a>>,
}

impl DeferredDataResponse<'_> {
    /// Makes the message without payloads. It needs one before it can be encoded.
    pub fn new() -> Self {
        Self {
            number_of_payloads: NumberOfPayloads(0),
            protected_payloads: Vec::new(),
            payloads: Vec::new(),
            group_id: None,
            deferred_fd_signalling_payloads: Vec::new(),
        }
    }
}

impl Default for DeferredDataResponse<'_> {
    fn default() -> Self {
        Self::new()
    }
}
