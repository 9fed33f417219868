//! The sockets of the users that a test plays.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use monp_capture::Packet;
use monp_lab::Team;
use monp_net::__private::{check_free, endpoint_on, interface_with};
use monp_net::{Interface, PORT, Received, Socket};

use crate::console::{Failure, Outcome};
use crate::input::team_file::uses_broadcast;

/// How soon a socket's thread notices that the test is over.
const NAP: Duration = Duration::from_millis(50);

/// Beyond this many, datagrams wait in the sockets, which count what they lose.
const MOST_WAITING: usize = 256;

pub(super) struct Network {
    /// By the address of a user, or of a group.
    sockets: BTreeMap<IpAddr, Bound>,
    arrivals: Option<Receiver<io::Result<Received>>>,
    is_closing: Arc<AtomicBool>,
    threads: Vec<JoinHandle<()>>,
}

struct Bound {
    socket: Arc<Socket>,
    interface: Interface,
}

impl Network {
    pub(super) fn open(team: &Team, radio: &str) -> Outcome<Self> {
        let (sender, arrivals) = sync_channel(MOST_WAITING);
        let mut network = Self {
            sockets: BTreeMap::new(),
            arrivals: Some(arrivals),
            is_closing: Arc::default(),
            threads: Vec::new(),
        };
        let mut first_interface = None;
        for user in team.users().iter().filter(|user| user.name != radio) {
            let address = user.profile.address;
            let interface = network.bind_user(address, &sender).map_err(|error| {
                Failure::Input(format!(
                    "cannot play `{}` at {address}: {error}; give `--team` a file with addresses of this host that are free",
                    user.name
                ))
            })?;
            first_interface.get_or_insert(interface);
        }
        let Some(interface) = first_interface else {
            return Err(Failure::Input(
                "a test needs a user beside the radio, at an address of this host".into(),
            ));
        };
        let memberships = team.users().iter().flat_map(|user| &user.profile.groups);
        let mut shared: BTreeSet<_> = memberships.map(|&(_, address)| address).collect();
        let has_ipv4 = network.sockets.keys().any(IpAddr::is_ipv4);
        if has_ipv4 && team.dialect().is_some_and(uses_broadcast) {
            shared.insert(Ipv4Addr::BROADCAST.into());
        }
        for address in shared {
            Socket::bind_on((address, PORT), interface)
                .and_then(|socket| network.add(address, socket, interface, &sender))
                .map_err(|error| Failure::Input(format!("cannot join {address}: {error}")))?;
        }
        Ok(network)
    }

    fn bind_user(
        &mut self,
        address: IpAddr,
        sender: &SyncSender<io::Result<Received>>,
    ) -> io::Result<Interface> {
        let interface = interface_with(address)?;
        let endpoint = endpoint_on(address, interface);
        check_free(endpoint)?;
        let socket = Socket::bind(endpoint)?;
        socket.set_multicast_interface(interface)?;
        self.add(address, socket, interface, sender)?;
        Ok(interface)
    }

    fn add(
        &mut self,
        address: IpAddr,
        mut socket: Socket,
        interface: Interface,
        sender: &SyncSender<io::Result<Received>>,
    ) -> io::Result<()> {
        socket.set_timeout(Some(NAP))?;
        let socket = Arc::new(socket);
        self.sockets.insert(address, Bound { socket: socket.clone(), interface });
        let sender = sender.clone();
        let is_closing = self.is_closing.clone();
        let receive = move || {
            while !is_closing.load(Ordering::Relaxed) {
                let arrival = socket.recv();
                let is_nap = arrival.as_ref().is_err_and(|error| {
                    matches!(
                        error.kind(),
                        ErrorKind::TimedOut | ErrorKind::WouldBlock | ErrorKind::Interrupted
                    )
                });
                if !is_nap && sender.send(arrival).is_err() {
                    break;
                }
            }
        };
        self.threads.push(thread::Builder::new().spawn(receive)?);
        Ok(())
    }

    pub(super) fn send(&self, packet: &Packet) -> Result<(), String> {
        let own = packet.origin.src.and_then(|src| self.sockets.get(&src.ip()));
        let (Some(Bound { socket, interface }), Some(dst)) = (own, packet.origin.dst) else {
            return Err("a datagram has no address".into());
        };
        let to = dst.ip();
        let sent = socket.send_octets_to(&packet.payload, endpoint_on(to, *interface));
        sent.map_err(|error| format!("cannot send to {to}: {error}"))
    }

    /// The next datagram, if one comes in time.
    pub(super) fn receive(&self, patience: Duration) -> Option<io::Result<Received>> {
        self.arrivals.as_ref()?.recv_timeout(patience).ok()
    }

    pub(super) fn is_own(&self, source: SocketAddr) -> bool {
        self.sockets.contains_key(&source.ip())
    }

    pub(super) fn lost(&self) -> u64 {
        Socket::lost_by_all(self.sockets.values().map(|bound| &*bound.socket))
    }
}

impl Drop for Network {
    /// Frees the addresses for the next test.
    fn drop(&mut self) {
        self.is_closing.store(true, Ordering::Relaxed);
        self.arrivals = None;
        for thread in self.threads.drain(..) {
            let _ = thread.join();
        }
    }
}
