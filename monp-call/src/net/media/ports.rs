//! The sockets of floors and audio. They know nothing of calls, and private calls may share one.

use std::format;
use std::io::{self, ErrorKind};
use std::net::SocketAddr;
use std::task::{Context, Poll};
use std::vec::Vec;

use monp_net::__private::{check_free, try_recv};
use monp_net::tokio::Socket;
use monp_net::{Received, SendError};
use tokio::runtime::Handle;

use super::route::Path;
use crate::net::link::Link;

/// How many older datagrams of other ports one waits for, so that a flood holds up no other port.
const MOST_AHEAD: u32 = 32;

#[derive(Debug)]
struct Port {
    local: SocketAddr,
    socket: Socket,
    next: Option<Received>,
    passed_over: u32,
}

#[derive(Debug)]
pub(super) struct Ports {
    open: Vec<Port>,
    /// A blocking radio opens sockets outside its runtime.
    runtime: Handle,
    losses_of_closed: u64,
}

impl Ports {
    pub(super) fn new() -> Self {
        Self { open: Vec::new(), runtime: Handle::current(), losses_of_closed: 0 }
    }

    /// Opens the sockets that a path lacks.
    pub(super) fn open(&mut self, path: Path, link: &Link) -> io::Result<()> {
        let _inside = self.runtime.enter();
        for local in [path.source, path.inlet()] {
            if self.open.iter().all(|port| port.local != local) {
                let socket = bind(local, link).map_err(|error| {
                    io::Error::new(error.kind(), format!("cannot open {local}: {error}"))
                })?;
                self.open.push(Port { local, socket, next: None, passed_over: 0 });
            }
        }
        Ok(())
    }

    /// Closes every socket that none of these paths needs.
    pub(super) fn keep_only(&mut self, paths: &[Path]) {
        let is_needed = |local| paths.iter().any(|it| it.source == local || it.inlet() == local);
        let closed: Vec<_> = self.open.extract_if(.., |port| !is_needed(port.local)).collect();
        self.losses_of_closed += Socket::lost_by_all(closed.iter().map(|port| &port.socket));
    }

    /// Sends at once or not at all.
    pub(super) fn send(&self, octets: &[u8], path: Path) -> Result<(), SendError> {
        let port = self.open.iter().find(|port| port.local == path.source);
        let port = port.ok_or_else(|| io::Error::from(ErrorKind::NotConnected))?;
        port.socket.try_send_octets_to(octets, path.destination)
    }

    /// The datagram that came first, and the address of its socket. The order matters, because RTP
    /// that is taken after its talker's Floor Release would give them the floor again.
    pub(super) fn poll_recv(
        &mut self,
        cx: &mut Context<'_>,
    ) -> Poll<io::Result<(SocketAddr, Received)>> {
        for port in self.open.iter_mut().filter(|port| port.next.is_none()) {
            if let Poll::Ready(received) = port.socket.poll_recv(cx) {
                port.next = Some(received?);
                port.passed_over = 0;
            }
        }
        if self.open.iter().all(|port| port.next.is_none()) {
            return Poll::Pending;
        }
        // Another port may have an older one, which came since the runtime last looked.
        for port in self.open.iter_mut().filter(|port| port.next.is_none()) {
            port.next = try_recv(&port.socket);
            port.passed_over = 0;
        }
        let waiting = self.open.iter_mut().filter_map(|port| {
            let time = port.next.as_ref()?.time;
            port.passed_over += 1;
            Some(((port.passed_over <= MOST_AHEAD, time), port))
        });
        let first = waiting.min_by_key(|(order, _)| *order);
        match first.and_then(|(_, port)| Some((port.local, port.next.take()?))) {
            Some(datagram) => Poll::Ready(Ok(datagram)),
            None => Poll::Pending,
        }
    }

    /// How many datagrams the system has dropped, on every socket that there has been.
    pub(super) fn lost(&self) -> u64 {
        self.losses_of_closed + Socket::lost_by_all(self.open.iter().map(|port| &port.socket))
    }
}

fn bind(local: SocketAddr, link: &Link) -> io::Result<Socket> {
    if local.ip().is_multicast() {
        return Socket::bind_on(local, link.interface);
    }
    check_free(local)?;
    let socket = Socket::bind_on(local, link.confinement())?;
    socket.set_multicast_interface(link.interface)?;
    Ok(socket)
}
