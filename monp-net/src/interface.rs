use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, SocketAddr, SocketAddrV6};
use std::str::FromStr;

use crate::PORT;

/// A network interface to join groups on, or to send multicast from.
///
/// It parses from its name (`eth0`), one of its addresses, or its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interface {
    index: u32,
    ipv4: Option<Ipv4Addr>,
}

impl Interface {
    /// Lets the routing table choose. Off the network there is often no route, so name one there.
    pub const DEFAULT: Self = Self { index: 0, ipv4: Some(Ipv4Addr::UNSPECIFIED) };

    /// The system's number for the interface, which is an IPv6 scope ID; 0 for the default.
    pub const fn index(self) -> u32 {
        self.index
    }

    pub(crate) fn ipv4(self) -> io::Result<Ipv4Addr> {
        self.ipv4.ok_or_else(|| {
            io::Error::new(ErrorKind::AddrNotAvailable, "the interface has no IPv4 address")
        })
    }
}

/// The name, which an interface keeps when it is made again with another index.
pub fn interface_name(interface: Interface) -> Option<String> {
    let mut entries = if_addrs::get_if_addrs().ok()?.into_iter();
    entries.find(|entry| entry.index == Some(interface.index)).map(|entry| entry.name)
}

/// The interface that has an address.
///
/// # Errors
/// If none has it, or several do.
pub fn interface_with(address: IpAddr) -> io::Result<Interface> {
    // All of 127.0.0.0/8 is the host's, though its interface lists only one address.
    let is_unlisted = address.is_ipv4() && address.is_loopback();
    let listed = if is_unlisted { Ipv4Addr::LOCALHOST.into() } else { address };
    listed.to_string().parse()
}

/// The protocol's port at an address, with the zone that a link-local one needs.
pub fn endpoint_on(address: IpAddr, interface: Interface) -> SocketAddr {
    match address {
        IpAddr::V6(address) if address.is_unicast_link_local() => {
            SocketAddrV6::new(address, PORT, 0, interface.index).into()
        }
        _ => (address, PORT).into(),
    }
}

impl Default for Interface {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl FromStr for Interface {
    type Err = io::Error;

    fn from_str(text: &str) -> io::Result<Self> {
        // One entry per address, so an interface appears several times.
        let entries = if_addrs::get_if_addrs()?;
        let address = text.parse().ok();
        let index = text.parse().ok();
        let named = entries.iter().find(|entry| {
            entry.name == text
                || Some(entry.ip()) == address
                || (index.is_some() && entry.index == index)
        });
        let named = named.ok_or_else(|| not_found(text, &entries))?;
        let index = named.index.ok_or_else(|| not_found(text, &entries))?;
        let twin =
            entries.iter().find(|entry| Some(entry.ip()) == address && entry.index != named.index);
        if let Some(twin) = twin {
            let first = &named.name;
            let second = &twin.name;
            let complaint = format!("both {first} and {second} have the address {text}; name one");
            return Err(io::Error::new(ErrorKind::InvalidInput, complaint));
        }
        let siblings = entries.iter().filter(|entry| entry.index == named.index);
        let ipv4 = [named].into_iter().chain(siblings).find_map(|entry| match entry.ip() {
            IpAddr::V4(address) => Some(address),
            IpAddr::V6(_) => None,
        });
        Ok(Self { index, ipv4 })
    }
}

fn not_found(text: &str, entries: &[if_addrs::Interface]) -> io::Error {
    let mut names: Vec<_> = entries.iter().map(|entry| entry.name.as_str()).collect();
    names.sort_unstable();
    names.dedup();
    let names = names.join(", ");
    let complaint = format!("no interface is `{text}`; those with an address are {names}");
    io::Error::new(ErrorKind::NotFound, complaint)
}
