//! Linux and Android. `socket2` gives control messages only to unsafe code, so this uses `nix`.

use std::io::{self, ErrorKind, IoSlice, IoSliceMut};
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::num::NonZeroU32;
use std::os::fd::{AsFd, AsRawFd};
use std::time::{Duration, UNIX_EPOCH};

use nix::libc;
use nix::poll::{PollFd, PollFlags, ppoll};
use nix::sys::socket::{
    ControlMessage, ControlMessageOwned, MsgFlags, SockaddrStorage, recvmsg, sendmsg, setsockopt,
    sockopt,
};
use socket2::{InterfaceIndexOrAddress, Socket};

pub(crate) use super::udp_table::{Drops, is_bound};
use super::{Arrival, OnInterface};
use crate::interface::Interface;

pub(crate) fn prepare(socket: &Socket, is_ipv4: bool) -> io::Result<()> {
    if is_ipv4 {
        setsockopt(socket, sockopt::Ipv4PacketInfo, &true)?;
    } else {
        setsockopt(socket, sockopt::Ipv6RecvPacketInfo, &true)?;
    }
    // Older kernels and some sandboxes lack these, and the socket is still of use without them.
    let _ = setsockopt(socket, sockopt::ReceiveTimestampns, &true);
    let _ = setsockopt(socket, sockopt::RxqOvfl, &1);
    let _ = match is_ipv4 {
        true => setsockopt(socket, sockopt::Ipv4RecvTtl, &true),
        false => setsockopt(socket, sockopt::Ipv6RecvHopLimit, &true),
    };
    // By default Linux also delivers the groups of every other socket on the port.
    #[cfg(target_os = "linux")]
    let _ = if is_ipv4 {
        socket.set_multicast_all_v4(false)
    } else {
        socket.set_multicast_all_v6(false)
    };
    Ok(())
}

pub(crate) fn confine(socket: &Socket, is_ipv4: bool, interface: Interface) -> io::Result<()> {
    let index = NonZeroU32::new(interface.index());
    let outcome = match is_ipv4 {
        true => socket.bind_device_by_index_v4(index),
        false => socket.bind_device_by_index_v6(index),
    };
    // Before Linux 5.7 this needs root. Groups keep to their interface without it.
    outcome.or_else(|error| match error.raw_os_error() {
        Some(libc::EPERM | libc::ENOPROTOOPT) => Ok(()),
        _ => Err(error),
    })
}

pub(crate) fn join_ipv4(socket: &Socket, group: Ipv4Addr, interface: Interface) -> io::Result<()> {
    let index = InterfaceIndexOrAddress::Index(interface.index());
    socket.join_multicast_v4_n(&group, &index).map_err(|error| match error.raw_os_error() {
        Some(libc::ENOBUFS) => io::Error::new(
            ErrorKind::QuotaExceeded,
            "one socket can join only 20 IPv4 groups; open a socket for each group, or raise \
             the sysctl net.ipv4.igmp_max_memberships",
        ),
        _ => error,
    })
}

pub(crate) fn leave_ipv4(socket: &Socket, group: Ipv4Addr, interface: Interface) -> io::Result<()> {
    socket.leave_multicast_v4_n(&group, &InterfaceIndexOrAddress::Index(interface.index()))
}

/// Sends by the interface of `source`, which an address alone may not single out.
pub(crate) fn send_by(
    socket: &Socket,
    payload: &[u8],
    source: OnInterface,
    destination: SocketAddr,
) -> io::Result<usize> {
    let send = |control: ControlMessage<'_>| {
        let payload = [IoSlice::new(payload)];
        let destination = SockaddrStorage::from(destination);
        let flags = MsgFlags::empty();
        let sent = sendmsg(socket.as_raw_fd(), &payload, &[control], flags, Some(&destination))?;
        Ok(sent)
    };
    let index = source.index;
    match source.address {
        IpAddr::V4(source) => send(ControlMessage::Ipv4PacketInfo(&libc::in_pktinfo {
            ipi_ifindex: index as _,
            ipi_spec_dst: libc::in_addr { s_addr: u32::from_ne_bytes(source.octets()) },
            ipi_addr: libc::in_addr { s_addr: 0 },
        })),
        IpAddr::V6(source) => send(ControlMessage::Ipv6PacketInfo(&libc::in6_pktinfo {
            ipi6_addr: libc::in6_addr { s6_addr: source.octets() },
            ipi6_ifindex: index as _,
        })),
    }
}

/// Takes a datagram. With `patience`, it waits that long and not as the socket's options say.
pub(crate) fn receive(
    socket: &Socket,
    buffer: &mut [u8],
    patience: Option<Duration>,
) -> io::Result<Arrival> {
    if let Some(patience) = patience {
        let readable = PollFd::new(socket.as_fd(), PollFlags::POLLIN);
        ppoll(&mut [readable], Some(patience.into()), None)?;
    }
    let flags = if patience.is_some() { MsgFlags::MSG_DONTWAIT } else { MsgFlags::empty() };
    let mut control = nix::cmsg_space!(libc::in6_pktinfo, libc::timespec, u32, i32, [u8; 64]);
    let mut buffers = [IoSliceMut::new(buffer)];
    let message =
        recvmsg::<SockaddrStorage>(socket.as_raw_fd(), &mut buffers, Some(&mut control), flags)?;
    let source = message.address.and_then(socket_address).ok_or(ErrorKind::InvalidData)?;
    let mut arrival = Arrival::new(message.bytes, source);
    for control in message.cmsgs().into_iter().flatten() {
        match control {
            ControlMessageOwned::Ipv4PacketInfo(info) => {
                let address = info.ipi_addr.s_addr.to_ne_bytes().into();
                arrival.destination = Some(OnInterface { address, index: info.ipi_ifindex as _ });
            }
            ControlMessageOwned::Ipv6PacketInfo(info) => {
                let address = info.ipi6_addr.s6_addr.into();
                arrival.destination = Some(OnInterface { address, index: info.ipi6_ifindex as _ });
            }
            ControlMessageOwned::ScmTimestampns(time) => {
                arrival.time = UNIX_EPOCH.checked_add(time.into())
            }
            ControlMessageOwned::Ipv4Ttl(ttl) | ControlMessageOwned::Ipv6HopLimit(ttl) => {
                arrival.ttl = ttl.try_into().ok();
            }
            ControlMessageOwned::RxqOvfl(lost) => arrival.lost = lost,
            _ => {}
        }
    }
    Ok(arrival)
}

fn socket_address(address: SockaddrStorage) -> Option<SocketAddr> {
    if let Some(&ipv4) = address.as_sockaddr_in() {
        return Some(ipv4.into());
    }
    address.as_sockaddr_in6().map(|&ipv6| ipv6.into())
}
