//! A table's rows, gathered into whole octets.

use std::ops::Range;

use monp_core::table::Presence;

use super::octet_set::OctetSet;
use super::phase::Frame;
use crate::diff::sizes::{allowed_bits, is_unbounded, may_grow, stated_bits};
use crate::tables::{Layout, Row};

/// An IE, or the half octets or bit fields that fill some octets together.
pub(super) struct Slot<'t> {
    /// Its first row, which is mostly its only one.
    pub(super) row: &'t Row,
    fields: Vec<Field<'t>>,
    table: &'t [Row],
}

struct Field<'t> {
    row: &'t Row,
    /// Its index among the table's rows.
    index: usize,
    /// Where it lies in the slot, at its shortest.
    bits: Range<usize>,
}

impl<'t> Slot<'t> {
    pub(super) fn all(rows: &'t [Row]) -> Vec<Self> {
        let mut slots: Vec<Self> = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            let width = *stated_bits(row).start();
            match slots.last_mut().filter(|slot| slot.bits() % 8 != 0) {
                Some(unfilled) => {
                    let start = unfilled.bits();
                    let bits = start..start.saturating_add(width);
                    unfilled.fields.push(Field { row, index, bits });
                }
                None => {
                    let fields = vec![Field { row, index, bits: 0..width }];
                    slots.push(Self { row, fields, table: rows });
                }
            }
        }
        slots
    }

    fn bits(&self) -> usize {
        self.fields.last().map_or(0, |field| field.bits.end)
    }

    pub(super) fn repeats(&self) -> bool {
        self.row.repeats == Some(true)
    }

    pub(super) fn is_required(&self) -> bool {
        self.row.presence == Presence::Mandatory && !self.repeats()
    }

    pub(super) fn fewest_octets(&self) -> usize {
        self.bits().div_ceil(8)
    }

    pub(super) fn most_octets(&self) -> usize {
        match self.repeats() {
            true => usize::MAX,
            false => self.fewest_octets().max(stated_bits(self.row).end() / 8),
        }
    }

    pub(super) fn written_frame(&self) -> Frame {
        let header = self.row.format.header_len();
        let length_octets = self.row.format.length_octets();
        let bits = match length_octets {
            0 => self.bits()..=self.bits(),
            _ => allowed_bits(self.row),
        };
        let min = bits.start().div_ceil(8).saturating_sub(header);
        let max = bits.end().div_ceil(8).saturating_sub(header);
        let allowed = match &self.row.value.layout {
            Layout::Values(values) if values.bits == 8 && max == 1 && !values.is_open => {
                OctetSet::of(values.named.iter().filter_map(|value| value.number.try_into().ok()))
            }
            _ => OctetSet::ALL,
        };
        Frame { length_octets, min, max, allowed }
    }

    pub(super) fn read_frame(&self) -> Frame {
        let frame = self.written_frame();
        if may_grow(self.row) { Frame { max: usize::MAX, ..frame } } else { frame }
    }

    /// Whether `sent` is the same IE under the same IEI. `twins` gives the writer's index of each row.
    pub(super) fn is_twin_of(&self, sent: &Self, twins: &[Option<usize>]) -> bool {
        self.row.iei == sent.row.iei && twins[self.fields[0].index] == Some(sent.fields[0].index)
    }

    /// Whether a reader that begins this slot where `sent` begins finds each value, and ends with it.
    pub(super) fn keeps_step_with(&self, sent: &Self, twins: &[Option<usize>]) -> bool {
        if self.row.format != sent.row.format || is_unbounded(self.row) != is_unbounded(sent.row) {
            return false;
        }
        if self.row.iei.is_some() && !self.is_twin_of(sent, twins) {
            return false;
        }
        if self.row.has_length_octets() || is_unbounded(self.row) {
            return self.is_twin_of(sent, twins);
        }
        let mut with_values = self.fields.iter().filter(|own| !own.row.is_spare());
        self.bits() == sent.bits() && with_values.all(|own| sent.supplies(own, twins[own.index]))
    }

    /// Whether a reader's field gets its twin's bits from this slot, and only spare bits beside them.
    fn supplies(&self, own: &Field<'_>, twin: Option<usize>) -> bool {
        let mut others = own.bits.clone();
        if let Some(index) = twin.filter(|&index| !self.table[index].is_spare()) {
            let Some(twin) = self.fields.iter().find(|sent| sent.index == index) else {
                return false;
            };
            // An enumeration is judged value by value, so it may lose its high bits here.
            let is_listed =
                matches!(&twin.row.value.layout, Layout::Values(values) if !values.is_open);
            if twin.bits.end != own.bits.end || (twin.bits.start < own.bits.start && !is_listed) {
                return false;
            }
            others.end = twin.bits.start;
        }
        let covers =
            |spare: &Field<'_>| spare.bits.start <= others.start && others.end <= spare.bits.end;
        others.is_empty() || self.fields.iter().any(|sent| sent.row.is_spare() && covers(sent))
    }
}
