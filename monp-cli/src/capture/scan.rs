//! Picks the MONP datagrams out of a capture's frames, and reports what keeps one from being read.

use std::fmt::Display;
use std::net::SocketAddr;

use jiff::Timestamp;
use pcap_file::DataLink;

use super::fragments::{Partial, Reassembly};
use super::frames::{Frame, Record, Records, Stop};
use super::link::{self, Contents};
use super::packet::{Illegible, Packet};
use crate::console::{Console, Outcome, Status};
use crate::input::Source;
use crate::origin::Origin;

/// Hands over each UDP datagram from or to one of `ports`.
pub(crate) fn for_each_datagram(
    source: Source<'_>,
    ports: &[u16],
    console: &Console<'_>,
    mut take: impl FnMut(&Origin, &[u8]) -> Outcome,
) -> Outcome {
    let mut scan = Scan {
        name: source.name.clone(),
        ports,
        console,
        reassembly: Reassembly::default(),
        frames: 0,
        matched: false,
        unsupported_links: Vec::new(),
        unsupported_frames: 0,
        illegible_frames: 0,
    };
    let mut records = Records::new(source);
    let stop = loop {
        let record = match records.next() {
            Ok(Record::End) => break None,
            Ok(Record::Other) => continue,
            Ok(record) => record,
            Err(stop) => break Some(stop),
        };
        scan.frames += 1;
        match record {
            Record::Frame(frame) => scan.frame(&frame, &mut take)?,
            Record::BadFrame(why) => {
                scan.report(scan.frames, format_args!("its record is damaged: {why}"))
            }
            _ => {}
        }
    };
    let (start, present) = records.position();
    let place = format!("at octet {start}, after frame {}", scan.frames);
    while let Some(partial) = scan.reassembly.abandon() {
        scan.report_partial(&partial);
    }
    match stop {
        None => scan.summarise(),
        Some(Stop::CutOff) => {
            let end = start + present as u64;
            scan.complain(
                Status::BadMessage,
                format_args!("the capture is cut off at octet {end}, after frame {}", scan.frames),
            );
        }
        Some(Stop::Damaged(why)) => {
            scan.complain(Status::Unreadable, format_args!("the capture is damaged {place}: {why}"))
        }
        Some(Stop::Failed(failure)) => return Err(failure),
    }
    Ok(())
}

/// Where the UDP payload starts, if `octets` are a whole frame of one of `ports`.
pub(crate) fn payload_offset(octets: &[u8], ports: &[u16]) -> Option<usize> {
    [DataLink::ETHERNET, DataLink::LINUX_SLL, DataLink::LINUX_SLL2, DataLink::RAW]
        .into_iter()
        .find_map(|link| {
            let Contents::Ip(packet) = link::contents(link, octets) else { return None };
            let udp = Packet::parse(packet).and_then(Packet::udp).ok()??;
            let payload = udp.payload.filter(|_| is_ours(ports, (udp.src, udp.dst)))?;
            Some(payload.as_ptr().addr() - octets.as_ptr().addr())
        })
}

fn is_ours(ports: &[u16], (src, dst): (SocketAddr, SocketAddr)) -> bool {
    ports.contains(&src.port()) || ports.contains(&dst.port())
}

struct Scan<'c, 's> {
    name: String,
    ports: &'c [u16],
    console: &'c Console<'s>,
    reassembly: Reassembly,
    /// Also the number of the current frame.
    frames: u64,
    matched: bool,
    unsupported_links: Vec<DataLink>,
    unsupported_frames: u64,
    /// Frames that the snap length cut before their ports.
    illegible_frames: u64,
}

impl Scan<'_, '_> {
    fn frame(
        &mut self,
        frame: &Frame<'_>,
        take: &mut impl FnMut(&Origin, &[u8]) -> Outcome,
    ) -> Outcome {
        while let Some(partial) = self.reassembly.expire(frame.time) {
            self.report_partial(&partial);
        }
        let packet = match link::contents(frame.link, &frame.data) {
            Contents::Ip(octets) => Packet::parse(octets),
            Contents::TooShort => Err(Illegible),
            Contents::Other => return Ok(()),
            Contents::UnsupportedLink => {
                self.note_unsupported(frame.link);
                return Ok(());
            }
        };
        let whole;
        let packet = match packet {
            Ok(packet) if !packet.may_lead_to_udp() => return Ok(()),
            Ok(packet @ Packet { fragment: Some(fragment), .. }) => {
                let flaw = packet
                    .is_short
                    .then(|| format!("its fragment in frame {} {}", self.frames, shortfall(frame)));
                whole = self.reassembly.add(packet, fragment, flaw, (self.frames, frame.time));
                let Some(whole) = &whole else { return Ok(()) };
                Ok(whole.packet())
            }
            other => other,
        };
        let udp = match packet.and_then(Packet::udp) {
            Ok(Some(udp)) if is_ours(self.ports, (udp.src, udp.dst)) => udp,
            other => {
                self.illegible_frames += u64::from(other.is_err() && is_snapped(frame));
                return Ok(());
            }
        };
        self.matched = true;
        let Some(payload) = udp.payload else {
            self.report(
                self.frames,
                format_args!("the datagram {} > {} {}", udp.src, udp.dst, shortfall(frame)),
            );
            return Ok(());
        };
        let time = frame.time.and_then(|time| Timestamp::UNIX_EPOCH.checked_add(time).ok());
        take(
            &Origin { frame: Some(self.frames), time, src: Some(udp.src), dst: Some(udp.dst) },
            payload,
        )
    }

    fn note_unsupported(&mut self, link: DataLink) {
        self.unsupported_frames += 1;
        // A few are enough to name, and a file could state thousands.
        if !self.unsupported_links.contains(&link) && self.unsupported_links.len() < 16 {
            self.unsupported_links.push(link);
            let why = format!(
                "link type {} ({link:?}) is not supported; these are: {}",
                u32::from(link),
                link::SUPPORTED
            );
            self.report(self.frames, why);
        }
    }

    fn report_partial(&mut self, partial: &Partial) {
        let why = partial.flaw.as_deref().unwrap_or("fragments are missing");
        let (src, dst, _) = partial.key;
        let datagram = match partial.route {
            _ if partial.is_echo => return,
            Some(route) if !is_ours(self.ports, route) => return,
            Some((src, dst)) => format!("the datagram {src} > {dst}"),
            None => format!("a datagram {src} > {dst}, whose ports are not known,"),
        };
        self.matched |= partial.route.is_some();
        self.report(partial.first_frame, format_args!("{datagram} cannot be reassembled: {why}"));
    }

    fn summarise(&self) {
        let Self { frames, illegible_frames, .. } = *self;
        if illegible_frames > 0 {
            let why = format!(
                "the snap length cuts {illegible_frames} of {frames} frames before their ports"
            );
            self.complain(Status::BadMessage, why);
        }
        if frames > 0 && self.unsupported_frames == frames {
            self.console.raise(Status::Unreadable);
        } else if !self.matched {
            let ports: Vec<_> = self.ports.iter().map(u16::to_string).collect();
            let ports = ports.join(" or ");
            self.complain(
                Status::Good,
                format_args!(
                    "none of the {frames} frames is UDP port {ports}; --port chooses another"
                ),
            );
        }
    }

    fn report(&self, frame: u64, why: impl Display) {
        self.console
            .complain(Status::BadMessage, format_args!("{}, frame {frame}: {why}", self.name));
    }

    fn complain(&self, status: Status, why: impl Display) {
        self.console.complain(status, format_args!("{}: {why}", self.name));
    }
}

fn is_snapped(frame: &Frame<'_>) -> bool {
    frame.data.len() < frame.length_on_wire as usize
}

/// Why a frame does not hold what its headers state.
fn shortfall(frame: &Frame<'_>) -> String {
    if is_snapped(frame) {
        format!(
            "is cut by the snap length: {} of {} octets were captured",
            frame.data.len(),
            frame.length_on_wire
        )
    } else {
        "does not have the length that its IP or UDP header states".into()
    }
}
