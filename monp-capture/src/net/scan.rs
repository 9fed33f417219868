//! Picks the wanted datagrams out of frames, and reports what keeps one from being read.

use etherparse::{IpNumber, Ipv4Header};

use super::Frame;
use super::checksum::Checksum;
use super::damaged_header::hides_datagram;
use super::fragments::{Key, Partial, Reassembly};
use super::ip::{Illegible, Packet, Route, Udp, is_tunnel};
use super::link::{self, Contents};
use super::search::{self, DEEP, SHALLOW};
use super::tallies::{Ports, Unread, WrongChecksums};
use super::wifi::{self, Retries};
use crate::findings::Findings;
use crate::limits;
use crate::options::Interest;
use crate::packet::Origin;
use crate::problem::Severity;

/// L2TP, GTP-U, Teredo, GRE, VXLAN, CAPWAP, Geneve, MPLS, Linux's VXLAN and TZSP.
const TUNNEL_PORTS: [u16; 10] = [1701, 2152, 3544, 4754, 4789, 5247, 6081, 6635, 8472, 37008];

#[derive(Default)]
pub(crate) struct Scan {
    reassembly: Reassembly,
    retries: Retries,
    pub(crate) frames: u64,
    /// Whether a wanted port was seen.
    is_matched: bool,
    /// Counted until a wanted port is seen.
    other_ports: Ports,
    unread: Unread,
    wrong_checksums: WrongChecksums,
}

impl Scan {
    pub(crate) fn frame(&mut self, frame: &Frame<'_>, findings: &mut Findings) {
        self.frames += 1;
        while let Some(partial) = self.reassembly.expire(frame.origin.time) {
            self.report_partial(&partial, findings);
        }
        let is_damaged = wifi::is_damaged(frame.link, frame.data);
        let is_retry = !is_damaged && self.retries.is_seen_again(frame.link, frame.data);
        let frame = &Frame { origin: Origin { is_damaged, is_retry, ..frame.origin }, ..*frame };
        let contents = link::contents(frame.link, frame.data);
        // The stated link type may be wrong, so it is believed only if no header vouches for itself.
        let stated = match contents {
            Contents::Ip(octets) => octets,
            _ => &[],
        };
        if !is_damaged && hides_datagram(stated, &findings.options.ports) {
            let why = "it holds a datagram, but its IP header is damaged and says otherwise";
            return findings.report(Severity::Loss, &frame.origin, why);
        }
        if self.search(frame, stated, 1, 0, findings)
            || self.search(frame, frame.data, DEEP, 0, findings)
        {
            return;
        }
        let is_snapped = frame.missing > 0;
        match contents {
            Contents::Ip(octets) => match Packet::parse(octets) {
                Ok(packet) => self.packet(frame, packet, 0, findings),
                Err(Illegible) if is_snapped => self.unread.snapped += 1,
                Err(Illegible) if octets.len() >= Ipv4Header::MIN_LEN => self.unread.opaque += 1,
                Err(Illegible) => {}
            },
            Contents::TooShort if is_snapped => self.unread.snapped += 1,
            Contents::TooShort | Contents::Other => {}
            Contents::UnknownType => self.unread.opaque += 1,
            Contents::UnknownLink => self.unread.count_unknown_link(frame.link),
        }
    }

    /// Follows each packet in `octets`, of which an aggregate frame has several. Says if there is one.
    fn search(
        &mut self,
        frame: &Frame<'_>,
        mut octets: &[u8],
        window: usize,
        depth: usize,
        findings: &mut Findings,
    ) -> bool {
        let mut found = 0;
        while let Some((packet, rest)) = search::find(octets, window, frame.missing) {
            if found == limits::PACKETS_PER_FRAME || depth > limits::NESTING {
                self.unread.opaque += 1;
                break;
            }
            self.packet(frame, packet, depth, findings);
            octets = rest;
            found += 1;
        }
        found > 0
    }

    fn packet(
        &mut self,
        frame: &Frame<'_>,
        packet: Packet<'_>,
        depth: usize,
        findings: &mut Findings,
    ) {
        if let Some(fragment) = packet.fragment {
            // A damaged fragment would spoil the datagram that its retry completes.
            if !packet.may_lead_to_udp() || frame.origin.is_damaged || frame.origin.is_retry {
                return;
            }
            let flaw =
                packet.is_short.then(|| format!("one of its fragments {}", shortfall(frame)));
            match self.reassembly.add(packet, fragment, flaw, &frame.origin) {
                Some(whole) if whole.flaw.is_some() => self.report_partial(&whole, findings),
                Some(whole) => self.packet(frame, whole.packet(), depth + 1, findings),
                None => {}
            }
            return;
        }
        match packet.udp() {
            Ok(Some(udp)) => self.datagram(frame, packet, udp, depth, findings),
            Ok(None) if is_tunnel(packet.protocol) => {
                let is_found = self.search(frame, packet.payload, DEEP, depth + 1, findings);
                if !is_found && packet.is_short {
                    self.unread.opaque += 1;
                }
            }
            Ok(None) if packet.protocol == IpNumber::TCP => {
                let mut ports = packet.payload.as_chunks().0.iter().take(2);
                if ports.any(|&port| findings.options.ports.contains(&u16::from_be_bytes(port))) {
                    self.unread.segments += 1;
                }
            }
            Ok(None) if packet.protocol == IpNumber::ENCAPSULATING_SECURITY_PAYLOAD => {
                self.unread.opaque += 1;
            }
            // Nothing else is looked into: the packet that an ICMP error quotes is no datagram.
            Ok(None) => {}
            Err(Illegible) if frame.missing > 0 => self.unread.snapped += 1,
            Err(Illegible) => {}
        }
    }

    fn datagram(
        &mut self,
        frame: &Frame<'_>,
        packet: Packet<'_>,
        udp: Udp<'_>,
        depth: usize,
        findings: &mut Findings,
    ) {
        let Route { src, dst } = udp.route;
        let payload = udp.payload();
        let interest = match &findings.options.interest {
            Some(interest) => interest(payload),
            None => Interest::ByPort,
        };
        let origin =
            || Origin { src: Some(src), dst: Some(dst), ttl: Some(packet.ttl), ..frame.origin };
        if !udp.route.has_port(&findings.options.ports) && !matches!(interest, Interest::Wanted) {
            let is_tunnel = udp.route.has_port(&TUNNEL_PORTS);
            let window = if is_tunnel { DEEP } else { SHALLOW };
            if self.search(frame, payload, window, depth + 1, findings) {
                return;
            }
            if is_tunnel && udp.is_short {
                self.unread.opaque += 1;
            }
            if !self.is_matched {
                self.other_ports.count(src.port(), dst.port());
            }
            if matches!(interest, Interest::Glance) {
                findings.payload(origin(), payload);
            }
            return;
        }
        self.is_matched = true;
        if matches!(interest, Interest::Unwanted) {
            return;
        }
        let origin = origin();
        if udp.is_short {
            let why = format!("the datagram {} {}", udp.route, shortfall(frame));
            let severity = if origin.is_damaged { Severity::Note } else { Severity::Loss };
            return findings.report(severity, &origin, why);
        }
        findings.payload(origin, payload);
        // What the radio marked as damaged says so itself.
        let checksum = Checksum::of_udp(src.ip(), dst.ip(), udp.datagram);
        if checksum == Checksum::Wrong && !origin.is_damaged {
            self.wrong_checksums.count(&origin);
        }
    }

    fn report_partial(&mut self, partial: &Partial, findings: &mut Findings) {
        if partial.is_echo {
            return;
        }
        let why = partial.flaw.as_deref().unwrap_or("fragments are missing");
        let Key { src, dst, .. } = partial.key;
        let datagram = match partial.route {
            Some(route) if route.has_port(&findings.options.ports) => {
                self.is_matched = true;
                format!("the datagram {route}")
            }
            Some(route) if !route.has_port(&TUNNEL_PORTS) => return,
            None if !is_tunnel(partial.protocol) => {
                format!("a datagram {src} > {dst}, whose ports are not known,")
            }
            _ => format!("a tunnel's packet {src} > {dst}"),
        };
        let why = format!("{datagram} cannot be reassembled: {why}");
        findings.report(Severity::Loss, &partial.origin, why);
    }

    /// Reports what still waits for fragments, and the frames that could not be looked into.
    pub(crate) fn finish(&mut self, findings: &mut Findings) {
        while let Some(partial) = self.reassembly.abandon() {
            self.report_partial(&partial, findings);
        }
        self.wrong_checksums.report(findings);
        self.unread.report(self.frames, self.is_matched, findings);
    }

    /// Says so if no frame was of a wanted port.
    pub(crate) fn note_silence(&self, findings: &mut Findings) {
        if !self.is_matched && (self.frames == 0 || self.unread.opaque < self.frames) {
            let ports: Vec<_> = findings.options.ports.iter().map(u16::to_string).collect();
            let frames = self.frames;
            let ports = ports.join(" or ");
            let advice = match self.other_ports.busiest() {
                Some(busiest) => format!("--port chooses another of those seen: {busiest}"),
                None => "no other UDP port was seen either".into(),
            };
            let what = format!("none of the {frames} frames is UDP port {ports}; {advice}");
            findings.summarise(Severity::Note, what);
        }
    }
}

/// Why a frame does not hold what its headers state.
fn shortfall(frame: &Frame<'_>) -> String {
    let captured = frame.data.len();
    let on_wire = frame.data.len() + frame.missing;
    match frame.missing {
        0 => "does not have the length that its IP or UDP header states".into(),
        _ => format!("is cut by the snap length: {captured} of {on_wire} octets were captured"),
    }
}
