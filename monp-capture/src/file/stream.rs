//! A capture's octets, one record at a time.

use std::io::{BufRead, ErrorKind};

use crate::limits;
use crate::problem::Problem;
use crate::sniff::Input;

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
    record: Vec<u8>,
    start: u64,
    /// The octets of the current record that were not kept.
    skipped: usize,
}

impl<'r> Stream<'r> {
    pub(super) fn new(input: Input<'r>) -> Self {
        Self { input, record: Vec::new(), start: 0, skipped: 0 }
    }

    /// Where the current record starts, and how far it has been read.
    pub(super) fn position(&self) -> (u64, u64) {
        (self.start, self.start + (self.record.len() + self.skipped) as u64)
    }

    pub(super) fn begin_record(&mut self) -> Result<(), Stop> {
        (self.start, self.skipped) = (self.position().1, 0);
        self.record.clear();
        self.advance(0, true).map_err(|stop| stop.unwrap_or(Stop::End))
    }

    /// Reads the record up to `length`, and gives it.
    pub(super) fn fill(&mut self, length: usize) -> Result<&[u8], Stop> {
        if length > limits::RECORD {
            let what = format!("at octet {}, a record of {length} octets", self.start);
            let hint = "the file is damaged, perhaps by a shell that changed its line ends";
            let why = format!("{}; {hint}", limits::over(&what, limits::RECORD));
            return Err(Stop::Failed(Problem::unreadable(why)));
        }
        while self.record.len() < length {
            self.advance(length - self.record.len(), true)
                .map_err(|it| it.unwrap_or(Stop::CutOff))?;
        }
        Ok(&self.record[..length])
    }

    /// Passes over the record up to `length`.
    pub(super) fn skip(&mut self, length: usize) -> Result<(), Stop> {
        while let missing @ 1.. = length.saturating_sub(self.record.len() + self.skipped) {
            self.advance(missing, false).map_err(|stop| stop.unwrap_or(Stop::CutOff))?;
        }
        Ok(())
    }

    /// Reads up to `most` octets. The end of the input is `Err(None)`.
    fn advance(&mut self, most: usize, keeps: bool) -> Result<(), Option<Stop>> {
        let available = match self.input.fill_buf() {
            Ok([]) => return Err(None),
            Ok(available) => &available[..available.len().min(most)],
            Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(()),
            // This is how gzip says that it is cut off.
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
                return Err(Some(Stop::CutOff));
            }
            Err(error) => return Err(Some(Stop::Failed(Problem::of_io(error)))),
        };
        let count = available.len();
        if keeps {
            self.record.extend_from_slice(available);
        } else {
            self.skipped += count;
        }
        self.input.consume(count);
        Ok(())
    }
}
