//! The walk over a message that extends another: the base walks, and hands over the IEs it lacks.

use core::ops::Range;

use crate::error::DecodeError;
use crate::message::decode::Decode;
use crate::message::observer::{Describe, Observer};
use crate::message::unknown_ies::UnknownIes;
use crate::message::walk::Walk;
use crate::table::Row;

/// What came of reading an IE, or `None` if it is not one of the extension's.
type Outcome = Option<Result<(), DecodeError>>;

impl<'a, O: Observer, const N: usize> Walk<'a, O, N> {
    /// Reads the base, and lets `step` read the IEs of the extension among its own.
    ///
    /// # Errors
    /// The first fault of either.
    #[inline]
    pub fn base<B: Decode<'a>>(
        &mut self,
        step: impl FnMut(&mut Self, u8) -> Outcome,
    ) -> Result<B, DecodeError> {
        let input = self.input;
        let base = B::decode_with(input, Extending { walk: self, step }, core::convert::identity)?;
        let end = match self.observer.fault() {
            Some(fault) => fault.offset,
            None => O::BASE + input.len(),
        };
        self.seek(end);
        Ok(base)
    }
}

struct Extending<'w, 'a, O, F, const N: usize> {
    walk: &'w mut Walk<'a, O, N>,
    step: F,
}

impl<'a, O, F, const N: usize> Observer for Extending<'_, 'a, O, F, N>
where
    O: Observer,
    F: FnMut(&mut Walk<'a, O, N>, u8) -> Outcome,
{
    const BASE: usize = O::BASE;
    const __UNKNOWN_IES: UnknownIes = O::__UNKNOWN_IES;

    #[inline]
    fn ie<T>(&mut self, row: &'static Row, at: Range<usize>, value: &T, describe: Describe<T>) {
        let mut rows = self.walk.table.rows.iter().zip(&mut self.walk.starts);
        if let Some((_, start)) = rows.find(|(own, _)| own.field == row.field) {
            start.get_or_insert(at.start);
        }
        self.walk.observer.ie(row, at, value, describe);
    }

    #[inline]
    fn skipped(&mut self, row: Option<&'static Row>, at: Range<usize>) {
        self.walk.observer.skipped(row, at);
    }

    #[inline]
    fn damaged(&mut self, fault: DecodeError) -> Result<(), DecodeError> {
        self.walk.observer.damaged(fault)
    }

    #[inline]
    fn fault(&self) -> Option<&DecodeError> {
        self.walk.observer.fault()
    }

    const __CLAIMS: bool = true;

    #[inline]
    fn __claim(&mut self, offset: usize) -> Option<Result<usize, DecodeError>> {
        self.walk.seek(offset);
        let iei = self.walk.next_iei()?;
        match (self.step)(self.walk, iei) {
            Some(outcome) => Some(outcome.map(|()| self.walk.offset())),
            None => self.walk.observer.__claim(offset),
        }
    }
}
