//! Writes datagrams as a pcap file of Ethernet frames.

use std::fs::File;
use std::io::{self, Write};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::path::Path;
use std::time::Duration;

use etherparse::PacketBuilder;
use monp_net::__private::check_size;
use monp_net::{PORT, TTL};
use pcap_file::pcap::{PcapHeader, PcapPacket, PcapTsResolution, PcapWriter};

use crate::console::{Console, Failure, Outcome};
use crate::origin::Origin;

/// A capture that is a whole file after every frame, and leaves an older file alone until its first.
pub(crate) struct CaptureFile<'c, 's> {
    path: &'c Path,
    console: &'c Console<'s>,
    file: Option<File>,
    has_header: bool,
    next_time: Duration,
}

impl<'c, 's> CaptureFile<'c, 's> {
    /// A `path` of `-` is standard output.
    pub(crate) fn new(path: &'c Path, console: &'c Console<'s>) -> Self {
        Self { path, console, file: None, has_header: false, next_time: Duration::ZERO }
    }

    /// Finds out now whether the file can be written. A new one gets its header, so that it is whole.
    pub(crate) fn prepare(&mut self) -> Outcome {
        match std::fs::metadata(self.path) {
            Ok(found) if found.is_file() && !self.is_stdout() => File::options()
                .append(true)
                .open(self.path)
                .map(drop)
                .map_err(|error| self.failure(&error)),
            _ => self.ensure_header(),
        }
    }

    /// Adds a frame, or says why the datagram cannot be one.
    pub(crate) fn write(&mut self, origin: &Origin, payload: &[u8]) -> Outcome<Result<(), String>> {
        let since_1970 = origin.time.and_then(|time| time.as_duration().try_into().ok());
        let time = since_1970.unwrap_or(self.next_time);
        let record = match frame(origin, payload).and_then(|frame| record(time, &frame)) {
            Ok(record) => record,
            Err(why) => return Ok(Err(why)),
        };
        self.next_time = time + Duration::from_millis(1);
        self.ensure_header()?;
        self.put(&record).map(Ok)
    }

    fn ensure_header(&mut self) -> Outcome {
        if std::mem::replace(&mut self.has_header, true) {
            return Ok(());
        }
        let header = writer().map_err(Failure::Output)?.into_inner();
        if !self.is_stdout() {
            self.file = Some(File::create(self.path).map_err(|error| self.failure(&error))?);
        }
        self.put(&header)
    }

    pub(crate) fn is_stdout(&self) -> bool {
        self.path == Path::new("-")
    }

    /// One write without a buffer, so that a kill cannot leave half a record.
    fn put(&mut self, octets: &[u8]) -> Outcome {
        let written = match &mut self.file {
            Some(file) => file.write_all(octets),
            None => self.console.out().write_all(octets),
        };
        written.map_err(|error| self.failure(&error))
    }

    fn failure(&self, error: &io::Error) -> Failure {
        Failure::writing(self.path.display(), error)
    }
}

/// A writer that holds just the file's header.
fn writer() -> Result<PcapWriter<Vec<u8>>, String> {
    let header = PcapHeader {
        snaplen: 1 << 18,
        ts_resolution: PcapTsResolution::NanoSecond,
        ..PcapHeader::default()
    };
    PcapWriter::with_header(Vec::new(), header).map_err(|error| error.to_string())
}

fn record(time: Duration, frame: &[u8]) -> Result<Vec<u8>, String> {
    let packet = PcapPacket::new(time, frame.len() as u32, frame)
        .or(Err("`time`: a pcap file cannot go past 2106"))?;
    let mut writer = writer()?;
    let length = writer.write_packet(&packet).map_err(|error| error.to_string())?;
    let mut octets = writer.into_inner();
    Ok(octets.split_off(octets.len() - length))
}

fn frame(origin: &Origin, payload: &[u8]) -> Result<Vec<u8>, String> {
    let is_ipv6 = origin.src.or(origin.dst).is_some_and(|address| address.is_ipv6());
    let documentation_address = |host: u8| match is_ipv6 {
        true => SocketAddr::from((Ipv6Addr::new(0x2001, 0xdb8, 0, 0, 0, 0, 0, host.into()), PORT)),
        false => SocketAddr::from((Ipv4Addr::new(192, 0, 2, host), PORT)),
    };
    let (src, dst) = (
        origin.src.unwrap_or(documentation_address(1)),
        origin.dst.unwrap_or(documentation_address(2)),
    );
    check_size(payload, dst).map_err(|error| error.to_string())?;

    let ethernet = PacketBuilder::ethernet2(mac(src.ip()), mac(dst.ip()));
    let ip = match (src.ip(), dst.ip()) {
        (IpAddr::V4(src), IpAddr::V4(dst)) => ethernet.ipv4(src.octets(), dst.octets(), TTL as u8),
        (IpAddr::V6(src), IpAddr::V6(dst)) => ethernet.ipv6(src.octets(), dst.octets(), TTL as u8),
        _ => return Err("`src` and `dst` are of different IP versions".into()),
    };
    let mut frame = Vec::new();
    ip.udp(src.port(), dst.port()).write(&mut frame, payload).map_err(|error| error.to_string())?;
    Ok(frame)
}

/// A group's own MAC address, or a locally administered one that follows from a host's.
fn mac(address: IpAddr) -> [u8; 6] {
    let [.., a, b, c, d] = match address {
        IpAddr::V4(address) => address.to_ipv6_mapped().octets(),
        IpAddr::V6(address) => address.octets(),
    };
    match (address.is_multicast(), address) {
        (true, IpAddr::V4(_)) => [0x01, 0x00, 0x5e, b & 0x7f, c, d],
        (true, IpAddr::V6(_)) => [0x33, 0x33, a, b, c, d],
        (false, _) => [0x02, 0x00, a, b, c, d],
    }
}
