//! Knows a wanted datagram behind an IP header that no longer leads to it.

use etherparse::{IpNumber, Ipv4Header, Ipv6Header, UdpHeaderSlice};

use super::checksum::Checksum;

/// Version 4, and a header of five words.
const IPV4_WITHOUT_OPTIONS: u8 = 0x45;

/// Whether `packet` holds a whole datagram of one of these ports, though its header says otherwise.
pub(super) fn hides_datagram(packet: &[u8], ports: &[u16]) -> bool {
    let checksum = behind_ipv4(packet, ports).or_else(|| behind_ipv6(packet, ports));
    checksum.is_some_and(|checksum| checksum != Checksum::Wrong)
}

fn behind_ipv4(packet: &[u8], ports: &[u16]) -> Option<Checksum> {
    let (header, rest) = packet.split_first_chunk::<{ Ipv4Header::MIN_LEN }>()?;
    let version_and_length = header[0];
    let protocol = IpNumber(header[9]);
    if version_and_length == IPV4_WITHOUT_OPTIONS && protocol == IpNumber::UDP {
        return None;
    }
    let total_length = usize::from(u16::from_be_bytes([header[2], header[3]]));
    let datagram = datagram(rest, total_length.checked_sub(header.len())?, ports)?;
    let [.., src, dst] = *header.as_chunks::<4>().0 else { return None };
    Some(Checksum::of_udp(src.into(), dst.into(), datagram))
}

fn behind_ipv6(packet: &[u8], ports: &[u16]) -> Option<Checksum> {
    let (header, rest) = packet.split_first_chunk::<{ Ipv6Header::LEN }>()?;
    let version = header[0] >> 4;
    let next_header = IpNumber(header[6]);
    if version == 6 && next_header == IpNumber::UDP {
        return None;
    }
    let payload_length = usize::from(u16::from_be_bytes([header[4], header[5]]));
    let datagram = datagram(rest, payload_length, ports)?;
    let [src, dst] = *header[8..].as_chunks::<16>().0 else { return None };
    Some(Checksum::of_udp(src.into(), dst.into(), datagram))
}

/// The first `length` octets, if they begin with a UDP header of that length and of a wanted port.
fn datagram<'p>(octets: &'p [u8], length: usize, ports: &[u16]) -> Option<&'p [u8]> {
    let datagram = octets.get(..length)?;
    let header = UdpHeaderSlice::from_slice(datagram).ok()?;
    let is_wanted = ports.contains(&header.destination_port());
    (is_wanted && usize::from(header.length()) == length).then_some(datagram)
}
