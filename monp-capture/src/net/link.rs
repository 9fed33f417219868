//! What a frame's link header says. Where it says nothing, `search` looks for an IP header.

pub(crate) const ETHERNET: u16 = 1;
pub(crate) const RAW: u16 = 101;
pub(crate) const WIFI: u16 = 105;
pub(crate) const SLL: u16 = 113;
pub(crate) const RADIOTAP: u16 = 127;
pub(crate) const PPI: u16 = 192;
pub(crate) const SLL2: u16 = 276;
/// For frames from text. No link type has these two numbers.
pub(crate) const UNKNOWN: u16 = u16::MAX;
pub(crate) const WITHOUT_IP: u16 = u16::MAX - 1;

pub(crate) enum Contents<'f> {
    /// An IP packet, and any padding after it.
    Ip(&'f [u8]),
    /// Something that needs no IP inside, such as ARP or a beacon.
    Other,
    /// The frame ends inside its link headers.
    TooShort,
    /// An Ethernet type that may hide IP.
    UnknownType,
    /// A link that may hide IP, or encrypted Wi-Fi.
    UnknownLink,
}

pub(crate) fn contents(link: u16, frame: &[u8]) -> Contents<'_> {
    let typed_at = |offset: usize, header_len: usize| {
        let rest = frame.get(header_len..)?;
        behind_vlan_tags(u16::from_be_bytes([frame[offset], frame[offset + 1]]), rest)
    };
    let contents = match link {
        ETHERNET => typed_at(12, 14),
        SLL => typed_at(14, 16),
        SLL2 => typed_at(0, 20),
        // BSD loopback. Its address family differs between systems, so the IP version decides.
        0 | 108 => frame.get(4..).map(Contents::Ip),
        // Older files hold raw IP under the system's own number for it.
        RAW | 228 | 229 | 12 | 14 => Some(Contents::Ip(frame)),
        WITHOUT_IP => Some(Contents::Other),
        WIFI | RADIOTAP | PPI => behind_radio_header(link, frame).and_then(wifi),
        _ => Some(Contents::UnknownLink),
    };
    contents.unwrap_or(Contents::TooShort)
}

/// The 802.11 frame, on the links that have one.
pub(crate) fn behind_radio_header(link: u16, frame: &[u8]) -> Option<&[u8]> {
    match (link, frame) {
        (WIFI, _) => Some(frame),
        (RADIOTAP | PPI, &[_, _, low, high, ..]) => {
            frame.get(usize::from(u16::from_le_bytes([low, high]))..)
        }
        _ => None,
    }
}

fn behind_vlan_tags(mut ether_type: u16, mut rest: &[u8]) -> Option<Contents<'_>> {
    while let 0x8100 | 0x88a8 | 0x9100 = ether_type {
        let (&[_, _, high, low], after) = rest.split_first_chunk()?;
        ether_type = u16::from_be_bytes([high, low]);
        rest = after;
    }
    Some(match ether_type {
        0x0800 | 0x86dd => Contents::Ip(rest),
        // 802.3 lengths, ARP, Wake-on-LAN, RARP, slow protocols, EAPOL, LLDP, PTP and loop tests.
        ..=1500 | 0x0806 | 0x0842 | 0x8035 | 0x8809 | 0x888e | 0x88cc | 0x88f7 | 0x9000 => {
            Contents::Other
        }
        _ => Contents::UnknownType,
    })
}

fn wifi(frame: &[u8]) -> Option<Contents<'static>> {
    let &[kind, flags] = frame.first_chunk()?;
    let is_other_version = kind & 0x03 != 0;
    let has_data = kind & 0x4c == 0x08;
    let is_protected = flags & 0x40 != 0;
    let is_opaque = is_other_version || (has_data && is_protected);
    Some(if is_opaque { Contents::UnknownLink } else { Contents::Other })
}
