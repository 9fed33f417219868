//! Changes a specimen, row by row as the decoder blames them, until it keeps the message's rules.

use alloc::vec;
use alloc::vec::Vec;

use bytes::Bytes;

use super::octets::{RowPlan, Style, message};
use crate::table::{Presence, Table};
use crate::{Codec, Decode, DecodeError, DecodeErrorKind};

/// Every value of an octet, and then some random ones.
const TRIES_PER_ROW: u64 = 400;

/// A random specimen tries this many random values of a row before it starts to count.
const RANDOM_TRIES_FIRST: u64 = 16;

const TRIES: usize = 20_000;

/// A valid message of `table` that is as near to `style` as its rules allow.
pub(super) fn find<S: Codec>(table: &Table, style: Style) -> Option<Bytes> {
    Search::new(table, style).run(&|octets| judge::<S>(table, octets))
}

enum Outcome {
    Valid,
    /// A range's type octet may be another message's.
    OfAnotherTable,
    Refused(DecodeError),
}

fn judge<S: Codec>(table: &Table, octets: &[u8]) -> Outcome {
    match S::Borrowing::decode(octets) {
        Ok(_) if S::Borrowing::dissect(octets).table == Some(table) => Outcome::Valid,
        Ok(_) => Outcome::OfAnotherTable,
        Err(error) => Outcome::Refused(error),
    }
}

struct Search<'t> {
    table: &'t Table,
    is_random: bool,
    dice: Style,
    plans: Vec<RowPlan>,
    /// How many values each row has been given since another was added or removed for its sake.
    tries: Vec<u64>,
    /// How many times a row has been added or removed in its turn.
    turns: usize,
}

impl<'t> Search<'t> {
    fn new(table: &'t Table, mut style: Style) -> Self {
        let dice = Style::Random(style.roll());
        Self {
            table,
            is_random: matches!(style, Style::Random(_)),
            dice,
            plans: style.plan(table),
            tries: vec![0; table.rows.len()],
            turns: 0,
        }
    }

    fn run(mut self, judge: &dyn Fn(&[u8]) -> Outcome) -> Option<Bytes> {
        for _ in 0..TRIES {
            let octets = message(self.table, &self.plans);
            match judge(&octets) {
                Outcome::Valid => return Some(octets.into()),
                Outcome::OfAnotherTable => self.mend(None)?,
                Outcome::Refused(error) => self.mend(Some(error))?,
            }
        }
        None
    }

    /// Changes the row that is blamed, or else the type octet, or else any. Fails if there is no row.
    fn mend(&mut self, error: Option<DecodeError>) -> Option<()> {
        let field = error.as_ref().and_then(|error| error.field);
        let blamed = self.table.rows.iter().position(|row| Some(row.field) == field);
        let type_octet = self.table.last_code.map(|_| 0);
        let any = self.any_row();
        let index = blamed.or(type_octet).or(any)?;
        match error.map(|error| error.kind) {
            Some(DecodeErrorKind::MissingConditional) => self.plans[index].count = 1,
            Some(DecodeErrorKind::UnexpectedConditional) => self.plans[index].count = 0,
            _ if self.tries[index] == TRIES_PER_ROW => {
                self.tries[index] = 0;
                self.change_other_rows(blamed)?;
            }
            _ => self.try_another_value(index),
        }
        Some(())
    }

    fn try_another_value(&mut self, index: usize) {
        let tries = self.tries[index];
        let random = Style::Random(self.dice.roll());
        let counts = !self.is_random || tries > RANDOM_TRIES_FIRST;
        self.plans[index].style = match u8::try_from(tries) {
            Ok(number) if counts => Style::Counting(number),
            _ => random,
        };
        self.tries[index] += 1;
    }

    /// When no value helps, the rule wants another IE there, or gone, or different.
    fn change_other_rows(&mut self, blamed: Option<usize>) -> Option<()> {
        let blamed_but_absent = blamed.filter(|&index| self.plans[index].count == 0);
        if let Some(index) = blamed_but_absent.or_else(|| self.next_optional_row()) {
            let plan = &mut self.plans[index];
            plan.count = if plan.count == 0 { 1 } else { 0 };
        }
        let other = self.any_row()?;
        if self.is_random || self.plans.iter().all(|plan| plan.count > 0) {
            self.plans[other].style = Style::Random(self.dice.roll());
        }
        Some(())
    }

    /// Each row that may be absent in turn, from the last.
    fn next_optional_row(&mut self) -> Option<usize> {
        let rows = self.table.rows;
        let optional: Vec<usize> = (0..rows.len())
            .rev()
            .filter(|&index| rows[index].presence != Presence::Mandatory)
            .collect();
        let turn = self.turns.checked_rem(optional.len())?;
        self.turns += 1;
        Some(optional[turn])
    }

    fn any_row(&mut self) -> Option<usize> {
        (self.dice.roll() as usize).checked_rem(self.plans.len())
    }
}
