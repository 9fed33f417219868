//! The blocks of a pcapng file.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use super::stream::{Order, Stop, Stream};
use super::{Record, has_header};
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
        if stream.fill(12)?.starts_with(&MAGIC) {
            *self = Self::section(stream.fill(16)?)?;
        }
        let header = stream.fill(12)?;
        let kind = self.order.read::<4>(header, 0);
        let stated = self.order.length(header, 4);
        let Some(length) = padded(stated) else {
            return Err(Stop::Damaged(format!("a block states a length of {stated}")));
        };
        let is_frame = matches!(kind, OBSOLETE_PACKET | SIMPLE_PACKET | ENHANCED_PACKET);
        let other = if NUMBERED.contains(&kind) { Record::Numbered } else { Record::Other };
        if length > limits::RECORD && !is_frame && kind != INTERFACE {
            stream.skip(length - 4)?;
            stream.begin_record().map_err(|stop| cut_off_if_ended(stop, stream))?;
            let repeated = self.order.length(stream.fill(4)?, 0);
            if padded(repeated) != Some(length) {
                return Err(Stop::Damaged(disagreement(stated, repeated)));
            }
            return Ok(other);
        }
        let repeated = match stream.fill(length) {
            Ok(block) => Some(self.order.length(block, length - 4)),
            Err(Stop::CutOff { .. }) => None,
            Err(stop) => return Err(stop),
        };
        if kind == INTERFACE {
            // Even a damaged one counts, or later frames would take another's link type and clock.
            let arrived = stream.arrived();
            self.add_interface(&arrived[8..arrived.len().min(length - 4)])?;
        }
        if repeated.and_then(padded) != Some(length) {
            let why = self.pass_over_damage(stream, stated, repeated)?;
            let is_numbered = is_frame || NUMBERED.contains(&kind);
            return Ok(if is_numbered { Record::BadFrame(why) } else { Record::Bad(why) });
        }
        if !is_frame {
            return Ok(other);
        }
        let body = &stream.fill(length)?[8..length - 4];
        Ok(self.frame(kind, body).map_or_else(Record::BadFrame, Record::Frame))
    }

    fn section(header: &[u8]) -> Result<Self, Stop> {
        let order = order(header).ok_or(Stop::Damaged("a section states no byte order".into()))?;
        let major = order.read::<2>(header, 12);
        let minor = order.read::<2>(header, 14);
        if major != 1 {
            let why = format!("this is pcapng version {major}.{minor}, and only version 1 is read");
            return Err(Stop::Unsupported(why));
        }
        Ok(Self { order, interfaces: Vec::new() })
    }

    fn add_interface(&mut self, body: &[u8]) -> Result<(), Stop> {
        if self.interfaces.len() == limits::INTERFACES {
            let why = format!("the interfaces are over the limit of {}", limits::INTERFACES);
            return Err(Stop::Failed(Problem::unreadable(why)));
        }
        self.interfaces.push(Interface::parse(self.order, body));
        Ok(())
    }

    /// Moves on from a block that does not end where it says, and tells what was wrong with it.
    #[cold]
    fn pass_over_damage(
        &self,
        stream: &mut Stream<'_>,
        stated: usize,
        repeated: Option<usize>,
    ) -> Result<String, Stop> {
        let next = self.find_block(stream)?;
        let why = match (repeated, next) {
            (Some(repeated), _) => disagreement(stated, repeated),
            (None, Some(_)) => format!("a block states a length of {stated}, past the file's end"),
            (None, None) => return Err(stream.cut_off()),
        };
        Ok(match next {
            Some(octet) => format!("{why}; reading goes on at octet {octet}"),
            None => format!("{why}; no whole block follows"),
        })
    }

    /// Leaves the stream before the next whole block or joined capture, or else at its end.
    fn find_block(&self, stream: &mut Stream<'_>) -> Result<Option<u64>, Stop> {
        for _ in 0..limits::RESYNC {
            // Octet by octet, because `cat` may have joined a file that was cut anywhere.
            stream.skip(1)?;
            match stream.begin_record().and_then(|()| self.is_at_block(stream)) {
                Ok(true) => {
                    stream.skip(0)?;
                    return Ok(Some(stream.record_start()));
                }
                Ok(false) => {}
                Err(Stop::CutOff { .. }) if !stream.arrived().is_empty() => {}
                Err(Stop::End | Stop::CutOff { .. }) => return Ok(None),
                Err(stop) => return Err(stop),
            }
        }
        Err(Stop::Damaged(limits::over("the search for the next block", limits::RESYNC)))
    }

    fn is_at_block(&self, stream: &mut Stream<'_>) -> Result<bool, Stop> {
        let header = stream.fill(12)?;
        if has_header(header) {
            return Ok(true);
        }
        let kind = self.order.read::<4>(header, 0);
        let is_known = (INTERFACE..=ENHANCED_PACKET).contains(&kind) || NUMBERED.contains(&kind);
        match padded(self.order.length(header, 4)) {
            Some(length @ ..=limits::RECORD) if is_known => {
                let repeated = self.order.length(stream.fill(length)?, length - 4);
                Ok(padded(repeated) == Some(length))
            }
            _ => Ok(false),
        }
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

/// The octets of a block that states this length. Some writers leave the padding out of it.
fn padded(stated: usize) -> Option<usize> {
    stated.checked_next_multiple_of(4).filter(|&length| length >= 12)
}

fn disagreement(stated: usize, repeated: usize) -> String {
    format!("a block's two lengths disagree, {stated} and {repeated}")
}

fn cut_off_if_ended(stop: Stop, stream: &Stream<'_>) -> Stop {
    if matches!(stop, Stop::End) { stream.cut_off() } else { stop }
}

impl Interface {
    fn parse(order: Order, body: &[u8]) -> Self {
        let mut interface = Self {
            link: order.read::<2>(body, 0) as u16,
            snap_length: Some(order.length(body, 4))
                .filter(|&length| length > 0)
                .unwrap_or(usize::MAX),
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
        let ticks = u128::from(ticks);
        let per_second = self.ticks_per_second;
        let seconds = ((ticks / per_second) as u64).checked_add_signed(self.offset_seconds)?;
        let nanoseconds = ticks % per_second * 1_000_000_000 / per_second;
        UNIX_EPOCH.checked_add(Duration::new(seconds, nanoseconds as u32))
    }
}
