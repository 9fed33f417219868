use std::io::{self, ErrorKind};
use std::net::{IpAddr, SocketAddr, UdpSocket};
use std::time::Duration;

use monp_core::{Encode, InSet, MessageSet};
use socket2::SockRef;

use crate::endpoint::Endpoint;
use crate::interface::Interface;
use crate::receive::{Received, receive, timed_out};
use crate::send::{SendError, check_size};
use crate::setup;

/// A blocking UDP socket for one IP version, which sends with time to live 255.
///
/// Several sockets may bind one port, in one program or several. Each hears the groups that it
/// joined, but a datagram to the host's own address reaches only one of them.
#[derive(Debug)]
pub struct Socket {
    udp: UdpSocket,
    local: SocketAddr,
}

impl Socket {
    /// Opens a socket. To hear groups, bind `Ipv4Addr::UNSPECIFIED` or `Ipv6Addr::UNSPECIFIED`.
    ///
    /// # Errors
    /// If the address is not this host's, or a socket that does not share its port has it.
    pub fn bind(address: impl Into<Endpoint>) -> io::Result<Self> {
        setup::bind(address.into().0).map(|(udp, local)| Self { udp, local })
    }

    /// The address and port that the socket is bound to.
    pub fn local_addr(&self) -> SocketAddr {
        self.local
    }

    /// Starts hearing a multicast group on an interface.
    ///
    /// # Errors
    /// If this socket cannot hear that group, has joined it already, or the interface has no multicast.
    pub fn join(&self, group: impl Into<IpAddr>, interface: Interface) -> io::Result<()> {
        setup::join(&SockRef::from(&self.udp), self.local, group.into(), interface)
    }

    /// Stops hearing a multicast group on an interface.
    ///
    /// # Errors
    /// If it was not joined there.
    pub fn leave(&self, group: impl Into<IpAddr>, interface: Interface) -> io::Result<()> {
        setup::leave(&SockRef::from(&self.udp), self.local, group.into(), interface)
    }

    /// Chooses the interface that messages to a group leave by.
    ///
    /// # Errors
    /// If the interface has no address of the socket's IP version.
    pub fn set_multicast_interface(&self, interface: Interface) -> io::Result<()> {
        setup::set_multicast_interface(&SockRef::from(&self.udp), self.local, interface)
    }

    /// Sets how long [`recv`](Self::recv) waits. At first it waits for ever.
    ///
    /// # Errors
    /// If the system refuses.
    pub fn set_timeout(&mut self, timeout: Option<Duration>) -> io::Result<()> {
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
        self.__send_octets(&message.to_datagram()?, destination.into())
    }

    /// For `monp send`, whose messages may end in IEs that no struct has. It is not API.
    #[doc(hidden)]
    pub fn __send_octets(
        &self,
        payload: &[u8],
        Endpoint(destination): Endpoint,
    ) -> Result<(), SendError> {
        check_size(payload, destination)?;
        Ok(self.udp.send_to(payload, destination).map(drop)?)
    }

    /// Waits for the next datagram. A bad or empty one is no error here: see [`Received::datagram`].
    ///
    /// # Errors
    /// `ErrorKind::TimedOut` after the timeout, or a failure of the system.
    pub fn recv(&self) -> io::Result<Received> {
        let outcome = receive(&SockRef::from(&self.udp), self.local);
        outcome.map_err(
            |error| if error.kind() == ErrorKind::WouldBlock { timed_out() } else { error },
        )
    }
}

/// For socket options that have no call here.
#[cfg(unix)]
impl std::os::fd::AsFd for Socket {
    fn as_fd(&self) -> std::os::fd::BorrowedFd<'_> {
        self.udp.as_fd()
    }
}
