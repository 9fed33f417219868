//! Finds an IP packet wherever it starts. One rule serves every link and tunnel: a header counts if
//! its checksum is right, or if its lengths agree with each other or with the frame.

use etherparse::IpNumber;

use super::checksum;
use super::ip::{Packet, is_followed};

/// How far into a frame or a tunnel a packet may start. PKTAP, PPI and Geneve have the longest headers.
pub(super) const DEEP: usize = 1024;

/// The same for UDP on a port that no tunnel is known to use. It is most of the traffic.
pub(super) const SHALLOW: usize = 64;

/// What may follow a packet that only its length vouches for: a check sequence, and padding.
const TRAILER: usize = 18;

pub(crate) fn starts_with_packet(octets: &[u8]) -> bool {
    stated_length(octets, 0).is_some()
}

pub(crate) fn has_packet(octets: &[u8]) -> bool {
    find(octets, DEEP, 0).is_some()
}

/// The first packet that starts within `window`, and the octets after it. `missing` octets of the
/// frame were not captured.
pub(super) fn find(octets: &[u8], window: usize, missing: usize) -> Option<(Packet<'_>, &[u8])> {
    if octets.len() < 20 || (window > 1 && !may_have_packet(octets, window, missing)) {
        return None;
    }
    let starts = octets.iter().take(window).enumerate();
    starts.filter(|(_, first)| matches!(first, 0x45..=0x4f | 0x60..=0x6f)).find_map(|(at, _)| {
        let rest = &octets[at..];
        let length = stated_length(rest, missing)?;
        Some((Packet::parse(rest).ok()?, rest.get(length..).unwrap_or_default()))
    })
}

/// A first look, without branches, for a version and a length that could fit. Most traffic ends here.
fn may_have_packet(octets: &[u8], window: usize, missing: usize) -> bool {
    let most = u8::try_from(octets.len().saturating_add(missing) >> 8).unwrap_or(u8::MAX);
    let count = window.min(octets.len().saturating_sub(4));
    let from = |at: usize| octets.get(at..at + count).unwrap_or_default();
    let starts = from(0).iter().zip(from(2)).zip(from(4));
    starts.fold(false, |may, ((&first, &ipv4_length), &ipv6_length)| {
        let is_ipv4 = (0x45..=0x4f).contains(&first) & (ipv4_length <= most);
        may | is_ipv4 | ((first >> 4 == 6) & (ipv6_length <= most))
    })
}

/// The length of the packet that `octets` start with, if they do.
fn stated_length(octets: &[u8], missing: usize) -> Option<usize> {
    let number =
        |at: usize| Some(usize::from(u16::from_be_bytes(*octets.get(at..)?.first_chunk()?)));
    let start = octets.first_chunk::<20>()?;
    let is_ipv4 = match start[0] {
        0x45..=0x4f => true,
        0x60..=0x6f => false,
        _ => return None,
    };
    let header = if is_ipv4 { usize::from(start[0] & 0x0f) * 4 } else { 40 };
    let length = if is_ipv4 { number(2)? } else { header + number(4)? };
    let protocol = IpNumber(if is_ipv4 { start[9] } else { start[6] });
    let trailer = octets.len().saturating_add(missing).checked_sub(length)?;
    if length <= header || header > octets.len() {
        return None;
    }
    let is_fragment = is_ipv4 && number(6)? & 0x3fff != 0;
    // Checksums are often left to the network card, so a wrong one proves nothing.
    let agrees = match protocol {
        IpNumber::UDP if !is_fragment => number(header + 4) == Some(length - header),
        _ => trailer <= TRAILER && is_followed(protocol) && (!is_ipv4 || header == 20),
    };
    (agrees || (is_ipv4 && checksum::is_right(&octets[..header]))).then_some(length)
}
