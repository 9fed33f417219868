//! The frames of a pcap or pcapng stream. Only the fields that are needed are read, so no other can
//! spoil a file.

mod pcap;
mod pcapng;
mod stream;

use crate::findings::Findings;
use crate::input::Input;
use crate::net::{Frame, Scan};
use crate::packet::Origin;
use crate::problem::Severity;
use pcap::Pcap;
use pcapng::PcapNg;
use stream::{Stop, Stream};

/// Whether the octets start with a capture's magic number.
pub(crate) fn has_magic(octets: &[u8]) -> bool {
    octets.starts_with(&pcapng::MAGIC) || pcap::variant(octets).is_some()
}

/// The same with the field after it, which text cannot have by chance.
pub(crate) fn has_header(octets: &[u8]) -> bool {
    match octets.get(..12) {
        Some([_, _, _, _, 2, 0, 4, 0, ..] | [_, _, _, _, 0, 2, 0, 4, ..]) => has_magic(octets),
        Some(header) => header.starts_with(&pcapng::MAGIC) && pcapng::order(header).is_some(),
        None => false,
    }
}

/// What one record of the file is.
enum Record<'r> {
    Frame(Frame<'r>),
    /// A frame whose record is damaged, in a file that can be read on.
    BadFrame(String),
    /// No packet, but Wireshark gives it a frame number.
    Numbered,
    Other,
}

enum Format {
    Unknown,
    Pcap(Pcap),
    PcapNg(PcapNg),
}

impl Format {
    fn next<'s>(&mut self, stream: &'s mut Stream<'_>) -> Result<Record<'s>, Stop> {
        stream.begin_record()?;
        if matches!(self, Self::Unknown) {
            if stream.fill(4)? != pcapng::MAGIC {
                *self = Self::Pcap(Pcap::open(stream)?);
                return Ok(Record::Other);
            }
            *self = Self::PcapNg(PcapNg::default());
        }
        match self {
            Self::Pcap(pcap) => pcap.record(stream),
            Self::PcapNg(pcapng) => pcapng.block(stream),
            Self::Unknown => Ok(Record::Other),
        }
    }
}

pub(crate) struct Capture<'r> {
    stream: Stream<'r>,
    format: Format,
    scan: Scan,
    /// Also the number of the current frame.
    frames: u64,
}

impl<'r> Capture<'r> {
    pub(crate) fn new(input: Input<'r>) -> Self {
        Self {
            stream: Stream::new(input),
            format: Format::Unknown,
            scan: Scan::default(),
            frames: 0,
        }
    }

    /// Reads one record, and says whether there may be more.
    pub(crate) fn step(&mut self, findings: &mut Findings) -> bool {
        let record = match self.format.next(&mut self.stream) {
            Ok(Record::Other) => return true,
            Ok(record) => record,
            Err(stop) => {
                self.finish(stop, findings);
                return false;
            }
        };
        self.frames += 1;
        let number = Some(self.frames);
        match record {
            Record::Frame(mut frame) => {
                frame.origin.frame = number;
                self.scan.frame(&frame, findings);
            }
            Record::BadFrame(why) => {
                let origin = Origin { frame: number, ..Origin::default() };
                findings.report(Severity::Loss, &origin, format!("its record is damaged: {why}"));
            }
            Record::Numbered | Record::Other => {}
        }
        true
    }

    fn finish(&mut self, stop: Stop, findings: &mut Findings) {
        self.scan.finish(findings);
        let ((start, end), frames) = (self.stream.position(), self.frames);
        match stop {
            Stop::End => self.scan.note_silence(findings),
            Stop::CutOff => findings.summarise(
                Severity::Loss,
                format!("the capture is cut off at octet {end}, after frame {frames}"),
            ),
            Stop::Damaged(why) => findings.summarise(
                Severity::Unreadable,
                format!("the capture is damaged at octet {start}, after frame {frames}: {why}"),
            ),
            Stop::Failed(problem) => findings.problem(problem),
        }
    }
}
