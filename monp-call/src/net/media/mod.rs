//! The floor messages and RTP of a radio's calls. Who may talk is the client's to say.

mod ports;
mod route;
mod splicer;

use std::boxed::Box;
use std::collections::VecDeque;
use std::format;
use std::io::{self, ErrorKind};
use std::net::{IpAddr, SocketAddr};
use std::task::{Context, Poll};
use std::time::{Duration, SystemTime};
use std::vec::Vec;

use monp_mcptt::Bytes;
use monp_net::Received;

use super::News;
use super::link::Link;
use super::losses::LossAudit;
use crate::{Call, Client, Media, Now};
use ports::Ports;
pub use route::AudioFormat;
use route::Route;
pub use splicer::Splicer;

/// Audio that has waited longer is dropped, so that a slow reader catches up with the talker.
const STALE: Duration = Duration::from_millis(500);

#[derive(Debug)]
struct CallMedia {
    call: Call,
    media: Media,
    /// The group's or the private peer's address, if it is known.
    other: Option<IpAddr>,
    /// None if the call goes on without media.
    route: Option<Route>,
    splicer: Splicer,
    /// When the last floor message came.
    floor_heard_at: Option<SystemTime>,
}

#[derive(Debug)]
pub(super) struct MediaSockets {
    calls: Vec<CallMedia>,
    ports: Ports,
    /// Each `News::NoMedia` that is still to be told.
    failures: VecDeque<News>,
    /// A packet to play, which waits until the floor has told who talks.
    delivered: Option<(Call, Bytes)>,
    /// The packets that the radio itself has dropped.
    dropped: u64,
    pub(super) audit: LossAudit,
}

impl MediaSockets {
    pub(super) fn new() -> Self {
        Self {
            calls: Vec::new(),
            ports: Ports::new(),
            failures: VecDeque::new(),
            delivered: None,
            dropped: 0,
            audit: LossAudit::default(),
        }
    }

    /// Opens a call's sockets, or moves them to where a new SDP says.
    pub(super) fn open(&mut self, call: &Call, media: &Media, other: Option<IpAddr>, link: &Link) {
        let index = self.calls.iter().position(|it| it.call == *call);
        let is_same =
            |it: &CallMedia| it.media.sdp == media.sdp && it.media.own_sdp == media.own_sdp;
        if index.is_some_and(|index| is_same(&self.calls[index])) {
            return;
        }
        let splicer = index.map(|index| self.calls.remove(index).splicer).unwrap_or_default();
        let call = call.clone();
        let media = media.clone();
        self.add(
            CallMedia { call, media, other, route: None, splicer, floor_heard_at: None },
            link,
        );
    }

    /// Opens every socket again, on a link that has changed.
    pub(super) fn reopen(&mut self, link: &Link) {
        self.ports.keep_only(&[]);
        for call in std::mem::take(&mut self.calls) {
            self.add(call, link);
        }
    }

    pub(super) fn close(&mut self, call: &Call) {
        self.calls.retain(|it| it.call != *call);
        self.close_unused();
    }

    fn add(&mut self, mut new: CallMedia, link: &Link) {
        new.route = None;
        match self.connect(&new, link) {
            Ok(route) => new.route = Some(route),
            Err(error) => self.failures.push_back(News::NoMedia { call: new.call.clone(), error }),
        }
        self.calls.push(new);
        self.close_unused();
    }

    fn connect(&mut self, new: &CallMedia, link: &Link) -> io::Result<Route> {
        let unknown = || io::Error::new(ErrorKind::NotFound, "the address is not known");
        let route = Route::new(&new.media, new.other.ok_or_else(unknown)?, link)?;
        for path in route.paths() {
            let mut taken = self.calls.iter().filter_map(|it| it.route).flat_map(|it| it.paths());
            if taken.any(|taken| taken.clashes_with(&path)) {
                let why = format!("another call uses {}", path.inlet());
                return Err(io::Error::new(ErrorKind::AddrInUse, why));
            }
            self.ports.open(path, link)?;
        }
        Ok(route)
    }

    fn close_unused(&mut self) {
        let routes = self.calls.iter().filter_map(|it| it.route);
        self.ports.keep_only(&routes.flat_map(|route| route.paths()).collect::<Vec<_>>());
    }

    pub(super) fn route(&self, call: &Call) -> Option<Route> {
        self.calls.iter().find(|it| it.call == *call)?.route
    }

    pub(super) fn send_floor(&self, call: Call, octets: Bytes) -> Option<News> {
        let path = self.route(&call)?.floor;
        let time = SystemTime::now();
        let to = call.with;
        Some(match self.ports.send(&octets, path) {
            Ok(()) => {
                News::Sent { to, octets, time, source: path.source, destination: path.destination }
            }
            Err(error) => News::NotSent { to, error },
        })
    }

    pub(super) fn send_rtp(&mut self, call: &Call, octets: Bytes, now: Duration) -> Option<News> {
        let path = self.route(call)?.audio;
        let time = SystemTime::now();
        if self.ports.send(&octets, path).is_err() {
            self.count_drop(now);
            return None;
        }
        Some(News::RtpSent { octets, time, source: path.source, destination: path.destination })
    }

    pub(super) fn poll_recv(
        &mut self,
        cx: &mut Context<'_>,
    ) -> Poll<io::Result<(SocketAddr, Box<Received>)>> {
        self.ports.poll_recv(cx).map_ok(|(inlet, received)| (inlet, Box::new(received)))
    }

    /// Gives a datagram to the floor of the call that it belongs to, if there is one.
    pub(super) fn take(
        &mut self,
        inlet: SocketAddr,
        received: Box<Received>,
        client: &mut Client,
        now: Now,
    ) -> Option<News> {
        self.audit.schedule(now.monotonic);
        let (owner, is_floor) = self.calls.iter_mut().find_map(|it| {
            let [is_floor, is_audio] = it.route?.paths().map(|it| it.takes(inlet, received.source));
            (is_floor || is_audio).then_some((it, is_floor))
        })?;
        if is_floor {
            owner.floor_heard_at = Some(received.time);
            // The application has the octets, and so can say what is wrong with them.
            let _ = client.receive_floor(now, &owner.call, &received.octets);
            return Some(News::FloorReceived(received));
        }
        // The clock may have been set back since a floor message, so only a recent one counts.
        let lead = owner.floor_heard_at.and_then(|heard| heard.duration_since(received.time).ok());
        let is_overtaken = lead.is_some_and(|lead| !lead.is_zero() && lead <= STALE);
        if is_overtaken || received.time.elapsed().is_ok_and(|age| age > STALE) {
            self.dropped += 1;
        } else if client.receive_rtp(now, &owner.call, &received.octets) {
            self.delivered = Some((owner.call.clone(), received.octets.clone()));
        }
        Some(News::RtpReceived(received))
    }

    /// The floor of a call has changed hands.
    pub(super) fn end_burst(&mut self, call: &Call) {
        if let Some(owner) = self.calls.iter_mut().find(|it| it.call == *call) {
            owner.splicer.end_burst();
        }
    }

    pub(super) fn count_drop(&mut self, now: Duration) {
        self.dropped += 1;
        self.audit.schedule(now);
    }

    /// What is left to tell once the client has told all.
    pub(super) fn next_news(&mut self, now: Duration) -> Option<News> {
        self.failures.pop_front().or_else(|| self.next_audio(now)).or_else(|| {
            let lost = self.audit.run(now, || self.dropped + self.ports.lost());
            (lost > 0).then_some(News::AudioLost(lost))
        })
    }

    fn next_audio(&mut self, now: Duration) -> Option<News> {
        let (call, packet) = self.delivered.take()?;
        let owner = self.calls.iter_mut().find(|it| it.call == call)?;
        let packet = owner.splicer.splice(&packet, owner.route?.format.clock_rate, now)?;
        Some(News::Audio { call, packet })
    }
}
