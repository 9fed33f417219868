//! Messages of TS 99.999.
//!
//! They follow MONP's rules for errors and unknown IEs (TS 24.379 Annex I), and have no carrier
//! octet before their type. Check both against the standard, which may differ.

use monp_core::{IeValue, Message, MessageSet, Octets};

/// The LOG UPLOAD REQUEST message (TS 99.999 8.1.1).
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[message(type = 0x01, spec = "TS 99.999", clause = "8.1.1")]
pub struct LogUploadRequest<'a> {
    /// Number of records (8.2.2).
    #[ie(format = "V", length = "1", name = "Number of records")]
    pub number_of_records: NumberOfRecords,
    /// Log name (8.2.3).
    #[ie(format = "TLV", iei = 0x21, optional, length = "3-34")]
    #[ie(name = "Log name")]
    pub log_name: Option<LogName<'a>>,
    /// Record (8.2.4).
    #[ie(format = "TLV-E", iei = 0x78, repeated, length = "4-x")]
    #[ie(name = "Record")]
    pub record: Vec<Record<'a>>,
    // Left out: Checksum, because the IEI is TBD.
}

/// The LOG UPLOAD RESPONSE message (TS 99.999 8.1.2).
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[message(type = 0x02, spec = "TS 99.999", clause = "8.1.2")]
pub struct LogUploadResponse {
    /// Number of records (8.2.2).
    #[ie(format = "V", length = "1", name = "Number of records")]
    pub number_of_records: NumberOfRecords,
    // Left out: Log name, because the IEI is xx.
}

/// The LOG ERASE message (TS 99.999 8.1.3).
#[derive(Clone, Debug, PartialEq, Eq, Hash, Message)]
#[message(type = 0x03, spec = "TS 99.999", clause = "8.1.3")]
pub struct LogErase;

/// Any message, by its Log message type.
#[derive(Clone, Debug, PartialEq, Eq, Hash, MessageSet)]
pub enum LogMessage<'a> {
    /// LOG UPLOAD REQUEST.
    LogUploadRequest(LogUploadRequest<'a>),
    /// LOG UPLOAD RESPONSE.
    LogUploadResponse(LogUploadResponse),
    /// LOG ERASE.
    LogErase(LogErase),
}

/// Number of records (TS 99.999 8.2.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
pub struct NumberOfRecords(pub u8);

/// Log name (TS 99.999 8.2.3).
#[derive(Clone, Debug, PartialEq, Eq, Hash, IeValue)]
pub struct LogName<'a>(pub Octets<'a>);

/// Record (TS 99.999 8.2.4).
#[derive(Clone, Debug, PartialEq, Eq, Hash, IeValue)]
pub struct Record<'a>(pub Octets<'a>);
