use std::fmt::{self, Display, Formatter};
use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV6};
use std::str::FromStr;

use monp_core::PORT;

use crate::interface::Interface;

/// An IP address and a port, which is 8809 unless you give another.
///
/// It parses from `192.0.2.1`, `192.0.2.1:9000`, `2001:db8::1`, `[2001:db8::1]:9000` and `fe80::1%eth0`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Endpoint(pub SocketAddr);

impl From<SocketAddr> for Endpoint {
    fn from(address: SocketAddr) -> Self {
        Self(address)
    }
}

impl<I: Into<IpAddr>> From<(I, u16)> for Endpoint {
    fn from(address_and_port: (I, u16)) -> Self {
        Self(address_and_port.into())
    }
}

impl From<IpAddr> for Endpoint {
    fn from(address: IpAddr) -> Self {
        (address, PORT).into()
    }
}

impl From<Ipv4Addr> for Endpoint {
    fn from(address: Ipv4Addr) -> Self {
        (address, PORT).into()
    }
}

impl From<Ipv6Addr> for Endpoint {
    fn from(address: Ipv6Addr) -> Self {
        (address, PORT).into()
    }
}

impl FromStr for Endpoint {
    type Err = io::Error;

    fn from_str(text: &str) -> io::Result<Self> {
        if let Ok(address) = text.parse::<SocketAddr>() {
            return Ok(address.into());
        }
        if let Ok(address) = text.parse::<Ipv4Addr>() {
            return Ok(address.into());
        }
        // What is left is IPv6 with no port, or with a zone that has a name.
        let Some((host, after)) = text.strip_prefix('[').and_then(|rest| rest.split_once(']'))
        else {
            return ipv6(text, PORT);
        };
        if after.is_empty() {
            return ipv6(host, PORT);
        }
        let port = after.strip_prefix(':').and_then(|port| port.parse().ok());
        ipv6(host, port.ok_or_else(malformed)?)
    }
}

/// Reads an address that may have a zone, such as `fe80::1%eth0`.
fn ipv6(host: &str, port: u16) -> io::Result<Endpoint> {
    let (address, zone) = match host.split_once('%') {
        Some((address, zone)) => (address, zone.parse()?),
        None => (host, Interface::DEFAULT),
    };
    let address = address.parse().map_err(|_| malformed())?;
    Ok(Endpoint(SocketAddrV6::new(address, port, 0, zone.index()).into()))
}

fn malformed() -> io::Error {
    let forms =
        "expected an address like 192.0.2.1, 192.0.2.1:8809, 2001:db8::1 or [2001:db8::1]:8809";
    io::Error::new(ErrorKind::InvalidInput, forms)
}

impl Display for Endpoint {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
