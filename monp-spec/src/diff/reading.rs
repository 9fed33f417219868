//! What a radio does with octets that its table does not expect.

use std::ops::RangeInclusive;

use monp_core::table::{Format, Iei, Length, Presence};

use super::change::Verdict;
use crate::tables::Row;

/// One side's rows for a message or a structure.
#[derive(Clone, Copy)]
pub(super) struct Radio<'t> {
    pub(super) rows: &'t [Row],
    pub(super) tail: Tail,
}

/// What a reader makes of octets after its last row without an IEI.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tail {
    Ies {
        long_unknown_ies: bool,
    },
    Ignored,
    Refused,
    /// No length says where the structure ends, so they are taken for whatever follows it.
    NextValue,
}

impl<'t> Radio<'t> {
    pub(super) fn tagged(self) -> impl Iterator<Item = &'t Row> {
        self.rows.iter().filter(|row| row.iei.is_some())
    }

    /// The verdict once this reader has lost its place in what `writer` sends.
    /// Some contents then pass for others, unless there are always too few of them.
    pub(super) fn out_of_step(self, writer: Self) -> Verdict {
        let needed = self.rows.iter().filter(|row| row.presence == Presence::Mandatory);
        let is_too_short = most_bits(writer.rows) < sum(needed.map(|row| *bits(row).start()));
        if is_too_short && self.tail != Tail::NextValue {
            Verdict::Fails
        } else {
            Verdict::Misreads
        }
    }

    /// The verdict on these rows without an IEI, and those after them, which follow all of its own.
    pub(super) fn surplus(self, sent: &[Row]) -> Verdict {
        let takes_the_rest = self.rows.last().is_some_and(is_unbounded);
        match self.tail {
            _ if takes_the_rest => Verdict::Misreads,
            Tail::Ies { .. } => self.stray(most_bits(sent)),
            Tail::Ignored => Verdict::Skips,
            Tail::Refused => Verdict::Fails,
            Tail::NextValue => Verdict::Misreads,
        }
    }

    /// The verdict on the writer's row `index`, whose IEI is not that of the same IE in this table.
    pub(super) fn unknown(self, writer: Self, index: usize) -> Verdict {
        let row = &writer.rows[index];
        let sent = first_octets(row);
        let is_taken = |own: &Row| first_octets(own).any(|octet| sent.contains(&octet));
        if self.tagged().any(is_taken) || self.rows.last().is_some_and(is_unbounded) {
            return Verdict::Misreads;
        }
        let is_long = self.tail == Tail::Ies { long_unknown_ies: true };
        let assumed = match sent.start() {
            0x80.. => Format::T,
            0x78.. => Format::TlvE,
            0x70.. if is_long => Format::TlvE,
            _ => Format::Tlv,
        };
        let fits = match assumed {
            Format::T => *bits(row).end() == 8,
            _ => row.format == assumed,
        };
        if fits {
            return Verdict::Skips;
        }
        // A false length may swallow a later IE, and the message is then accepted without it.
        let is_known = |later: &Row| self.tagged().any(|own| own.iei == later.iei);
        if writer.rows[index + 1..].iter().any(is_known) {
            return Verdict::Misreads;
        }
        self.stray(most_bits(&writer.rows[index..]).saturating_sub(8 * assumed.header_len()))
    }

    /// The verdict on up to this many bits of anything, where an IE should begin.
    fn stray(self, stray_bits: usize) -> Verdict {
        let can_pass_for_an_ie = self.tagged().any(|own| *bits(own).start() <= stray_bits);
        if can_pass_for_an_ie { Verdict::Misreads } else { Verdict::Fails }
    }
}

/// Whether only its value, or the end of the message, says where the IE ends.
pub(super) fn is_unbounded(row: &Row) -> bool {
    let bits = bits(row);
    row.format.length_octets() == 0 && bits.start() != bits.end()
}

/// The size of the whole IE, within what its format can frame.
pub(super) fn bits(row: &Row) -> RangeInclusive<usize> {
    let capacity = match row.format.length_octets() {
        0 => usize::MAX,
        1 => 0xff + row.format.header_len(),
        _ => 0xffff + row.format.header_len(),
    };
    match row.length {
        Length::Half => 4..=4,
        Length::Bits(bits) => bits as usize..=bits as usize,
        length => {
            let min = length.min().max(row.format.header_len());
            min.saturating_mul(8)..=length.max().min(capacity).saturating_mul(8)
        }
    }
}

fn most_bits(rows: &[Row]) -> usize {
    let most = |row: &Row| if row.repeats == Some(true) { usize::MAX } else { *bits(row).end() };
    sum(rows.iter().map(most))
}

fn sum(sizes: impl Iterator<Item = usize>) -> usize {
    sizes.fold(0, usize::saturating_add)
}

fn first_octets(row: &Row) -> RangeInclusive<u8> {
    match row.iei {
        Some(Iei::Half(half)) => half << 4..=half << 4 | 0x0f,
        Some(Iei::Octet(octet)) => octet..=octet,
        _ => 0..=u8::MAX,
    }
}
