//! The records of a pcap file.

use std::time::{Duration, UNIX_EPOCH};

use super::Record;
use super::stream::{Order, Stop, Stream};
use crate::net::Frame;
use crate::packet::Origin;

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
        let record = stream.fill(captured.saturating_add(record_header))?;
        let time = Duration::from_secs(order.read::<4>(record, 0))
            + Duration::from_nanos(order.read::<4>(record, 4) * nanoseconds_per_tick);
        Ok(Record::Frame(Frame {
            origin: Origin { time: UNIX_EPOCH.checked_add(time), ..Origin::default() },
            link: self.link,
            data: &record[record_header..],
            missing: on_wire.saturating_sub(captured),
        }))
    }
}
