//! The blocks of a pcapng file.

use super::interface::Interface;
use super::stream::{Order, Stop, Stream};
use super::{Record, has_header};
use crate::limits;
use crate::net::Frame;
use crate::packet::Origin;
use crate::problem::Problem;

pub(super) const MAGIC: [u8; 4] = *b"\n\r\r\n";

/// The unknown block types that are named only once each.
const REMEMBERED_TYPES: usize = 64;

/// The byte order that a section's header states.
pub(super) fn order(header: &[u8]) -> Option<Order> {
    [Order::Little, Order::Big].into_iter().find(|order| order.read::<4>(header, 8) == 0x1a2b_3c4d)
}

#[derive(Default)]
pub(super) struct PcapNg {
    order: Order,
    interfaces: Vec<Interface>,
    named_types: Vec<u64>,
}

impl PcapNg {
    pub(super) fn block<'s>(&mut self, stream: &'s mut Stream<'_>) -> Result<Record<'s>, Stop> {
        if stream.fill(12)?.starts_with(&MAGIC) {
            *self = Self::section(stream.fill(16)?)?;
        }
        let header = stream.fill(12)?;
        let code = self.order.read::<4>(header, 0);
        let kind = BlockType::of(code);
        let stated = self.order.length(header, 4);
        let Some(length) = padded(stated) else { return self.pass_over_junk(stream, stated) };
        if length > limits::RECORD {
            match kind {
                BlockType::Numbered => {
                    return self.skip_large(stream, stated, length).map(|()| Record::Numbered);
                }
                BlockType::Unneeded => {
                    return self.skip_large(stream, stated, length).map(|()| Record::Other);
                }
                BlockType::Unknown => return self.pass_over_junk(stream, stated),
                BlockType::Interface | BlockType::Packet(_) => return Err(stream.too_long(length)),
            }
        }
        let repeated = match stream.fill(length) {
            Ok(block) => Some(self.order.length(block, length - 4)),
            Err(Stop::CutOff { .. }) => None,
            Err(stop) => return Err(stop),
        };
        if kind == BlockType::Interface {
            // Even a damaged one counts, or later frames would take another's link type and clock.
            let arrived = stream.arrived();
            self.add_interface(&arrived[8..arrived.len().min(length - 4)])?;
        }
        if repeated.and_then(padded) != Some(length) {
            let why = self.pass_over_damage(stream, stated, repeated)?;
            let is_numbered = matches!(kind, BlockType::Packet(_) | BlockType::Numbered);
            return Ok(if is_numbered { Record::BadFrame(why) } else { Record::Bad(why) });
        }
        let body = &stream.fill(length)?[8..length - 4];
        Ok(match kind {
            BlockType::Packet(layout) => {
                self.frame(layout, body).map_or_else(Record::BadFrame, Record::Frame)
            }
            BlockType::Numbered => Record::Numbered,
            BlockType::Interface | BlockType::Unneeded => Record::Other,
            BlockType::Unknown => self.unknown_block(code, body),
        })
    }

    /// Passes over a block that is too large to keep, and checks the length at its end.
    #[cold]
    fn skip_large(
        &self,
        stream: &mut Stream<'_>,
        stated: usize,
        length: usize,
    ) -> Result<(), Stop> {
        stream.skip(length - 4)?;
        match stream.begin_record() {
            Err(Stop::End) => return Err(stream.cut_off()),
            other => other?,
        }
        let repeated = self.order.length(stream.fill(4)?, 0);
        if padded(repeated) != Some(length) {
            return Err(Stop::Damaged(disagreement(stated, repeated)));
        }
        Ok(())
    }

    /// A writer may have block types of its own, so only one that holds a frame is a loss.
    #[cold]
    fn unknown_block(&mut self, code: u64, body: &[u8]) -> Record<'static> {
        let block = format!("a block of unknown type {code:#010x}");
        if self.is_like_packet(body) {
            return Record::Bad(format!("{block} seems to hold a frame, which is not read"));
        }
        if self.named_types.contains(&code) {
            return Record::Other;
        }
        if self.named_types.len() < REMEMBERED_TYPES {
            self.named_types.push(code);
        }
        Record::Unknown(format!("{block} is passed over, as are any more of that type"))
    }

    fn is_like_packet(&self, body: &[u8]) -> bool {
        let has_frame = |layout| self.frame(layout, body).is_ok_and(|frame| !frame.data.is_empty());
        let is_filled =
            self.order.length(body, 0).checked_next_multiple_of(4) == body.len().checked_sub(4);
        has_frame(PacketBlock::Enhanced)
            || has_frame(PacketBlock::Obsolete)
            || (has_frame(PacketBlock::Simple) && is_filled)
    }

    fn section(header: &[u8]) -> Result<Self, Stop> {
        let order = order(header).ok_or(Stop::Damaged("a section states no byte order".into()))?;
        let major = order.read::<2>(header, 12);
        let minor = order.read::<2>(header, 14);
        if major != 1 {
            let why = format!("this is pcapng version {major}.{minor}, and only version 1 is read");
            return Err(Stop::Unsupported(why));
        }
        Ok(Self { order, ..Self::default() })
    }

    fn add_interface(&mut self, body: &[u8]) -> Result<(), Stop> {
        if self.interfaces.len() == limits::INTERFACES {
            let why = format!("the interfaces are over the limit of {}", limits::INTERFACES);
            return Err(Stop::Failed(Problem::unreadable(why)));
        }
        self.interfaces.push(Interface::parse(self.order, body));
        Ok(())
    }

    /// Moves on from what should have been the start of a block, and is none.
    #[cold]
    fn pass_over_junk(
        &self,
        stream: &mut Stream<'_>,
        stated: usize,
    ) -> Result<Record<'static>, Stop> {
        let why = format!("a block states a length of {stated}");
        match stream.find(|stream| self.is_at_block(stream))? {
            Some(octet) => Ok(Record::Bad(format!("{why}; reading goes on at octet {octet}"))),
            None => Err(Stop::Damaged(why)),
        }
    }

    /// Moves on from a block that does not end where it says, and tells what was wrong with it.
    #[cold]
    fn pass_over_damage(
        &self,
        stream: &mut Stream<'_>,
        stated: usize,
        repeated: Option<usize>,
    ) -> Result<String, Stop> {
        let next = stream.find(|stream| self.is_at_block(stream))?;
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

    /// Whether a whole block or a joined capture starts here.
    fn is_at_block(&self, stream: &mut Stream<'_>) -> Result<bool, Stop> {
        let header = stream.fill(12)?;
        if has_header(header) {
            return Ok(true);
        }
        let is_known = BlockType::of(self.order.read::<4>(header, 0)) != BlockType::Unknown;
        match padded(self.order.length(header, 4)) {
            Some(length @ ..=limits::RECORD) if is_known => {
                let repeated = self.order.length(stream.fill(length)?, length - 4);
                Ok(padded(repeated) == Some(length))
            }
            _ => Ok(false),
        }
    }

    fn frame<'b>(&self, layout: PacketBlock, body: &'b [u8]) -> Result<Frame<'b>, String> {
        let order = self.order;
        let index = match layout {
            PacketBlock::Simple => 0,
            PacketBlock::Obsolete => order.read::<2>(body, 0) as usize,
            PacketBlock::Enhanced => order.length(body, 0),
        };
        let interface = self.interfaces.get(index);
        let interface = interface.ok_or_else(|| format!("there is no interface {index}"))?;
        let mut origin = Origin::default();
        let on_wire;
        let data = if layout == PacketBlock::Simple {
            on_wire = order.length(body, 0);
            let captured = on_wire.min(interface.snap_length);
            body.get(4..).map(|rest| &rest[..captured.min(rest.len())])
        } else {
            let ticks = order.read::<4>(body, 4) << 32 | order.read::<4>(body, 8);
            origin.time = interface.time(ticks);
            on_wire = order.length(body, 16);
            let captured = order.length(body, 12);
            body.get(20..).and_then(|rest| rest.get(..captured))
        };
        let data = data.ok_or("it is shorter than the frame that it states")?;
        Ok(Frame {
            origin,
            link: interface.link,
            data,
            missing: on_wire.saturating_sub(data.len()),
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

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BlockType {
    Interface,
    Packet(PacketBlock),
    /// No packet, but Wireshark gives it a frame number.
    Numbered,
    /// The pcapng specification or Wireshark defines it, and nothing in it is needed.
    Unneeded,
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PacketBlock {
    Obsolete,
    Simple,
    Enhanced,
}

impl BlockType {
    pub(super) fn of(code: u64) -> Self {
        match code {
            1 => Self::Interface,
            2 => Self::Packet(PacketBlock::Obsolete),
            3 => Self::Packet(PacketBlock::Simple),
            6 => Self::Packet(PacketBlock::Enhanced),
            // A journal entry, and the two custom blocks.
            9 | 0x0000_0bad | 0x4000_0bad => Self::Numbered,
            // A section's header, names, statistics, IRIG time, ARINC 429 and decryption secrets.
            0x0a0d_0d0a | 4 | 5 | 7 | 8 | 10 => Self::Unneeded,
            // Those of Hone, of Sysdig, and Apple's for a process.
            0x101 | 0x102 | 0x201..=0x209 | 0x210..=0x219 | 0x220..=0x222 | 0x8000_0001 => {
                Self::Unneeded
            }
            _ => Self::Unknown,
        }
    }
}
