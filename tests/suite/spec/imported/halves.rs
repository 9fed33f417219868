//! Messages of TS 99.001.
//!
//! They follow MONP's rules for errors and unknown IEs (TS 24.379 Annex I), and have no carrier
//! octet before their type. Check both against the standard, which may differ.

use monp_core::{IeValue, Message, MessageSet};

/// The PING message (TS 99.001 7.1).
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[message(type = 0x01, spec = "TS 99.001", clause = "7.1")]
pub struct Ping {
    /// Mode.
    #[ie(format = "V", length = "1/2", spare_half = "after", name = "Mode")]
    pub mode: Mode,
    /// Level.
    #[ie(format = "V", length = "1/2", spare_half = "before", name = "Level")]
    pub level: Level,
    /// Spare half octet.
    #[ie(format = "V", length = "1/2", name = "Spare half octet")]
    pub spare_half_1: SpareHalfOctet,
    /// Spare half octet.
    #[ie(format = "V", length = "1/2", name = "Spare half octet")]
    pub spare_half_2: SpareHalfOctet,
}

/// Any message, by its Message type.
#[derive(Clone, Debug, PartialEq, Eq, Hash, MessageSet)]
pub enum AnyMessage {
    /// PING.
    Ping(Ping),
}

/// Mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
pub struct Mode(#[ie(bits = 4)] pub u8);

/// Level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
pub struct Level(#[ie(bits = 4)] pub u8);

/// Spare half octet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
pub struct SpareHalfOctet(#[ie(bits = 4)] pub u8);
