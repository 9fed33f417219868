use std::io::{self, Write};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::time::{Duration, UNIX_EPOCH};

use etherparse::PacketBuilder;
use etherparse::err::packet::BuildWriteError;
use monp_core::{PORT, TTL};

use crate::packet::Origin;

/// Little-endian pcap with nanoseconds, version 2.4, a snap length of 256 KiB, and Ethernet.
const HEADER: [u32; 6] = [0xa1b2_3c4d, 0x0004_0002, 0, 0, 1 << 18, 1];

/// Writes datagrams as a pcap file of Ethernet frames.
///
/// Each frame is one write, the first with the file's header, so an unbuffered file is whole
/// whenever the program is killed.
#[derive(Debug)]
pub struct Writer<W> {
    out: W,
    has_header: bool,
    next_time: Duration,
    record: Vec<u8>,
}

/// Why a datagram is not in the capture.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// No frame can hold it, for this reason. Nothing was written, and the capture can go on.
    #[error("{0}")]
    Unfit(String),
    /// The output failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

impl<W: Write> Writer<W> {
    /// Starts a capture. Nothing is written yet.
    pub fn new(out: W) -> Self {
        Self { out, has_header: false, next_time: Duration::ZERO, record: Vec::new() }
    }

    /// Adds a frame. What `origin` lacks is a documentation address, port 8809, a time to live of
    /// 255, and a millisecond after the frame before.
    ///
    /// # Errors
    /// If the datagram is too large, its time is past 2106, its addresses are of two IP versions,
    /// or the output fails.
    pub fn write(&mut self, origin: &Origin, payload: &[u8]) -> Result<(), WriteError> {
        let since_1970 = origin.time.and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        let time = since_1970.unwrap_or(self.next_time);
        let too_late = || WriteError::Unfit("`time`: a pcap file cannot go past 2106".into());
        let seconds = u32::try_from(time.as_secs()).map_err(|_| too_late())?;

        self.begin_record();
        let start = self.record.len();
        self.record.extend([0; 16]);
        write_frame(origin, payload, &mut self.record)?;
        let length = (self.record.len() - start - 16) as u32;
        let header = [seconds, time.subsec_nanos(), length, length].map(u32::to_le_bytes);
        self.record[start..start + 16].copy_from_slice(header.as_flattened());
        self.out.write_all(&self.record)?;
        self.has_header = true;
        self.next_time = time + Duration::from_millis(1);
        Ok(())
    }

    /// Makes the output a whole capture, also if it has no frame yet.
    ///
    /// # Errors
    /// If the output fails.
    pub fn flush(&mut self) -> io::Result<()> {
        self.begin_record();
        self.out.write_all(&self.record)?;
        self.has_header = true;
        self.out.flush()
    }

    /// Flushes, and gives the output back.
    ///
    /// # Errors
    /// If the output fails.
    pub fn finish(mut self) -> io::Result<W> {
        self.flush().map(|()| self.out)
    }

    fn begin_record(&mut self) {
        self.record.clear();
        if !self.has_header {
            self.record.extend(HEADER.map(u32::to_le_bytes).as_flattened());
        }
    }
}

fn write_frame(origin: &Origin, payload: &[u8], frame: &mut Vec<u8>) -> Result<(), WriteError> {
    let is_ipv6 = origin.src.or(origin.dst).is_some_and(|address| address.is_ipv6());
    let documentation_address = |host: u8| {
        if is_ipv6 {
            SocketAddr::from((Ipv6Addr::new(0x2001, 0xdb8, 0, 0, 0, 0, 0, host.into()), PORT))
        } else {
            SocketAddr::from((Ipv4Addr::new(192, 0, 2, host), PORT))
        }
    };
    let src = origin.src.unwrap_or(documentation_address(1));
    let dst = origin.dst.unwrap_or(documentation_address(2));
    let ttl = origin.ttl.unwrap_or(TTL as u8);

    let ethernet = PacketBuilder::ethernet2(mac(src.ip()), mac(dst.ip()));
    let ip = match (src.ip(), dst.ip()) {
        (IpAddr::V4(src), IpAddr::V4(dst)) => ethernet.ipv4(src.octets(), dst.octets(), ttl),
        (IpAddr::V6(src), IpAddr::V6(dst)) => ethernet.ipv6(src.octets(), dst.octets(), ttl),
        _ => return Err(WriteError::Unfit("`src` and `dst` are of different IP versions".into())),
    };
    let max = if is_ipv6 { 65_527 } else { 65_507 };
    let length = payload.len();
    if length > max {
        return Err(WriteError::Unfit(format!(
            "the message has {length} octets, and a UDP datagram to this address holds at most {max}"
        )));
    }
    let unfit = |error: BuildWriteError| WriteError::Unfit(error.to_string());
    ip.udp(src.port(), dst.port()).write(frame, payload).map_err(unfit)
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
