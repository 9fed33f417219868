//! The records of a pcap file.

use std::time::{Duration, UNIX_EPOCH};

use super::stream::{Order, Stop, Stream};
use super::{Record, has_header};
use crate::limits;
use crate::net::Frame;
use crate::packet::Origin;

const DAY: u64 = 24 * 60 * 60;

#[derive(Clone, Copy)]
pub(super) struct Variant {
    order: Order,
    nanoseconds_per_tick: u64,
    record_header: usize,
}

pub(super) fn variant(octets: &[u8]) -> Option<Variant> {
    [Order::Little, Order::Big].into_iter().find_map(|order| {
        let (nanoseconds_per_tick, record_header) = match order.read::<4>(octets, 0) {
            0xa1b2_c3d4 => (1000, 16),
            0xa1b2_3c4d => (1, 16),
            // Modified pcap adds an interface, a protocol and a packet type.
            0xa1b2_cd34 => (1000, 24),
            _ => return None,
        };
        Some(Variant { order, nanoseconds_per_tick, record_header })
    })
}

pub(super) struct Pcap {
    variant: Variant,
    link: u16,
    /// Before version 2.4, a record's two lengths came in either order.
    is_old: bool,
}

impl Pcap {
    pub(super) fn open(stream: &mut Stream<'_>) -> Result<Self, Stop> {
        let header = stream.fill(24)?;
        let variant = variant(header).ok_or(Stop::Damaged("it has no magic number".into()))?;
        let major = variant.order.read::<2>(header, 4);
        let minor = variant.order.read::<2>(header, 6);
        if major != 2 {
            let why = format!("this is pcap version {major}.{minor}, and only version 2 is read");
            return Err(Stop::Unsupported(why));
        }
        // The upper bits say whether frames end in a check sequence.
        let link = variant.order.read::<4>(header, 20) as u16;
        Ok(Self { variant, link, is_old: minor < 4 })
    }

    pub(super) fn record<'s>(&self, stream: &'s mut Stream<'_>) -> Result<Record<'s>, Stop> {
        let Variant { order, nanoseconds_per_tick, record_header } = self.variant;
        let header = stream.fill(record_header)?;
        let mut captured = order.length(header, 8);
        let mut on_wire = order.length(header, 12);
        if self.is_old && captured > on_wire {
            std::mem::swap(&mut captured, &mut on_wire);
        }
        let length = captured.saturating_add(record_header);
        let is_whole = stream.fill(length).map(drop);
        // A record has one length, so only what follows it can show that this is wrong.
        let is_doubtful = is_whole.is_err()
            || captured > on_wire
            || self.is_record(stream.arrived(), length) == Some(false);
        if is_doubtful && let Some((end, why)) = self.true_end(stream.arrived(), length, on_wire) {
            stream.skip(end)?;
            let octet = stream.record_start() + end as u64;
            return Ok(Record::BadFrame(format!("{why}; reading goes on at octet {octet}")));
        }
        is_whole?;
        let record = stream.fill(length)?;
        let time = Duration::from_secs(order.read::<4>(record, 0))
            + Duration::from_nanos(order.read::<4>(record, 4) * nanoseconds_per_tick);
        Ok(Record::Frame(Frame {
            origin: Origin { time: UNIX_EPOCH.checked_add(time), ..Origin::default() },
            link: self.link,
            data: &record[record_header..],
            missing: on_wire.saturating_sub(captured),
        }))
    }

    /// Whether a header at `offset` is a likely one to follow the first, if that much has come.
    fn is_record(&self, octets: &[u8], offset: usize) -> Option<bool> {
        let Variant { order, nanoseconds_per_tick, .. } = self.variant;
        let header = octets.get(offset..)?.get(..16)?;
        let on_wire = order.length(header, 12);
        let seconds_apart = order.read::<4>(header, 0).abs_diff(order.read::<4>(octets, 0));
        Some(
            seconds_apart < DAY
                && order.read::<4>(header, 4) * nanoseconds_per_tick < 1_000_000_000
                && (1..=on_wire).contains(&order.length(header, 8))
                && on_wire <= limits::RECORD,
        )
    }

    /// Where the first record of `octets` ends and why, if that is before its stated `length`.
    #[cold]
    fn true_end(
        &self,
        octets: &[u8],
        length: usize,
        on_wire: usize,
    ) -> Option<(usize, &'static str)> {
        let end = on_wire.saturating_add(self.variant.record_header);
        if end < length && self.is_record(octets, end) == Some(true) {
            return Some((end, "it states more octets than its frame has"));
        }
        let end = (1..length.min(octets.len())).find(|&at| has_header(&octets[at..]))?;
        Some((end, "it is cut off, and another capture is joined to it"))
    }
}
