//! Names a file that is no zip by its first octets, and says what to do with it.

use crate::read_error::ReadError;

const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1";
const GIVE: &str = "give the standard's .docx, or the .zip in which 3GPP publishes it";
const CONVERT: &str =
    "save it as .docx in Word, or convert it with `soffice --headless --convert-to docx FILE`";

/// `start` and `end` are the two ends of the file.
pub(super) fn refuse(start: &[u8], end: &[u8]) -> ReadError {
    let text = start.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(start).trim_ascii_start();
    let first_lines = text[..text.len().min(1024)].to_ascii_lowercase();
    ReadError(if start.is_empty() {
        format!("the file is empty; {GIVE}")
    } else if start.starts_with(COMPOUND_FILE) && (is_encrypted(start) || is_encrypted(end)) {
        "this Word file is encrypted; open it in Word with its password, and save it without one"
            .into()
    } else if start.starts_with(COMPOUND_FILE) {
        format!("this is an old .doc file; {CONVERT}")
    } else if contains(&first_lines, b"%pdf-") {
        format!("this is a PDF, which keeps no tables; {GIVE}")
    } else if text.starts_with(b"{\\rtf") {
        format!("this is an RTF file; {CONVERT}")
    } else if contains(&first_lines, b"<html") || contains(&first_lines, b"<!doctype html") {
        format!("this is a web page, perhaps from a download that failed; {GIVE}")
    } else {
        format!("this is not a Word file; {GIVE}")
    })
}

pub(super) fn open_document() -> ReadError {
    ReadError(format!("this is an OpenDocument file; {CONVERT}"))
}

pub(super) fn other_package() -> ReadError {
    ReadError(format!("this zip is not a Word document; {GIVE}"))
}

pub(super) fn no_document() -> ReadError {
    ReadError(format!("this zip holds no Word document; {GIVE}"))
}

/// A `.docx` with a password has the container of a `.doc`, with a stream of this name in UTF-16.
fn is_encrypted(octets: &[u8]) -> bool {
    let name: Vec<_> = "EncryptedPackage".encode_utf16().flat_map(u16::to_le_bytes).collect();
    contains(octets, &name)
}

fn contains(octets: &[u8], wanted: &[u8]) -> bool {
    octets.windows(wanted.len()).any(|window| window == wanted)
}
