//! The radio for the Tokio runtime. Needs the feature `tokio`.

use std::boxed::Box;
use std::collections::VecDeque;
use std::fmt::{self, Debug, Formatter};
use std::format;
use std::future::poll_fn;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind};
use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::pin::pin;
use std::task::Poll;
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

use monp_floor::Event as FloorEvent;
use monp_mcptt::{Bytes, UserId};
use monp_net::{Interface, PORT, Received, SendError};

use super::News;
use super::directory::Directory;
use super::losses::LossAudit;
use super::media::{AudioFormat, MediaSockets};
use super::sockets::Sockets;
use super::watch::{Sighting, Watch};
use crate::client::floors::ssrc_of_rtp;
use crate::command::refusal::require;
use crate::identity::is_same_id;
use crate::{
    Call, Client, Command, Conversion, Event, Media, Now, Output, Profile, Refusal, Service,
    Target, Transmit,
};

/// How long switching off waits for releases to be confirmed.
const LONGEST_FAREWELL: Duration = Duration::from_secs(2);

/// How many datagrams are handled before the runtime may learn which other sockets have some.
const BURST: u32 = 16;

/// How many RTP packets may wait to be sent.
const MOST_OUTGOING: usize = 256;

/// A client, its sockets and its clocks. It sends, receives and keeps time only inside [`next`](Self::next).
///
/// Needs the feature `tokio`.
pub struct Radio {
    client: Client,
    conversion: Box<dyn Conversion>,
    sockets: Sockets,
    directory: Directory,
    started: Instant,
    watch: Watch,
    is_deaf: bool,
    /// When switching off gives up.
    off_by: Option<Duration>,
    audit: LossAudit,
    media: MediaSockets,
    outgoing: VecDeque<Outgoing>,
    /// The datagrams handled since the runtime last looked.
    burst: u32,
    /// How many of call control's datagrams were taken in a row.
    control_run: u32,
}

/// RTP that waits to be sent.
struct Outgoing {
    call: Call,
    packet: Bytes,
    /// How many of the client's outputs came before it. A Floor Taken must go before a talker's
    /// first packet, and a Floor Release after their last.
    outputs_ahead: usize,
}

/// What ends a wait.
enum Wake {
    Datagram(io::Result<Box<Received>>),
    Media(io::Result<(SocketAddr, Box<Received>)>),
    Outgoing,
    Link(Sighting),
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
        // Before the groups are joined, so that no removal is missed.
        let watch = Watch::new();
        Ok(Self {
            client,
            conversion: Box::new(AsItIs),
            sockets: Sockets::open(&profile, interface)?,
            directory: Directory::default(),
            started: Instant::now(),
            watch,
            is_deaf: false,
            off_by: None,
            audit: LossAudit::default(),
            media: MediaSockets::new(),
            outgoing: VecDeque::new(),
            burst: 0,
            control_run: 0,
        })
    }

    /// The address that it sends from.
    pub fn local_addr(&self) -> SocketAddr {
        self.sockets.own().local_addr()
    }

    /// Changes the profile as [`Client::set_profile`] does, and the sockets with it. Datagrams that
    /// wait to be sent still go, also to a group that is left.
    ///
    /// # Errors
    /// As [`bind`](Self::bind). The radio is then as it was.
    pub fn set_profile(&mut self, profile: Profile) -> io::Result<()> {
        let invalid = |error| io::Error::new(ErrorKind::InvalidInput, error);
        profile.check().map_err(invalid)?;
        let change = self.sockets.prepare(&profile)?;
        self.client.set_profile(self.now(), profile).map_err(invalid)?;
        let former = self.sockets.link().interface;
        let former_address = self.sockets.link().address;
        self.sockets.commit(change);
        if self.sockets.link().address != former_address {
            self.media.reopen(self.sockets.link());
        }
        self.directory.change_zone(former, self.sockets.link().interface);
        self.watch.forget();
        Ok(())
    }

    /// Says where a user is, for good. Any other user is answered where they last sent from.
    pub fn add_user(&mut self, id: impl AsRef<[u8]>, address: impl Into<IpAddr>) {
        self.directory.give(id.as_ref(), self.sockets.link().endpoint(address.into()));
    }

    /// Converts every datagram from now on. [`News`] has the octets as they are on the wire.
    pub fn set_conversion(&mut self, conversion: Box<dyn Conversion>) {
        self.conversion = conversion;
    }

    /// Also takes what is sent to 255.255.255.255, where some radios send everything.
    pub(crate) fn hear_broadcasts(&mut self) -> io::Result<()> {
        self.sockets.hear(Ipv4Addr::BROADCAST.into())
    }

    /// The last 512 users that were heard and not added.
    pub fn strangers(&self) -> impl Iterator<Item = &UserId<'static>> {
        self.directory.strangers()
    }

    /// The client, to ask what is going on, or to give it a negotiator or a trace. Change its profile
    /// with [`set_profile`](Self::set_profile), so that the sockets follow.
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
            require(is_known, Refusal::NO_ADDRESS)?;
        }
        self.client.command(self.now(), command)
    }

    /// Takes an RTP packet for a call, and gives it the floor's SSRC. It goes with the next calls of
    /// [`next`](Self::next).
    ///
    /// This is false, and the packet is dropped, if the user does not have the floor, if it is not RTP,
    /// or if 256 packets wait already.
    pub fn send_rtp(&mut self, call: &Call, packet: &[u8]) -> bool {
        let floor = self.client.floor(call).filter(|floor| floor.may_send());
        let Some(floor) = floor.filter(|_| ssrc_of_rtp(packet).is_some()) else { return false };
        if self.outgoing.len() == MOST_OUTGOING {
            self.media.count_drop(self.started.elapsed());
            return false;
        }
        let mut packet = packet.to_vec();
        packet[8..12].copy_from_slice(&floor.ssrc().to_be_bytes());
        self.outgoing.push_back(Outgoing {
            call: floor.call().clone(),
            packet: packet.into(),
            outputs_ahead: self.client.cx.outputs.len(),
        });
        true
    }

    pub(crate) fn audio_format(&self, call: &Call) -> Option<AudioFormat> {
        self.media.route(call).map(|route| route.format)
    }

    /// Starts to leave every call and cancel every alert. [`News::Off`] follows, within two seconds.
    pub fn switch_off(&mut self) {
        // Datagrams may have been lost before any was taken.
        self.audit.hurry();
        self.media.audit.hurry();
        self.off_by.get_or_insert(self.started.elapsed() + LONGEST_FAREWELL);
    }

    /// Runs the radio until it has something to tell. Dropping the future loses nothing.
    ///
    /// # Errors
    /// If a socket can no longer receive.
    pub async fn next(&mut self) -> io::Result<News> {
        loop {
            if let Some(news) = self.next_output() {
                return Ok(news);
            }
            let now = self.now();
            if let Some(news) = self.media.next_news(now.monotonic) {
                return Ok(news);
            }
            let lost = self.audit.run(now.monotonic, || self.sockets.lost());
            if lost > 0 {
                return Ok(News::Lost(lost));
            }
            if self.client.tick_once(now) {
                continue;
            }
            if let Some(deadline) = self.off_by {
                self.client.leave(now);
                if let Some(news) = self.next_output() {
                    return Ok(news);
                }
                if self.client.calls().is_empty() || now.monotonic >= deadline {
                    return Ok(News::Off);
                }
            }
            let news = match self.wait_until_due().await {
                Some(Wake::Datagram(received)) => self.take_datagram(received?),
                Some(Wake::Media(received)) => {
                    let (inlet, received) = received?;
                    let now = self.now();
                    self.media.take(inlet, received, &mut self.client, now)
                }
                Some(Wake::Outgoing) => self.send_outgoing(),
                Some(Wake::Link(sighting)) => self.follow_link(sighting),
                None => None,
            };
            if let Some(news) = news {
                return Ok(news);
            }
        }
    }

    /// Waits no longer than until the next thing that the radio has to do by itself.
    async fn wait_until_due(&mut self) -> Option<Wake> {
        let deadlines =
            [self.client.next_timer(), self.off_by, self.audit.due(), self.media.audit.due()];
        let Some(due) = deadlines.into_iter().flatten().min() else {
            return Some(self.wait().await);
        };
        let deadline = self.started + due;
        tokio::time::timeout_at(deadline.into(), self.wait()).await.ok()
    }

    async fn wait(&mut self) -> Wake {
        if self.burst == BURST {
            tokio::task::yield_now().await;
            self.burst = 0;
        }
        let link = self.sockets.link().clone();
        let mut sighting = pin!(self.watch.next(&link));
        let has_outgoing = !self.outgoing.is_empty();
        // Call control comes first, then what is heard, and then what is said. But a flood of one
        // leaves the others a turn in each burst.
        let wake = poll_fn(|cx| {
            if let Poll::Ready(sighting) = sighting.as_mut().poll(cx) {
                return Poll::Ready(Wake::Link(sighting));
            }
            if has_outgoing && self.burst == BURST - 1 {
                return Poll::Ready(Wake::Outgoing);
            }
            if self.control_run >= BURST / 2
                && let Poll::Ready(received) = self.media.poll_recv(cx)
            {
                return Poll::Ready(Wake::Media(received));
            }
            if let Poll::Ready(received) = self.sockets.poll_recv(cx) {
                return Poll::Ready(Wake::Datagram(received.map(Box::new)));
            }
            self.control_run = 0;
            match self.media.poll_recv(cx) {
                Poll::Pending if has_outgoing => Poll::Ready(Wake::Outgoing),
                polled => polled.map(Wake::Media),
            }
        })
        .await;
        self.burst += 1;
        let is_control = matches!(wake, Wake::Datagram(_));
        self.control_run = if is_control { self.control_run.saturating_add(1) } else { 0 };
        wake
    }

    /// Says that the link is lost, and at a later look that it is back.
    fn follow_link(&mut self, sighting: Sighting) -> Option<News> {
        let address = self.local_addr().ip();
        let why = match sighting {
            Sighting::Unchanged(link) | Sighting::Remade(link) if self.is_deaf => {
                let former = self.sockets.link().interface;
                let outcome = self.sockets.reopen(link);
                self.directory.change_zone(former, self.sockets.link().interface);
                self.is_deaf = outcome.is_err();
                if outcome.is_ok() {
                    self.media.reopen(self.sockets.link());
                }
                return outcome.is_ok().then_some(News::Hearing);
            }
            Sighting::Unchanged(_) => return None,
            Sighting::Gone(_) if self.is_deaf => return None,
            Sighting::Gone(error) => {
                io::Error::new(error.kind(), format!("{address} or its interface is gone"))
            }
            Sighting::Remade(_) => {
                self.watch.hurry();
                io::Error::new(
                    ErrorKind::NotFound,
                    format!("the interface of {address} was replaced"),
                )
            }
        };
        self.is_deaf = true;
        Some(News::Deaf { error: why })
    }

    fn next_output(&mut self) -> Option<News> {
        loop {
            let is_rtp_first = !self.client.cx.outputs.is_empty()
                && self.outgoing.front().is_some_and(|first| first.outputs_ahead == 0);
            let news = if is_rtp_first {
                self.send_outgoing()
            } else {
                let output = self.client.poll()?;
                for waiting in &mut self.outgoing {
                    waiting.outputs_ahead = waiting.outputs_ahead.saturating_sub(1);
                }
                self.carry_out(output)
            };
            if news.is_some() {
                return news;
            }
        }
    }

    fn carry_out(&mut self, output: Output) -> Option<News> {
        Some(match output {
            Output::Event(event) => {
                self.follow_media(&event);
                News::Event(event)
            }
            Output::Step(step) => News::Step(step),
            Output::Send(transmit) => {
                self.listen_before_accepting(&transmit.to);
                match self.send(&transmit) {
                    Ok(sent) => sent,
                    Err(error) => News::NotSent { to: transmit.to, error },
                }
            }
            Output::SendFloor { call, octets } => self.media.send_floor(call, octets)?,
        })
    }

    fn send_outgoing(&mut self) -> Option<News> {
        let Outgoing { call, packet, .. } = self.outgoing.pop_front()?;
        self.media.send_rtp(&call, packet, self.started.elapsed())
    }

    fn follow_media(&mut self, event: &Event) {
        match event {
            Event::Answered { call, media }
            | Event::StartMedia { call, media }
            | Event::ChangeMedia { call, media, .. } => self.open_media(call, media),
            Event::StopMedia { call } | Event::Ended { call, .. } => self.media.close(call),
            Event::Floor {
                call,
                event: FloorEvent::Taken(_) | FloorEvent::Idle | FloorEvent::Granted,
            } => self.media.end_burst(call),
            _ => {}
        }
    }

    /// `Event::Answered` follows the ACCEPT, and the caller's media could come between the two.
    fn listen_before_accepting(&mut self, to: &Target) {
        let answered = self.client.cx.outputs.iter().find_map(|output| match output {
            Output::Event(event @ Event::Answered { call, .. }) if call.with == *to => Some(event),
            _ => None,
        });
        if let Some(event) = answered.cloned() {
            self.follow_media(&event);
        }
    }

    fn open_media(&mut self, call: &Call, media: &Media) {
        let gets_a_floor = self.client.cx.settings.floor_control && call.service == Service::Mcptt;
        if gets_a_floor || self.client.floor(call).is_some() {
            let other = match &call.with {
                Target::User(id) => self.directory.address_of(id).map(|address| address.ip()),
                group => self.client.cx.address_of(group),
            };
            self.media.open(call, media, other, self.sockets.link());
        }
    }

    fn send(&mut self, transmit: &Transmit) -> Result<News, SendError> {
        let octets = self.conversion.outgoing(self.now(), &transmit.octets)?;
        let destination = match &transmit.to {
            Target::User(id) => self.directory.address_of(id),
            Target::Group(_) => transmit.address.map(|group| self.sockets.link().endpoint(group)),
        };
        let destination = destination
            .ok_or_else(|| io::Error::new(ErrorKind::NotFound, "the address is not known"))?;
        // Before it leaves, so that no answer is dated earlier.
        let time = SystemTime::now();
        self.sockets.send(&octets, destination)?;
        let to = transmit.to.clone();
        Ok(News::Sent { to, octets: octets.into(), time, source: self.local_addr(), destination })
    }

    /// Gives a datagram to the client, unless it is this radio's own multicast.
    fn take_datagram(&mut self, received: Box<Received>) -> Option<News> {
        self.audit.schedule(self.started.elapsed());
        if self.off_by.is_some() {
            // The radio may be off before a later audit.
            self.audit.hurry();
        }
        if self.sockets.is_own(&received) {
            return None;
        }
        let now = self.now();
        if let Ok(standard) = self.conversion.incoming(now, &received.octets)
            && let Ok(Some(sender)) = self.client.receive(now, &standard)
        {
            let mut source = received.source;
            source.set_port(PORT);
            self.directory.learn(sender.into_owned(), source, &self.client);
        }
        Some(News::Received(received))
    }

    fn now(&self) -> Now {
        Now::new(self.started.elapsed(), UNIX_EPOCH.elapsed().unwrap_or_default())
    }
}
