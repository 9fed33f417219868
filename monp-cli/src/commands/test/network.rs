//! The sockets of the users that a test plays.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use monp_call::__private::sdp::{Description, Ports};
use monp_capture::Packet;
use monp_lab::__private::to_json;
use monp_lab::Team;
use monp_net::__private::{check_free, endpoint_on, interface_with};
use monp_net::{Interface, PORT, Received, Socket};

use crate::console::{Failure, Outcome};
use crate::input::team_file::uses_broadcast;

/// How soon a socket's thread notices that the test is over.
const NAP: Duration = Duration::from_millis(50);

/// Beyond this many, datagrams wait in the sockets, which count what they lose.
const MOST_WAITING: usize = 256;

/// An SDP is from the wire, and must not use up the host's sockets.
const MOST_MEDIA_SOCKETS: usize = 128;

/// How long a datagram waits for an older one from another port. RTP that is taken after its
/// talker's Floor Release would give them the floor again.
const REORDERING: Duration = Duration::from_millis(3);

pub(super) struct Network {
    /// The address of each user and group.
    interfaces: BTreeMap<IpAddr, Interface>,
    sockets: BTreeMap<(IpAddr, u16), Arc<Socket>>,
    has_floors: bool,
    sender: SyncSender<io::Result<Received>>,
    arrivals: Option<Receiver<io::Result<Received>>>,
    /// In the order of their times.
    held: VecDeque<Received>,
    is_closing: Arc<AtomicBool>,
    threads: Vec<JoinHandle<()>>,
}

impl Network {
    pub(super) fn open(team: &Team, radio: &str) -> Outcome<Self> {
        let played = || team.users().iter().filter(|user| user.name != radio);
        let (sender, arrivals) = sync_channel(MOST_WAITING);
        let mut network = Self {
            interfaces: BTreeMap::new(),
            sockets: BTreeMap::new(),
            has_floors: played().any(|user| user.profile.settings.floor_control),
            sender,
            arrivals: Some(arrivals),
            held: VecDeque::new(),
            is_closing: Arc::default(),
            threads: Vec::new(),
        };
        let mut first_interface = None;
        for user in played() {
            let address = user.profile.address;
            let bind = |interface| network.add_address(address, interface).map(|()| interface);
            let interface = interface_with(address).and_then(bind).map_err(|error| {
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
        let has_ipv4 = network.interfaces.keys().any(IpAddr::is_ipv4);
        if has_ipv4 && team.dialect().is_some_and(uses_broadcast) {
            shared.insert(Ipv4Addr::BROADCAST.into());
        }
        for address in shared {
            network
                .add_address(address, interface)
                .map_err(|error| Failure::Input(format!("cannot join {address}: {error}")))?;
        }
        Ok(network)
    }

    /// Opens the port of call control, and with floors those of the default SDP.
    fn add_address(&mut self, address: IpAddr, interface: Interface) -> io::Result<()> {
        self.interfaces.insert(address, interface);
        self.bind(address, PORT)?;
        if self.has_floors {
            self.bind(address, Ports::AUDIO)?;
            self.bind(address, Ports::FLOOR)?;
        }
        Ok(())
    }

    /// Listens at the ports in the SDP of a message to one of the groups.
    pub(super) fn join_media(&mut self, packet: &Packet, standard: &[u8]) -> Result<(), String> {
        let is_a_group = |to: &IpAddr| to.is_multicast() && self.interfaces.contains_key(to);
        let group = packet.origin.dst.map(|dst| dst.ip()).filter(is_a_group);
        let Some(group) = group.filter(|_| self.has_floors) else { return Ok(()) };
        let message = to_json(standard).unwrap_or_default();
        let streams = Description::read(message["sdp"].as_str().unwrap_or_default()).streams();
        for port in streams.filter_map(|stream| stream.port).filter(|&port| port != 0) {
            self.bind(group, port)
                .map_err(|error| format!("cannot join {group} at port {port}: {error}"))?;
        }
        Ok(())
    }

    /// The socket at a port of a user or a group. It is opened if need be.
    fn bind(&mut self, address: IpAddr, port: u16) -> io::Result<Arc<Socket>> {
        if let Some(socket) = self.sockets.get(&(address, port)) {
            return Ok(socket.clone());
        }
        if self.sockets.len() >= 3 * self.interfaces.len() + MOST_MEDIA_SOCKETS {
            return Err(io::Error::other("the calls have too many ports"));
        }
        let interface = *self.interfaces.get(&address).ok_or(ErrorKind::AddrNotAvailable)?;
        let mut socket = if address.is_multicast() || address == Ipv4Addr::BROADCAST {
            Socket::bind_on((address, port), interface)?
        } else {
            let endpoint = endpoint(address, port, interface);
            check_free(endpoint)?;
            let socket = Socket::bind(endpoint)?;
            socket.set_multicast_interface(interface)?;
            socket
        };
        socket.set_timeout(Some(NAP))?;
        let socket = Arc::new(socket);
        self.sockets.insert((address, port), socket.clone());
        let listener = socket.clone();
        let sender = self.sender.clone();
        let is_closing = self.is_closing.clone();
        let receive = move || {
            while !is_closing.load(Ordering::Relaxed) {
                let arrival = listener.recv();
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
        Ok(socket)
    }

    pub(super) fn send(&mut self, packet: &Packet) -> Result<(), String> {
        let Some((src, dst)) = packet.origin.src.zip(packet.origin.dst) else {
            return Err("a datagram has no address".into());
        };
        let socket = self.bind(src.ip(), src.port());
        let socket = socket.map_err(|error| format!("cannot send from {src}: {error}"))?;
        let to = endpoint(dst.ip(), dst.port(), self.interfaces[&src.ip()]);
        let sent = socket.send_octets_to(&packet.payload, to);
        sent.map_err(|error| format!("cannot send to {}: {error}", dst.ip()))
    }

    /// The next datagram, if one comes in time.
    pub(super) fn receive(&mut self, patience: Duration) -> Option<io::Result<Received>> {
        let arrivals = self.arrivals.as_ref()?;
        if !self.has_floors {
            return arrivals.recv_timeout(patience).ok();
        }
        while self.held.len() < MOST_WAITING {
            let rest = |first: &Received| {
                REORDERING.saturating_sub(first.time.elapsed().unwrap_or(REORDERING))
            };
            match arrivals.recv_timeout(self.held.front().map_or(patience, rest)) {
                Ok(Ok(received)) => {
                    let place = self.held.partition_point(|held| held.time <= received.time);
                    self.held.insert(place, received);
                }
                Ok(Err(error)) => return Some(Err(error)),
                Err(_) => break,
            }
        }
        self.held.pop_front().map(Ok)
    }

    pub(super) fn is_own(&self, source: SocketAddr) -> bool {
        self.interfaces.contains_key(&source.ip())
    }

    pub(super) fn lost(&self) -> u64 {
        Socket::lost_by_all(self.sockets.values().map(|socket| &**socket))
    }
}

fn endpoint(address: IpAddr, port: u16, interface: Interface) -> SocketAddr {
    let mut endpoint = endpoint_on(address, interface);
    endpoint.set_port(port);
    endpoint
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
