//! Whether an address is another program's.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, UdpSocket};

use crate::system;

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
