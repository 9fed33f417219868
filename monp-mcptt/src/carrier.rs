//! The messages that carry the other services.

use monp_core::{Message, Octets};

/// Carries an MCVideo message. The contents stay opaque here; `monp-mcvideo` reads them.
///
/// TS 24.379 clause 15.1.22.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x16, spec = "TS 24.379", clause = "15.1.22")]
pub struct McvideoMessageCarrier<'a> {
    /// The carried message, from its type octet on.
    #[ie(format = "V", length = "2-x", name = "MCVIDEO message")]
    pub message: Octets<'a>,
}

/// Carries an MCData message. The contents stay opaque here; `monp-mcdata` reads them.
///
/// TS 24.379 clause 15.1.23.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[cfg_attr(feature = "serde", message(serde))]
#[message(type = 0x15, spec = "TS 24.379", clause = "15.1.23")]
pub struct McdataMessageCarrier<'a> {
    /// The carried message, from its type octet on.
    #[ie(format = "V", length = "2-x", name = "MCDATA message")]
    pub message: Octets<'a>,
}
