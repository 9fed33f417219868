//! Finds the IP packet in a frame.

use etherparse::{EtherType, Ethernet2HeaderSlice, SingleVlanHeaderSlice};
use pcap_file::DataLink;

pub(super) const SUPPORTED: &str = "Ethernet, Linux SLL and SLL2, raw IP and BSD loopback";

pub(super) enum Contents<'f> {
    /// An IP packet, and any padding after it.
    Ip(&'f [u8]),
    Other,
    /// The frame ends inside its link headers.
    TooShort,
    UnsupportedLink,
}

pub(super) fn contents(link: DataLink, frame: &[u8]) -> Contents<'_> {
    // `etherparse` has no SLL2, and refuses SLL from interfaces that are not Ethernet.
    let typed_at = |offset: usize, header_len: usize| {
        let rest = frame.get(header_len..)?;
        behind_vlan_tags(EtherType(u16::from_be_bytes([frame[offset], frame[offset + 1]])), rest)
    };
    let contents = match link {
        DataLink::ETHERNET => Ethernet2HeaderSlice::from_slice(frame).ok().and_then(|header| {
            behind_vlan_tags(header.ether_type(), &frame[header.slice().len()..])
        }),
        DataLink::LINUX_SLL => typed_at(14, 16),
        DataLink::LINUX_SLL2 => typed_at(0, 20),
        // The address family's number differs between systems, so the IP version is left to decide.
        DataLink::NULL | DataLink::LOOP => frame.get(4..).map(Contents::Ip),
        DataLink::RAW | DataLink::IPV4 | DataLink::IPV6 => Some(Contents::Ip(frame)),
        // Older files hold raw IP under the system's own number for it.
        other if matches!(u32::from(other), 12 | 14) => Some(Contents::Ip(frame)),
        _ => Some(Contents::UnsupportedLink),
    };
    contents.unwrap_or(Contents::TooShort)
}

fn behind_vlan_tags(mut ether_type: EtherType, mut rest: &[u8]) -> Option<Contents<'_>> {
    while let EtherType::VLAN_TAGGED_FRAME
    | EtherType::PROVIDER_BRIDGING
    | EtherType::VLAN_DOUBLE_TAGGED_FRAME = ether_type
    {
        let tag = SingleVlanHeaderSlice::from_slice(rest).ok()?;
        (ether_type, rest) = (tag.ether_type(), &rest[tag.slice().len()..]);
    }
    Some(if let EtherType::IPV4 | EtherType::IPV6 = ether_type {
        Contents::Ip(rest)
    } else {
        Contents::Other
    })
}
