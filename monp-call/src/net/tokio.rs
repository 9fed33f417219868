//! The radio for the Tokio runtime.

use std::boxed::Box;
use std::fmt::{self, Debug, Formatter};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

use monp_mcptt::UserId;
use monp_net::{Interface, PORT, Received};

use super::News;
use super::directory::Directory;
use super::sockets::Sockets;
use crate::identity::is_same_id;
use crate::refusal::require;
use crate::{Client, Command, Conversion, Now, Output, Profile, Refusal, Target, Transmit};

/// How long switching off waits for releases to be confirmed.
const LONGEST_FAREWELL: Duration = Duration::from_secs(2);

/// How long after a datagram the system is asked what it has dropped. Asking is slow.
const AUDIT: Duration = Duration::from_millis(500);

/// A client, its sockets and its clocks. It sends, receives and keeps time only inside [`next`](Self::next).
pub struct Radio {
    client: Client,
    conversion: Box<dyn Conversion>,
    sockets: Sockets,
    directory: Directory,
    started: Instant,
    /// Kept here while it is sent, in case the future is dropped.
    sending: Option<Transmit>,
    /// When switching off gives up.
    off_by: Option<Duration>,
    audit_at: Option<Duration>,
}

/// The conversion of a radio that speaks the standard.
struct AsItIs;

impl Conversion for AsItIs {}

impl Debug for Radio {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Radio")
            .field("client", &self.client)
            .field("local_addr", &self.local_addr())
            .finish_non_exhaustive()
    }
}

impl Radio {
    /// Binds the user's address on port 8809, and joins their groups. With [`Interface::DEFAULT`], that
    /// is on the interface that has the address.
    ///
    /// # Errors
    /// If the profile is out of range, the host does not have the address, or the port is in use.
    ///
    /// # Panics
    /// Outside a Tokio runtime with I/O and time enabled.
    pub fn bind(profile: Profile, interface: Interface) -> io::Result<Self> {
        let seed = RandomState::new().hash_one(SystemTime::now());
        let client = Client::new(profile.clone(), seed)
            .map_err(|error| io::Error::new(ErrorKind::InvalidInput, error))?;
        Ok(Self {
            client,
            conversion: Box::new(AsItIs),
            sockets: Sockets::open(&profile, interface)?,
            directory: Directory::default(),
            started: Instant::now(),
            sending: None,
            off_by: None,
            audit_at: None,
        })
    }

    /// The address that it sends from.
    pub fn local_addr(&self) -> SocketAddr {
        self.sockets.own().local_addr()
    }

    /// Says where a user is, for good. Any other user is answered where they last sent from.
    pub fn add_user(&mut self, id: impl AsRef<[u8]>, address: impl Into<IpAddr>) {
        let id = UserId::from(id.as_ref()).into_owned();
        self.directory.given.insert(id, self.sockets.endpoint(address.into()));
    }

    /// Converts every datagram from now on. [`News`] has the octets as they are on the wire.
    pub fn set_conversion(&mut self, conversion: Box<dyn Conversion>) {
        self.conversion = conversion;
    }

    /// Also takes what is sent to 255.255.255.255, where some radios send everything.
    ///
    /// # Errors
    /// If the system does not let a socket have that address.
    #[doc(hidden)]
    pub fn hear_broadcasts(&mut self) -> io::Result<()> {
        self.sockets.hear(Ipv4Addr::BROADCAST.into())
    }

    /// The last 512 users that were heard and not added.
    pub fn strangers(&self) -> impl Iterator<Item = &UserId<'static>> {
        self.directory.learned.iter().map(|(id, _)| id)
    }

    /// The client, to ask what is going on, or to give it a negotiator or a trace.
    pub fn client(&mut self) -> &mut Client {
        &mut self.client
    }

    /// Carries out what the user wants. Its datagrams go with the next calls of [`next`](Self::next).
    ///
    /// # Errors
    /// As [`Client::command`], or if the address of the user that it is for is not known.
    pub fn command(&mut self, command: Command) -> Result<(), Refusal> {
        if let Target::User(id) = &command.target {
            let is_known = is_same_id(id, self.client.cx.id_in(command.service))
                || self.directory.address_of(id).is_some();
            require(is_known, Refusal::NotNow("that user's address is not known"))?;
        }
        self.client.command(self.now(), command)
    }

    /// Starts to leave every call and cancel every alert. [`News::Off`] follows, within two seconds.
    pub fn switch_off(&mut self) {
        self.off_by.get_or_insert(self.started.elapsed() + LONGEST_FAREWELL);
    }

    /// Runs the radio until it has something to tell. Dropping the future loses nothing.
    ///
    /// # Errors
    /// If a socket can no longer receive.
    pub async fn next(&mut self) -> io::Result<News> {
        loop {
            if let Some(news) = self.next_output().await {
                return Ok(news);
            }
            let now = self.now();
            if self.audit_at.take_if(|at| *at <= now.monotonic || self.off_by.is_some()).is_some()
                && let lost @ 1.. = self.sockets.new_losses()
            {
                return Ok(News::Lost(lost));
            }
            if self.client.tick_once(now) {
                continue;
            }
            if let Some(deadline) = self.off_by {
                self.client.leave(now);
                if let Some(news) = self.next_output().await {
                    return Ok(news);
                } else if self.client.calls().is_empty() || now.monotonic >= deadline {
                    return Ok(News::Off);
                }
            }
            let deadlines = [self.client.next_timer(), self.off_by, self.audit_at];
            let received = match deadlines.into_iter().flatten().min() {
                None => Ok(self.sockets.recv().await),
                Some(due) => {
                    tokio::time::timeout_at((self.started + due).into(), self.sockets.recv()).await
                }
            };
            if let Some(news) = received.ok().transpose()?.and_then(|it| self.take(it)) {
                return Ok(news);
            }
        }
    }

    async fn next_output(&mut self) -> Option<News> {
        if self.sending.is_none() {
            match self.client.poll()? {
                Output::Event(event) => return Some(News::Event(event)),
                Output::Step(step) => return Some(News::Step(step)),
                Output::Send(mut transmit) => {
                    match self.conversion.outgoing(self.now(), &transmit.octets) {
                        Ok(wire) => transmit.octets = wire.into(),
                        Err(error) => {
                            return Some(News::NotSent { to: transmit.to, error: error.into() });
                        }
                    }
                    self.sending = Some(transmit);
                }
            }
        }
        let transmit = self.sending.as_ref()?;
        let destination = match &transmit.to {
            Target::User(id) => self.directory.address_of(id),
            Target::Group(_) => transmit.address.map(|group| self.sockets.endpoint(group)),
        };
        // Before it leaves, so that no answer is dated earlier.
        let time = SystemTime::now();
        let outcome = match destination {
            Some(to) => self.sockets.own().send_octets_to(&transmit.octets, to).await.map(|()| to),
            None => Err(io::Error::new(ErrorKind::NotFound, "the address is not known").into()),
        };
        let Transmit { to, octets, .. } = self.sending.take()?;
        Some(match outcome {
            Ok(destination) => {
                News::Sent { to, octets, time, source: self.local_addr(), destination }
            }
            Err(error) => News::NotSent { to, error },
        })
    }

    /// Gives a datagram to the client, unless it is this radio's own multicast.
    fn take(&mut self, received: Received) -> Option<News> {
        let mut source = received.source;
        if (source.ip(), source.port()) == (self.local_addr().ip(), PORT) {
            return None;
        }
        self.audit_at.get_or_insert(self.started.elapsed() + AUDIT);
        let now = self.now();
        if let Ok(standard) = self.conversion.incoming(now, &received.octets)
            && let Ok(Some(sender)) = self.client.receive(now, &standard)
        {
            source.set_port(PORT);
            self.directory.learn(sender.into_owned(), source, &self.client);
        }
        Some(News::Received(Box::new(received)))
    }

    fn now(&self) -> Now {
        Now::new(self.started.elapsed(), UNIX_EPOCH.elapsed().unwrap_or_default())
    }
}
