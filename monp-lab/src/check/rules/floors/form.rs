//! The rules that one datagram of floor control decides.

use std::ops::Range;

use monp_capture::Origin;
use monp_core::Observer;
use monp_core::table::{Iei, Row};
use monp_floor::{Decode, FloorMessage, is_floor_message, packets};
use monp_net::PORT;

use crate::check::report::{Finding, Rule};

/// The first of the fields that decoding passes over, of each kind.
struct Skipped<'p> {
    packet: &'p [u8],
    doubled: Option<&'static Row>,
    /// A bit for each ID below 32 that was unknown or malformed. The standard has no higher one.
    unread_ids: u32,
}

impl Observer for &mut Skipped<'_> {
    fn skipped(&mut self, row: Option<&'static Row>, at: Range<usize>) {
        self.doubled = self.doubled.or(row);
        if let (None, Some(&id)) = (row, self.packet.get(at.start)) {
            self.unread_ids |= 1_u32.checked_shl(id.into()).unwrap_or(0);
        }
    }
}

/// Judges a datagram, and gives its messages.
pub(crate) fn read<'d>(
    origin: &Origin,
    datagram: &'d [u8],
    findings: &mut Vec<Finding>,
) -> Vec<FloorMessage<'d>> {
    let mut report =
        |rule, clause: &str, text| findings.push(Finding::of_floor(rule, origin, clause, text));
    if origin.dst.is_some_and(|dst| dst.port() == PORT) {
        let text =
            format!("expected a floor message at the port in its call's SDP, saw it at {PORT}");
        report(Rule::Port, "7.1", text);
    }
    let mut messages = Vec::new();
    for packet in packets(datagram).filter(|packet| !is_other_rtcp(packet)) {
        let mut skipped = Skipped { packet, doubled: None, unread_ids: 0 };
        let message = match FloorMessage::decode_with(packet, &mut skipped, |message| message) {
            Ok(message) => message,
            Err(error) => {
                let text =
                    format!("expected a floor message, saw octets that do not decode: {error}");
                report(Rule::Malformed, "8.1.2", text);
                continue;
            }
        };
        let table = message.table();
        let (name, clause) = (table.name, table.clause.unwrap_or_default());
        let is_unread = |row: &&Row| matches!(row.iei, Some(Iei::Octet(id @ ..32)) if skipped.unread_ids & (1 << id) != 0);
        if let Some(row) = table.rows.iter().find(is_unread) {
            let text =
                format!("expected a valid `{}` in {name}, saw one that does not decode", row.field);
            report(Rule::Malformed, "8.2.3", text);
        } else if let Some(field) = missing_field(&message) {
            let text = format!("expected {name} to have `{field}` off the network, saw none");
            report(Rule::MissingField, clause, text);
        }
        if let Some(row) = skipped.doubled {
            report(
                Rule::DoubledIe,
                clause,
                format!("expected `{}` once in {name}, saw it again", row.field),
            );
        }
        messages.push(message);
    }
    messages
}

/// A datagram may also hold reports, and the packets of other applications.
fn is_other_rtcp(packet: &[u8]) -> bool {
    let [0x80..=0xbf, 192..=223, high, low, ..] = *packet else { return false };
    let length = 4 * (usize::from(u16::from_be_bytes([high, low])) + 1);
    length == packet.len() && !is_floor_message(packet)
}

/// The first field that it lacks, of those without which clause 7 cannot act on it.
fn missing_field(message: &FloorMessage<'_>) -> Option<&'static str> {
    let user_id = match message {
        FloorMessage::FloorDeny(fields) if fields.reject_cause.is_none() => {
            return Some("reject_cause");
        }
        FloorMessage::FloorQueuePositionInfo(fields) if fields.queue_info.is_none() => {
            return Some("queue_info");
        }
        FloorMessage::FloorQueuePositionInfo(fields) if fields.queued_user_id.is_none() => {
            &fields.user_id
        }
        FloorMessage::FloorRequest(fields) => &fields.user_id,
        FloorMessage::FloorGranted(fields) => &fields.user_id,
        FloorMessage::FloorTaken(fields) => &fields.user_id,
        FloorMessage::FloorDeny(fields) => &fields.user_id,
        FloorMessage::FloorRelease(fields) => &fields.user_id,
        FloorMessage::FloorQueuePositionRequest(fields) => &fields.user_id,
        _ => return None,
    };
    user_id.is_none().then_some("user_id")
}
