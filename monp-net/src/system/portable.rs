//! Windows, macOS and the BSDs. CI type-checks this, and does not run it.

use std::io;
use std::net::{Ipv4Addr, SocketAddr, UdpSocket};
use std::time::Duration;

use socket2::Socket;

use super::{Arrival, OnInterface};
use crate::interface::Interface;

pub(crate) fn prepare(socket: &Socket, _is_ipv4: bool) -> io::Result<()> {
    // macOS and the BSDs send no datagram that is larger than this buffer, at first 9,216 octets.
    const LARGEST: usize = 1 << 17;
    if socket.send_buffer_size()? < LARGEST {
        socket.set_send_buffer_size(LARGEST)?;
    }
    Ok(())
}

#[cfg(target_vendor = "apple")]
pub(crate) fn confine(socket: &Socket, is_ipv4: bool, interface: Interface) -> io::Result<()> {
    let index = std::num::NonZeroU32::new(interface.index());
    if is_ipv4 {
        socket.bind_device_by_index_v4(index)
    } else {
        socket.bind_device_by_index_v6(index)
    }
}

/// Only groups and link-local addresses keep to an interface here.
#[cfg(not(target_vendor = "apple"))]
pub(crate) fn confine(_: &Socket, _: bool, _: Interface) -> io::Result<()> {
    Ok(())
}

pub(crate) fn join_ipv4(socket: &Socket, group: Ipv4Addr, interface: Interface) -> io::Result<()> {
    socket.join_multicast_v4(&group, &membership_address(interface)?)
}

pub(crate) fn leave_ipv4(socket: &Socket, group: Ipv4Addr, interface: Interface) -> io::Result<()> {
    socket.leave_multicast_v4(&group, &membership_address(interface)?)
}

/// macOS reads only the address of a join, and Windows takes an index in its place.
fn membership_address(interface: Interface) -> io::Result<Ipv4Addr> {
    if cfg!(windows) { Ok(interface.index().into()) } else { interface.ipv4() }
}

/// An IPv4 socket has its interface as an option already. IPv6 names one for each datagram.
pub(crate) fn send_by(
    socket: &Socket,
    payload: &[u8],
    source: OnInterface,
    destination: SocketAddr,
) -> io::Result<usize> {
    if destination.is_ipv4() {
        return socket.send_to(payload, &destination.into());
    }
    let usual = socket.multicast_if_v6()?;
    socket.set_multicast_if_v6(source.index)?;
    let outcome = socket.send_to(payload, &destination.into());
    socket.set_multicast_if_v6(usual).and(outcome)
}

/// Takes a datagram. With `patience`, it waits that long and not as the socket's options say.
pub(crate) fn receive(
    socket: &Socket,
    buffer: &mut [u8],
    patience: Option<Duration>,
) -> io::Result<Arrival> {
    let usual = socket.read_timeout()?;
    let timeout = patience.map(|patience| patience.max(Duration::from_millis(1)));
    socket.set_read_timeout(timeout.or(usual))?;
    // `socket2` receives only into uninitialised memory, so this goes through std's socket.
    let outcome = socket.try_clone().and_then(|socket| UdpSocket::from(socket).recv_from(buffer));
    socket.set_read_timeout(usual)?;
    outcome.map(|(length, source)| Arrival::new(length, source))
}

/// These systems do not say what a socket had no room for.
#[derive(Default)]
pub(crate) struct Drops {}

impl Drops {
    pub(crate) fn of(&mut self, _: &Socket, _is_ipv4: bool) -> Option<u32> {
        None
    }
}

pub(crate) fn is_bound(_: SocketAddr) -> bool {
    false
}

/// Tells of no removal. An interface that is made again is known by its new index.
#[derive(Debug)]
pub struct Removals;

impl Removals {
    /// Does nothing here.
    pub fn watch() -> Self {
        Self
    }

    /// Always false here.
    pub fn take(&self, _index: u32) -> bool {
        false
    }
}
