//! The socket options that the blocking and the async socket share.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, SocketAddr, UdpSocket};

use monp_core::TTL;
use socket2::{Domain, InterfaceIndexOrAddress, Protocol, Socket, Type};

use crate::interface::Interface;

/// Gives the socket, and the address that it got.
pub(crate) fn bind(address: SocketAddr) -> io::Result<(UdpSocket, SocketAddr)> {
    let socket = Socket::new(Domain::for_address(address), Type::DGRAM, Some(Protocol::UDP))?;
    if address.is_ipv4() {
        socket.set_ttl_v4(TTL)?;
        socket.set_multicast_ttl_v4(TTL)?;
    } else {
        socket.set_only_v6(true)?;
        socket.set_unicast_hops_v6(TTL)?;
        socket.set_multicast_hops_v6(TTL)?;
    }
    #[cfg(target_os = "linux")]
    set_linux_options(&socket, address)?;

    // Were the port shared before it is chosen, the system could choose one that is in use.
    if address.port() == 0 {
        socket.bind(&address.into())?;
        share_port(&socket)?;
    } else {
        share_port(&socket)?;
        socket.bind(&address.into())?;
    }
    let socket = UdpSocket::from(socket);
    socket.local_addr().map(|local| (socket, local))
}

fn share_port(socket: &Socket) -> io::Result<()> {
    #[cfg(any(
        target_vendor = "apple",
        target_os = "freebsd",
        target_os = "netbsd",
        target_os = "openbsd"
    ))]
    socket.set_reuse_port(true)?;
    socket.set_reuse_address(true)
}

/// Asks for each datagram's destination, and for only the groups that this socket joins: by default
/// Linux also delivers those of every other socket on the port.
#[cfg(target_os = "linux")]
fn set_linux_options(socket: &Socket, address: SocketAddr) -> io::Result<()> {
    use nix::sys::socket::{setsockopt, sockopt};

    let only_joined_groups = if address.is_ipv4() {
        setsockopt(socket, sockopt::Ipv4PacketInfo, &true)?;
        socket.set_multicast_all_v4(false)
    } else {
        setsockopt(socket, sockopt::Ipv6RecvPacketInfo, &true)?;
        socket.set_multicast_all_v6(false)
    };
    // Older kernels and some sandboxes lack the option, and the socket is still of use without it.
    match only_joined_groups {
        Err(error) if error.raw_os_error() == Some(nix::libc::ENOPROTOOPT) => Ok(()),
        outcome => outcome,
    }
}

pub(crate) fn join(
    socket: &Socket,
    local: SocketAddr,
    group: IpAddr,
    interface: Interface,
) -> io::Result<()> {
    match checked_group(local, group)? {
        IpAddr::V4(group) => {
            socket.join_multicast_v4_n(&group, &InterfaceIndexOrAddress::Index(interface.index()))
        }
        IpAddr::V6(group) => socket.join_multicast_v6(&group, interface.index()),
    }
}

pub(crate) fn leave(
    socket: &Socket,
    local: SocketAddr,
    group: IpAddr,
    interface: Interface,
) -> io::Result<()> {
    match checked_group(local, group)? {
        IpAddr::V4(group) => {
            socket.leave_multicast_v4_n(&group, &InterfaceIndexOrAddress::Index(interface.index()))
        }
        IpAddr::V6(group) => socket.leave_multicast_v6(&group, interface.index()),
    }
}

pub(crate) fn set_multicast_interface(
    socket: &Socket,
    local: SocketAddr,
    interface: Interface,
) -> io::Result<()> {
    match local {
        SocketAddr::V4(_) => socket.set_multicast_if_v4(&interface.ipv4()?),
        SocketAddr::V6(_) => socket.set_multicast_if_v6(interface.index()),
    }
}

/// Refuses a group that the socket could join but would never hear.
fn checked_group(local: SocketAddr, group: IpAddr) -> io::Result<IpAddr> {
    let complaint = if !group.is_multicast() {
        format!("{group} is not a multicast address")
    } else if group.is_ipv4() != local.is_ipv4() {
        format!("{group} and the socket's address {local} are of different IP versions")
    } else if cfg!(unix) && !local.ip().is_unspecified() && local.ip() != group {
        format!("a socket bound to {local} does not hear {group}; bind to 0.0.0.0 or [::]")
    } else {
        return Ok(group);
    };
    Err(io::Error::new(ErrorKind::InvalidInput, complaint))
}
