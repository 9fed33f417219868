//! Tells the forms of input apart by their first octets, and names those that are not read.

use super::{Input, peek, unzipped};
use crate::options::Format;
use crate::problem::Problem;
use crate::{file, sip};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Capture,
    Sip,
    Text,
}

impl Form {
    /// Refuses an input that is not what the user said.
    pub(crate) fn agree_with(self, format: Format) -> Result<(), Problem> {
        let why = match (self, format) {
            (_, Format::Auto) | (Self::Capture, Format::Capture) => return Ok(()),
            (_, Format::Capture) => "this is not a pcap or pcapng capture",
            (Self::Capture, _) => "this is a capture, not text; `--format capture` reads it",
            (Self::Sip, _) => "this is a SIP message, not hex; leave out `--format`",
            (Self::Text, _) => return Ok(()),
        };
        Err(Problem::unreadable(why))
    }
}

const CONVERT: &str = "convert it with `editcap -F pcapng IN OUT`";

/// A magic number, what it marks, and what to do.
const FOREIGN: &[(&[u8], &str, &str)] = &[
    (b"\x28\xb5\x2f\xfd", "compressed with zstd", "pipe it through `zstd -dc`"),
    (b"\x04\x22\x4d\x18", "compressed with lz4", "pipe it through `lz4 -dc`"),
    (b"\x02\x21\x4c\x18", "compressed with lz4", "pipe it through `lz4 -dc`"),
    (b"\xfd7zXZ\0", "compressed with xz", "pipe it through `xz -dc`"),
    (b"BZh91AY", "compressed with bzip2", "pipe it through `bzip2 -dc`"),
    (b"\x1f\x8b\x08", "gzipped twice", "pipe it through `gzip -dc`"),
    (b"PK\x03\x04", "a zip archive", "unpack it first"),
    (b"7z\xbc\xaf", "a 7z archive", "unpack it first"),
    (b"snoop\0\0\0", "a snoop capture", CONVERT),
    (b"GMBU", "a Network Monitor capture", CONVERT),
    (b"XCP\0", "a Sniffer capture", CONVERT),
    (b"\x7fver", "an OmniPeek capture", CONVERT),
];

pub(crate) const SHELL_DAMAGE: &str = "this is binary data that a shell or terminal has rewritten \
    as text, as PowerShell's `>` and `ssh -t` do; have the tool write its own file, as with `-w FILE`";

pub(crate) fn form(input: Input<'_>) -> Result<(Form, Input<'_>), Problem> {
    let (start, input) =
        unzipped(input).and_then(|input| peek(input, 4)).map_err(Problem::of_io)?;
    if file::has_magic(&start) && !is_rewritten(&start) {
        return Ok((Form::Capture, input));
    }
    if let Some((_, what, fix)) = FOREIGN.iter().find(|(magic, ..)| start.starts_with(magic)) {
        return Err(Problem::unreadable(format!("this is {what}, which is not read; {fix}")));
    }
    if is_rewritten(&start) {
        return Err(Problem::unreadable(SHELL_DAMAGE));
    }
    if let Some(at) = (1..start.len()).find(|&at| file::has_header(&start[at..])) {
        return Err(Problem::unreadable(format!(
            "{at} octets come before the capture, as when a tool's messages are saved with its \
             output; `tail -c +{}` cuts them off",
            at + 1
        )));
    }
    Ok((if sip::begins(&start) { Form::Sip } else { Form::Text }, input))
}

/// Whether this was a capture before its octets were taken for characters, or its line ends changed.
fn is_rewritten(start: &[u8]) -> bool {
    let window = &start[..start.len().min(32)];
    let has = |part: &[u8]| window.windows(part.len()).any(|found| found == part);
    let is_line_ends = |end: usize| start[..end].iter().all(|octet| b"\r\n".contains(octet));
    let pcapng_order =
        window.windows(4).position(|magic| magic == b"M<+\x1a" || magic == b"\x1a+<M");
    let has_other_line_ends =
        pcapng_order.is_some_and(|at| at != 8 && at >= 6 && is_line_ends(at - 4));
    let is_utf8_of_pcap = has(b"\x02\0\x04\0\0\0\0\0")
        && str::from_utf8(&window[..4]).map_or(true, |start| !start.is_ascii());
    has_other_line_ends || (is_utf8_of_pcap && !file::has_magic(start))
}
