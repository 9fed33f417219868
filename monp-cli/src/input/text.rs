//! An input as UTF-8 with `\n` line ends, whatever its encoding and line ends are.

use std::collections::VecDeque;
use std::fmt::Display;
use std::io::{BufRead, ErrorKind};

use super::source::Source;
use crate::console::{Console, Failure, Outcome, Status};
use crate::limits;

/// Reads one UTF-16 code unit in the input's byte order.
type CodeUnit = fn([u8; 2]) -> u16;

pub(crate) struct Text<'c> {
    source: Source<'c>,
    utf16: Option<CodeUnit>,
    /// Decoded text that comes before the source's.
    pending: VecDeque<u8>,
    after_cr: bool,
    ended: bool,
    /// The line of the next octet, from 1.
    pub(crate) line: usize,
}

impl<'c> Text<'c> {
    pub(crate) fn new(mut source: Source<'c>) -> Outcome<Self> {
        let (mark, utf16): (usize, Option<CodeUnit>) = match source.peek(3)?[..] {
            [0xef, 0xbb, 0xbf] => (3, None),
            [0xff, 0xfe, ..] => (2, Some(u16::from_le_bytes)),
            [0xfe, 0xff, ..] => (2, Some(u16::from_be_bytes)),
            _ => (0, None),
        };
        source.reader.consume(mark);
        Ok(Self { source, utf16, pending: VecDeque::new(), after_cr: false, ended: false, line: 1 })
    }

    /// A complaint that says where.
    pub(crate) fn at(&self, line: usize, why: impl Display) -> String {
        format!("{}, line {line}: {why}", self.source.name)
    }

    pub(crate) fn note_no_messages(&self, console: &Console<'_>) {
        console.complain(Status::Good, format_args!("{}: there are no messages", self.source.name));
    }

    pub(crate) fn next(&mut self) -> Outcome<Option<u8>> {
        let octet = match self.pending.pop_front() {
            Some(octet) => Some(octet),
            None => self.next_normalised()?,
        };
        self.line += usize::from(octet == Some(b'\n'));
        Ok(octet)
    }

    /// Puts back text that was just read.
    pub(crate) fn unread(&mut self, octets: &[u8]) {
        for &octet in octets.iter().rev() {
            self.line -= usize::from(octet == b'\n');
            self.pending.push_front(octet);
        }
    }

    /// Reads up to and including the first octet for which `is_end` holds, or to the end.
    pub(crate) fn skip_until(&mut self, mut is_end: impl FnMut(u8) -> bool) -> Outcome<Option<u8>> {
        for _ in 0..limits::RESYNC {
            match self.next()? {
                Some(octet) if !is_end(octet) => {}
                end => return Ok(end),
            }
        }
        Err(self.refuse(format!(
            "giving up: no next message within {}",
            limits::mebibytes(limits::RESYNC)
        )))
    }

    fn refuse(&self, why: impl Display) -> Failure {
        Failure::Input(self.at(self.line, why))
    }

    fn next_normalised(&mut self) -> Outcome<Option<u8>> {
        let mut octet = self.next_decoded()?;
        if self.after_cr && octet == Some(b'\n') {
            octet = self.next_decoded()?;
        }
        self.after_cr = octet == Some(b'\r');
        match octet {
            Some(b'\r') => Ok(Some(b'\n')),
            Some(0) => Err(self.refuse(
                "this is not text: it has a NUL. Use `decode --raw` for a binary message; UTF-16 needs a byte-order mark",
            )),
            other => Ok(other),
        }
    }

    fn next_decoded(&mut self) -> Outcome<Option<u8>> {
        let Some(from_pair) = self.utf16 else { return self.next_raw() };
        let Some(first) = self.next_unit(from_pair)? else { return Ok(None) };
        let second =
            if (0xd800..0xdc00).contains(&first) { self.next_unit(from_pair)? } else { None };
        let Some(Ok(character)) = char::decode_utf16([first].into_iter().chain(second)).next()
        else {
            return Err(self.refuse("this is not valid UTF-16"));
        };
        self.pending.extend(character.encode_utf8(&mut [0; 4]).as_bytes());
        Ok(self.pending.pop_front())
    }

    fn next_unit(&mut self, from_pair: CodeUnit) -> Outcome<Option<u16>> {
        match (self.next_raw()?, self.next_raw()?) {
            (Some(first), Some(second)) => Ok(Some(from_pair([first, second]))),
            (Some(_), None) => Err(self.refuse("the UTF-16 text ends inside a character")),
            (None, _) => Ok(None),
        }
    }

    fn next_raw(&mut self) -> Outcome<Option<u8>> {
        // A terminal gives one end of input for each Ctrl-D.
        while !self.ended {
            match self.source.reader.fill_buf() {
                Ok(&[octet, ..]) => {
                    self.source.reader.consume(1);
                    return Ok(Some(octet));
                }
                Ok([]) => self.ended = true,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(Failure::reading(&self.source.name, &error)),
            }
        }
        Ok(None)
    }
}
