//! The service `floor`. Its messages are RTCP packets, so the tools for Annex I tables do not apply.

use monp_core::table::{Row, Table};
use monp_core::{Bytes, Decode, DecodeError, Dissection, Encode, Octets, Role, SetSerde};
use monp_floor::FloorMessage;
use monp_lab::__private::Ns3Floor;

use super::set::{self, Decoded, Input, Layout, Notes, ServiceSet};

pub(super) const STANDARD: ServiceSet = ServiceSet {
    name: "floor",
    layout: Layout::Floor,
    tables: FloorMessage::TABLES,
    carrier: None,
    accepts_bare: false,
    long_unknown_ies: false,
    decode,
    dissect,
    encode: set::encode::<FloorMessage<'static>>,
    specimen,
};

/// Its `encode` gives the standard's layout, which [`finish`] converts.
pub(super) const NS3: ServiceSet =
    ServiceSet { layout: Layout::Ns3Floor, decode: decode_ns3, dissect: dissect_ns3, ..STANDARD };

/// After the size of a queue, fields with these IDs belong to the users who wait (TS 24.380 8.2.5).
const QUEUED_USER_FIELDS: [u8; 3] = [14, 9, 3];

fn decode(input: Input<'_>, json: Option<&mut Vec<u8>>) -> Result<Decoded, DecodeError> {
    let mut decoded =
        Decoded { table: FloorMessage::TABLES[0], warning: None, skipped: Vec::new() };
    let notes = Notes { decoded: &mut decoded, is_lenient: false };
    let message = FloorMessage::decode_with(input.octets, notes, |message| message)?;
    if let Some(json) = json {
        // A vector takes every write, and JSON has a form for every field.
        let _ = message.serialize_message(&mut serde_json::Serializer::new(json));
    }
    Ok(decoded)
}

fn dissect(input: Input<'_>) -> Dissection<'_> {
    let mut dissection = FloorMessage::dissect(input.octets);
    let cause = match FloorMessage::decode(input.octets) {
        Ok(FloorMessage::FloorDeny(deny)) => deny.cause_name(),
        Ok(FloorMessage::FloorRevoke(revoke)) => revoke.cause_name(),
        _ => None,
    };
    for element in &mut dissection.elements {
        if let (Role::Ie(Row { field: "reject_cause", .. }), Some(cause)) = (element.role, cause) {
            let after_number = element.meaning.find(',').unwrap_or(element.meaning.len());
            element.meaning.insert_str(after_number, &format!(" ({cause})"));
        }
    }
    dissection
}

fn decode_ns3(input: Input<'_>, json: Option<&mut Vec<u8>>) -> Result<Decoded, DecodeError> {
    let Some(ns3) = Ns3Floor::read(input.octets) else { return decode(input, json) };
    let mut decoded = decode(Input { octets: &ns3.standard, ..input }, json)?;
    for field in &mut decoded.skipped {
        field.range = ns3.offset(field.range.start)..ns3.offset(field.range.end);
    }
    Ok(decoded)
}

fn dissect_ns3(input: Input<'_>) -> Dissection<'_> {
    let mut dissection = dissect(input);
    if let Some(ns3) = Ns3Floor::read(input.octets) {
        Dissection {
            table: dissection.table,
            elements: dissection.elements,
            fault: dissection.fault,
            ..
        } = dissect(Input { octets: &ns3.standard, ..input });
        for element in &mut dissection.elements {
            element.range = ns3.offset(element.range.start)..ns3.offset(element.range.end);
        }
    }
    dissection
}

fn specimen(table: &Table) -> Option<Bytes> {
    let mut examples = FloorMessage::__examples().into_iter();
    let [fullest, _] = examples.find(|[fullest, _]| fullest.table() == table)?;
    fullest.to_bytes().ok()
}

/// Puts the skipped fields back into an encoded message, and gives it in the service's layout.
pub(crate) fn finish(
    message: &[u8],
    skipped: &[Octets<'_>],
    layout: Layout,
) -> Result<Vec<u8>, String> {
    let packet = if skipped.is_empty() { message.into() } else { with_skipped(message, skipped)? };
    match layout {
        Layout::Ns3Floor => Ns3Floor::write(&packet).ok_or("it is too long for ns3".into()),
        _ => Ok(packet),
    }
}

fn with_skipped(message: &[u8], skipped: &[Octets<'_>]) -> Result<Vec<u8>, String> {
    let elements = FloorMessage::dissect(message).elements;
    let queue =
        elements.iter().find(|part| matches!(part.role, Role::Ie(Row { field: "queue", .. })));
    let mut packet = message.to_vec();
    let mut from_queue = queue.map(|queue| packet.split_off(queue.range.start));
    for field in skipped {
        let would_join_queue = field.first().is_some_and(|id| QUEUED_USER_FIELDS.contains(id));
        let part = from_queue.as_mut().filter(|_| !would_join_queue).unwrap_or(&mut packet);
        part.extend_from_slice(field);
        part.resize(part.len().next_multiple_of(4), 0);
    }
    packet.extend(from_queue.unwrap_or_default());
    let words =
        u16::try_from(packet.len() / 4 - 1).or(Err("`skipped` is too long for a packet"))?;
    packet[2..4].copy_from_slice(&words.to_be_bytes());

    let read = FloorMessage::decode(&packet).map_err(|error| format!("`skipped`: {error}"))?;
    if Ok(read) != FloorMessage::decode(message) {
        return Err(
            "`skipped` has a field that a receiver would read; remove it too, or set that field"
                .into(),
        );
    }
    Ok(packet)
}
