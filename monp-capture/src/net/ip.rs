//! Finds the UDP datagram, or the fragment of one, in an IP packet.

use std::fmt::{self, Display, Formatter};
use std::net::{IpAddr, SocketAddr};

use etherparse::{
    IpAuthHeaderSlice, IpNumber, Ipv4HeaderSlice, Ipv6FragmentHeaderSlice, Ipv6HeaderSlice,
    Ipv6RawExtHeaderSlice, UdpHeader, UdpHeaderSlice,
};

#[derive(Clone, Copy)]
pub(super) struct Packet<'f> {
    pub(super) src: IpAddr,
    pub(super) dst: IpAddr,
    /// What `payload` starts with. For a fragment, what the reassembled payload does.
    pub(super) protocol: IpNumber,
    pub(super) payload: &'f [u8],
    pub(super) ttl: u8,
    /// Whether the header states more payload than there is.
    pub(super) is_short: bool,
    pub(super) fragment: Option<Fragment>,
}

#[derive(Clone, Copy)]
pub(super) struct Fragment {
    pub(super) id: u32,
    /// In octets.
    pub(super) offset: usize,
    pub(super) more: bool,
}

/// The headers cannot be read far enough to tell whose the packet is.
pub(super) struct Illegible;

/// The two ends of a datagram.
#[derive(Clone, Copy)]
pub(super) struct Route {
    pub(super) src: SocketAddr,
    pub(super) dst: SocketAddr,
}

impl Route {
    pub(super) fn has_port(self, ports: &[u16]) -> bool {
        ports.iter().any(|&port| port == self.src.port() || port == self.dst.port())
    }
}

impl Display for Route {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} > {}", self.src, self.dst)
    }
}

pub(super) struct Udp<'f> {
    pub(super) route: Route,
    /// The header and the payload.
    pub(super) datagram: &'f [u8],
    /// Whether the header states a length that the packet does not have.
    pub(super) is_short: bool,
}

impl<'f> Udp<'f> {
    pub(super) fn payload(&self) -> &'f [u8] {
        self.datagram.get(UdpHeader::LEN..).unwrap_or_default()
    }
}

impl<'f> Packet<'f> {
    pub(super) fn parse(octets: &'f [u8]) -> Result<Self, Illegible> {
        if let Ok(header) = Ipv4HeaderSlice::from_slice(octets) {
            return Ok(Self::ipv4(&header, &octets[header.slice().len()..]));
        }
        let header = Ipv6HeaderSlice::from_slice(octets).or(Err(Illegible))?;
        Self::ipv6(&header, &octets[header.slice().len()..]).past_extensions()
    }

    fn ipv4(header: &Ipv4HeaderSlice<'_>, rest: &'f [u8]) -> Self {
        let fragment = Fragment {
            id: header.identification().into(),
            offset: header.fragments_offset().byte_offset().into(),
            more: header.more_fragments(),
        };
        let (payload, is_short) = stated(rest, header.payload_len().unwrap_or(0));
        Self {
            src: header.source_addr().into(),
            dst: header.destination_addr().into(),
            protocol: header.protocol(),
            ttl: header.ttl(),
            payload,
            is_short,
            fragment: header.is_fragmenting_payload().then_some(fragment),
        }
    }

    fn ipv6(header: &Ipv6HeaderSlice<'_>, rest: &'f [u8]) -> Self {
        let (payload, is_short) = stated(rest, header.payload_length());
        Self {
            src: header.source_addr().into(),
            dst: header.destination_addr().into(),
            protocol: header.next_header(),
            ttl: header.hop_limit(),
            payload,
            is_short,
            fragment: None,
        }
    }

    /// Passes over extension headers, but not into a fragment, where the rest is not headers yet.
    fn past_extensions(mut self) -> Result<Self, Illegible> {
        while self.fragment.is_none() {
            let (next, length) = match self.protocol {
                IpNumber::IPV6_FRAGMENTATION_HEADER => {
                    let header =
                        Ipv6FragmentHeaderSlice::from_slice(self.payload).or(Err(Illegible))?;
                    let id = header.identification();
                    let offset = header.fragment_offset().byte_offset().into();
                    let more = header.more_fragments();
                    self.fragment =
                        header.is_fragmenting_payload().then_some(Fragment { id, offset, more });
                    (header.next_header(), header.slice().len())
                }
                IpNumber::AUTHENTICATION_HEADER => {
                    let header = IpAuthHeaderSlice::from_slice(self.payload).or(Err(Illegible))?;
                    (header.next_header(), header.slice().len())
                }
                protocol if is_plain_extension(protocol) => {
                    let header =
                        Ipv6RawExtHeaderSlice::from_slice(self.payload).or(Err(Illegible))?;
                    (header.next_header(), header.slice().len())
                }
                _ => break,
            };
            self.protocol = next;
            self.payload = &self.payload[length..];
        }
        Ok(self)
    }

    pub(super) fn may_lead_to_udp(&self) -> bool {
        matches!(self.protocol, IpNumber::UDP | IpNumber::AUTHENTICATION_HEADER)
            || is_plain_extension(self.protocol)
            || is_tunnel(self.protocol)
    }

    /// The datagram of a whole packet, or the start of it in a first fragment.
    pub(super) fn udp(self) -> Result<Option<Udp<'f>>, Illegible> {
        let packet = Self { fragment: None, ..self }.past_extensions()?;
        if packet.protocol != IpNumber::UDP || packet.fragment.is_some() {
            return Ok(None);
        }
        let header = UdpHeaderSlice::from_slice(packet.payload).or(Err(Illegible))?;
        let (datagram, is_short) = stated(packet.payload, header.length());
        Ok(Some(Udp {
            route: Route {
                src: (self.src, header.source_port()).into(),
                dst: (self.dst, header.destination_port()).into(),
            },
            datagram,
            is_short: is_short || datagram.len() < UdpHeader::LEN,
        }))
    }
}

/// IP in IP, GRE, Ethernet in IP, L2TP and MPLS.
pub(super) fn is_tunnel(protocol: IpNumber) -> bool {
    matches!(protocol.0, 4 | 41 | 47 | 97 | 115 | 137 | 143)
}

/// Whether a packet of this protocol leads further, or ends the search: ICMP, TCP and ESP do.
pub(super) fn is_followed(protocol: IpNumber) -> bool {
    matches!(protocol.0, 1 | 6 | 17 | 44 | 50 | 51 | 58)
        || is_plain_extension(protocol)
        || is_tunnel(protocol)
}

fn is_plain_extension(protocol: IpNumber) -> bool {
    matches!(
        protocol,
        IpNumber::IPV6_HEADER_HOP_BY_HOP
            | IpNumber::IPV6_ROUTE_HEADER
            | IpNumber::IPV6_DESTINATION_OPTIONS
    )
}

/// The first `length` octets without the padding after them, and whether there are fewer. A length
/// of 0 is one that the network card was to fill in.
fn stated(octets: &[u8], length: u16) -> (&[u8], bool) {
    match length {
        0 => (octets, false),
        _ => octets.get(..length.into()).map_or((octets, true), |stated| (stated, false)),
    }
}
