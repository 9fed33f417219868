//! The client, which hands each input to its machines.

pub(crate) mod context;
pub(crate) mod floors;
pub(crate) mod random;

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::convert::identity;
use core::fmt::{self, Debug, Formatter};
use core::time::Duration;

use monp_floor::Input as FloorInput;
use monp_mcptt::{Decode, DecodeError, GroupId, McpttMessage, UserId};

use crate::call::{Call, CallStatus, Phase};
use crate::client::context::Context;
use crate::client::floors::{Floor, Floors, is_same_call, ssrc_of_rtp};
use crate::command::refusal::Refusal;
use crate::command::vetting::vet;
use crate::command::{Command, Verb};
use crate::identity::is_same_id;
use crate::machines::Machines;
#[cfg(feature = "mcdata")]
use crate::machines::short_data::ShortData;
use crate::media::Negotiator;
use crate::output::Output;
use crate::profile::{Profile, ProfileError};
use crate::service::Service;
use crate::trace::{Machine, Trace};
use crate::wire;

/// The time, by two clocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Now {
    /// Since any fixed start. Timers go by this alone.
    pub monotonic: Duration,
    /// Since 1970 UTC, for the times in messages. It may jump.
    pub utc: Duration,
}

impl Now {
    /// The two readings.
    pub const fn new(monotonic: Duration, utc: Duration) -> Self {
        Self { monotonic, utc }
    }
}

/// One user's radio. After each input, [`poll`](Self::poll) it until it has no more, and ask for the
/// [`next_timer`](Self::next_timer).
pub struct Client {
    pub(crate) cx: Context,
    /// By service.
    machines: [Machines; 3],
    floors: Floors,
    /// Where the outputs of this input begin.
    first_output: usize,
    #[cfg(feature = "mcdata")]
    short_data: ShortData,
}

impl Client {
    /// Makes an idle client. Give each start of a real radio a new `seed`, or its call IDs will repeat.
    ///
    /// # Errors
    /// If a value of the profile is out of range.
    pub fn new(profile: Profile, seed: u64) -> Result<Self, ProfileError> {
        profile.check()?;
        Ok(Self {
            cx: Context::new(profile, seed),
            machines: Default::default(),
            floors: Floors::default(),
            first_output: 0,
            #[cfg(feature = "mcdata")]
            short_data: ShortData::default(),
        })
    }

    /// A copy of the profile as it is now.
    pub fn profile(&self) -> Profile {
        self.cx.profile()
    }

    /// Joins or leaves groups, or changes the address or settings, of a client that is running.
    ///
    /// In a group that the user is no longer in, their calls end and their alert is cancelled. Every other
    /// call goes on, with its SDP and its running timers as they are.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use monp_call::{Client, Now, Profile};
    /// # let now = Now::new(Duration::ZERO, Duration::ZERO);
    /// # let mut client = Client::new(Profile::new("sip:alice@example.org", [192, 0, 2, 10]), 7)?;
    /// client.set_profile(now, client.profile().group("sip:police@example.org", [233, 252, 0, 2]))?;
    /// client.set_profile(now, client.profile().without_group("sip:police@example.org"))?;
    /// # Ok::<(), monp_call::ProfileError>(())
    /// ```
    ///
    /// # Errors
    /// If a value is out of range, or the user has another ID. Nothing has changed then.
    pub fn set_profile(&mut self, now: Now, profile: Profile) -> Result<(), ProfileError> {
        profile.check()?;
        let keeps_id = |service| profile.id_in(service) == self.cx.id_in(service);
        ProfileError::unless(Service::ALL.into_iter().all(keeps_id), "id", "the same as before")?;
        for (group, _) in self.cx.groups.addresses() {
            if !profile.groups.iter().any(|(kept, _)| is_same_id(kept, &group)) {
                self.leave_group(now, &group);
            }
        }
        self.cx.set_profile(profile);
        Ok(())
    }

    fn leave_group(&mut self, now: Now, group: &GroupId<'_>) {
        for service in Service::ALL {
            self.begin_input(now, service);
            self.machines[service as usize].leave_group(group, &mut self.cx);
            self.end_input();
        }
        #[cfg(feature = "mcdata")]
        self.short_data.leave_group(group, &mut self.cx);
    }

    /// Lets the application supply and judge SDP.
    pub fn set_negotiator(&mut self, negotiator: impl Negotiator + 'static) {
        self.cx.negotiator = Box::new(negotiator);
    }

    /// Asks for [`Output::Step`]s.
    pub fn set_trace(&mut self, trace: Trace) {
        self.cx.trace = trace;
    }

    /// Carries out what the user wants.
    ///
    /// # Errors
    /// If the state or the settings do not allow it. Nothing has changed then.
    pub fn command(&mut self, now: Now, command: Command) -> Result<(), Refusal> {
        self.begin_input(now, command.service);
        vet(&command, &self.cx)?;
        if let Verb::Floor(verb) = command.verb {
            let outcome = self.floors.command(verb, &command, &mut self.cx);
            self.cx.end_input();
            return outcome;
        }
        let outcome = match command.service {
            #[cfg(feature = "mcdata")]
            Service::Mcdata if !command.verb.is_for_alerts() => {
                self.short_data.command(command, &mut self.cx)
            }
            service => self.machines[service as usize].command(command, &mut self.cx),
        };
        self.end_input();
        outcome
    }

    /// Takes a UDP payload, and gives the user that it names as its sender, if it names one.
    ///
    /// Never give a client its own multicast: a probe and an announcement name no sender. A datagram of a
    /// service that is not compiled in is passed over.
    ///
    /// # Errors
    /// If it is no message. Damage to an optional IE, such as a location, is excused.
    pub fn receive<'d>(
        &mut self,
        now: Now,
        octets: &'d [u8],
    ) -> Result<Option<UserId<'d>>, DecodeError> {
        let service = wire::service_of(octets);
        self.begin_input(now, service);
        let sender = match service {
            Service::Mcptt => self.receive_mcptt(octets),
            #[cfg(feature = "mcvideo")]
            Service::Mcvideo => self.receive_mcvideo(octets),
            #[cfg(feature = "mcdata")]
            Service::Mcdata => self.receive_mcdata(octets),
            #[cfg(not(all(feature = "mcvideo", feature = "mcdata")))]
            _ => {
                self.cx.discard_unrouted("the client was built without that service");
                Ok(None)
            }
        };
        self.end_input();
        sender
    }

    #[inline]
    fn receive_mcptt<'d>(&mut self, octets: &'d [u8]) -> Result<Option<UserId<'d>>, DecodeError> {
        let machines = &mut self.machines[Service::Mcptt as usize];
        match McpttMessage::decode_with(octets, &mut None, identity) {
            // By reference, because a move would copy the message.
            Ok(ref message) => Ok(machines.receive(message, &mut self.cx)),
            Err(error) => Err(error),
        }
    }

    #[cfg(feature = "mcvideo")]
    fn receive_mcvideo<'d>(&mut self, octets: &'d [u8]) -> Result<Option<UserId<'d>>, DecodeError> {
        let machines = &mut self.machines[Service::Mcvideo as usize];
        let read = monp_mcvideo::McvideoMessage::from_datagram_lenient(octets)?;
        match wire::mcvideo::to_shared(read.message) {
            Ok(shared) => Ok(machines.receive(&shared, &mut self.cx)),
            Err(push) => Ok(machines.receive_push(push, &mut self.cx)),
        }
    }

    #[cfg(feature = "mcdata")]
    fn receive_mcdata<'d>(&mut self, octets: &'d [u8]) -> Result<Option<UserId<'d>>, DecodeError> {
        let machines = &mut self.machines[Service::Mcdata as usize];
        let read = monp_mcdata::McdataMessage::from_datagram_lenient(octets)?;
        let short_data = match wire::mcdata::to_shared(read.message) {
            Ok(alert) => return Ok(machines.receive(&alert, &mut self.cx)),
            Err(other) => other,
        };
        match read.fault {
            // A message without its payloads would hide the good copies that follow it.
            Some(fault) if fault.field != Some("user_location") => Err(fault),
            _ => Ok(self.short_data.receive(short_data, &mut self.cx)),
        }
    }

    /// Takes a UDP payload that came to the floor control port of a call. A call without a floor passes it over.
    ///
    /// # Errors
    /// The first of its packets that is no floor message. The others are taken all the same.
    pub fn receive_floor(
        &mut self,
        now: Now,
        call: &Call,
        datagram: &[u8],
    ) -> Result<(), DecodeError> {
        self.begin_input(now, Service::Mcptt);
        let mut outcome = Ok(());
        for message in monp_floor::messages(datagram) {
            match message {
                Ok(message) => _ = self.give_to_floor(call, FloorInput::Message(&message)),
                Err(error) => outcome = outcome.and(Err(error)),
            }
        }
        outcome
    }

    /// Takes a UDP payload that came to the audio port of a call, and says whether to play it: whether it
    /// is RTP of the talker whom the call's floor follows.
    ///
    /// Give it a private call's packets from [`Event::Answered`](crate::Event::Answered) on, because the
    /// first stands for [`Command::media`].
    pub fn receive_rtp(&mut self, now: Now, call: &Call, packet: &[u8]) -> bool {
        let Some(ssrc) = ssrc_of_rtp(packet) else { return false };
        if self.floor(call).is_none() && self.is_connecting_to_a_user(call) {
            // A call that is being set up never refuses it.
            let _ = self.command(now, Command::media(&call.with).service(call.service));
        }
        self.begin_input(now, Service::Mcptt);
        self.give_to_floor(call, FloorInput::Rtp(ssrc))
    }

    fn is_connecting_to_a_user(&self, call: &Call) -> bool {
        let mut calls = self.machines[call.service as usize].calls(call.service);
        !call.with.is_group()
            && calls
                .any(|status| status.phase == Phase::Connecting && is_same_call(&status.call, call))
    }

    fn give_to_floor(&mut self, call: &Call, input: FloorInput<'_>) -> bool {
        let is_taken = match self.floors.of(call) {
            Some(floor) => floor.take(input, &mut self.cx),
            None => {
                self.cx.discard_in(Machine::Floor, None, "the call has no floor", |_| call.clone());
                false
            }
        };
        self.cx.end_input();
        is_taken
    }

    /// The floor of a call, which says who talks and whether the user may send. With
    /// [`Settings::floor_control`](crate::Settings::floor_control), an MCPTT call has one while it is connected.
    pub fn floor(&self, call: &Call) -> Option<&Floor> {
        self.floors.0.iter().find(|floor| floor.is_of(call))
    }

    /// Every floor, oldest first.
    pub fn floors(&self) -> &[Floor] {
        &self.floors.0
    }

    /// When to call [`tick`](Self::tick), by the monotonic clock. It is none while no timer runs.
    pub fn next_timer(&self) -> Option<Duration> {
        self.cx.timers.next().map(|running| running.due)
    }

    /// Lets every timer that is due expire.
    pub fn tick(&mut self, now: Now) {
        // A clock at its very end would keep each new timer due.
        while now.monotonic < Duration::MAX && self.tick_once(now) {}
        for machines in &mut self.machines {
            machines.tidy(now.monotonic);
        }
    }

    /// Lets one timer expire, and says whether one was due.
    pub(crate) fn tick_once(&mut self, now: Now) -> bool {
        let Some(expired) = self.cx.timers.take_due(now.monotonic) else { return false };
        self.begin_input(now, expired.service);
        self.machines[expired.service as usize].expire(expired.owner, expired.timer, &mut self.cx);
        #[cfg(feature = "mcdata")]
        self.short_data.expire(expired.owner, expired.timer, &mut self.cx);
        self.floors.expire(expired.owner, expired.timer, &mut self.cx);
        self.end_input();
        true
    }

    /// The next thing to do, in the order that it came about.
    #[inline]
    pub fn poll(&mut self) -> Option<Output> {
        if !self.cx.outputs.is_empty() {
            return self.cx.outputs.pop_front();
        }
        // An idle client keeps no memory for its outputs.
        if self.cx.timers.is_empty() {
            self.cx.outputs = VecDeque::new();
        }
        None
    }

    /// The calls that are going on.
    pub fn calls(&self) -> Vec<CallStatus> {
        self.by_service().flat_map(|(service, machines)| machines.calls(service)).collect()
    }

    /// Each user who is in an emergency, this one too, with the service and group of their alert.
    pub fn alerts(&self) -> Vec<(Service, GroupId<'static>, UserId<'static>)> {
        let mut alerts = Vec::new();
        for (service, machines) in self.by_service() {
            for (group, user) in machines.alerts(self.cx.id_in(service)) {
                alerts.push((service, group.clone(), user.clone()));
            }
        }
        alerts
    }

    /// Leaves or rejects every call and cancels every alert, as far as the settings allow, as before switching
    /// off. Go on driving the client, and call this again, until [`calls`](Self::calls) is empty.
    pub fn leave(&mut self, now: Now) {
        for CallStatus { call, phase, .. } in self.calls() {
            let command = if phase == Phase::Asking { call.reject() } else { call.release() };
            // A call that is being answered or released ends by itself, or can be left soon.
            let _ = self.command(now, command);
        }
        for (service, group, user) in self.alerts() {
            if user == *self.cx.id_in(service) {
                let _ = self.command(now, Command::cancel_alert(group).service(service));
            }
        }
    }

    fn by_service(&self) -> impl Iterator<Item = (Service, &Machines)> {
        Service::ALL.into_iter().zip(&self.machines)
    }

    fn begin_input(&mut self, now: Now, service: Service) {
        self.cx.time = now;
        self.cx.service = service;
        self.first_output = self.cx.outputs.len();
    }

    /// Ends an input that may have changed a call.
    #[inline]
    fn end_input(&mut self) {
        if self.cx.settings.floor_control || !self.floors.0.is_empty() {
            self.let_floors_follow();
        }
        self.cx.end_input();
    }

    #[cold]
    fn let_floors_follow(&mut self) {
        if self.cx.service == Service::Mcptt {
            // A call's steps come before those of its floor.
            self.cx.end_input();
            let machines = &self.machines[Service::Mcptt as usize];
            self.floors.follow(machines, self.first_output, &mut self.cx);
        }
    }
}

impl Debug for Client {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Client")
            .field("id", self.cx.id_in(Service::Mcptt))
            .field("calls", &self.calls())
            .finish_non_exhaustive()
    }
}
