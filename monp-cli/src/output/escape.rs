//! Keeps JSON from steering a terminal. serde_json escapes only the controls below the space.

use std::io::{self, Write};

use monp_core::__private::is_unsafe_to_show;
use serde::Serialize;

const DELETE: u8 = 0x7f;

/// Writes one line of JSON Lines.
pub(crate) fn write_record(out: &mut dyn Write, record: &impl Serialize) -> io::Result<()> {
    let mut line = serde_json::to_vec(record)?;
    line.push(b'\n');
    write_json(out, &line)
}

/// Writes whole JSON. Such characters can stand only in its strings, where an escape means the same.
pub(super) fn write_json(out: &mut (impl Write + ?Sized), json: &[u8]) -> io::Result<()> {
    // Most JSON is ASCII, and a loop without an early exit checks many octets at once.
    if json.iter().fold(0, |highest, &octet| octet.max(highest)) < DELETE {
        return out.write_all(json);
    }
    let text = String::from_utf8_lossy(json);
    let is_left_raw = |c: char| c >= char::from(DELETE) && is_unsafe_to_show(c);
    let mut written = 0;
    for (start, found) in text.match_indices(is_left_raw) {
        out.write_all(text[written..start].as_bytes())?;
        found.encode_utf16().try_for_each(|unit| write!(out, "\\u{unit:04x}"))?;
        written = start + found.len();
    }
    out.write_all(text[written..].as_bytes())
}
