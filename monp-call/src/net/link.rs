//! Finds the radio's interface.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, SocketAddr, UdpSocket};
use std::string::{String, ToString};

use monp_net::__private::{endpoint_on, interface_name, interface_with};
use monp_net::Interface;

/// The radio's address, and the interface that its groups are joined on.
#[derive(Clone, Debug)]
pub(super) struct Link {
    pub(super) address: IpAddr,
    pub(super) interface: Interface,
    /// The name of an interface that the application chose. Any other is found by the address.
    chosen: Option<String>,
}

impl Link {
    pub(super) fn new(address: IpAddr, given: Interface) -> io::Result<Self> {
        if given == Interface::DEFAULT {
            return Ok(Self { address, interface: interface_with(address)?, chosen: None });
        }
        let name = interface_name(given).unwrap_or_else(|| given.index().to_string());
        Ok(Self { address, interface: given, chosen: Some(name) })
    }

    /// The link that has `address` now.
    pub(super) fn find(&self, address: IpAddr) -> io::Result<Self> {
        let interface = self.find_interface(address)?;
        let link = Self { address, interface, chosen: self.chosen.clone() };
        let mut any_port = link.endpoint(address);
        any_port.set_port(0);
        match UdpSocket::bind(any_port) {
            Err(error) if error.kind() == ErrorKind::AddrNotAvailable => Err(error),
            _ => Ok(link),
        }
    }

    fn find_interface(&self, address: IpAddr) -> io::Result<Interface> {
        let by_index = || self.interface.index().to_string().parse();
        if let Some(name) = &self.chosen {
            return name.parse().or_else(|error| by_index().map_err(|_| error));
        }
        match interface_with(address) {
            // A second interface has taken the address too, which leaves the first as good as it was.
            Err(error) if error.kind() == ErrorKind::InvalidInput && address == self.address => {
                by_index()
            }
            found => found,
        }
    }

    pub(super) fn has_same_interface(&self, other: &Self) -> bool {
        self.interface.index() == other.interface.index()
    }

    /// The interface that unicast keeps to.
    pub(super) fn confinement(&self) -> Interface {
        if self.chosen.is_some() { self.interface } else { Interface::DEFAULT }
    }

    /// The protocol's port at an address, with the zone that a link-local one needs.
    pub(super) fn endpoint(&self, address: IpAddr) -> SocketAddr {
        endpoint_on(address, self.interface)
    }
}

pub(super) fn is_absence(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::AddrNotAvailable)
}
