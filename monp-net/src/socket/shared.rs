//! All that the blocking and the async socket share: everything but waiting.

use std::io::{self, ErrorKind};
use std::net::{IpAddr, SocketAddr, UdpSocket};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use monp_core::{Bytes, Decode};
use socket2::{SockRef, Socket};

use super::bind::{agreed_interface, bind, unspecified_like};
use super::memberships::Memberships;
use super::outcome::Received;
use crate::datagram::Datagram;
use crate::interface::Interface;
use crate::system::{self, Drops, OnInterface};

#[derive(Debug)]
pub(crate) struct Shared {
    pub(crate) local: SocketAddr,
    state: Mutex<State>,
}

#[derive(Debug, Default)]
struct State {
    memberships: Memberships,
    multicast_interface: Interface,
    lost: u32,
}

impl Shared {
    pub(crate) fn bind(address: SocketAddr, interface: Interface) -> io::Result<(UdpSocket, Self)> {
        let udp = bind(address, interface)?;
        let shared = Self { local: udp.local_addr()?, state: Mutex::default() };
        Ok((udp, shared))
    }

    pub(crate) fn bind_on(
        address: SocketAddr,
        interface: Interface,
    ) -> io::Result<(UdpSocket, Self)> {
        let interface = agreed_interface(address, interface)?;
        let (udp, shared) = Self::bind(address, interface)?;
        if address.ip().is_multicast() {
            shared.join(&SockRef::from(&udp), address.ip(), interface)?;
        } else if interface != Interface::DEFAULT {
            shared.set_multicast_interface(&SockRef::from(&udp), interface)?;
        }
        Ok((udp, shared))
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn join(
        &self,
        socket: &Socket,
        group: IpAddr,
        interface: Interface,
    ) -> io::Result<()> {
        let index = interface.index();
        match self.checked_group(group)? {
            IpAddr::V4(group) => system::join_ipv4(socket, group, interface)?,
            IpAddr::V6(group) => socket.join_multicast_v6(&group, index)?,
        }
        self.state().memberships.add(OnInterface { address: group, index });
        Ok(())
    }

    pub(crate) fn leave(
        &self,
        socket: &Socket,
        group: IpAddr,
        interface: Interface,
    ) -> io::Result<()> {
        let index = interface.index();
        match self.checked_group(group)? {
            IpAddr::V4(group) => system::leave_ipv4(socket, group, interface)?,
            IpAddr::V6(group) => socket.leave_multicast_v6(&group, index)?,
        }
        self.state().memberships.remove(OnInterface { address: group, index });
        Ok(())
    }

    /// Refuses a group that the socket could join but would never hear.
    fn checked_group(&self, group: IpAddr) -> io::Result<IpAddr> {
        let local = self.local;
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

    pub(crate) fn set_multicast_interface(
        &self,
        socket: &Socket,
        interface: Interface,
    ) -> io::Result<()> {
        match self.local {
            SocketAddr::V4(_) => socket.set_multicast_if_v4(&interface.ipv4()?)?,
            SocketAddr::V6(_) => socket.set_multicast_if_v6(interface.index())?,
        }
        self.state().multicast_interface = interface;
        Ok(())
    }

    pub(crate) fn send(&self, socket: &Socket, payload: &[u8], to: SocketAddr) -> io::Result<()> {
        match self.multicast_source(to)? {
            Some(source) if source.index != 0 => system::send_by(socket, payload, source, to)?,
            _ => socket.send_to(payload, &to.into())?,
        };
        Ok(())
    }

    /// What a datagram to a group leaves by. Each must say so, because the system reads a zone only
    /// for link-local groups, and may have an IPv4 address twice.
    fn multicast_source(&self, to: SocketAddr) -> io::Result<Option<OnInterface>> {
        if !to.ip().is_multicast() || to.is_ipv4() != self.local.is_ipv4() {
            return Ok(None);
        }
        let mut source = match to {
            SocketAddr::V4(_) => {
                let interface = self.state().multicast_interface;
                OnInterface { address: interface.ipv4()?.into(), index: interface.index() }
            }
            SocketAddr::V6(zoned) => {
                OnInterface { address: unspecified_like(to.ip()), index: zoned.scope_id() }
            }
        };
        let own = self.local.ip();
        if !own.is_unspecified() && !own.is_multicast() {
            source.address = own;
        }
        Ok(Some(source))
    }

    /// Takes one datagram. It is `Interrupted` if there is nothing to hand over, and waiting goes on.
    pub(crate) fn receive(
        &self,
        socket: &Socket,
        patience: Option<Duration>,
    ) -> io::Result<Received> {
        let mut buffer = [0; 1 << 16];
        let arrival = system::receive(socket, &mut buffer, patience).map_err(|error| {
            if is_about_an_earlier_send(&error) { ErrorKind::Interrupted.into() } else { error }
        })?;
        let mut state = self.state();
        state.lost = state.lost.max(arrival.lost);
        if arrival.destination.is_some_and(|to| state.memberships.is_anothers(to)) {
            return Err(ErrorKind::Interrupted.into());
        }
        // A copy of its own size, so that a message which is kept does not pin 64 KiB.
        let octets = Bytes::copy_from_slice(&buffer[..arrival.length]);
        let destination =
            arrival.destination.map(|to| SocketAddr::new(to.address, self.local.port()));
        Ok(Received {
            source: arrival.source,
            destination: destination.unwrap_or(self.local),
            time: arrival.time.unwrap_or_else(SystemTime::now),
            ttl: arrival.ttl,
            datagram: Datagram::decode_shared(&octets),
            octets,
        })
    }

    pub(crate) fn lost(&self, socket: &Socket, drops: &mut Drops) -> u64 {
        let mut state = self.state();
        state.lost = state.lost.max(drops.of(socket, self.local.is_ipv4()).unwrap_or(0));
        state.lost.into()
    }
}

/// Windows' error for an expired time to live. No other system has an error with this number.
const WSAENETRESET: i32 = 10052;

/// Windows reports the ICMP error of a send on a later receive.
fn is_about_an_earlier_send(error: &io::Error) -> bool {
    error.kind() == ErrorKind::ConnectionReset || error.raw_os_error() == Some(WSAENETRESET)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reset_is_not_fatal() {
        assert!(is_about_an_earlier_send(&io::Error::from_raw_os_error(10052)));
        assert!(is_about_an_earlier_send(&ErrorKind::ConnectionReset.into()));
        assert!(!is_about_an_earlier_send(&ErrorKind::PermissionDenied.into()));
    }
}
