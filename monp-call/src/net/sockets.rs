//! One socket on the radio's own address, and one on each group's, so that radios can share a host.

use std::collections::BTreeSet;
use std::format;
use std::io::{self, ErrorKind};
use std::net::{IpAddr, SocketAddr};
use std::string::ToString;
use std::task::{Context, Poll};
use std::time::{Duration, Instant};
use std::vec::Vec;

use monp_net::__private::check_free;
use monp_net::tokio::Socket;
use monp_net::{Interface, PORT, Received, SendError};
use tokio::runtime::Handle;

use super::link::{Link, is_absence};
use super::overflow::Overflow;
use crate::Profile;

/// How long the radio's own multicast may still come back from an address that it has left.
const ECHO: Duration = Duration::from_secs(1);

#[derive(Debug)]
pub(super) struct Sockets {
    link: Link,
    own: Socket,
    overflow: Overflow,
    /// The addresses that radios share, and that this one is to hear.
    groups: BTreeSet<IpAddr>,
    /// Each has a socket here, unless the link is lost.
    joined: Vec<Joined>,
    /// For sockets that are opened later, by a blocking radio outside its runtime.
    runtime: Handle,
    /// Which group is asked first, so that a flood on one starves no other.
    turn: usize,
    is_own_first: bool,
    former: Vec<FormerAddress>,
    losses_of_closed: u64,
}

#[derive(Debug)]
struct Joined {
    group: IpAddr,
    socket: Socket,
}

/// An address that the radio has just left.
#[derive(Debug)]
struct FormerAddress {
    address: IpAddr,
    left_at: Instant,
}

impl FormerAddress {
    fn may_echo(&self) -> bool {
        self.left_at.elapsed() < ECHO
    }
}

/// The sockets that another profile needs, opened but not yet in use.
pub(super) struct Change {
    link: Link,
    own: Option<Socket>,
    groups: BTreeSet<IpAddr>,
    joined: Vec<Joined>,
}

impl Sockets {
    pub(super) fn open(profile: &Profile, given: Interface) -> io::Result<Self> {
        let address = profile.address;
        let link = Link::new(address, given).map_err(|error| explained(address, &error))?;
        let own = claim(&link)?;
        let groups = groups_of(profile);
        Ok(Self {
            own,
            overflow: Overflow::default(),
            joined: join(groups.iter().copied(), &link)?,
            groups,
            link,
            runtime: Handle::current(),
            turn: 0,
            is_own_first: true,
            former: Vec::new(),
            losses_of_closed: 0,
        })
    }

    /// Opens a socket for an address that radios share, unless there is one.
    pub(super) fn hear(&mut self, group: IpAddr) -> io::Result<()> {
        if !self.groups.contains(&group) {
            let _inside = self.runtime.enter();
            self.joined.extend(join([group], &self.link)?);
            self.groups.insert(group);
        }
        Ok(())
    }

    pub(super) fn prepare(&self, profile: &Profile) -> io::Result<Change> {
        let _inside = self.runtime.enter();
        let address = profile.address;
        let mut link = self.link.clone();
        let mut own = None;
        if address != link.address {
            link = link.find(address).map_err(|error| explained(address, &error))?;
            own = Some(claim(&link)?);
        }
        let mut groups = groups_of(profile);
        // The broadcast address is no profile's to leave.
        groups.extend(self.groups.iter().filter(|group| !group.is_multicast()));
        let stays = link.has_same_interface(&self.link);
        let new = groups.iter().copied().filter(|group| !(stays && self.groups.contains(group)));
        let joined = join(new, &link)?;
        Ok(Change { link, own, groups, joined })
    }

    pub(super) fn commit(&mut self, change: Change) {
        let stays = change.link.has_same_interface(&self.link);
        self.close_groups(|group| !(stays && change.groups.contains(&group)));
        if let Some(own) = change.own {
            self.former.retain(FormerAddress::may_echo);
            self.former.push(FormerAddress { address: self.link.address, left_at: Instant::now() });
            self.replace_own(own);
        }
        self.link = change.link;
        self.groups = change.groups;
        self.joined.extend(change.joined);
    }

    /// Opens every socket again, on a link that has come back.
    pub(super) fn reopen(&mut self, link: Link) -> io::Result<()> {
        let runtime = self.runtime.clone();
        let _inside = runtime.enter();
        self.replace_own(bind_own(&link)?);
        self.link = link;
        // First, or an old socket would end the new one's membership on an interface of the same index.
        self.close_groups(|_| true);
        self.joined = join(self.groups.iter().copied(), &self.link)?;
        Ok(())
    }

    fn replace_own(&mut self, own: Socket) {
        self.losses_of_closed += self.own.lost();
        self.own = own;
        self.overflow = Overflow::default();
    }

    fn close_groups(&mut self, is_closed: impl Fn(IpAddr) -> bool) {
        let closed: Vec<_> = self.joined.extract_if(.., |joined| is_closed(joined.group)).collect();
        self.losses_of_closed += Socket::lost_by_all(closed.iter().map(|joined| &joined.socket));
    }

    pub(super) fn own(&self) -> &Socket {
        &self.own
    }

    pub(super) fn link(&self) -> &Link {
        &self.link
    }

    /// Whether this radio sent the datagram.
    pub(super) fn is_own(&self, received: &Received) -> bool {
        let source = received.source.ip();
        let is_echo = |former: &FormerAddress| former.address == source && former.may_echo();
        let is_from_former =
            received.destination.ip().is_multicast() && self.former.iter().any(is_echo);
        received.source.port() == PORT && (source == self.link.address || is_from_former)
    }

    /// How many datagrams the system has dropped, on every socket that the radio has had.
    pub(super) fn lost(&self) -> u64 {
        let open = self.joined.iter().map(|joined| &joined.socket).chain([&self.own]);
        self.losses_of_closed + Socket::lost_by_all(open)
    }

    /// Sends at once or not at all.
    pub(super) fn send(&mut self, octets: &[u8], to: SocketAddr) -> Result<(), SendError> {
        match self.own.try_send_octets_to(octets, to) {
            Err(SendError::Io(error)) if error.kind() == ErrorKind::WouldBlock => {
                Ok(self.overflow.send(octets, to, &self.link)?)
            }
            outcome => outcome,
        }
    }

    /// The next datagram on any socket.
    pub(super) fn poll_recv(&mut self, cx: &mut Context<'_>) -> Poll<io::Result<Received>> {
        let mut polled = if self.is_own_first { self.own.poll_recv(cx) } else { Poll::Pending };
        if polled.is_pending() {
            polled = self.poll_groups(cx);
        }
        if polled.is_pending() && !self.is_own_first {
            polled = self.own.poll_recv(cx);
        }
        // Private calls have every other turn, however many groups are busy.
        self.is_own_first ^= polled.is_ready();
        polled
    }

    fn poll_groups(&mut self, cx: &mut Context<'_>) -> Poll<io::Result<Received>> {
        for _ in 0..self.joined.len() {
            self.turn = (self.turn + 1) % self.joined.len();
            let socket = &self.joined[self.turn].socket;
            if let ready @ Poll::Ready(_) = socket.poll_recv(cx) {
                return ready;
            }
        }
        Poll::Pending
    }
}

fn groups_of(profile: &Profile) -> BTreeSet<IpAddr> {
    profile.groups.iter().map(|&(_, address)| address).collect()
}

/// Binds the link's address, unless that is another program's.
fn claim(link: &Link) -> io::Result<Socket> {
    let bound = check_free(link.endpoint(link.address)).and_then(|()| bind_own(link));
    bound.map_err(|error| explained(link.address, &error))
}

fn bind_own(link: &Link) -> io::Result<Socket> {
    let own = Socket::bind_on(link.endpoint(link.address), link.confinement())?;
    own.set_multicast_interface(link.interface)?;
    Ok(own)
}

fn join(groups: impl IntoIterator<Item = IpAddr>, link: &Link) -> io::Result<Vec<Joined>> {
    let join = |group| match Socket::bind_on((group, PORT), link.interface) {
        Ok(socket) => Ok(Joined { group, socket }),
        Err(error) => Err(io::Error::new(error.kind(), format!("cannot join {group}: {error}"))),
    };
    groups.into_iter().map(join).collect()
}

fn explained(address: IpAddr, error: &io::Error) -> io::Error {
    let kind = if is_absence(error) { ErrorKind::AddrNotAvailable } else { error.kind() };
    let why = match kind {
        ErrorKind::AddrNotAvailable => {
            "this host does not have that address; change the user's `address`, or add it to an interface".into()
        }
        ErrorKind::AddrInUse => {
            format!("port {PORT} is in use; end the program that has it, or change the user's `address`")
        }
        _ => error.to_string(),
    };
    io::Error::new(kind, format!("cannot listen on {address}: {why}"))
}
