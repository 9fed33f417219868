//! One socket on the radio's own address, and one on each group's, so that radios can share a host.

use std::boxed::Box;
use std::format;
use std::future::poll_fn;
use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV6, UdpSocket};
use std::string::ToString;
use std::task::Poll;
use std::vec::Vec;

use monp_net::tokio::Socket;
use monp_net::{Interface, PORT, Received};
use tokio::runtime::Handle;

use crate::Profile;

#[derive(Debug)]
pub(super) struct Sockets {
    /// The radio's own is first.
    all: Vec<Socket>,
    interface: Interface,
    /// For sockets that are opened later, by a blocking radio outside its runtime.
    runtime: Handle,
    /// Which is asked first, so that a flood on one starves no other.
    turn: usize,
    reported_losses: u64,
}

impl Sockets {
    pub(super) fn open(profile: &Profile, given: Interface) -> io::Result<Self> {
        let address = profile.address;
        let interface = if given == Interface::DEFAULT { interface_with(address)? } else { given };
        let runtime = Handle::current();
        let mut sockets = Self { all: Vec::new(), interface, runtime, turn: 0, reported_losses: 0 };
        let own = sockets.endpoint(address);
        let bound = check_free(own).and_then(|()| Socket::bind_on(own, given));
        let own = bound.map_err(|error| explained(address, &error))?;
        own.set_multicast_interface(interface)?;
        sockets.all.push(own);
        for &(_, group) in &profile.groups {
            sockets.hear(group)?;
        }
        Ok(sockets)
    }

    /// Opens a socket for an address that radios share, unless there is one.
    pub(super) fn hear(&mut self, group: IpAddr) -> io::Result<()> {
        if self.all.iter().all(|socket| socket.local_addr().ip() != group) {
            let _inside = self.runtime.enter();
            let joined = Socket::bind_on((group, PORT), self.interface).map_err(|error| {
                io::Error::new(error.kind(), format!("cannot join {group}: {error}"))
            });
            self.all.push(joined?);
        }
        Ok(())
    }

    pub(super) fn own(&self) -> &Socket {
        &self.all[0]
    }

    /// The protocol's port at an address, with the zone that a link-local one needs.
    pub(super) fn endpoint(&self, address: IpAddr) -> SocketAddr {
        match address {
            IpAddr::V6(address) if address.is_unicast_link_local() => {
                SocketAddrV6::new(address, PORT, 0, self.interface.index()).into()
            }
            _ => (address, PORT).into(),
        }
    }

    pub(super) fn new_losses(&mut self) -> u64 {
        let total = self.all.iter().map(Socket::lost).sum::<u64>().max(self.reported_losses);
        total - std::mem::replace(&mut self.reported_losses, total)
    }

    /// The next datagram on any socket. Dropping the future loses none.
    pub(super) async fn recv(&mut self) -> io::Result<Received> {
        self.turn = (self.turn + 1) % self.all.len();
        let (last, first) = self.all.split_at(self.turn);
        let mut waiting: Vec<_> = first.iter().chain(last).map(|it| Box::pin(it.recv())).collect();
        poll_fn(|cx| {
            let mut polls = waiting.iter_mut().map(|future| future.as_mut().poll(cx));
            polls.find(Poll::is_ready).unwrap_or(Poll::Pending)
        })
        .await
    }
}

fn interface_with(address: IpAddr) -> io::Result<Interface> {
    // All of 127.0.0.0/8 is the host's, though its interface lists only one address.
    let is_unlisted = address.is_ipv4() && address.is_loopback();
    let listed = if is_unlisted { Ipv4Addr::LOCALHOST.into() } else { address };
    listed.to_string().parse().map_err(|error: io::Error| explained(address, &error))
}

/// Sockets share the port, so a second radio on one address would silently take the first one's calls.
fn check_free(own: SocketAddr) -> io::Result<()> {
    let unused: IpAddr = match own {
        SocketAddr::V4(_) => Ipv4Addr::new(233, 252, 0, 255).into(),
        SocketAddr::V6(_) => Ipv6Addr::new(0xff0e, 0, 0, 0, 0, 0xdb8, 0xffff, 0xffff).into(),
    };
    let is_taken =
        |address| UdpSocket::bind(address).is_err_and(|it| it.kind() == ErrorKind::AddrInUse);
    // A program on the wildcard address is in the way of every address, and may be willing to share.
    if is_taken(own) && !is_taken((unused, PORT).into()) {
        Err(ErrorKind::AddrInUse.into())
    } else {
        Ok(())
    }
}

fn explained(address: IpAddr, error: &io::Error) -> io::Error {
    let (kind, why) = match error.kind() {
        ErrorKind::NotFound | ErrorKind::AddrNotAvailable => (
            ErrorKind::AddrNotAvailable,
            "this host does not have that address; change the user's `address`, or add it to an interface".into(),
        ),
        kind @ ErrorKind::AddrInUse => (
            kind,
            format!("port {PORT} is in use; end the program that has it, or change the user's `address`"),
        ),
        kind => (kind, error.to_string()),
    };
    io::Error::new(kind, format!("cannot listen on {address}: {why}"))
}
