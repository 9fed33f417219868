//! Finds the radio's interface, and notices when that goes or is made again.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, SocketAddr, UdpSocket};
use std::string::{String, ToString};
use std::time::Duration;

use monp_net::__private::{Removals, endpoint_on, interface_name, interface_with};
use monp_net::Interface;
use tokio::task::JoinHandle;
use tokio::time::Instant;

const LOOK_EVERY: Duration = Duration::from_secs(1);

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
        let by_index = || self.interface.index().to_string().parse();
        let interface = match &self.chosen {
            Some(name) => name.parse().or_else(|error| by_index().map_err(|_| error))?,
            None => match interface_with(address) {
                // A second interface has taken the address too, which leaves the first as good as it was.
                Err(error)
                    if error.kind() == ErrorKind::InvalidInput && address == self.address =>
                {
                    by_index()?
                }
                found => found?,
            },
        };
        let link = Self { address, interface, chosen: self.chosen.clone() };
        let mut any_port = link.endpoint(address);
        any_port.set_port(0);
        match UdpSocket::bind(any_port) {
            Err(error) if error.kind() == ErrorKind::AddrNotAvailable => Err(error),
            _ => Ok(link),
        }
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

/// What has become of a link.
pub(super) enum Sighting {
    Unchanged(Link),
    Remade(Link),
    Gone(io::Error),
}

/// Looks for the link each second. That takes another thread, because the system answers only when
/// no interface is being changed.
#[derive(Debug)]
pub(super) struct Watch {
    removals: Removals,
    due: Instant,
    looking: Option<JoinHandle<io::Result<Link>>>,
}

impl Watch {
    pub(super) fn new() -> Self {
        Self { removals: Removals::watch(), due: Instant::now() + LOOK_EVERY, looking: None }
    }

    /// Drops a look for a link that is no longer the radio's.
    pub(super) fn forget(&mut self) {
        self.looking = None;
    }

    /// Makes the next look start at once.
    pub(super) fn hurry(&mut self) {
        self.due = Instant::now();
    }

    /// Waits for the next look. Dropping the future loses nothing.
    pub(super) async fn next(&mut self, link: &Link) -> Sighting {
        loop {
            let Some(looking) = &mut self.looking else {
                tokio::time::sleep_until(self.due).await;
                self.due = Instant::now() + LOOK_EVERY;
                let link = link.clone();
                self.looking = Some(tokio::task::spawn_blocking(move || link.find(link.address)));
                continue;
            };
            let looked = looking.await;
            self.looking = None;
            let index = link.interface.index();
            return match looked {
                Ok(Ok(found)) if self.removals.take(index) || found.interface.index() != index => {
                    Sighting::Remade(found)
                }
                Ok(Ok(found)) => Sighting::Unchanged(found),
                Ok(Err(error)) if is_absence(&error) => Sighting::Gone(error),
                // The look itself failed, which says nothing of the link.
                _ => continue,
            };
        }
    }
}

pub(super) fn is_absence(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::AddrNotAvailable)
}
