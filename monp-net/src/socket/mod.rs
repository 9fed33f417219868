//! The blocking socket, and the parts that the one for Tokio has too.

pub(crate) mod bind;
mod memberships;
pub(crate) mod outcome;
pub(crate) mod shared;
pub(crate) mod spare;

use std::io::{self, ErrorKind};
use std::net::{IpAddr, SocketAddr, UdpSocket};
use std::time::{Duration, Instant};

use monp_core::{Encode, InSet, MessageSet};
use socket2::SockRef;

use crate::endpoint::Endpoint;
use crate::interface::Interface;
use crate::system::Drops;
use outcome::{Received, SendError, check_size, timed_out};
use shared::Shared;

/// A blocking UDP socket for one IP version, which sends with time to live 255.
///
/// Several sockets may bind one port, in one program or several. Each hears the groups that it
/// joined, but a datagram to the host's own address reaches only one of them.
#[derive(Debug)]
pub struct Socket {
    udp: UdpSocket,
    shared: Shared,
    timeout: Option<Duration>,
}

impl Socket {
    /// Opens a socket. To hear groups, bind `Ipv4Addr::UNSPECIFIED` or `Ipv6Addr::UNSPECIFIED`.
    ///
    /// # Errors
    /// If the address is not this host's, or a socket that does not share its port has it.
    pub fn bind(address: impl Into<Endpoint>) -> io::Result<Self> {
        let Endpoint(address) = address.into();
        let (udp, shared) = Shared::bind(address, Interface::DEFAULT)?;
        Ok(Self { udp, shared, timeout: None })
    }

    /// Opens a socket that hears and sends on one interface: this one, or the address's zone.
    ///
    /// If the address is a group's, the socket joins it and hears nothing else, so it takes no
    /// private call from another program on the port. On Windows it hears the host's addresses too.
    ///
    /// # Errors
    /// As for [`bind`](Self::bind) and [`join`](Self::join), or if the zone is another interface.
    pub fn bind_on(address: impl Into<Endpoint>, interface: Interface) -> io::Result<Self> {
        let Endpoint(address) = address.into();
        let (udp, shared) = Shared::bind_on(address, interface)?;
        Ok(Self { udp, shared, timeout: None })
    }

    /// The address and port that the socket is bound to.
    pub fn local_addr(&self) -> SocketAddr {
        self.shared.local
    }

    /// Starts hearing a multicast group on an interface.
    ///
    /// # Errors
    /// If this socket cannot hear that group, has joined it already, or the interface has no multicast.
    /// Linux allows a socket 20 IPv4 groups.
    pub fn join(&self, group: impl Into<IpAddr>, interface: Interface) -> io::Result<()> {
        self.shared.join(&SockRef::from(&self.udp), group.into(), interface)
    }

    /// Stops hearing a multicast group on an interface.
    ///
    /// # Errors
    /// If it was not joined there.
    pub fn leave(&self, group: impl Into<IpAddr>, interface: Interface) -> io::Result<()> {
        self.shared.leave(&SockRef::from(&self.udp), group.into(), interface)
    }

    /// Chooses the interface that messages to a group leave by, unless its address has a zone.
    ///
    /// # Errors
    /// If the interface has no address of the socket's IP version.
    pub fn set_multicast_interface(&self, interface: Interface) -> io::Result<()> {
        self.shared.set_multicast_interface(&SockRef::from(&self.udp), interface)
    }

    /// Sets how long [`recv`](Self::recv) waits. At first it waits for ever.
    ///
    /// # Errors
    /// If the system refuses.
    pub fn set_timeout(&mut self, timeout: Option<Duration>) -> io::Result<()> {
        self.timeout = timeout;
        // The system takes zero to mean for ever.
        self.udp.set_read_timeout(timeout.map(|timeout| timeout.max(Duration::from_micros(1))))
    }

    /// Sends a struct, a set or a [`Datagram`](crate::Datagram). MCVideo and MCData leave inside their
    /// carrier, unless a `Datagram` says `bare`.
    ///
    /// # Errors
    /// If the message cannot be encoded or is too large for UDP, or the system refuses.
    pub fn send_to<S: MessageSet>(
        &self,
        message: &(impl Encode + InSet<S>),
        destination: impl Into<Endpoint>,
    ) -> Result<(), SendError> {
        self.send_octets_to(&message.to_datagram()?, destination)
    }

    /// Sends any octets as one datagram.
    ///
    /// # Errors
    /// If they are too many for UDP, or the system refuses.
    pub fn send_octets_to(
        &self,
        payload: &[u8],
        destination: impl Into<Endpoint>,
    ) -> Result<(), SendError> {
        let Endpoint(destination) = destination.into();
        check_size(payload, destination)?;
        Ok(self.shared.send(&SockRef::from(&self.udp), payload, destination)?)
    }

    /// Waits for the next datagram. A bad or empty one is no error here: see [`Received::datagram`].
    ///
    /// # Errors
    /// `ErrorKind::TimedOut` after the timeout, or a failure of the system.
    pub fn recv(&self) -> io::Result<Received> {
        let deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let mut patience = None;
        loop {
            match self.shared.receive(&SockRef::from(&self.udp), patience) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => return Err(timed_out()),
                // The socket's own timeout would start again.
                Err(error) if error.kind() == ErrorKind::Interrupted => {
                    if let Some(deadline) = deadline {
                        let left = deadline.checked_duration_since(Instant::now());
                        patience = Some(left.ok_or_else(timed_out)?);
                    }
                }
                outcome => return outcome,
            }
        }
    }

    /// How many datagrams the system has dropped because this socket was not read in time. Only
    /// Linux counts them. It may read a file in `/proc`, so do not ask for every datagram.
    pub fn lost(&self) -> u64 {
        Self::lost_by_all([self])
    }

    /// The sum of [`lost`](Self::lost) over many sockets, for the cost of asking one.
    pub fn lost_by_all<'s>(sockets: impl IntoIterator<Item = &'s Self>) -> u64 {
        let mut drops = Drops::default();
        let lost = |socket: &Self| socket.shared.lost(&SockRef::from(&socket.udp), &mut drops);
        sockets.into_iter().map(lost).sum()
    }
}

/// For socket options that have no call here.
#[cfg(unix)]
impl std::os::fd::AsFd for Socket {
    fn as_fd(&self) -> std::os::fd::BorrowedFd<'_> {
        self.udp.as_fd()
    }
}
