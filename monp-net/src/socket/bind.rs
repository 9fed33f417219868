//! Opens a socket with the protocol's options, and tells whether an address is another program's.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, UdpSocket};

use monp_core::TTL;
use socket2::{Domain, Protocol, Socket, Type};

use crate::interface::Interface;
use crate::system;

/// Room for a burst while the program is busy. The system may grant less.
const RECEIVE_BUFFER: usize = 4 << 20;

pub(crate) fn bind(mut address: SocketAddr, interface: Interface) -> io::Result<UdpSocket> {
    let socket = Socket::new(Domain::for_address(address), Type::DGRAM, Some(Protocol::UDP))?;
    if address.is_ipv4() {
        socket.set_ttl_v4(TTL)?;
        socket.set_multicast_ttl_v4(TTL)?;
    } else {
        socket.set_only_v6(true)?;
        socket.set_unicast_hops_v6(TTL)?;
        socket.set_multicast_hops_v6(TTL)?;
    }
    let _ = socket.set_recv_buffer_size(RECEIVE_BUFFER);
    system::prepare(&socket, address.is_ipv4())?;
    if interface != Interface::DEFAULT {
        system::confine(&socket, address.is_ipv4(), interface)?;
        if let SocketAddr::V6(address) = &mut address {
            address.set_scope_id(interface.index());
        }
    }
    // Windows cannot bind a group's address.
    if cfg!(windows) && address.ip().is_multicast() {
        address = (unspecified_like(address.ip()), address.port()).into();
    }

    // Were the port shared before it is chosen, the system could choose one that is in use.
    if address.port() == 0 {
        socket.bind(&address.into())?;
        share_port(&socket)?;
    } else {
        share_port(&socket)?;
        socket.bind(&address.into())?;
    }
    Ok(socket.into())
}

/// The interface that an address's zone and the one `given` agree on.
pub(crate) fn agreed_interface(address: SocketAddr, given: Interface) -> io::Result<Interface> {
    let zone = match address {
        SocketAddr::V4(_) => 0,
        SocketAddr::V6(address) => address.scope_id(),
    };
    if zone == 0 || zone == given.index() {
        return Ok(given);
    }
    if given != Interface::DEFAULT {
        let complaint = format!("the zone of {address} is not the interface given; keep one");
        return Err(io::Error::new(ErrorKind::InvalidInput, complaint));
    }
    zone.to_string().parse()
}

pub(crate) fn unspecified_like(address: IpAddr) -> IpAddr {
    if address.is_ipv4() { Ipv4Addr::UNSPECIFIED.into() } else { Ipv6Addr::UNSPECIFIED.into() }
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

/// Sockets share the port, so a second one on a host's address would silently take the first one's calls.
///
/// # Errors
/// `AddrInUse` if a socket is bound to just this address. Groups and the wildcard are for all to share.
pub fn check_free(address: SocketAddr) -> io::Result<()> {
    let is_shared = match address.ip() {
        IpAddr::V4(ip) if ip.is_broadcast() => true,
        ip => ip.is_multicast() || ip.is_unspecified(),
    };
    if is_shared || !is_in_use(address) {
        return Ok(());
    }
    let unused: IpAddr = match address {
        SocketAddr::V4(_) => Ipv4Addr::new(233, 252, 0, 255).into(),
        SocketAddr::V6(_) => Ipv6Addr::new(0xff0e, 0, 0, 0, 0, 0xdb8, 0xffff, 0xffff).into(),
    };
    // A program on the wildcard address is in the way of every address, and may be willing to share.
    let has_wildcard = is_in_use((unused, address.port()).into());
    if has_wildcard && !system::is_bound(address) {
        return Ok(());
    }
    Err(ErrorKind::AddrInUse.into())
}

fn is_in_use(address: SocketAddr) -> bool {
    UdpSocket::bind(address).is_err_and(|error| error.kind() == ErrorKind::AddrInUse)
}
