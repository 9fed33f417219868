//! The Video information IE, and the `with` module that accepts both of its layouts.

pub(crate) use monp_core::framed::{check, encoded_len, write};
use monp_core::table::Row;
use monp_core::{DecodeErrorKind, IeValue, Octets, Reader, framed};
#[cfg(feature = "serde")]
use serde::{Deserialize, Serialize};

use crate::ie::SourceType;

/// The source of a video (TS 24.281 17.2.17).
///
/// The tables make this a TLV-E IE, but its figure draws neither IEI nor outer length. We write the
/// outer length, and also read the IE without it when it ends the message.
#[derive(Clone, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(deny_unknown_fields))]
pub struct VideoInformation<'a> {
    /// Whether `source_id` names a user or a group.
    pub source_type: SourceType,
    /// The user's or group's ID.
    #[ie(format = "LV-E", length = "3-x")]
    pub source_id: Octets<'a>,
}

pub(crate) fn read<'a>(
    reader: &mut Reader<'a>,
    row: &Row,
) -> Result<VideoInformation<'a>, DecodeErrorKind> {
    let at_iei = reader.clone();
    framed::read(reader, row).or_else(|first_error| {
        *reader = at_iei;
        read_without_outer_length(reader).ok_or(first_error)
    })
}

fn read_without_outer_length<'a>(reader: &mut Reader<'a>) -> Option<VideoInformation<'a>> {
    let _iei = reader.u8().ok()?;
    let information = VideoInformation::read(reader).ok()?;
    // A cut-off IE of the first layout could pass for this one with an ID of one octet.
    (reader.is_empty() && information.source_id.len() >= 2).then_some(information)
}
