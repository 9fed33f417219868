//! A capture's octets, one record at a time.

use std::io::{ErrorKind, Read};
use std::ops::Range;

use crate::input::{BUFFER, Input};
use crate::limits;
use crate::problem::Problem;

/// Why no more is read.
pub(super) enum Stop {
    End,
    CutOff,
    Damaged(String),
    Failed(Problem),
}

/// The byte order of a file or section.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Order {
    #[default]
    Little,
    Big,
}

impl Order {
    /// The number in `N` octets at `offset`, or 0 if they are not there.
    #[inline]
    pub(super) fn read<const N: usize>(self, octets: &[u8], offset: usize) -> u64 {
        let field = octets.get(offset..).and_then(<[u8]>::first_chunk::<N>).unwrap_or(&[0; N]);
        let append = |number: u64, &octet: &u8| number << 8 | u64::from(octet);
        match self {
            Self::Big => field.iter().fold(0, append),
            Self::Little => field.iter().rev().fold(0, append),
        }
    }

    pub(super) fn length(self, octets: &[u8], offset: usize) -> usize {
        self.read::<4>(octets, offset) as usize
    }
}

pub(super) struct Stream<'r> {
    input: Input<'r>,
    /// What has come, up to `filled`. Most records are whole in it, and are never copied.
    buffer: Vec<u8>,
    filled: usize,
    /// The part of `buffer` that has been read of the current record.
    record: Range<usize>,
    /// Where that record starts in the file, and where `buffer` does.
    record_start: u64,
    buffer_start: u64,
}

impl<'r> Stream<'r> {
    pub(super) fn new(input: Input<'r>) -> Self {
        Self {
            input,
            buffer: Vec::new(),
            filled: 0,
            record: 0..0,
            record_start: 0,
            buffer_start: 0,
        }
    }

    /// Where the current record starts, and how far the file has come.
    pub(super) fn position(&self) -> (u64, u64) {
        (self.record_start, self.buffer_start + self.filled as u64)
    }

    pub(super) fn begin_record(&mut self) -> Result<(), Stop> {
        self.record.start = self.record.end;
        self.record_start = self.buffer_start + self.record.start as u64;
        while self.waiting() == 0 {
            self.read_more(Stop::End)?;
        }
        Ok(())
    }

    /// Reads the record up to `length`, and gives it.
    #[inline]
    pub(super) fn fill(&mut self, length: usize) -> Result<&[u8], Stop> {
        if length > limits::RECORD {
            return Err(self.too_long(length));
        }
        while self.waiting() < length {
            self.read_more(Stop::CutOff)?;
        }
        self.record.end = self.record.start + length;
        Ok(&self.buffer[self.record.clone()])
    }

    /// Passes over the record up to `length`, and keeps none of it.
    pub(super) fn skip(&mut self, mut length: usize) -> Result<(), Stop> {
        while self.waiting() < length {
            length -= self.waiting();
            self.record = self.filled..self.filled;
            self.read_more(Stop::CutOff)?;
        }
        self.record.end = self.record.start + length;
        Ok(())
    }

    fn waiting(&self) -> usize {
        self.filled - self.record.start
    }

    /// Drops what is before the record, and adds what has come.
    #[cold]
    fn read_more(&mut self, at_the_end: Stop) -> Result<(), Stop> {
        if let needless @ 1.. = self.record.start {
            self.buffer.copy_within(needless..self.filled, 0);
            self.buffer_start += needless as u64;
            (self.filled, self.record) = (self.filled - needless, 0..self.record.len());
        }
        self.buffer.resize(self.buffer.len().max(self.filled + BUFFER), 0);
        match self.input.read(&mut self.buffer[self.filled..]) {
            Ok(0) => return Err(at_the_end),
            Ok(count) => self.filled += count,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            // This is how gzip says that it is cut off.
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => return Err(Stop::CutOff),
            Err(error) => return Err(Stop::Failed(Problem::of_io(error))),
        }
        Ok(())
    }

    #[cold]
    fn too_long(&self, length: usize) -> Stop {
        let what = format!("at octet {}, a record of {length} octets", self.record_start);
        let hint = "the file is damaged, perhaps by a shell that changed its line ends";
        let why = format!("{}; {hint}", limits::over(&what, limits::RECORD));
        Stop::Failed(Problem::unreadable(why))
    }
}
