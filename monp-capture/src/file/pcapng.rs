//! The blocks of a pcapng file.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use super::Record;
use super::stream::{Order, Stop, Stream};
use crate::limits;
use crate::net::Frame;
use crate::packet::Origin;
use crate::problem::Problem;

pub(super) const MAGIC: [u8; 4] = *b"\n\r\r\n";

const INTERFACE: u64 = 1;
const OBSOLETE_PACKET: u64 = 2;
const SIMPLE_PACKET: u64 = 3;
const ENHANCED_PACKET: u64 = 6;
/// A journal entry, and the two custom blocks.
const NUMBERED: [u64; 3] = [9, 0x0000_0bad, 0x4000_0bad];

const TIME_RESOLUTION: u64 = 9;
const TIME_OFFSET: u64 = 14;

/// The byte order that a section's header states.
pub(super) fn order(header: &[u8]) -> Option<Order> {
    [Order::Little, Order::Big].into_iter().find(|order| order.read::<4>(header, 8) == 0x1a2b_3c4d)
}

#[derive(Default)]
pub(super) struct PcapNg {
    order: Order,
    interfaces: Vec<Interface>,
}

struct Interface {
    link: u16,
    snap_length: usize,
    ticks_per_second: u128,
    offset_seconds: i64,
}

impl PcapNg {
    pub(super) fn block<'s>(&mut self, stream: &'s mut Stream<'_>) -> Result<Record<'s>, Stop> {
        let header = stream.fill(12)?;
        if header.starts_with(&MAGIC) {
            let no_order = || Stop::Damaged("a section states no byte order".into());
            *self = Self { order: order(header).ok_or_else(no_order)?, interfaces: Vec::new() };
        }
        let (kind, length) = (self.order.read::<4>(header, 0), self.order.length(header, 4));
        // Some writers leave the padding out of the length.
        let Some(length @ 12..) = length.checked_next_multiple_of(4) else {
            return Err(Stop::Damaged(format!("a block states a length of {length}")));
        };
        if !matches!(kind, INTERFACE | OBSOLETE_PACKET | SIMPLE_PACKET | ENHANCED_PACKET) {
            stream.skip(length)?;
            return Ok(if NUMBERED.contains(&kind) { Record::Numbered } else { Record::Other });
        }
        let body = &stream.fill(length)?[8..length - 4];
        if kind != INTERFACE {
            return Ok(self.frame(kind, body).map_or_else(Record::BadFrame, Record::Frame));
        }
        if self.interfaces.len() == limits::INTERFACES {
            let why = format!("the interfaces are over the limit of {}", limits::INTERFACES);
            return Err(Stop::Failed(Problem::unreadable(why)));
        }
        self.interfaces.push(Interface::parse(self.order, body));
        Ok(Record::Other)
    }

    fn frame<'b>(&self, kind: u64, body: &'b [u8]) -> Result<Frame<'b>, String> {
        let order = self.order;
        let index = match kind {
            SIMPLE_PACKET => 0,
            OBSOLETE_PACKET => order.read::<2>(body, 0) as usize,
            _ => order.length(body, 0),
        };
        let interface = self.interfaces.get(index);
        let interface = interface.ok_or_else(|| format!("there is no interface {index}"))?;
        let (start, captured, on_wire, time) = if kind == SIMPLE_PACKET {
            let on_wire = order.length(body, 0);
            (4, on_wire.min(interface.snap_length).min(body.len().saturating_sub(4)), on_wire, None)
        } else {
            let ticks = order.read::<4>(body, 4) << 32 | order.read::<4>(body, 8);
            (20, order.length(body, 12), order.length(body, 16), interface.time(ticks))
        };
        let data = body.get(start..).and_then(|rest| rest.get(..captured));
        Ok(Frame {
            origin: Origin { time, ..Origin::default() },
            link: interface.link,
            data: data.ok_or("it is shorter than the frame that it states")?,
            missing: on_wire.saturating_sub(captured),
        })
    }
}

impl Interface {
    fn parse(order: Order, body: &[u8]) -> Self {
        let mut interface = Self {
            link: order.read::<2>(body, 0) as u16,
            snap_length: Some(order.length(body, 4)).filter(|&it| it > 0).unwrap_or(usize::MAX),
            ticks_per_second: 1_000_000,
            offset_seconds: 0,
        };
        let mut options = body.get(8..).unwrap_or_default();
        while let code @ 1.. = order.read::<2>(options, 0) {
            let length = order.read::<2>(options, 2) as usize;
            match (code, options.get(4..4 + length).unwrap_or_default()) {
                (TIME_RESOLUTION, &[digits @ ..0x80, ..]) => {
                    interface.ticks_per_second = 10_u128.saturating_pow(digits.into());
                }
                (TIME_RESOLUTION, &[bits, ..]) => interface.ticks_per_second = 1 << (bits & 0x7f),
                (TIME_OFFSET, value) => interface.offset_seconds = order.read::<8>(value, 0) as i64,
                _ => {}
            }
            options = options.get(4 + length.next_multiple_of(4)..).unwrap_or_default();
        }
        interface
    }

    fn time(&self, ticks: u64) -> Option<SystemTime> {
        let (ticks, per_second) = (u128::from(ticks), self.ticks_per_second);
        let seconds = ((ticks / per_second) as u64).checked_add_signed(self.offset_seconds)?;
        let nanoseconds = ticks % per_second * 1_000_000_000 / per_second;
        UNIX_EPOCH.checked_add(Duration::new(seconds, nanoseconds as u32))
    }
}
