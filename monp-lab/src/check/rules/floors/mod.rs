//! Follows each floor (TS 24.380 7.2): the talker answers requests, and only who may talk sends RTP.

mod form;
mod series;

use std::net::{IpAddr, Ipv4Addr, SocketAddr};
use std::time::Duration;

use monp_call::Service;

use crate::call_internals::sdp::{Description, Ports, text};
use crate::check::engine::{FloorFrame, FloorKind, Frame, Keys, Memory, MessageKind};
use crate::check::report::{Finding, Rule};
use crate::check::tolerances::{CROSSING, PATIENCE};
pub(crate) use form::read;
use series::{Heard, Series};

/// The requests that are followed on one floor at a time.
const MOST_WAITING: usize = 8;

#[derive(Debug, Default)]
pub(crate) struct Floors {
    floors: Memory<Floor>,
    /// By floor and SSRC.
    radios: Memory<Radio>,
    /// The keys in `radios`, by floor and user, and by floor and address.
    names: Memory<u64>,
    /// The floor of a group's audio, by its address and port, and that of each group call and broadcast.
    floor_of: Memory<u64>,
    /// Without any RTP, the capture does not show who talks.
    has_rtp: bool,
}

#[derive(Debug, Default)]
struct Floor {
    messages: LastTwo,
    rtp: LastTwo,
    /// Whether the last word was a Floor Granted or a Floor Taken, and not a Floor Release.
    is_taken: bool,
    waiting: Vec<Waiting>,
}

/// The last time that a radio sent something, and the last that another did. Radios are their keys.
#[derive(Debug, Default)]
struct LastTwo([Option<(u64, Duration)>; 2]);

/// A request that came while another radio talked.
#[derive(Debug)]
struct Waiting {
    kind: FloorKind,
    user: u64,
    requester: IpAddr,
    talker: u64,
    since: Duration,
    is_reported: bool,
}

#[derive(Debug, Default)]
struct Radio {
    series: Option<Series>,
    /// When it was last granted the floor.
    granted: Option<Duration>,
    ban: Option<Ban>,
}

/// Why a radio may not talk.
#[derive(Clone, Copy, Debug)]
struct Ban {
    since: Duration,
    cause: &'static str,
    clause: &'static str,
}

impl Floors {
    pub(crate) fn entries(&self) -> usize {
        self.floors.len() + self.radios.len() + self.names.len() + self.floor_of.len()
    }

    /// Learns a group's ports from its SDP, and who has left a call.
    pub(crate) fn note_call(&mut self, frame: &Frame<'_>) {
        let (Some(time), Some(sender), Some(dst)) = (frame.time, frame.sender(), frame.origin.dst)
        else {
            return;
        };
        if frame.facts.service != Service::Mcptt {
            return;
        }
        let floor = match frame.facts.message_kind {
            MessageKind::Announcement | MessageKind::Broadcast => {
                return self.note_ports(frame, dst.ip());
            }
            MessageKind::Release | MessageKind::ReleaseAck => {
                Some(floor_key(frame.keys, sender, dst))
            }
            MessageKind::BroadcastEnd => self.floor_of.get(frame.call).copied(),
            _ => None,
        };
        if let Some(radio) = floor.and_then(|floor| self.named(frame.keys.of((floor, sender)))) {
            radio.ban = Some(Ban { since: time, cause: "it left the call", clause: "7.2.3.9.2" });
        }
    }

    pub(crate) fn check(&mut self, frame: &FloorFrame<'_>, findings: &mut Vec<Finding>) {
        if frame.facts.kind == FloorKind::Rtp {
            self.check_rtp(frame, findings);
        } else {
            self.check_message(frame, findings);
        }
    }

    fn note_ports(&mut self, frame: &Frame<'_>, group: IpAddr) {
        if self.floor_of.contains(frame.call) {
            return;
        }
        let sdp = text(frame.facts.sdp.unwrap_or_default());
        let port = |media: &str| {
            let mut in_use =
                Description::read(&sdp).streams().filter(|stream| !stream.is_refused());
            in_use.find(|stream| stream.media.eq_ignore_ascii_case(media))?.port
        };
        if let Some((audio, control)) = port("audio").zip(port("application")) {
            let floor = frame.keys.of((group, control));
            self.floor_of.insert(frame.call, floor);
            self.floor_of.insert(frame.keys.of((group, audio)), floor);
        }
    }

    fn named(&mut self, name: u64) -> Option<&mut Radio> {
        self.radios.get_mut(*self.names.get(name)?)
    }

    fn check_message(&mut self, frame: &FloorFrame<'_>, findings: &mut Vec<Finding>) {
        let FloorFrame { facts, keys, time, .. } = *frame;
        let floor_key = floor_key(keys, frame.sender, frame.dst);
        let radio_key = keys.of((floor_key, facts.ssrc));
        let user = facts.user.map(|user| keys.of((floor_key, user)));
        self.names.insert(keys.of((floor_key, frame.sender)), radio_key);
        let is_answer =
            matches!(facts.kind, FloorKind::Granted | FloorKind::Deny | FloorKind::PositionInfo);
        if let Some(user) = user.filter(|_| !is_answer) {
            self.names.insert(user, radio_key);
        }

        let floor = self.floors.entry(floor_key, Floor::default);
        let may_have_unseen_talk = floor.is_taken && !self.has_rtp;
        let heard = Heard {
            message: floor.messages.besides(radio_key).map(|(_, time)| time),
            rtp: if may_have_unseen_talk {
                Some(time)
            } else {
                floor.rtp.besides(radio_key).map(|(_, time)| time)
            },
        };
        floor.note_message(frame, radio_key);
        let radio = self.radios.entry(radio_key, Radio::default);
        findings.extend(series::check(&mut radio.series, frame, heard));

        let ban = |cause, clause| Some(Ban { since: time, cause, clause });
        match facts.kind {
            FloorKind::Taken => radio.ban = None,
            FloorKind::Release => {
                radio.granted = None;
                radio.ban = ban("its Floor Release", "7.2.3.5.5");
            }
            FloorKind::Granted => {
                let by_ssrc = facts.granted_ssrc.map(|ssrc| keys.of((floor_key, ssrc)));
                let by_name = user.and_then(|user| self.names.get(user)).copied();
                // A grant to no one who is known may be the originator's to itself.
                let grantee = by_ssrc.or(by_name).unwrap_or(radio_key);
                radio.granted = None;
                radio.ban = ban("it granted the floor to another", "7.2.3.5.6");
                let grantee = self.radios.entry(grantee, Radio::default);
                grantee.granted = Some(time);
                grantee.ban = None;
            }
            FloorKind::Deny => {
                if let Some(denied) = user.and_then(|user| self.named(user))
                    && denied.is_asking(time)
                {
                    denied.ban = ban("it was denied the floor", "7.2.3.6.4");
                }
            }
            _ => {}
        }
    }

    fn check_rtp(&mut self, frame: &FloorFrame<'_>, findings: &mut Vec<Finding>) {
        let FloorFrame { keys, dst, time, .. } = *frame;
        self.has_rtp = true;
        let announced = self.floor_of.get(keys.of((dst.ip(), dst.port()))).copied();
        // Until the SDP is seen, the floor's port is taken to follow that of the audio as usual.
        let usual_port = dst.port().wrapping_add(Ports::FLOOR - Ports::AUDIO);
        let floor_key = announced.unwrap_or_else(|| {
            floor_key(keys, frame.sender, SocketAddr::new(dst.ip(), usual_port))
        });
        let radio_key = keys.of((floor_key, frame.facts.ssrc));
        let radio = self.radios.get_mut(radio_key);
        // Otherwise it may be of a video call, or of no call at all.
        let is_of_the_floor = radio.is_some() || announced.is_some();

        // Packets that were already on their way to the air may follow.
        if let Some(ban) =
            radio.and_then(|radio| radio.ban.take_if(|ban| time > ban.since + CROSSING))
        {
            let delay = time - ban.since;
            let text = format!(
                "expected no RTP from this radio after {}, saw some {delay:.1?} later",
                ban.cause
            );
            findings.push(frame.finding(Rule::NoPermission, ban.clause, text));
        }
        let floor = self.floors.entry(floor_key, Floor::default);
        floor.rtp.note(radio_key, time);
        if is_of_the_floor {
            floor.check_answers(frame, radio_key, findings);
        }
    }
}

/// A group's floor has an address and a port, and that of a private call two addresses.
fn floor_key(keys: &Keys, sender: IpAddr, dst: SocketAddr) -> u64 {
    let receiver = dst.ip();
    if receiver.is_multicast() || receiver == Ipv4Addr::BROADCAST {
        keys.of((receiver, dst.port()))
    } else {
        keys.of((sender.min(receiver), sender.max(receiver)))
    }
}

impl Radio {
    /// A Floor Deny means nothing to a radio that has got the floor meanwhile.
    fn is_asking(&self, now: Duration) -> bool {
        self.series.as_ref().is_some_and(|series| series.kind == FloorKind::Request)
            && self.granted.is_none_or(|granted| now > granted + PATIENCE)
    }
}

impl Floor {
    fn note_message(&mut self, frame: &FloorFrame<'_>, radio: u64) {
        let facts = frame.facts;
        self.messages.note(radio, frame.time);
        // A requester that takes the floor does not hear the talker's RTP, so they are out of range.
        if matches!(
            facts.kind,
            FloorKind::Deny | FloorKind::PositionInfo | FloorKind::Granted | FloorKind::Taken
        ) {
            self.waiting.retain(|request| Some(request.user) != facts.user);
        }
        // Any other message shows that its sender's turn has ended, or only begins.
        if !matches!(facts.kind, FloorKind::Deny | FloorKind::PositionInfo) {
            self.waiting.retain(|request| request.talker != radio);
            self.rtp.forget(radio);
        }
        match facts.kind {
            FloorKind::Granted | FloorKind::Taken => self.is_taken = true,
            FloorKind::Release => self.is_taken = false,
            FloorKind::Request | FloorKind::PositionRequest => self.note_request(frame, radio),
            _ => {}
        }
    }

    fn note_request(&mut self, frame: &FloorFrame<'_>, radio: u64) {
        let Some(((talker, talked), user)) = self.rtp.besides(radio).zip(frame.facts.user) else {
            return;
        };
        let is_same = |request: &Waiting| request.user == user && request.talker == talker;
        if frame.time > talked + PATIENCE || self.waiting.iter().any(is_same) {
            return;
        }
        if self.waiting.len() == MOST_WAITING {
            self.waiting.remove(0);
        }
        self.waiting.reserve_exact(1);
        self.waiting.push(Waiting {
            kind: frame.facts.kind,
            user,
            requester: frame.sender,
            talker,
            since: frame.time,
            is_reported: false,
        });
    }

    /// 7.2.3.5.4, .7 and .8: a talker answers before the requester gives up.
    fn check_answers(&mut self, rtp: &FloorFrame<'_>, talker: u64, findings: &mut Vec<Finding>) {
        let settings = rtp.settings;
        for request in self.waiting.iter_mut().filter(|request| request.talker == talker) {
            let (name, limit, clause) = match request.kind {
                FloorKind::Request => ("Floor Request", settings.t201 * settings.c201, "7.2.3.5.4"),
                _ => ("Floor Queue Position Request", settings.t204 * settings.c204, "7.2.3.5.8"),
            };
            let delay = rtp.time.saturating_sub(request.since);
            if delay > limit + CROSSING && !request.is_reported {
                request.is_reported = true;
                let text = format!(
                    "expected the talker to answer the {name} that {} sent {delay:.1?} ago, saw only RTP",
                    request.requester
                );
                findings.push(rtp.finding(Rule::Unanswered, clause, text));
            }
        }
    }
}

impl LastTwo {
    fn note(&mut self, radio: u64, time: Duration) {
        self.0 = [Some((radio, time)), self.besides(radio)];
    }

    fn forget(&mut self, radio: u64) {
        self.0 = self.0.map(|last| last.filter(|&(sender, _)| sender != radio));
    }

    /// The last from another radio than this one.
    fn besides(&self, radio: u64) -> Option<(u64, Duration)> {
        self.0.into_iter().flatten().find(|&(sender, _)| sender != radio)
    }
}
