//! Messages of TS 99.001.
//!
//! They follow MONP's rules for errors and unknown IEs (TS 24.379 Annex I), and have no carrier
//! octet before their type. Check both against the standard, which may differ.

use monp_core::{IeValue, Message, MessageSet, Octets};

/// The PING message (TS 99.001 7.1).
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[message(type = 0x61, spec = "TS 99.001", clause = "7.1", serde)]
pub struct Ping<'a> {
    /// Colour (8.2).
    #[ie(format = "V", length = "1", name = "Colour")]
    pub colour: Colour,
    /// Note.
    #[ie(format = "TLV", iei = 0x21, optional, length = "3-x", name = "Note")]
    pub note: Option<Note<'a>>,
}

/// Any message, by its Message type.
#[derive(Clone, Debug, PartialEq, Eq, Hash, MessageSet)]
pub enum AnyMessage<'a> {
    /// PING.
    Ping(Ping<'a>),
}

/// Colour (TS 99.001 8.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[ie(serde)]
pub enum Colour {
    /// Red.
    Red = 1,
}

/// Note.
#[derive(Clone, Debug, PartialEq, Eq, Hash, IeValue)]
#[ie(serde)]
pub struct Note<'a>(pub Octets<'a>);
