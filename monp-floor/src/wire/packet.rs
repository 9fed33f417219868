//! The header of an RTCP APP packet (TS 24.380 8.1.2), and the packets of a datagram.

use core::iter;

use monp_core::__private::unknown_type;
use monp_core::{Decode, DecodeError, DecodeErrorKind, Violation, Writer};

use crate::messages::FloorMessage;

pub(crate) const HEADER_OCTETS: usize = 12;
/// The bit of the subtype that asks for a Floor Ack.
pub(crate) const ACK_REQUIRED: u8 = 0x10;

/// Version 2, without padding.
const VERSION: u8 = 0x80;
const SUBTYPE_BITS: u8 = 0x1f;
const APP: u8 = 204;
const WRONG_TYPE: &str = "a floor message has the packet type 204";
const NAME: [u8; 4] = *b"MCPT";

/// Whether these octets begin with the header of a floor message, whatever its subtype and its length.
#[inline]
pub fn is_floor_message(octets: &[u8]) -> bool {
    octets.first_chunk().is_some_and(|header| fault_in(header).is_none())
}

/// Reads each message of a datagram. An error's offset counts from the start of the datagram.
///
/// A packet that cannot be read, such as one of an unknown subtype, gives an error and hides no later one.
pub fn messages(datagram: &[u8]) -> impl Iterator<Item = Result<FloorMessage<'_>, DecodeError>> {
    let mut start = 0;
    packets(datagram).map(move |packet| {
        let offset = start;
        start += packet.len();
        FloorMessage::decode(packet).map_err(|mut error| {
            error.offset += offset;
            error
        })
    })
}

/// Splits a datagram by the lengths of its RTCP packets, for [`Decode`] to read or dissect.
///
/// Where a length cannot be right, the last item is all that is left. There is always at least one.
pub fn packets(datagram: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut rest = Some(datagram);
    iter::from_fn(move || {
        let octets = rest.take()?;
        let length = match *octets {
            [first, _, high, low, ..] if first >> 6 == VERSION >> 6 => stated_length([high, low]),
            _ => octets.len(),
        };
        let (packet, later) = octets.split_at(length.min(octets.len()));
        rest = Some(later).filter(|later| !later.is_empty());
        Some(packet)
    })
}

#[inline]
fn stated_length(words: [u8; 2]) -> usize {
    4 * (usize::from(u16::from_be_bytes(words)) + 1)
}

/// The offset of the first part that no floor message has, and what it should be.
#[inline]
fn fault_in(header: &[u8; HEADER_OCTETS]) -> Option<(usize, &'static str)> {
    if header[0] & !SUBTYPE_BITS != VERSION {
        Some((0, "a floor message is RTCP of version 2, without padding"))
    } else if header[1] != APP {
        Some((1, WRONG_TYPE))
    } else if header[8..] != NAME {
        Some((8, "a floor message has the name MCPT"))
    } else {
        None
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Header {
    /// With the bit that asks for a Floor Ack.
    pub(crate) subtype: u8,
    pub(crate) ssrc: u32,
}

impl Header {
    /// `packet` must be exactly as long as its header says.
    #[inline]
    pub(crate) fn read(packet: &[u8]) -> Result<Self, DecodeError> {
        let present = packet.len();
        let Some(header) = packet.first_chunk() else {
            return Err(too_short(packet));
        };
        if let Some((offset, rule)) = fault_in(header) {
            return Err(error(Violation::invalid(rule).into(), offset));
        }
        let [first, _, high, low, a, b, c, d, ..] = *header;
        let stated = stated_length([high, low]);
        if stated != present {
            return Err(wrong_length(stated, present));
        }
        Ok(Self { subtype: first & SUBTYPE_BITS, ssrc: u32::from_be_bytes([a, b, c, d]) })
    }

    /// `length` is that of the whole packet, in octets.
    pub(crate) fn write(self, length: usize, writer: &mut Writer<'_>) {
        writer.u8(VERSION | self.subtype);
        writer.u8(APP);
        writer.u16((length / 4 - 1) as u16);
        writer.octets(&self.ssrc.to_be_bytes());
        writer.octets(&NAME);
    }

    #[cold]
    pub(crate) fn unknown(self) -> DecodeError {
        error(DecodeErrorKind::UnknownMessageType { value: self.subtype }, 0)
    }
}

/// Other RTCP packets may be whole, and yet shorter than our header.
#[cold]
fn too_short(packet: &[u8]) -> DecodeError {
    match packet.get(1) {
        None | Some(&APP) => {
            error(DecodeErrorKind::Truncated { needed: HEADER_OCTETS, present: packet.len() }, 0)
        }
        Some(_) => error(Violation::invalid(WRONG_TYPE).into(), 1),
    }
}

#[cold]
fn wrong_length(stated: usize, present: usize) -> DecodeError {
    let kind = if stated > present {
        DecodeErrorKind::Truncated { needed: stated, present }
    } else {
        let rule = "the packet's length must be that of its header and fields";
        Violation::mismatch(rule, stated as u64, present as u64).into()
    };
    error(kind, 2)
}

#[cold]
pub(crate) fn error(kind: DecodeErrorKind, offset: usize) -> DecodeError {
    // Only `monp-core` can write an error out, because it may gain fields.
    let mut error = unknown_type::<()>(&[]);
    error.kind = kind;
    error.offset = offset;
    error
}
