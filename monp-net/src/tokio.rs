//! The socket for the Tokio runtime. Needs the `tokio` feature.

use std::io;
use std::net::{IpAddr, SocketAddr};
use std::time::Duration;

use monp_core::{Encode, InSet, MessageSet};
use socket2::SockRef;
use tokio::io::Interest;
use tokio::net::UdpSocket;

use crate::endpoint::Endpoint;
use crate::interface::Interface;
use crate::receive::{Received, receive, timed_out};
use crate::send::{SendError, check_size};
use crate::setup;

/// [`crate::Socket`] for async code. Each call is documented there, with its errors.
#[derive(Debug)]
pub struct Socket {
    udp: UdpSocket,
    local: SocketAddr,
    timeout: Option<Duration>,
}

#[expect(clippy::missing_errors_doc, reason = "they are those of the blocking socket")]
impl Socket {
    /// See [`crate::Socket::bind`].
    ///
    /// # Panics
    /// Outside a Tokio runtime with I/O enabled.
    pub fn bind(address: impl Into<Endpoint>) -> io::Result<Self> {
        let (udp, local) = setup::bind(address.into().0)?;
        udp.set_nonblocking(true)?;
        Ok(Self { udp: UdpSocket::from_std(udp)?, local, timeout: None })
    }

    /// See [`crate::Socket::local_addr`].
    pub fn local_addr(&self) -> SocketAddr {
        self.local
    }

    /// See [`crate::Socket::join`].
    pub fn join(&self, group: impl Into<IpAddr>, interface: Interface) -> io::Result<()> {
        setup::join(&SockRef::from(&self.udp), self.local, group.into(), interface)
    }

    /// See [`crate::Socket::leave`].
    pub fn leave(&self, group: impl Into<IpAddr>, interface: Interface) -> io::Result<()> {
        setup::leave(&SockRef::from(&self.udp), self.local, group.into(), interface)
    }

    /// See [`crate::Socket::set_multicast_interface`].
    pub fn set_multicast_interface(&self, interface: Interface) -> io::Result<()> {
        setup::set_multicast_interface(&SockRef::from(&self.udp), self.local, interface)
    }

    /// See [`crate::Socket::set_timeout`]. With a timeout, the runtime needs its timer enabled.
    pub fn set_timeout(&mut self, timeout: Option<Duration>) -> io::Result<()> {
        self.timeout = timeout;
        Ok(())
    }

    /// See [`crate::Socket::send_to`].
    pub async fn send_to<S: MessageSet>(
        &self,
        message: &(impl Encode + InSet<S>),
        destination: impl Into<Endpoint>,
    ) -> Result<(), SendError> {
        let (payload, Endpoint(destination)) = (message.to_datagram()?, destination.into());
        check_size(&payload, destination)?;
        Ok(self.udp.send_to(&payload, destination).await.map(drop)?)
    }

    /// See [`crate::Socket::recv`]. Dropping the future loses no datagram.
    pub async fn recv(&self) -> io::Result<Received> {
        let next = self
            .udp
            .async_io(Interest::READABLE, || receive(&SockRef::from(&self.udp), self.local));
        match self.timeout {
            Some(timeout) => tokio::time::timeout(timeout, next).await.map_err(|_| timed_out())?,
            None => next.await,
        }
    }
}

/// For socket options that have no call here.
#[cfg(unix)]
impl std::os::fd::AsFd for Socket {
    fn as_fd(&self) -> std::os::fd::BorrowedFd<'_> {
        self.udp.as_fd()
    }
}
