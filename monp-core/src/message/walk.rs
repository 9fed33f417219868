//! The steps of the one walk that strict decoding, lenient decoding and dissection share.

// `inline(always)`: the table is a constant, so a strict walk folds into straight-line code.
// A debug build folds nothing, so there it would only multiply the code and the time to compile it.

use core::ops::Range;

use crate::error::{DecodeError, DecodeErrorKind, Violation, cold_path};
use crate::framed;
use crate::message::Condition;
use crate::message::observer::{Describe, Observer};
use crate::octets::reader::Reader;
use crate::table::{Row, Table};
use crate::value::IeValue;

/// A pass over one message. `N` is the number of rows if a later rule needs their offsets, else 0.
#[derive(Debug)]
pub struct Walk<'a, O, const N: usize> {
    pub(crate) table: &'static Table,
    pub(crate) input: &'a [u8],
    reader: Reader<'a>,
    pub(crate) starts: [Option<usize>; N],
    pub(crate) observer: O,
}

#[expect(clippy::missing_errors_doc, reason = "each step returns the fault that it finds")]
impl<'a, O: Observer, const N: usize> Walk<'a, O, N> {
    /// Reads the type octet.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn begin(
        table: &'static Table,
        input: &'a [u8],
        mut observer: O,
    ) -> Result<Self, DecodeError> {
        match input {
            [code, rest @ ..] if table.has_code(*code) => {
                observer.message(table, O::BASE..O::BASE + 1);
                let reader = Reader::new(if table.last_code.is_some() { input } else { rest });
                Ok(Self { table, input, reader, starts: [None; N], observer })
            }
            _ => Err(unknown_type::<O>(input)),
        }
    }

    /// Reads the IE of row `index`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn ie<T>(
        &mut self,
        index: usize,
        read: impl FnOnce(&mut Reader<'a>, &'static Row) -> Result<T, DecodeErrorKind>,
        describe: Describe<T>,
    ) -> Result<T, DecodeError> {
        let row = &self.table.rows[index];
        let mut reader = self.reader.clone();
        match read(&mut reader, row) {
            Ok(value) => {
                self.note_start(index);
                let at = self.advance(reader, row);
                self.observer.ie(row, at, &value, describe);
                Ok(value)
            }
            Err(kind) => Err(self.error(kind, Some(row.field))),
        }
    }

    /// Reads the half-octet IEs of row `index` (bits 4 to 1) and the next row (bits 8 to 5).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn halves<A: IeValue<'a>, B: IeValue<'a>>(
        &mut self,
        index: usize,
    ) -> Result<(A, B), DecodeError> {
        let at_octet = self.reader.clone();
        let low = self.ie(index, framed::read, A::describe)?;
        self.reader = at_octet;
        let read_high = |reader: &mut Reader<'a>, _| framed::read_half(reader.u8()? >> 4);
        Ok((low, self.ie(index + 1, read_high, B::describe)?))
    }

    /// The first octet of the next tagged IE, until the message ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next_iei(&self) -> Option<u8> {
        self.reader.remaining().first().copied().filter(|_| self.observer.fault().is_none())
    }

    /// Reads a tagged IE into `slot`, or passes over it if the slot is full.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn once<T>(
        &mut self,
        index: usize,
        slot: &mut Option<T>,
        read: impl FnOnce(&mut Reader<'a>, &'static Row) -> Result<T, DecodeErrorKind>,
        describe: Describe<T>,
    ) -> Result<(), DecodeError> {
        if slot.is_none() {
            *slot = Some(self.ie(index, read, describe)?);
            return Ok(());
        }
        // Only `read` knows where a `with` IE ends, but a bad value must not fail an IE that is skipped.
        let row = &self.table.rows[index];
        let mut reader = self.reader.clone();
        if read(&mut reader, row).is_err() {
            reader = self.reader.clone();
            framed::skip(&mut reader, row).map_err(|kind| self.error(kind, Some(row.field)))?;
        }
        let at = self.advance(reader, row);
        self.observer.skipped(Some(row), at);
        Ok(())
    }

    /// Passes over an IE that the table lacks.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_unknown(&mut self) -> Result<(), DecodeError> {
        let start = self.offset();
        if const { O::__CLAIMS }
            && let Some(end) = self.observer.__claim(start)
        {
            return end.map(|end| self.seek(end));
        }
        let mut reader = self.reader.clone();
        O::__UNKNOWN_IES.skip(&mut reader).map_err(|kind| self.error(kind, None))?;
        self.reader = reader;
        self.observer.skipped(None, start..self.offset());
        Ok(())
    }

    /// Lets the observer excuse a tagged IE that is cut off or of a wrong length.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn excuse(&mut self, fault: DecodeError) -> Result<(), DecodeError> {
        match fault.kind {
            DecodeErrorKind::Truncated { .. } | DecodeErrorKind::BadLength { .. } => {
                self.observer.damaged(fault)
            }
            _ => Err(fault),
        }
    }

    /// Takes a mandatory tagged IE out of its slot.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn require<T>(&self, index: usize, slot: Option<T>) -> Result<T, DecodeError> {
        slot.ok_or_else(|| self.missing(index, DecodeErrorKind::MissingMandatory))
    }

    /// Holds a conditional IE to its condition.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn condition(
        &self,
        index: usize,
        condition: Condition,
        present: bool,
    ) -> Result<(), DecodeError> {
        match (condition, present) {
            (Condition::Required, false) => {
                Err(self.missing(index, DecodeErrorKind::MissingConditional))
            }
            (Condition::Forbidden, true) => {
                let field = self.table.rows[index].field;
                Err(self.blame(DecodeErrorKind::UnexpectedConditional, Some(field)))
            }
            _ => Ok(()),
        }
    }

    /// Runs the message's `check`, unless a fault hid some of the IEs that it would compare.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn check<M>(
        &self,
        message: &M,
        check: impl FnOnce(&M) -> Result<(), Violation>,
    ) -> Result<(), DecodeError> {
        if self.observer.fault().is_some() {
            return Ok(());
        }
        check(message).map_err(|violation| {
            let error = self.blame(violation.into(), violation.field);
            match error.kind {
                DecodeErrorKind::ReservedValue { .. } if error.offset == O::BASE => {
                    unknown_type::<O>(self.input)
                }
                _ => error,
            }
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn seek(&mut self, offset: usize) {
        self.reader =
            Reader::new(self.input.get(offset.saturating_sub(O::BASE)..).unwrap_or_default());
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn offset(&self) -> usize {
        (O::BASE + self.input.len()).saturating_sub(self.reader.remaining().len())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn note_start(&mut self, index: usize) {
        let offset = self.offset();
        if let Some(start) = self.starts.get_mut(index) {
            start.get_or_insert(offset);
        }
    }

    /// Moves to `reader`, and past the IEI at least, so that no `with` module can stall the walk.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn advance(&mut self, reader: Reader<'a>, row: &Row) -> Range<usize> {
        let start = self.offset();
        let before = self.reader.remaining();
        self.reader = match before {
            [_, rest @ ..] if row.iei.is_some() && reader.remaining().len() >= before.len() => {
                Reader::new(rest)
            }
            _ => reader,
        };
        start..self.offset()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn error(&self, kind: DecodeErrorKind, field: Option<&'static str>) -> DecodeError {
        cold_path();
        DecodeError { kind, message: Some(self.table.name), field, offset: self.offset() }
    }

    /// An error at the place where `field` was read, if it was.
    fn blame(&self, kind: DecodeErrorKind, field: Option<&'static str>) -> DecodeError {
        let mut rows = self.table.rows.iter().zip(self.starts);
        let start = rows.find(|(row, _)| Some(row.field) == field).and_then(|(_, start)| start);
        DecodeError { offset: start.unwrap_or(self.offset()), ..self.error(kind, field) }
    }

    /// An IE that is there but damaged is reported as damaged, not as missing.
    fn missing(&self, index: usize, kind: DecodeErrorKind) -> DecodeError {
        let field = Some(self.table.rows[index].field);
        let damage = self.observer.fault().filter(|fault| fault.field == field);
        damage.cloned().unwrap_or_else(|| self.error(kind, field))
    }
}

/// The error for a message that does not start with an expected type octet.
#[cold]
pub fn unknown_type<O: Observer>(message: &[u8]) -> DecodeError {
    let kind = match message.first() {
        Some(&value) => DecodeErrorKind::UnknownMessageType { value },
        None => DecodeErrorKind::Truncated { needed: 1, present: 0 },
    };
    DecodeError { kind, message: None, field: None, offset: O::BASE }
}
