//! A floor for each established MCPTT call (TS 24.380 7.2). F1, F2 and so on are the readings in `docs/floor.md`.

use alloc::vec::Vec;
use core::time::Duration;

use monp_floor::{
    Encode, Event as FloorEvent, FloorMessage, Host, Input, Participant, Scope, State, Talker,
    Timer as FloorTimer, Urgency,
};
use monp_mcptt::UserId;

use crate::call::{Call, Kind, Phase, Target};
use crate::client::context::Context;
use crate::command::refusal::{Refusal, needs};
use crate::command::{Command, FloorVerb, WhichBroadcast};
use crate::event::Event;
use crate::identity::is_same_id;
use crate::machines::Machines;
use crate::media::{Media, Role};
use crate::output::Output;
use crate::profile::settings::in_group;
use crate::sdp::Ports;
use crate::service::Service;
use crate::timers::{Owner, Timer};
use crate::trace::{Machine, States, why};

const TIMERS: [(FloorTimer, Timer); 8] = [
    (FloorTimer::T201, Timer::T201),
    (FloorTimer::T203, Timer::T203),
    (FloorTimer::T204, Timer::T204),
    (FloorTimer::T205, Timer::T205),
    (FloorTimer::T206, Timer::T206),
    (FloorTimer::T207, Timer::T207),
    (FloorTimer::T230, Timer::T230),
    (FloorTimer::T233, Timer::T233),
];

/// The floor of one call, as it stands. [`Client::floor`](crate::Client::floor) finds it.
#[derive(Debug)]
pub struct Floor {
    call: Call,
    media: Media,
    /// Those that this radio sends to.
    pub(crate) ports: Ports,
    owner: Owner,
    participant: Participant,
}

impl Floor {
    /// Its call.
    pub fn call(&self) -> &Call {
        &self.call
    }

    /// The call's SDP, which says where floor messages and RTP go.
    pub fn media(&self) -> &Media {
        &self.media
    }

    /// The SSRC that this radio's RTP must have. A merge may change it.
    pub fn ssrc(&self) -> u32 {
        self.participant.ssrc()
    }

    /// Whether the user has the floor, and so may send RTP.
    pub fn may_send(&self) -> bool {
        self.participant.state() == State::HasPermission
    }

    /// Who talks or has been granted the floor, which may be this user.
    pub fn talker(&self) -> Option<&Talker> {
        self.participant.talker()
    }

    pub(super) fn is_of(&self, call: &Call) -> bool {
        is_same_call(&self.call, call)
    }

    /// Gives the participant a message, a packet or a timer, and says whether a row took it.
    pub(super) fn take(&mut self, input: Input<'_>, cx: &mut Context) -> bool {
        let before = Some(self.state_name());
        let is_taken = self.step(input, before, cx);
        if !is_taken {
            cx.discard_in(Machine::Floor, before, why::NO_ROW, |_| self.call.clone());
        }
        is_taken
    }

    fn step(&mut self, input: Input<'_>, before: Option<&'static str>, cx: &mut Context) -> bool {
        let mut host = FloorHost { call: &self.call, owner: self.owner, cx };
        let Some(row) = self.participant.handle(input, &mut host) else { return false };
        let states = States { before, after: Some(self.state_name()) };
        cx.note(Machine::Floor, row, states, |_| self.call.clone());
        true
    }

    fn state_name(&self) -> &'static str {
        self.participant.state().name()
    }

    fn end(&self, cx: &mut Context) {
        cx.timers.keep_only(self.owner, &[]);
        let states = States { before: Some(self.state_name()), after: None };
        cx.note(Machine::Floor, "7.2.3.9.2", states, |_| self.call.clone());
    }

    fn is_anothers_broadcast(&self) -> bool {
        self.call.broadcast.is_some() && self.media.role != Some(Role::Originating)
    }

    /// Why a command has no row.
    fn refusal(&self, verb: FloorVerb) -> Refusal {
        match (verb, self.participant.state()) {
            (FloorVerb::Talk, _) if self.is_anothers_broadcast() => {
                Refusal::Invalid("only the originator of a broadcast may talk")
            }
            (FloorVerb::Talk, State::HasPermission) => Refusal::HAS_THE_FLOOR,
            (FloorVerb::Talk, State::PendingGranted) => Refusal::FLOOR_IS_HANDED_OVER,
            (FloorVerb::Talk, _) => Refusal::WAITS_FOR_THE_FLOOR,
            (FloorVerb::Over, _) => Refusal::NOTHING_TO_LET_GO,
            (FloorVerb::Position, _) => Refusal::NOT_QUEUED,
        }
    }
}

/// A client's floors, oldest first.
#[derive(Default)]
pub(super) struct Floors(pub(super) Vec<Floor>);

impl Floors {
    pub(super) fn of(&mut self, call: &Call) -> Option<&mut Floor> {
        self.0.iter_mut().find(|floor| floor.is_of(call))
    }

    /// Starts, changes and ends floors after an input to MCPTT's machines, whose outputs begin at `first_output`.
    pub(super) fn follow(&mut self, machines: &Machines, first_output: usize, cx: &mut Context) {
        self.0.retain_mut(|floor| {
            let urgency = urgency_if_established(&floor.call, machines);
            match urgency {
                Some(urgency) => floor.participant.set_urgency(urgency),
                None => floor.end(cx),
            }
            urgency.is_some()
        });
        for index in first_output..cx.outputs.len() {
            let (call, media, has_floor) = match &cx.outputs[index] {
                Output::Event(Event::StartMedia { call, media }) => {
                    (call.clone(), media.clone(), cx.settings.floor_control)
                }
                Output::Event(Event::ChangeMedia { call, media, .. }) => {
                    (call.clone(), media.clone(), self.of(call).is_some())
                }
                _ => continue,
            };
            if has_floor && let Some(urgency) = urgency_if_established(&call, machines) {
                self.take_media(call, media, urgency, cx);
            }
        }
        if self.0.is_empty() {
            self.0 = Vec::new();
        }
    }

    fn take_media(&mut self, call: Call, media: Media, urgency: Urgency, cx: &mut Context) {
        let Some(floor) = self.of(&call) else {
            self.0.reserve_exact(1);
            return self.0.push(start(call, media, urgency, None, cx));
        };
        if !call.with.is_group() {
            // An upgrade brings new SDPs to the same floor.
            floor.ports = Ports::of(&media.sdp);
            floor.media = media;
            return;
        }
        // F1.
        cx.timers.keep_only(floor.owner, &[]);
        if !matches!(floor.participant.state(), State::Silence | State::StartStop) {
            cx.tell(Event::Floor { call: call.clone(), event: FloorEvent::Idle });
        }
        *floor = start(call, media, urgency, Some(floor.state_name()), cx);
    }

    pub(super) fn command(
        &mut self,
        verb: FloorVerb,
        command: &Command,
        cx: &mut Context,
    ) -> Result<(), Refusal> {
        let which = command.options.broadcast;
        let could_be_meant = |floor: &&mut Floor| {
            let is_that_call = match which {
                None => floor.call.broadcast.is_none(),
                Some(WhichBroadcast::Newest) => floor.call.broadcast.is_some(),
                Some(WhichBroadcast::WithId(id)) => floor.call.broadcast == Some(id),
            };
            is_that_call && floor.call.with.is_same(&command.target)
        };
        // The user's own broadcast comes before the others.
        let meant = self.0.iter_mut().filter(could_be_meant);
        let Some(floor) = meant.max_by_key(|floor| !floor.is_anothers_broadcast()) else {
            needs!(cx.floor_control);
            return Err(match (&command.target, which) {
                (Target::User(_), _) => Refusal::NO_PRIVATE_CALL,
                (Target::Group(_), None) => Refusal::NO_GROUP_CALL,
                (Target::Group(_), Some(_)) => Refusal::NO_BROADCAST,
            });
        };
        let input = match verb {
            FloorVerb::Talk => Input::Talk,
            FloorVerb::Over => Input::Over,
            FloorVerb::Position => Input::Position,
        };
        let before = Some(floor.state_name());
        if floor.step(input, before, cx) { Ok(()) } else { Err(floor.refusal(verb)) }
    }

    pub(super) fn expire(&mut self, owner: Owner, timer: Timer, cx: &mut Context) {
        if let Some(floor) = self.0.iter_mut().find(|floor| floor.owner == owner)
            && let Some(&(timer, _)) = TIMERS.iter().find(|(_, own)| *own == timer)
        {
            floor.take(Input::Expired(timer), cx);
        }
    }
}

/// `before` is the state of the floor that the new one replaces.
fn start(
    call: Call,
    media: Media,
    urgency: Urgency,
    before: Option<&'static str>,
    cx: &mut Context,
) -> Floor {
    let scope = match (&call.with, call.broadcast) {
        (Target::User(_), _) => Scope::Private,
        (Target::Group(_), None) => Scope::Group,
        (Target::Group(_), Some(_)) => Scope::Broadcast,
    };
    let mut settings = cx.settings.of_a_floor();
    settings.queueing = scope == Scope::Group && in_group!(cx.queueing, call.with.id());
    let ssrc = cx.settings.ssrc.unwrap_or_else(|| cx.random.next_u64() as u32);
    let is_originator = media.role == Some(Role::Originating);
    let mut floor = Floor {
        call,
        ports: Ports::of(&media.sdp),
        media,
        owner: cx.new_owner(),
        participant: Participant::new(cx.me().clone(), ssrc, scope, urgency, settings),
    };
    floor.step(Input::Start { is_originator }, before, cx);
    floor
}

pub(super) fn is_same_call(one: &Call, other: &Call) -> bool {
    one.service == other.service
        && one.broadcast == other.broadcast
        && one.with.is_same(&other.with)
}

fn urgency_if_established(call: &Call, machines: &Machines) -> Option<Urgency> {
    let status = machines.calls(Service::Mcptt).find(|status| is_same_call(&status.call, call))?;
    (status.phase == Phase::Connected).then_some(match status.kind {
        Kind::Emergency => Urgency::Emergency,
        Kind::ImminentPeril => Urgency::ImminentPeril,
        _ => Urgency::Normal,
    })
}

/// The SSRC of an RTP packet (RFC 3550 5.1). RTCP, which may share its port, has none (RFC 5761 4).
pub(crate) fn ssrc_of_rtp(packet: &[u8]) -> Option<u32> {
    let &[first, second, .., a, b, c, d] = packet.first_chunk::<12>()?;
    let has_its_sources = packet.len() >= 12 + 4 * usize::from(first & 0x0f);
    let is_rtp = first >> 6 == 2 && has_its_sources && !(192..=223).contains(&second);
    is_rtp.then(|| u32::from_be_bytes([a, b, c, d]))
}

struct FloorHost<'h> {
    call: &'h Call,
    owner: Owner,
    cx: &'h mut Context,
}

fn own_timer(timer: FloorTimer) -> Option<Timer> {
    TIMERS.iter().find(|(of_floor, _)| *of_floor == timer).map(|&(_, own)| own)
}

impl Host for FloorHost<'_> {
    fn send(&mut self, message: FloorMessage<'_>) {
        let output = match message.to_bytes() {
            Ok(octets) => Output::SendFloor { call: self.call.clone(), octets },
            Err(error) => Output::Event(Event::NotSent { to: self.call.with.clone(), error }),
        };
        self.cx.outputs.push_back(output);
    }

    fn start(&mut self, timer: FloorTimer, length: Duration) {
        if let Some(timer) = own_timer(timer) {
            self.cx.start(self.owner, timer, length);
        }
    }

    fn stop(&mut self, timer: FloorTimer) {
        if let Some(timer) = own_timer(timer) {
            self.cx.timers.stop(self.owner, timer);
        }
    }

    fn tell(&mut self, event: FloorEvent) {
        self.cx.tell(Event::Floor { call: self.call.clone(), event });
    }

    fn is_same_user(&self, one: &UserId<'_>, other: &UserId<'_>) -> bool {
        is_same_id(one, other)
    }
}
