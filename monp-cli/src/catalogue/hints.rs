//! Says why a datagram that looks damaged may be whole in another reading. Each hint is given once.

use monp_core::table::{Iei, Row};
use monp_core::{Dissection, Role};

use super::{Catalogue, ReadMode, Reading};
use crate::console::Console;

/// The doubtful datagrams that are looked into, so that a capture of nothing else is not slowed.
const MOST_LOOKS: u32 = 10_000;

pub(crate) struct Hints<'k> {
    catalogue: &'k Catalogue,
    named_dialects: Vec<&'static str>,
    decimal_ieis: Vec<u8>,
    looks: u32,
}

impl<'k> Hints<'k> {
    pub(crate) fn new(catalogue: &'k Catalogue) -> Self {
        Self { catalogue, named_dialects: Vec::new(), decimal_ieis: Vec::new(), looks: 0 }
    }

    /// Writes the new hints about a message to standard error.
    pub(crate) fn give(&mut self, octets: &[u8], mode: ReadMode, console: &Console<'_>) {
        for hint in self.about(octets, mode) {
            console.remark(hint);
        }
    }

    /// The hints about a message that have not been given yet.
    pub(crate) fn about(&mut self, octets: &[u8], mode: ReadMode) -> Vec<String> {
        let strict = mode.strict();
        let reading = Reading::new(octets, strict, self.catalogue);
        if self.looks == MOST_LOOKS || reading.is_whole() {
            return Vec::new();
        }
        self.looks += 1;
        let mut hints = self.other_dialects(octets, strict);
        if reading.is_floor() {
            return hints;
        }
        for Repair { wrong, row, .. } in decimal_ieis(octets, strict, self.catalogue) {
            if !self.decimal_ieis.contains(&wrong) {
                self.decimal_ieis.push(wrong);
                hints.push(format!(
                    "the IE {wrong:02X} would be a whole `{}`, whose IEI is {wrong}; \
                     its sender seems to read the standard's IEIs as decimal, but they are hex",
                    row.field
                ));
            }
        }
        hints
    }

    fn other_dialects(&mut self, octets: &[u8], mode: ReadMode) -> Vec<String> {
        let mut hints = Vec::new();
        for other in self.catalogue.others() {
            let name = other.dialect_name().unwrap_or_default();
            if self.named_dialects.contains(&name) || !Reading::new(octets, mode, other).is_whole()
            {
                continue;
            }
            self.named_dialects.push(name);
            hints.push(match other.dialect {
                Some(_) => format!(
                    "this datagram is whole in the dialect {name}; --dialect {name} reads it so"
                ),
                None => {
                    "this datagram is whole by the standard; leave out the dialect to read it so"
                        .into()
                }
            });
        }
        hints
    }
}

/// An IEI that was sent as if the table's hex digits were decimal.
struct Repair {
    offset: usize,
    wrong: u8,
    right: u8,
    row: &'static Row,
}

/// Each unknown IEI that is a row's IEI read as decimal, if the message is whole with all of them put right.
fn decimal_ieis(octets: &[u8], mode: ReadMode, catalogue: &Catalogue) -> Vec<Repair> {
    /// More than the tagged rows of any table, and few enough for a message full of unknown IEs.
    const MOST_REPAIRS: usize = 32;

    let mut repaired = octets.to_vec();
    let mut repairs = Vec::new();
    for _ in 0..MOST_REPAIRS {
        let dissection = Reading::new(&repaired, mode, catalogue).dissect();
        let Some(repair) = first_decimal_iei(&dissection) else {
            return if dissection.fault.is_none() { repairs } else { Vec::new() };
        };
        repaired[repair.offset] = repair.right;
        repairs.push(repair);
    }
    repairs
}

fn first_decimal_iei(dissection: &Dissection<'_>) -> Option<Repair> {
    let unknown = dissection.elements.iter().filter(|element| element.role == Role::Unknown);
    let cut_off = dissection.fault.iter().filter(|fault| fault.field.is_none());
    let offsets =
        unknown.map(|element| element.range.start).chain(cut_off.map(|fault| fault.offset));
    let rows = dissection.table?.rows;
    offsets.into_iter().find_map(|offset| {
        let wrong = *dissection.input.get(offset).filter(|&&octet| octet < 100)?;
        let right = wrong / 10 * 16 + wrong % 10;
        let row = rows.iter().find(|row| row.iei == Some(Iei::Octet(right)))?;
        (right != wrong).then_some(Repair { offset, wrong, right, row })
    })
}
