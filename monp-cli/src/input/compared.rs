//! One side of a comparison: a service's name, a document or a table snapshot.

use std::io::{self, Read};
use std::path::Path;

use monp_capture::TextReader;
use monp_spec::{Options, Tables};

use crate::catalogue::{Catalogue, ServiceSet};
use crate::console::{Console, Failure, Outcome};
use crate::input::{ReadSeek, Seekable, is_stdin};
use crate::limits;

/// How a zip, a PDF, an RTF and an XML file begin. The reader of documents says what to do with each.
const DOCUMENT_STARTS: [&[u8]; 4] = [b"PK\x03\x04", b"%PDF", b"{\\rtf", b"<?xml"];

const UTF_16_STARTS: [&[u8]; 2] = [b"\xff\xfe", b"\xfe\xff"];

/// The octets that are enough to tell text from other content.
const SNIFFED: u64 = 512;

pub(crate) struct Compared {
    pub(crate) tables: Tables,
    pub(crate) is_document: bool,
}

impl Compared {
    /// A document's remarks go to standard error, and leave the exit status alone.
    /// With a `base`, a document is a change request to that.
    pub(crate) fn read(
        word: &Path,
        base: Option<&Tables>,
        options: &Options,
        catalogue: &Catalogue,
        console: &Console<'_>,
    ) -> Outcome<Self> {
        let shown = word.display();
        if let Some(service) = catalogue.comparable(word) {
            if word.is_file() {
                let note =
                    format!("`{shown}` is taken as the service; for the file, write ./{shown}");
                console.remark(note);
            }
            let ServiceSet { tables, carrier, accepts_bare, long_unknown_ies, .. } = *service;
            let tables = Tables::__of_set(tables, carrier, accepts_bare, long_unknown_ies)
                .map_err(|error| Failure::Input(format!("{shown}: {error}")))?;
            return Ok(Self { tables, is_document: false });
        }
        if !word.is_file() && catalogue.service_argument(&word.to_string_lossy()).is_ok() {
            let why =
                "floor messages are RTCP packets, and `diff` compares only tables like MONP's";
            return Err(Failure::Input(why.into()));
        }
        if !is_stdin(word) && matches!(word.try_exists(), Ok(false)) {
            let names: Vec<_> = catalogue.services.iter().map(|service| service.name).collect();
            return Err(Failure::Input(format!(
                "`{shown}` is neither a file nor a service; give a Word file, a table snapshot, \
                 - for standard input, or one of {}",
                names.join(", ")
            )));
        }

        let Seekable { name, mut content } = Seekable::open(word, console)?;
        let is_document =
            is_document(&mut *content).map_err(|error| Failure::reading(&name, &error))?;
        let tables = match base {
            _ if !is_document => Tables::from_snapshot(&snapshot_text(content, &name)?),
            Some(base) => Tables::from_change_request(content, base, options),
            None => Tables::from_document(content, options),
        };
        let tables = tables.map_err(|error| Failure::Input(format!("{name}: {error}")))?;
        for remark in tables.remarks() {
            console.remark(format_args!("{name}, {remark}"));
        }
        Ok(Self { tables, is_document })
    }
}

/// Whatever is not plain text is for the reader of documents.
fn is_document(content: &mut dyn ReadSeek) -> io::Result<bool> {
    let mut start = Vec::new();
    content.take(SNIFFED).read_to_end(&mut start)?;
    content.rewind()?;
    let starts_with = |starts: &[&[u8]]| starts.iter().any(|magic| start.starts_with(magic));
    let is_binary = start.contains(&0) && !starts_with(&UTF_16_STARTS);
    Ok(is_binary || starts_with(&DOCUMENT_STARTS))
}

fn snapshot_text(content: impl Read, name: &str) -> Outcome<String> {
    let mut octets = Vec::new();
    TextReader::new(content)
        .and_then(|text| text.take(limits::SNAPSHOT as u64 + 1).read_to_end(&mut octets))
        .map_err(|error| Failure::reading(name, &error))?;
    let why = if octets.len() > limits::SNAPSHOT {
        format!("this text is over {} for a table snapshot", limits::mebibytes(limits::SNAPSHOT))
    } else if let Ok(text) = String::from_utf8(octets) {
        return Ok(text);
    } else {
        "this is neither a Word file nor UTF-8 text".into()
    };
    Err(Failure::Input(format!("{name}: {why}; give a .docx, or a set's SERVICE.snap")))
}
