use std::fmt::{self, Debug, Formatter};
use std::io::{self, BufRead, ErrorKind, Read};

use crate::input::{Input, SHELL_DAMAGE, buffered, peek, unzipped};

/// Reads one UTF-16 code unit in the input's byte order.
type CodeUnit = fn([u8; 2]) -> u16;

const NOT_TEXT: &str = "this is not text: it has a NUL. Use `decode --raw` for a binary message; \
                        UTF-16 needs a byte-order mark";

/// Text as people save it, read as UTF-8 with `\n` line ends.
///
/// It takes gzip, a byte-order mark, UTF-16 with one, and any line ending. Other octets pass
/// unchanged. A NUL or broken UTF-16 is an error of kind `InvalidData`, after the text before it.
pub struct TextReader<'r> {
    input: Input<'r>,
    utf16: Option<CodeUnit>,
    /// The octets of a UTF-16 character that is not whole yet.
    partial: Vec<u8>,
    text: Vec<u8>,
    consumed: usize,
    after_cr: bool,
    has_mark: bool,
    /// What follows `text`: the end, or a fault.
    end: Option<Result<(), &'static str>>,
}

impl<'r> TextReader<'r> {
    /// Reads the first octets of `input`, which need not be buffered.
    ///
    /// # Errors
    /// Those of `input`.
    pub fn new(input: impl Read + 'r) -> io::Result<Self> {
        let (start, mut input) = peek(unzipped(buffered(input))?, 3)?;
        let (mark, utf16): (usize, Option<CodeUnit>) = match start[..] {
            [0xef, 0xbb, 0xbf, ..] => (3, None),
            [0xff, 0xfe, ..] => (2, Some(u16::from_le_bytes)),
            [0xfe, 0xff, ..] => (2, Some(u16::from_be_bytes)),
            _ => (0, None),
        };
        input.consume(mark);
        Ok(Self {
            input,
            utf16,
            partial: Vec::new(),
            text: Vec::new(),
            consumed: 0,
            after_cr: false,
            has_mark: mark > 0,
            end: None,
        })
    }

    fn refill(&mut self) -> io::Result<()> {
        self.text.clear();
        self.consumed = 0;
        let octets = self.input.fill_buf()?;
        let count = octets.len();
        match self.utf16 {
            _ if count == 0 && self.partial.is_empty() => self.end = Some(Ok(())),
            _ if count == 0 => self.end = Some(Err("the UTF-16 text ends inside a character")),
            None => self.text.extend(octets),
            Some(unit) => {
                self.partial.extend(octets);
                self.end = from_utf16(&mut self.partial, unit, &mut self.text).err().map(Err);
            }
        }
        self.input.consume(count);
        if self.text.contains(&0) {
            self.text.truncate(self.text.iter().take_while(|&&octet| octet != 0).count());
            self.end = Some(Err(if self.has_mark { SHELL_DAMAGE } else { NOT_TEXT }));
        }
        if self.after_cr || self.text.contains(&b'\r') {
            self.text.retain_mut(|octet| {
                let was_after_cr = std::mem::replace(&mut self.after_cr, *octet == b'\r');
                if self.after_cr {
                    *octet = b'\n';
                    return true;
                }
                !(was_after_cr && *octet == b'\n')
            });
        }
        Ok(())
    }
}

/// Moves the whole characters of `octets` to `text`.
fn from_utf16(
    octets: &mut Vec<u8>,
    unit: CodeUnit,
    text: &mut Vec<u8>,
) -> Result<(), &'static str> {
    let mut units: Vec<u16> = octets.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
    units.pop_if(|last| (0xd800..0xdc00).contains(last));
    octets.drain(..2 * units.len());
    for character in char::decode_utf16(units) {
        let character = character.or(Err("this is not valid UTF-16"))?;
        text.extend(character.encode_utf8(&mut [0; 4]).as_bytes());
    }
    Ok(())
}

impl BufRead for TextReader<'_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.consumed == self.text.len() {
            match self.end {
                Some(Ok(())) => break,
                Some(Err(why)) => return Err(io::Error::new(ErrorKind::InvalidData, why)),
                None => self.refill()?,
            }
        }
        Ok(&self.text[self.consumed..])
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        self.consumed = (self.consumed + count).min(self.text.len());
    }
}

impl Read for TextReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl Debug for TextReader<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("TextReader").finish_non_exhaustive()
    }
}
