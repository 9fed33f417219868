use std::io::{self, ErrorKind};
use std::net::{IpAddr, SocketAddr};

use monp_core::{Bytes, Decode, DecodeError};
use socket2::Socket;

use crate::datagram::Datagram;

/// One UDP datagram, good or bad. It owns its octets, so it can be kept or sent to another thread.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Received {
    /// Who sent it.
    pub source: SocketAddr,
    /// Where it was sent: a group, or this host. Only Linux says; elsewhere it is the socket's address.
    pub destination: SocketAddr,
    /// The whole payload.
    pub octets: Bytes,
    /// The message, which shares `octets`; or why they are none.
    pub datagram: Result<Datagram<'static>, DecodeError>,
}

pub(crate) fn receive(socket: &Socket, local: SocketAddr) -> io::Result<Received> {
    let mut buffer = [0; 1 << 16];
    let (length, source, destination) = loop {
        match receive_into(socket, &mut buffer) {
            // Windows reports the ICMP error of an earlier send as a reset.
            Err(error)
                if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::ConnectionReset) => {}
            outcome => break outcome?,
        }
    };
    // A copy of its own size, so that a message which is kept does not pin 64 KiB.
    let octets = Bytes::copy_from_slice(&buffer[..length]);
    let destination = destination.map_or(local, |address| (address, local.port()).into());
    Ok(Received { source, destination, datagram: Datagram::decode_shared(&octets), octets })
}

pub(crate) fn timed_out() -> io::Error {
    io::Error::new(ErrorKind::TimedOut, "no datagram arrived in time")
}

#[cfg(target_os = "linux")]
fn receive_into(
    socket: &Socket,
    buffer: &mut [u8],
) -> io::Result<(usize, SocketAddr, Option<IpAddr>)> {
    use std::os::fd::AsRawFd;

    use nix::sys::socket::{ControlMessageOwned, MsgFlags, SockaddrStorage, recvmsg};

    let mut control = nix::cmsg_space!(nix::libc::in6_pktinfo);
    let mut buffers = [io::IoSliceMut::new(buffer)];
    let message = recvmsg::<SockaddrStorage>(
        socket.as_raw_fd(),
        &mut buffers,
        Some(&mut control),
        MsgFlags::empty(),
    )?;
    let destination = message.cmsgs().into_iter().flatten().find_map(|control| match control {
        ControlMessageOwned::Ipv4PacketInfo(info) => {
            Some(info.ipi_addr.s_addr.to_ne_bytes().into())
        }
        ControlMessageOwned::Ipv6PacketInfo(info) => Some(info.ipi6_addr.s6_addr.into()),
        _ => None,
    });
    let source = message.address.and_then(|address| {
        let ipv4 = address.as_sockaddr_in().map(|&address| SocketAddr::from(address));
        ipv4.or(address.as_sockaddr_in6().map(|&address| SocketAddr::from(address)))
    });
    Ok((message.bytes, source.ok_or(ErrorKind::InvalidData)?, destination))
}

#[cfg(not(target_os = "linux"))]
fn receive_into(
    socket: &Socket,
    buffer: &mut [u8],
) -> io::Result<(usize, SocketAddr, Option<IpAddr>)> {
    // `socket2` receives only into uninitialised memory, so this goes through std's socket.
    let (length, source) = std::net::UdpSocket::from(socket.try_clone()?).recv_from(buffer)?;
    Ok((length, source, None))
}
