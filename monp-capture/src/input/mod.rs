//! The buffered stream that every reader takes its octets from.

pub(crate) mod sniff;

use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};

use flate2::bufread::MultiGzDecoder;

pub(crate) use sniff::{Form, SHELL_DAMAGE};

pub(crate) const BUFFER: usize = 1 << 16;

/// How far into the input a capture behind a banner is looked for.
const PEEK: usize = 4096;

pub(crate) type Input<'r> = Box<dyn BufRead + 'r>;

pub(crate) fn buffered<'r>(input: impl Read + 'r) -> Input<'r> {
    Box::new(BufReader::with_capacity(BUFFER, input))
}

/// The first octets, which stay unread: `least` of them if there are so many, and as many more as
/// have come. A live pipe is not waited on for those.
pub(crate) fn peek(mut input: Input<'_>, least: usize) -> io::Result<(Vec<u8>, Input<'_>)> {
    let mut start = Vec::new();
    while start.len() < least {
        let available = match input.fill_buf() {
            // A terminal gives one end of input for each Ctrl-D, so it is not asked again.
            Ok([]) => return Ok((start.clone(), Box::new(Cursor::new(start)))),
            Ok(available) => &available[..available.len().min(PEEK)],
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(error) => return Err(error),
        };
        start.extend(available);
        let count = available.len();
        input.consume(count);
    }
    Ok((start.clone(), Box::new(Cursor::new(start).chain(input))))
}

/// The same input, decompressed if it is gzip.
pub(crate) fn unzipped(input: Input<'_>) -> io::Result<Input<'_>> {
    let (start, input) = peek(input, 2)?;
    Ok(if start.starts_with(b"\x1f\x8b") { buffered(MultiGzDecoder::new(input)) } else { input })
}
