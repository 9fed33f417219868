//! Compares structures in which some fields are not always there (TS 24.379 I.2.2.5 d, e and f).
//!
//! Each is cut into stretches that end with such a field. Where the two are not in step, the
//! verdict is the worst one.

use std::ops::Range;
use std::slice;

use monp_core::table::Presence;

use super::change::{Change, Side, Verdict};
use super::radio::{Radio, Tail};
use super::rows;
use super::sizes::stated_bits;
use crate::tables::{Dependence, Layout, Row};

/// Whether any of these fields, at any depth, is not always there exactly once.
pub(super) fn is_in(layout: &Layout) -> bool {
    let any = |rows: &Vec<Row>| rows.iter().any(|row| varies(row) || is_in(&row.value.layout));
    match layout {
        Layout::Structure(fields) => any(fields),
        Layout::Choice { cases, .. } => cases.iter().any(any),
        Layout::List { item, .. } => is_in(&item.value.layout),
        _ => false,
    }
}

pub(super) fn varies(row: &Row) -> bool {
    row.presence != Presence::Mandatory || row.repeats == Some(true)
}

pub(super) fn compare(old: Radio<'_>, new: Radio<'_>) -> Vec<Change> {
    let mut changes = moves(old.rows, new.rows);
    let mut old = Cursor { whole: old, rest: old.rows };
    let mut new = Cursor { whole: new, rest: new.rows };
    let mut is_in_step = true;
    while !old.rest.is_empty() || !new.rest.is_empty() {
        let old_run = old.take_plain(new.whole.rows);
        let new_run = new.take_plain(old.whole.rows);
        changes.extend(rows::compare(old_run, new_run));
        is_in_step &= least_bits(old_run.rows) == least_bits(new_run.rows);
        match (old.take_one(), new.take_one()) {
            (Some(old_row), Some(new_row)) => {
                changes.extend(rule(old.field(old_row), new.field(new_row)));
                changes.extend(value(&old, old_row, &new, new_row));
            }
            (Some(row), None) => {
                changes.push(one_sided(Side::Old, old.field(row), &new, is_in_step))
            }
            (None, Some(row)) => {
                changes.push(one_sided(Side::New, new.field(row), &old, is_in_step))
            }
            (None, None) => {}
        }
    }
    changes
}

/// The fields that are in another stretch, where each would pass for the one that it replaces.
fn moves(old: &[Row], new: &[Row]) -> Vec<Change> {
    let stretch = |rows: &[Row], others: &[Row], field: &str| {
        let index = rows.iter().position(|row| row.field == field && !row.is_spare())?;
        Some(rows[..index].iter().filter(|row| ends_a_stretch(row, others)).count())
    };
    let has_moved = |row: &&Row| {
        let stretches = stretch(old, new, &row.field).zip(stretch(new, old, &row.field));
        stretches.is_some_and(|(before, after)| before != after)
    };
    let what = "it moves across a field that is not always there";
    new.iter().filter(has_moved).map(|row| Change::unreadable(what).of_ie(&row.field)).collect()
}

/// Whether a field varies, here or in the other edition.
fn ends_a_stretch(row: &Row, others: &[Row]) -> bool {
    varies(row) || others.iter().any(|other| other.field == row.field && varies(other))
}

struct Cursor<'t> {
    whole: Radio<'t>,
    rest: &'t [Row],
}

impl<'t> Cursor<'t> {
    /// The next fields that are always there, in both editions.
    fn take_plain(&mut self, others: &[Row]) -> Radio<'t> {
        let count = self.rest.iter().take_while(|row| !ends_a_stretch(row, others)).count();
        let (rows, rest) = self.rest.split_at(count);
        self.rest = rest;
        Radio { rows, tail: self.tail() }
    }

    fn take_one(&mut self) -> Option<&'t Row> {
        self.rest.split_off_first()
    }

    /// What is made of octets after the fields that were taken.
    fn tail(&self) -> Tail {
        if self.rest.is_empty() { self.whole.tail } else { Tail::NextValue }
    }

    fn field(&self, row: &'t Row) -> Field<'t> {
        Field { row, radio: self.whole }
    }
}

#[derive(Clone, Copy)]
struct Field<'t> {
    row: &'t Row,
    radio: Radio<'t>,
}

impl<'t> Field<'t> {
    fn dependence(self) -> Option<&'t Dependence> {
        self.row.rules.as_ref()?.dependence.as_ref()
    }

    fn decider(self) -> Option<(Range<usize>, &'t Row)> {
        let name = self.dependence()?.field();
        places(self.radio.rows).find(|(_, row)| row.field == name && !row.is_spare())
    }

    fn is_optional(self) -> bool {
        self.row.presence == Presence::Optional
    }

    /// The verdict when it is wanted, and the writer's structure has ended.
    fn when_missing(self) -> Verdict {
        let is_noticed = self.radio.tail != Tail::NextValue && *stated_bits(self.row).start() > 0;
        if is_noticed { Verdict::Fails } else { Verdict::Misreads }
    }

    fn words(self) -> String {
        match self.dependence() {
            Some(dependence) => dependence.to_string(),
            None if self.is_optional() => "optional".into(),
            None if varies(self.row) => "there by a rule that is not stated".into(),
            None => "always there".into(),
        }
    }
}

/// Each row with the bits that it takes when all are at their shortest.
fn places(rows: &[Row]) -> impl Iterator<Item = (Range<usize>, &Row)> {
    rows.iter().scan(0_usize, |at, row| {
        let start = *at;
        *at = at.saturating_add(*stated_bits(row).start());
        Some((start..*at, row))
    })
}

fn least_bits(rows: &[Row]) -> usize {
    places(rows).last().map_or(0, |(bits, _)| bits.end)
}

fn allows(row: &Row, number: u64) -> bool {
    match &row.value.layout {
        Layout::Spare => number == 0,
        Layout::Values(values) => values.is_open || values.has(number),
        _ => true,
    }
}

/// Compares when the two fields are there.
fn rule(old: Field<'_>, new: Field<'_>) -> Option<Change> {
    let deciders = old.decider().zip(new.decider());
    let have_one_decider = deciders.is_some_and(|((old_bits, old), (new_bits, new))| {
        old.field == new.field || old_bits == new_bits
    });
    let is_the_same = match (old.dependence(), new.dependence()) {
        (Some(Dependence::If { values: old, .. }), Some(Dependence::If { values: new, .. })) => {
            have_one_decider && old == new
        }
        (
            Some(Dependence::Counted { plus: old, .. }),
            Some(Dependence::Counted { plus: new, .. }),
        ) => have_one_decider && old == new,
        _ => old.words() == new.words(),
    };
    if is_the_same {
        return None;
    }
    let what = format!("it was {}, and becomes {}", old.words(), new.words());
    let change = Change::judged(what, old, new, |reader, writer| {
        if have_one_decider {
            other_values(reader, writer).unwrap_or(Verdict::Misreads)
        } else if !varies(reader.row) && writer.is_optional() {
            reader.when_missing()
        } else if reader.is_optional()
            && !varies(writer.row)
            && *stated_bits(writer.row).start() > 0
        {
            Verdict::Reads
        } else {
            Verdict::Misreads
        }
    });
    Some(change.of_ie(&new.row.field))
}

/// The verdict where both test one field, for different values.
fn other_values(reader: Field<'_>, writer: Field<'_>) -> Option<Verdict> {
    let (Dependence::If { values: read, .. }, Dependence::If { values: written, .. }) =
        (reader.dependence()?, writer.dependence()?)
    else {
        return None;
    };
    let (_, readers) = reader.decider()?;
    let (_, writers) = writer.decider()?;
    let sent = read.symmetric_difference(written).filter(|&&number| allows(writers, number));
    let verdict =
        |&number| if allows(readers, number) { Verdict::Misreads } else { Verdict::Fails };
    Some(sent.map(verdict).max().unwrap_or(Verdict::Reads))
}

/// Compares one value of each field.
fn value(old: &Cursor<'_>, old_row: &Row, new: &Cursor<'_>, new_row: &Row) -> Vec<Change> {
    let once =
        |row: &Row| Row { presence: Presence::Mandatory, repeats: Some(false), ..row.clone() };
    let is_last = old.rest.is_empty() && new.rest.is_empty() && old_row.repeats != Some(true);
    let tail = |side: &Cursor<'_>| if is_last { side.tail() } else { Tail::NextValue };
    rows::compare(
        Radio { rows: slice::from_ref(&once(old_row)), tail: tail(old) },
        Radio { rows: slice::from_ref(&once(new_row)), tail: tail(new) },
    )
}

/// A field that comes after all those of the other side.
fn one_sided(side: Side, field: Field<'_>, lacker: &Cursor<'_>, is_in_step: bool) -> Change {
    let lacker = lacker.whole;
    let lacker_reads = match lacker.tail {
        _ if !is_in_step || lacker.takes_the_rest() => Verdict::Misreads,
        Tail::Ignored => Verdict::Skips,
        Tail::Refused => Verdict::Fails,
        _ => Verdict::Misreads,
    };
    let holder_reads = if !is_in_step || lacker.takes_the_rest() {
        Verdict::Misreads
    } else if is_never_called_for(field, lacker) {
        Verdict::Reads
    } else {
        field.when_missing()
    };
    let what = format!("a field that is {}", field.words());
    Change::one_sided(side, &what, lacker_reads, holder_reads).of_ie(&field.row.field)
}

/// Whether nothing that this writer sends makes the reader look for the field.
fn is_never_called_for(field: Field<'_>, writer: Radio<'_>) -> bool {
    let (Some(dependence), Some((bits, _))) = (field.dependence(), field.decider()) else {
        return field.is_optional() && field.radio.tail != Tail::NextValue;
    };
    let holds_it = |(place, row): &(Range<usize>, &Row)| {
        *place == bits || (row.is_spare() && place.start <= bits.start && bits.end <= place.end)
    };
    places(writer.rows).find(holds_it).is_some_and(|(_, sent)| match dependence {
        Dependence::If { values, .. } => !values.iter().any(|&number| allows(sent, number)),
        Dependence::Counted { plus, .. } => sent.is_spare() && *plus == 0,
    })
}
