//! A row in its table, with the other side's table beside it.

use std::cell::OnceCell;

use super::change::Verdict;
use super::radio::Radio;
use super::search;
use crate::tables::Row;

/// One side as the reader of the other's rows.
pub(super) struct Reader<'t> {
    pub(super) radio: Radio<'t>,
    sent: &'t [Row],
    /// For each of its rows, the index of the same one in `sent`.
    twins: &'t [Option<usize>],
    out_of_step: OnceCell<Verdict>,
}

impl<'t> Reader<'t> {
    pub(super) fn new(radio: Radio<'t>, sent: &'t [Row], twins: &'t [Option<usize>]) -> Self {
        Self { radio, sent, twins, out_of_step: OnceCell::new() }
    }

    /// The verdict on a change that can make it lose its place. All such changes of a table share it.
    pub(super) fn out_of_step(&self) -> Verdict {
        *self.out_of_step.get_or_init(|| search::worst(self.radio, self.sent, self.twins))
    }

    /// The verdict on an IE that it lacks, or has under another IEI.
    pub(super) fn unknown(&self, sent: &Row) -> Verdict {
        match self.radio.skips(sent) {
            true => Verdict::Skips,
            false => self.out_of_step().max(Verdict::Skips),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Place<'t> {
    pub(super) side: &'t Reader<'t>,
    pub(super) index: usize,
}

impl<'t> Place<'t> {
    pub(super) fn row(self) -> &'t Row {
        &self.side.radio.rows[self.index]
    }

    pub(super) fn is_last(self) -> bool {
        self.index + 1 == self.side.radio.rows.len()
    }
}
