//! Which format a stream is in. That can change at any record, because `cat` joins captures.

use std::io::Read;

use flate2::bufread::GzDecoder;

use super::pcap::{self, Pcap};
use super::pcapng::{self, PcapNg};
use super::stream::{Stop, Stream, UNZIP_TO_JOIN};
use super::{Record, has_header, has_magic};

const GZIP: &[u8] = b"\x1f\x8b\x08";

pub(super) enum Format {
    Unknown,
    Pcap(Pcap),
    PcapNg(PcapNg),
}

impl Format {
    /// Reads the record that has begun.
    pub(super) fn next<'s>(&mut self, stream: &'s mut Stream<'_>) -> Result<Record<'s>, Stop> {
        let start = stream.fill(4)?;
        if start.starts_with(GZIP) {
            refuse_gzipped_capture(stream)?;
        } else if has_magic(start) && self.is_file_header(stream)? {
            if stream.fill(4)? != pcapng::MAGIC {
                *self = Self::Pcap(Pcap::open(stream)?);
                return Ok(Record::Other);
            }
            *self = Self::PcapNg(PcapNg::default());
        }
        match self {
            Self::Pcap(pcap) => pcap.record(stream),
            Self::PcapNg(pcapng) => pcapng.block(stream),
            Self::Unknown => Err(Stop::Damaged("it has no magic number".into())),
        }
    }

    /// Whether a record that starts with a magic number starts a file. In pcap, it may be a time.
    #[cold]
    fn is_file_header(&self, stream: &mut Stream<'_>) -> Result<bool, Stop> {
        if !matches!(self, Self::Pcap(_)) {
            return Ok(true);
        }
        let header = stream.fill(16)?;
        // Where a record has the frame's length, pcap's header has a field that is always 0.
        let is_pcap = pcap::variant(header).is_some() && header[12..] == [0; 4];
        Ok(is_pcap || (header.starts_with(&pcapng::MAGIC) && pcapng::order(header).is_some()))
    }
}

/// A record's time may look like gzip's magic number, so only what unzips to a capture is refused.
#[cold]
fn refuse_gzipped_capture(stream: &Stream<'_>) -> Result<(), Stop> {
    let mut header = [0; 12];
    let is_gzip = GzDecoder::new(stream.arrived()).read_exact(&mut header).is_ok();
    if is_gzip && has_header(&header) {
        let why = format!("a gzipped capture is joined to one that is not; {UNZIP_TO_JOIN}");
        return Err(Stop::Unsupported(why));
    }
    Ok(())
}
