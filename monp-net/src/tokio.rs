//! The socket for the Tokio runtime. Needs the feature `tokio`.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, SocketAddr};
use std::task::{Context, Poll, ready};
use std::time::Duration;

use monp_core::{Encode, InSet, MessageSet};
use socket2::SockRef;
use tokio::io::Interest;
use tokio::net::UdpSocket;

use crate::endpoint::Endpoint;
use crate::interface::Interface;
use crate::socket::outcome::{Received, SendError, check_size, timed_out};
use crate::socket::shared::Shared;
use crate::system::Drops;

/// [`crate::Socket`] for async code. Each call is documented there, with its errors.
///
/// Needs the feature `tokio`.
#[derive(Debug)]
pub struct Socket {
    udp: UdpSocket,
    shared: Shared,
    timeout: Option<Duration>,
}

#[expect(clippy::missing_errors_doc, reason = "they are those of the blocking socket")]
impl Socket {
    /// See [`crate::Socket::bind`].
    ///
    /// # Panics
    /// Outside a Tokio runtime with I/O enabled.
    pub fn bind(address: impl Into<Endpoint>) -> io::Result<Self> {
        let Endpoint(address) = address.into();
        let (udp, shared) = Shared::bind(address, Interface::DEFAULT)?;
        Self::new(udp, shared)
    }

    /// See [`crate::Socket::bind_on`].
    ///
    /// # Panics
    /// Outside a Tokio runtime with I/O enabled.
    pub fn bind_on(address: impl Into<Endpoint>, interface: Interface) -> io::Result<Self> {
        let Endpoint(address) = address.into();
        let (udp, shared) = Shared::bind_on(address, interface)?;
        Self::new(udp, shared)
    }

    fn new(udp: std::net::UdpSocket, shared: Shared) -> io::Result<Self> {
        udp.set_nonblocking(true)?;
        Ok(Self { udp: UdpSocket::from_std(udp)?, shared, timeout: None })
    }

    /// See [`crate::Socket::local_addr`].
    pub fn local_addr(&self) -> SocketAddr {
        self.shared.local
    }

    /// See [`crate::Socket::join`].
    pub fn join(&self, group: impl Into<IpAddr>, interface: Interface) -> io::Result<()> {
        self.shared.join(&SockRef::from(&self.udp), group.into(), interface)
    }

    /// See [`crate::Socket::leave`].
    pub fn leave(&self, group: impl Into<IpAddr>, interface: Interface) -> io::Result<()> {
        self.shared.leave(&SockRef::from(&self.udp), group.into(), interface)
    }

    /// See [`crate::Socket::set_multicast_interface`].
    pub fn set_multicast_interface(&self, interface: Interface) -> io::Result<()> {
        self.shared.set_multicast_interface(&SockRef::from(&self.udp), interface)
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
        self.send_octets_to(&message.to_datagram()?, destination).await
    }

    /// See [`crate::Socket::send_octets_to`].
    pub async fn send_octets_to(
        &self,
        payload: &[u8],
        destination: impl Into<Endpoint>,
    ) -> Result<(), SendError> {
        let Endpoint(destination) = destination.into();
        check_size(payload, destination)?;
        let send = || self.shared.send(&SockRef::from(&self.udp), payload, destination);
        Ok(self.udp.async_io(Interest::WRITABLE, send).await?)
    }

    /// Sends at once, or fails with `ErrorKind::WouldBlock` if the send buffer is full.
    pub fn try_send_octets_to(
        &self,
        payload: &[u8],
        destination: impl Into<Endpoint>,
    ) -> Result<(), SendError> {
        let Endpoint(destination) = destination.into();
        check_size(payload, destination)?;
        Ok(self.shared.send(&SockRef::from(&self.udp), payload, destination)?)
    }

    /// [`recv`](Self::recv) without a timeout, for one task that waits on many sockets.
    pub fn poll_recv(&self, cx: &mut Context<'_>) -> Poll<io::Result<Received>> {
        let receive = || self.shared.receive(&SockRef::from(&self.udp), None);
        loop {
            ready!(self.udp.poll_recv_ready(cx))?;
            match self.udp.try_io(Interest::READABLE, receive) {
                Err(error)
                    if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock) => {}
                outcome => return Poll::Ready(outcome),
            }
        }
    }

    pub(crate) fn try_recv(&self) -> io::Result<Received> {
        self.shared.receive(&SockRef::from(&self.udp), None)
    }

    /// See [`crate::Socket::lost`].
    pub fn lost(&self) -> u64 {
        Self::lost_by_all([self])
    }

    /// The sum of [`lost`](Self::lost) over many sockets, for the cost of asking one.
    pub fn lost_by_all<'s>(sockets: impl IntoIterator<Item = &'s Self>) -> u64 {
        let mut drops = Drops::default();
        let lost = |socket: &Self| socket.shared.lost(&SockRef::from(&socket.udp), &mut drops);
        sockets.into_iter().map(lost).sum()
    }

    /// See [`crate::Socket::recv`]. Dropping the future loses no datagram.
    pub async fn recv(&self) -> io::Result<Received> {
        let receive = || self.shared.receive(&SockRef::from(&self.udp), None);
        let next = async {
            loop {
                match self.udp.async_io(Interest::READABLE, receive).await {
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    outcome => return outcome,
                }
            }
        };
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
