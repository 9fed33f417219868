//! A zip, opened and unpacked within the limits.

use std::cell::Cell;
use std::io::{self, Read, Seek, SeekFrom};
use std::rc::Rc;

use zip::ZipArchive;
use zip::read::ZipFile;
use zip::result::ZipError;

use super::xml::Xml;
use super::{damaged, other_formats};
use crate::limits::{self, Limit};
use crate::read_error::ReadError;

/// The last record of a zip, with the longest comment, is within this many octets of its end.
const END: u64 = 66_000;

const ENTRY_COUNT: EndField = EndField { signature: b"PK\x05\x06", offset: 10 };
const DIRECTORY_SIZE: EndField = EndField { signature: b"PK\x05\x06", offset: 12 };
const ZIP64_ENTRY_COUNT: EndField = EndField { signature: b"PK\x06\x06", offset: 32 };

pub(super) trait File: Read + Seek {}

impl<F: Read + Seek> File for F {}

pub(super) struct Archive<'f> {
    zip: ZipArchive<Metered<'f>>,
}

impl<'f> Archive<'f> {
    pub(super) fn open(file: &'f mut dyn File) -> Result<Self, ReadError> {
        let start = read_at(file, 0).map_err(unreadable)?;
        let length = file.seek(SeekFrom::End(0)).map_err(unreadable)?;
        let end = read_at(file, length.saturating_sub(END)).map_err(unreadable)?;
        // An old .doc may end with a zip of its own, such as its theme.
        if !start.starts_with(b"PK") {
            return Err(other_formats::refuse(&start, &end));
        }
        // `zip` reserves memory for as many entries as the file claims.
        let entries = claimed_entries(&end).ok_or_else(|| damaged("the zip's end is missing"))?;
        limits::ENTRIES.check(entries)?;

        let allowance = Rc::new(Cell::new(limits::DIRECTORY.most()));
        let zip = match ZipArchive::new(Metered { file, allowance: Rc::clone(&allowance) }) {
            Ok(zip) => zip,
            Err(_) if allowance.get() == 0 && claims_large_directory(&end) => {
                return Err(limits::DIRECTORY.exceeded());
            }
            Err(_) => return Err(damaged("the zip's list of entries cannot be read")),
        };
        limits::ENTRIES.check(zip.len())?;
        allowance.set(usize::MAX);
        Ok(Self { zip })
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.zip.file_names()
    }

    /// The entry for a part, whose name is the same in any case and with either slash.
    pub(super) fn find(&self, part: &str) -> Option<String> {
        let is_it = |name: &&str| name.replace('\\', "/").eq_ignore_ascii_case(part);
        self.names().find(is_it).map(str::to_owned)
    }

    pub(super) fn unpack(&mut self, name: &str) -> Result<Vec<u8>, ReadError> {
        let mut entry = self.entry(name, limits::ZIPPED_DOCUMENT)?;
        let mut octets = vec![0; entry.size() as usize];
        entry.read_exact(&mut octets).map_err(damaged)?;
        expect_end(&mut entry)?;
        Ok(octets)
    }

    pub(super) fn read_xml<T>(
        &mut self,
        name: &str,
        limit: Limit,
        read: impl FnOnce(&mut Xml) -> Result<T, ReadError>,
    ) -> Result<T, ReadError> {
        let mut entry = self.entry(name, limit)?;
        let size = entry.size();
        let mut content = entry.by_ref().take(size);
        let mut xml = Xml::new(&mut content);
        let found = read(&mut xml)?;
        xml.finish()?;
        expect_end(&mut entry)?;
        Ok(found)
    }

    fn entry(&mut self, name: &str, limit: Limit) -> Result<ZipFile<'_, Metered<'f>>, ReadError> {
        let entry = self.zip.by_name(name).map_err(|error| match error {
            ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => ReadError(
                "the zip is encrypted; unpack it with its password, and give the .docx".into(),
            ),
            ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
                ReadError(
                    "the zip is encrypted or packed by a method other than deflate; \
                     unpack it and give the .docx, or save the document again in Word"
                        .into(),
                )
            }
            error => damaged(error),
        })?;
        limit.check(usize::try_from(entry.size()).unwrap_or(usize::MAX))?;
        Ok(entry)
    }
}

/// Reading past an entry's last octet is also what tests its checksum.
fn expect_end(entry: &mut dyn Read) -> Result<(), ReadError> {
    match entry.read(&mut [0]).map_err(damaged)? {
        0 => Ok(()),
        _ => Err(damaged("an entry is longer than the zip says")),
    }
}

fn read_at(file: &mut dyn File, position: u64) -> io::Result<Vec<u8>> {
    let mut octets = Vec::new();
    file.seek(SeekFrom::Start(position))?;
    file.take(END).read_to_end(&mut octets)?;
    Ok(octets)
}

fn unreadable(error: io::Error) -> ReadError {
    ReadError(format!("the file cannot be read: {error}"))
}

fn claimed_entries(end: &[u8]) -> Option<usize> {
    let count = u16::from_le_bytes(ENTRY_COUNT.read(end)?);
    let zip64_count = ZIP64_ENTRY_COUNT.read(end).map(u64::from_le_bytes);
    usize::try_from(zip64_count.unwrap_or(count.into())).ok()
}

fn claims_large_directory(end: &[u8]) -> bool {
    let size = DIRECTORY_SIZE.read(end).map_or(0, u32::from_le_bytes);
    size as usize > limits::DIRECTORY.most() / 2
}

/// A field of one of the records at the end of a zip.
struct EndField {
    signature: &'static [u8; 4],
    offset: usize,
}

impl EndField {
    fn read<const N: usize>(&self, end: &[u8]) -> Option<[u8; N]> {
        let record = end.windows(4).rposition(|window| window == self.signature)?;
        end.get(record + self.offset..)?.first_chunk().copied()
    }
}

/// Fails once its allowance is read, which bounds the time and memory that opening a zip takes.
struct Metered<'f> {
    file: &'f mut dyn File,
    allowance: Rc<Cell<usize>>,
}

impl Read for Metered<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.allowance.get() == 0 {
            return Err(io::ErrorKind::QuotaExceeded.into());
        }
        let length = self.file.read(buffer)?;
        self.allowance.set(self.allowance.get().saturating_sub(length));
        Ok(length)
    }
}

impl Seek for Metered<'_> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.file.seek(position)
    }
}
