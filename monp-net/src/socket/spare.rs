//! A further send buffer for a socket's address.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, UdpSocket};

use socket2::SockRef;

use super::bind::bind;
use crate::interface::Interface;
use crate::system::{self, OnInterface};

/// A socket that sends from another's address and port, and takes none of its datagrams.
#[derive(Debug)]
pub struct Spare {
    udp: UdpSocket,
    source: IpAddr,
}

impl Spare {
    /// Opens one, which keeps to `interface` unless that is the default.
    ///
    /// # Errors
    /// If the system has no socket left, or is not Linux.
    pub fn open(source: SocketAddr, interface: Interface) -> io::Result<Self> {
        if !cfg!(any(target_os = "linux", target_os = "android")) {
            return Err(ErrorKind::Unsupported.into());
        }
        // Bound to a group that it does not join, it hears nothing. Each datagram names its source.
        let unused: IpAddr = match source {
            SocketAddr::V4(_) => Ipv4Addr::new(233, 252, 0, 254).into(),
            SocketAddr::V6(_) => Ipv6Addr::new(0xff0e, 0, 0, 0, 0, 0xdb8, 0xffff, 0xfffe).into(),
        };
        let udp = bind((unused, source.port()).into(), interface)?;
        udp.set_nonblocking(true)?;
        Ok(Self { udp, source: source.ip() })
    }

    /// Sends at once. Multicast, and all from a link-local address, leaves by `interface`.
    ///
    /// # Errors
    /// `WouldBlock` if this buffer is full too, or a failure of the system.
    pub fn send(&self, payload: &[u8], to: SocketAddr, interface: Interface) -> io::Result<()> {
        let is_link_local = matches!(self.source, IpAddr::V6(ip) if ip.is_unicast_link_local());
        let index = if to.ip().is_multicast() || is_link_local { interface.index() } else { 0 };
        let source = OnInterface { address: self.source, index };
        system::send_by(&SockRef::from(&self.udp), payload, source, to).map(drop)
    }
}
