//! The frames of a pcap or pcapng stream. Each record is sized here and parsed by `pcap-file`, whose
//! own readers cannot tell an oversized record from a cut-off file.

use std::borrow::Cow;
use std::error::Error;
use std::io::{ErrorKind, Read};
use std::time::Duration;

use pcap_file::pcap::{PcapParser, PcapTsResolution};
use pcap_file::pcapng::blocks::{
    CUSTOM_BLOCK_COPIABLE, CUSTOM_BLOCK_NON_COPIABLE, ENHANCED_PACKET_BLOCK,
    INTERFACE_DESCRIPTION_BLOCK, PACKET_BLOCK, SECTION_HEADER_BLOCK, SIMPLE_PACKET_BLOCK,
    SYSTEMD_JOURNAL_EXPORT_BLOCK,
};
use pcap_file::pcapng::{Block, PcapNgParser, RawBlock};
use pcap_file::{DataLink, Endianness};

use crate::console::{Failure, Outcome};
use crate::input::Source;
use crate::limits;

const PCAPNG_MAGIC: [u8; 4] = SECTION_HEADER_BLOCK.to_be_bytes();

pub(crate) fn is_capture(source: &mut Source<'_>) -> Outcome<bool> {
    let Ok(magic) = <[u8; 4]>::try_from(source.peek(4)?) else { return Ok(false) };
    let is_pcap = |magic| matches!(magic, 0xa1b2_c3d4_u32 | 0xa1b2_3c4d);
    Ok(magic == PCAPNG_MAGIC
        || is_pcap(u32::from_be_bytes(magic))
        || is_pcap(u32::from_le_bytes(magic)))
}

pub(super) struct Frame<'r> {
    pub(super) time: Option<Duration>,
    pub(super) link: DataLink,
    pub(super) data: Cow<'r, [u8]>,
    pub(super) length_on_wire: u32,
}

/// What one record of the file is.
pub(super) enum Record<'r> {
    Frame(Frame<'r>),
    /// A frame whose record is damaged, in a file that can be read on.
    BadFrame(String),
    /// No packet, but Wireshark gives it a frame number.
    Numbered,
    Other,
    End,
}

/// Why a capture cannot be read to its end.
pub(super) enum Stop {
    CutOff,
    Damaged(String),
    Failed(Failure),
}

enum Parser {
    Pcap(PcapParser),
    PcapNg { parser: PcapNgParser, interface_octets: usize },
}

pub(super) struct Records<'c> {
    input: Input<'c>,
    parser: Option<Parser>,
}

impl<'c> Records<'c> {
    pub(super) fn new(source: Source<'c>) -> Self {
        Self { input: Input { source, record: Vec::new(), start: 0 }, parser: None }
    }

    /// Where the current record starts, and how much of it there is.
    pub(super) fn position(&self) -> (u64, usize) {
        (self.input.start, self.input.record.len())
    }

    pub(super) fn next(&mut self) -> Result<Record<'_>, Stop> {
        let input = &mut self.input;
        if !input.begin_record()? {
            return Ok(Record::End);
        }
        match &mut self.parser {
            parser @ None => {
                *parser = Some(file_header(input)?);
                Ok(Record::Other)
            }
            Some(Parser::Pcap(parser)) => pcap_record(parser, input),
            Some(Parser::PcapNg { parser, interface_octets }) => {
                input.fill_block(parser.section().endianness)?;
                let (_, block) = parser.next_raw_block(&input.record).map_err(damaged)?;
                // The parser keeps every interface of a section.
                match block.type_ {
                    SECTION_HEADER_BLOCK => *interface_octets = 0,
                    INTERFACE_DESCRIPTION_BLOCK => *interface_octets += input.record.len(),
                    _ => {}
                }
                if *interface_octets > limits::INTERFACES {
                    return Err(input.refuse("the interface descriptions are", limits::INTERFACES));
                }
                Ok(pcapng_record(parser, block))
            }
        }
    }
}

fn file_header(input: &mut Input<'_>) -> Result<Parser, Stop> {
    input.fill(PCAPNG_MAGIC.len())?;
    if input.record == PCAPNG_MAGIC {
        input.fill_block(Endianness::Big)?;
        let (_, parser) = PcapNgParser::new(&input.record).map_err(damaged)?;
        return Ok(Parser::PcapNg { parser, interface_octets: 0 });
    }
    input.fill(24)?;
    Ok(Parser::Pcap(PcapParser::new(&input.record).map_err(damaged)?.1))
}

fn pcap_record<'r>(parser: &PcapParser, input: &'r mut Input<'_>) -> Result<Record<'r>, Stop> {
    let header = parser.header();
    input.fill(16)?;
    input.fill(input.length_at(8, header.endianness).saturating_add(16))?;
    // The raw form, because real files break the rules that the other enforces, such as the snap length.
    let (_, packet) = parser.next_raw_packet(&input.record).map_err(damaged)?;
    let fraction = match header.ts_resolution {
        PcapTsResolution::MicroSecond => Duration::from_micros(packet.ts_frac.into()),
        PcapTsResolution::NanoSecond => Duration::from_nanos(packet.ts_frac.into()),
    };
    Ok(Record::Frame(Frame {
        time: Some(Duration::from_secs(packet.ts_sec.into()) + fraction),
        // The upper bits say whether frames end in a check sequence.
        link: DataLink::from(u32::from(header.datalink) & 0xffff),
        data: packet.data,
        length_on_wire: packet.orig_len,
    }))
}

fn pcapng_record<'r>(parser: &PcapNgParser, block: RawBlock<'r>) -> Record<'r> {
    let block = match block.type_ {
        ENHANCED_PACKET_BLOCK | SIMPLE_PACKET_BLOCK | PACKET_BLOCK => {
            block.try_into_block(parser.state())
        }
        SYSTEMD_JOURNAL_EXPORT_BLOCK | CUSTOM_BLOCK_COPIABLE | CUSTOM_BLOCK_NON_COPIABLE => {
            return Record::Numbered;
        }
        _ => return Record::Other,
    };
    let (interface, time, data, length_on_wire) = match block {
        Ok(Block::EnhancedPacket(it)) => {
            (it.interface_id, Some(it.timestamp), it.data, it.original_len)
        }
        Ok(Block::Packet(it)) => {
            (it.interface_id.into(), Some(it.timestamp), it.data, it.original_len)
        }
        Ok(Block::SimplePacket(it)) => (0, None, it.data, it.original_len),
        Ok(_) => return Record::Other,
        Err(error) => return Record::BadFrame(root_cause(&error)),
    };
    match parser.interfaces().get(interface as usize) {
        Some(interface) => {
            Record::Frame(Frame { time, link: interface.linktype, data, length_on_wire })
        }
        None => Record::BadFrame(format!("there is no interface {interface}")),
    }
}

fn damaged(error: impl Error) -> Stop {
    Stop::Damaged(root_cause(&error))
}

fn root_cause(error: &dyn Error) -> String {
    error.source().map_or_else(|| error.to_string(), root_cause)
}

/// The stream, and the record that is being read from it.
struct Input<'c> {
    source: Source<'c>,
    record: Vec<u8>,
    start: u64,
}

impl Input<'_> {
    /// Says whether there is another record.
    fn begin_record(&mut self) -> Result<bool, Stop> {
        self.start += self.record.len() as u64;
        self.record.clear();
        self.read_up_to(1)
    }

    fn fill(&mut self, length: usize) -> Result<(), Stop> {
        if length > limits::RECORD {
            return Err(self.refuse(&format!("a record of {length} octets is"), limits::RECORD));
        }
        if self.read_up_to(length)? { Ok(()) } else { Err(Stop::CutOff) }
    }

    /// Reads the rest of a pcapng block. A section's header states its own byte order.
    fn fill_block(&mut self, section: Endianness) -> Result<(), Stop> {
        self.fill(12)?;
        let order = match (self.record.starts_with(&PCAPNG_MAGIC), self.record[8]) {
            (false, _) => section,
            (true, 0x1a) => Endianness::Big,
            (true, _) => Endianness::Little,
        };
        self.fill(self.length_at(4, order))
    }

    fn read_up_to(&mut self, length: usize) -> Result<bool, Stop> {
        let missing = length.saturating_sub(self.record.len());
        match self.source.reader.by_ref().take(missing as u64).read_to_end(&mut self.record) {
            Ok(count) => Ok(count == missing),
            // This is how gzip says that it is cut off.
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => Err(Stop::CutOff),
            Err(error) => Err(Stop::Failed(Failure::reading(&self.source.name, &error))),
        }
    }

    fn length_at(&self, offset: usize, order: Endianness) -> usize {
        let octets = std::array::from_fn(|index| self.record[offset + index]);
        (if order == Endianness::Big {
            u32::from_be_bytes(octets)
        } else {
            u32::from_le_bytes(octets)
        }) as usize
    }

    fn refuse(&self, what: &str, limit: usize) -> Stop {
        Stop::Failed(self.source.refuse(&format!(
            "at octet {}, {what} over {}",
            self.start,
            limits::mebibytes(limit)
        )))
    }
}
