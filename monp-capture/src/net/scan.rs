//! Picks the wanted datagrams out of frames, and reports what keeps one from being read.

use std::net::SocketAddr;

use etherparse::IpNumber;

use super::Frame;
use super::fragments::{Partial, Reassembly};
use super::ip::{Illegible, Packet, Udp, is_tunnel};
use super::link::{self, Contents};
use super::ports::Ports;
use super::search::{self, DEEP, SHALLOW};
use super::wifi::{self, Retries};
use crate::findings::Findings;
use crate::limits;
use crate::packet::Origin;
use crate::problem::Severity;

/// L2TP, GTP-U, Teredo, GRE, VXLAN, CAPWAP, Geneve, MPLS, Linux's VXLAN and TZSP.
const TUNNEL_PORTS: [u16; 10] = [1701, 2152, 3544, 4754, 4789, 5247, 6081, 6635, 8472, 37008];

#[derive(Default)]
pub(crate) struct Scan {
    reassembly: Reassembly,
    retries: Retries,
    pub(crate) frames: u64,
    is_matched: bool,
    /// Counted until a wanted port is seen.
    other_ports: Ports,
    /// Frames that the snap length cut before their ports.
    illegible: u64,
    /// Frames in which a datagram could be hidden.
    opaque: u64,
    /// Those of them whose link has no known layout, and the first such link type.
    on_unknown_link: (u64, u16),
    /// TCP segments on a wanted port.
    segments: u64,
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
        if self.search(frame, stated, 1, 0, findings)
            || self.search(frame, frame.data, DEEP, 0, findings)
        {
            return;
        }
        let is_snapped = u64::from(frame.missing > 0);
        match contents {
            Contents::Ip(octets) => match Packet::parse(octets) {
                Ok(packet) => self.packet(frame, packet, 0, findings),
                Err(Illegible) if frame.missing > 0 => self.illegible += 1,
                Err(Illegible) => self.opaque += u64::from(octets.len() >= 20),
            },
            Contents::TooShort => self.illegible += is_snapped,
            Contents::Other => {}
            Contents::UnknownType => self.opaque += 1,
            Contents::UnknownLink => {
                let (count, link) = self.on_unknown_link;
                self.on_unknown_link = (count + 1, if count == 0 { frame.link } else { link });
                self.opaque += 1;
            }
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
                self.opaque += 1;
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
                self.opaque += u64::from(!is_found && packet.is_short);
            }
            Ok(None) if packet.protocol == IpNumber::TCP => {
                let ports = packet.payload.as_chunks().0.iter().take(2);
                let is_ours = |port: &u16| ports.clone().any(|pair| *pair == port.to_be_bytes());
                self.segments += u64::from(findings.options.ports.iter().any(is_ours));
            }
            // Nothing else is looked into: the packet that an ICMP error quotes is no datagram.
            Ok(None) => {
                self.opaque +=
                    u64::from(packet.protocol == IpNumber::ENCAPSULATING_SECURITY_PAYLOAD)
            }
            Err(Illegible) => self.illegible += u64::from(frame.missing > 0),
        }
    }

    fn datagram(
        &mut self,
        frame: &Frame<'_>,
        packet: Packet<'_>,
        Udp { src, dst, payload, is_short }: Udp<'_>,
        depth: usize,
        findings: &mut Findings,
    ) {
        if !has_port(&findings.options.ports, (src, dst)) {
            let is_tunnel = has_port(&TUNNEL_PORTS, (src, dst));
            let window = if is_tunnel { DEEP } else { SHALLOW };
            let is_found = self.search(frame, payload, window, depth + 1, findings);
            self.opaque += u64::from(!is_found && is_tunnel && is_short);
            if !is_found && !self.is_matched {
                self.other_ports.count(src.port(), dst.port());
            }
            return;
        }
        self.is_matched = true;
        let origin =
            Origin { src: Some(src), dst: Some(dst), ttl: Some(packet.ttl), ..frame.origin };
        if is_short {
            let why = format!("the datagram {src} > {dst} {}", shortfall(frame));
            let severity = if origin.is_damaged { Severity::Note } else { Severity::Loss };
            return findings.report(severity, &origin, why);
        }
        findings.payload(origin, payload);
    }

    fn report_partial(&mut self, partial: &Partial, findings: &mut Findings) {
        let why = partial.flaw.as_deref().unwrap_or("fragments are missing");
        let (src, dst, ..) = partial.key;
        let datagram = match partial.route {
            _ if partial.is_echo => return,
            Some((src, dst)) if has_port(&findings.options.ports, (src, dst)) => {
                self.is_matched = true;
                format!("the datagram {src} > {dst}")
            }
            Some(route) if !has_port(&TUNNEL_PORTS, route) => return,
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
        let Self { frames, illegible, opaque, segments, on_unknown_link: (unknown, link), .. } =
            *self;
        if illegible > 0 {
            let why =
                format!("the snap length cuts {illegible} of {frames} frames before their ports");
            findings.summarise(Severity::Loss, why);
        }
        if segments > 0 {
            let why =
                format!("{segments} of {frames} frames are TCP on that port, and only UDP is read");
            findings.summarise(Severity::Note, why);
        }
        if opaque > 0 {
            let (severity, link) = match unknown {
                0 => (Severity::Note, String::new()),
                _ if self.is_matched => (Severity::Note, format!(" (link type {link})")),
                _ if unknown < frames => (Severity::Loss, format!(" (link type {link})")),
                _ => (Severity::Unreadable, format!(" (link type {link})")),
            };
            let why = "they are encrypted or cut short, or no IP packet was found in them";
            let what = format!("{opaque} of {frames} frames could not be looked into{link}: {why}");
            findings.summarise(severity, what);
        }
    }

    /// Says so if no frame was of a wanted port.
    pub(crate) fn note_silence(&self, findings: &mut Findings) {
        if !self.is_matched && (self.frames == 0 || self.opaque < self.frames) {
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

fn has_port(ports: &[u16], (src, dst): (SocketAddr, SocketAddr)) -> bool {
    ports.iter().any(|&port| port == src.port() || port == dst.port())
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
