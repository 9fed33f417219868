//! Tells a whole frame from a message. Text states no link type, and a damaged message often has
//! something in it that resembles an IP header, so more is asked here than of a capture.

use etherparse::{IpNumber, Ipv4HeaderSlice, Ipv6HeaderSlice, UdpHeaderSlice};

use crate::net::link::{self, Contents};
use crate::net::{has_packet, starts_with_packet};

/// The Ethernet type of ARP, and how ARP for IPv4 over Ethernet starts.
const ARP_TYPE: [u8; 2] = [8, 6];
const ARP: [u8; 6] = [0, 1, 8, 0, 6, 4];

/// How sure it is that octets are a frame.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Evidence {
    /// Something in them could be an IP header.
    Weak,
    /// They have a packet, but no usual link header before it. A message could carry one so.
    Fair,
    /// They have a usual link header or none, and then a packet.
    Strong,
}

pub(crate) struct Guess {
    pub(crate) link: u16,
    pub(crate) evidence: Evidence,
}

pub(crate) fn is_certain(octets: &[u8]) -> bool {
    link_of(octets).is_some_and(|guess| guess.evidence == Evidence::Strong)
}

/// The link type that `octets` have if they are a frame.
pub(crate) fn link_of(octets: &[u8]) -> Option<Guess> {
    for link in [link::ETHERNET, link::SLL, link::SLL2] {
        if matches!(link::contents(link, octets), Contents::Ip(packet) if starts_with_packet(packet))
        {
            return Some(Guess { link, evidence: Evidence::Strong });
        }
    }
    if starts_with_packet(octets) {
        let evidence = if is_proven(octets) {
            Evidence::Strong
        } else if is_filled_by_packet(octets) {
            Evidence::Fair
        } else {
            Evidence::Weak
        };
        return Some(Guess { link: link::RAW, evidence });
    }
    if let Some(evidence) = arp(octets) {
        // With this link type it counts as other traffic.
        return Some(Guess { link: link::WITHOUT_IP, evidence });
    }
    has_packet(octets).then(|| {
        let has_proof = (1..octets.len()).any(|at| is_proven(&octets[at..]));
        let evidence = if has_proof { Evidence::Fair } else { Evidence::Weak };
        Guess { link: link::UNKNOWN, evidence }
    })
}

/// Whether an IP header states just the length of `octets`.
fn is_filled_by_packet(octets: &[u8]) -> bool {
    if let Ok(header) = Ipv4HeaderSlice::from_slice(octets) {
        return usize::from(header.total_len()) == octets.len();
    }
    Ipv6HeaderSlice::from_slice(octets).is_ok_and(|header| {
        let payload = &octets[header.slice().len()..];
        // Hop-by-hop options have the number 0, which any message has. In use they precede ICMPv6.
        let is_likely = header.next_header() != IpNumber::IPV6_HEADER_HOP_BY_HOP
            || payload.first() == Some(&IpNumber::IPV6_ICMP.0);
        is_likely && usize::from(header.payload_length()) == payload.len()
    })
}

fn arp(octets: &[u8]) -> Option<Evidence> {
    let has = |at: usize, part: &[u8]| octets.get(at..).is_some_and(|rest| rest.starts_with(part));
    // Where Ethernet, SLL and SLL2 have their type, and where they end.
    let mut layouts = [(12, 14), (14, 16), (0, 20)].into_iter();
    if layouts.any(|(type_at, end)| has(type_at, &ARP_TYPE) && has(end, &ARP)) {
        return Some(Evidence::Strong);
    }
    has(0, &ARP).then_some(Evidence::Fair)
}

/// Whether `octets` start with a whole packet that has a right header checksum, or UDP of the
/// length that IP states.
fn is_proven(octets: &[u8]) -> bool {
    let is_udp = |protocol: IpNumber, payload: &[u8]| {
        protocol == IpNumber::UDP
            && UdpHeaderSlice::from_slice(payload)
                .is_ok_and(|udp| usize::from(udp.length()) == payload.len())
    };
    if let Ok(header) = Ipv4HeaderSlice::from_slice(octets) {
        let Some(payload) = octets.get(header.slice().len()..header.total_len().into()) else {
            return false;
        };
        return is_udp(header.protocol(), payload)
            || header.to_header().calc_header_checksum() == header.header_checksum();
    }
    Ipv6HeaderSlice::from_slice(octets).is_ok_and(|header| {
        let payload = octets[header.slice().len()..].get(..header.payload_length().into());
        payload.is_some_and(|payload| is_udp(header.next_header(), payload))
    })
}
