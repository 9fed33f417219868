//! Text octet by octet, with its line number, and a way to put octets back.

use std::collections::VecDeque;
use std::fmt::Display;
use std::io::{BufRead, ErrorKind};

use monp_capture::TextReader;

use crate::console::{Failure, Outcome};
use crate::input::Source;
use crate::limits;

pub(super) struct Text<'c> {
    pub(super) name: String,
    reader: TextReader<'c>,
    /// What was put back.
    pending: VecDeque<u8>,
    /// The line of the next octet, from 1.
    pub(super) line: usize,
    /// The octets read since an object began or ended.
    passed_over: usize,
}

impl<'c> Text<'c> {
    pub(super) fn new(source: Source<'c, '_>) -> Outcome<Self> {
        let name = source.name.clone();
        let reader = TextReader::new(source).map_err(|error| Failure::reading(&name, &error))?;
        Ok(Self { name, reader, pending: VecDeque::new(), line: 1, passed_over: 0 })
    }

    /// A complaint that says where.
    pub(super) fn at(&self, line: usize, why: impl Display) -> String {
        format!("{}, line {line}: {why}", self.name)
    }

    pub(super) fn next(&mut self) -> Outcome<Option<u8>> {
        let mut octet = self.pending.pop_front();
        while octet.is_none() {
            match self.reader.fill_buf() {
                Ok([]) => break,
                Ok(&[first, ..]) => {
                    self.reader.consume(1);
                    self.passed_over += 1;
                    octet = Some(first);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => {
                    return Err(Failure::reading(
                        format!("{}, line {}", self.name, self.line),
                        &error,
                    ));
                }
            }
        }
        if self.passed_over > limits::RESYNC {
            let limit = limits::mebibytes(limits::RESYNC);
            let why = format!("giving up: no next message within {limit}");
            return Err(Failure::Input(self.at(self.line, why)));
        }
        self.line += usize::from(octet == Some(b'\n'));
        Ok(octet)
    }

    /// Starts the count of text passed over anew. Blanks, comments and junk all add to one count.
    pub(super) fn note_object(&mut self) {
        self.passed_over = 0;
    }

    /// The next line without its end, if all of it has come. [`skip_line`](Self::skip_line) takes it.
    pub(super) fn peek_line(&mut self) -> Option<&[u8]> {
        if !self.pending.is_empty() {
            return None;
        }
        let available = self.reader.fill_buf().ok()?;
        memchr::memchr(b'\n', available).map(|length| &available[..length])
    }

    pub(super) fn skip_line(&mut self, length: usize) {
        self.reader.consume(length + 1);
        self.line += 1;
    }

    /// Puts back text that was just read.
    pub(super) fn unread(&mut self, octets: &[u8]) {
        for &octet in octets.iter().rev() {
            self.line -= usize::from(octet == b'\n');
            self.pending.push_front(octet);
        }
    }

    /// Reads up to and including the first octet for which `is_end` holds, or to the end.
    pub(super) fn skip_until(&mut self, mut is_end: impl FnMut(u8) -> bool) -> Outcome<Option<u8>> {
        loop {
            match self.next()? {
                Some(octet) if !is_end(octet) => {}
                end => return Ok(end),
            }
        }
    }
}
