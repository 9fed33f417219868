//! A capture's octets, one record at a time.

use std::io::{ErrorKind, Read};
use std::ops::Range;

use crate::input::{BUFFER, Input};
use crate::limits;
use crate::problem::Problem;

pub(super) const UNZIP_TO_JOIN: &str =
    "`gzip -dcf FIRST SECOND` joins them so that they can be read";

/// Why no more is read.
pub(super) enum Stop {
    End,
    CutOff {
        end: u64,
    },
    Damaged(String),
    /// What follows is well-formed, but is not read.
    Unsupported(String),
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
        let Some(field) = octets.get(offset..).and_then(<[u8]>::first_chunk::<N>) else { return 0 };
        let mut wide = [0; 8];
        wide[..N].copy_from_slice(field);
        match self {
            Self::Little => u64::from_le_bytes(wide),
            Self::Big => u64::from_be_bytes(wide) >> (64 - 8 * N),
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
    /// Whether the input has ended, though a damaged record may leave more in `buffer`.
    is_drained: bool,
    /// What went wrong in looking ahead. It is given when reading gets that far.
    postponed: Option<Stop>,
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
            is_drained: false,
            postponed: None,
        }
    }

    /// Where the current record starts in the file.
    pub(super) fn record_start(&self) -> u64 {
        self.record_start
    }

    /// All that has come, from the start of the current record.
    pub(super) fn arrived(&self) -> &[u8] {
        &self.buffer[self.record.start..self.filled]
    }

    pub(super) fn begin_record(&mut self) -> Result<(), Stop> {
        self.record.start = self.record.end;
        self.record_start = self.buffer_start + self.record.start as u64;
        while self.waiting() == 0 {
            if !self.read_more()? {
                return Err(Stop::End);
            }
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
            if !self.read_more()? {
                return Err(self.cut_off());
            }
        }
        self.record.end = self.record.start + length;
        Ok(&self.buffer[self.record.clone()])
    }

    /// Waits until `length` octets have arrived, or no more can.
    #[inline]
    pub(super) fn look_ahead(&mut self, length: usize) {
        while self.waiting() < length {
            match self.read_more() {
                Ok(true) => {}
                Ok(false) => return,
                Err(stop) => {
                    self.postponed = Some(stop);
                    return;
                }
            }
        }
    }

    /// Leaves the stream before the next place that `is_start` accepts, or else at its end.
    #[cold]
    pub(super) fn find(
        &mut self,
        is_start: impl Fn(&mut Self) -> Result<bool, Stop>,
    ) -> Result<Option<u64>, Stop> {
        for _ in 0..limits::RESYNC {
            // Octet by octet, because a file may have been cut anywhere.
            self.skip(1)?;
            match self.begin_record().and_then(|()| is_start(self)) {
                Ok(true) => {
                    self.skip(0)?;
                    return Ok(Some(self.record_start));
                }
                Ok(false) => {}
                Err(Stop::CutOff { .. }) if !self.arrived().is_empty() => {}
                Err(Stop::End | Stop::CutOff { .. }) => return Ok(None),
                Err(stop) => return Err(stop),
            }
        }
        Err(Stop::Damaged(limits::over("the search for the next record", limits::RESYNC)))
    }

    /// Passes over the record up to `length`, and keeps none of it.
    pub(super) fn skip(&mut self, mut length: usize) -> Result<(), Stop> {
        while self.waiting() < length {
            length -= self.waiting();
            self.record = self.filled..self.filled;
            if !self.read_more()? {
                return Err(self.cut_off());
            }
        }
        self.record.end = self.record.start + length;
        Ok(())
    }

    fn waiting(&self) -> usize {
        self.filled - self.record.start
    }

    /// Drops what is before the record, adds what has come, and says whether more may come.
    #[cold]
    fn read_more(&mut self) -> Result<bool, Stop> {
        if let Some(stop) = self.postponed.take() {
            return Err(stop);
        }
        if self.is_drained {
            return Ok(false);
        }
        let needless = self.record.start;
        // To move much for a small gain would make the search for a good block quadratic.
        if needless > self.waiting() / 4 {
            self.buffer.copy_within(needless..self.filled, 0);
            self.buffer_start += needless as u64;
            self.filled -= needless;
            self.record = 0..self.record.len();
        }
        self.buffer.resize(self.buffer.len().max(self.filled + BUFFER), 0);
        match self.input.read(&mut self.buffer[self.filled..]) {
            Ok(0) => self.is_drained = true,
            Ok(count) => self.filled += count,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            // This is how gzip says that it is cut off.
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
                self.is_drained = true;
                return Err(self.cut_off());
            }
            Err(error) if error.to_string() == "invalid gzip header" => {
                return Err(Stop::Unsupported(format!(
                    "what follows the gzipped capture is not gzip; if it is another capture, \
                     {UNZIP_TO_JOIN}"
                )));
            }
            Err(error) => return Err(Stop::Failed(Problem::of_io(error))),
        }
        Ok(!self.is_drained)
    }

    pub(super) fn cut_off(&self) -> Stop {
        Stop::CutOff { end: self.buffer_start + self.filled as u64 }
    }

    #[cold]
    pub(super) fn too_long(&self, length: usize) -> Stop {
        let what = format!("at octet {}, a record of {length} octets", self.record_start);
        let hint = "the file is damaged, perhaps by a shell that changed its line ends";
        let why = format!("{}; {hint}", limits::over(&what, limits::RECORD));
        Stop::Failed(Problem::unreadable(why))
    }
}
