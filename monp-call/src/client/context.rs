//! What every machine works with: the user, the time, the timers and the way out.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;
use core::net::IpAddr;
use core::time::Duration;

use monp_mcptt::{Bytes, CallId, EncodeError, GroupId, McpttMessage, Reason, UserId};

use crate::call::{Call, Target};
use crate::client::Now;
use crate::client::random::Random;
use crate::event::Event;
use crate::identity::is_same_id;
use crate::media::{DefaultNegotiator, Negotiator};
use crate::output::{Output, Purpose, Transmit};
use crate::profile::settings::{GroupSettings, MOST_JITTER, Settings};
use crate::profile::{Groups, Profile};
use crate::service::Service;
use crate::timers::{Owner, Timer, Timers};
use crate::trace::{Step, Trace};
use crate::wire;

/// The most that the five octets of a time IE can say.
const LATEST_TIME: u64 = (1 << 40) - 1;

pub(crate) struct Context {
    id: UserId<'static>,
    service_ids: BTreeMap<Service, UserId<'static>>,
    pub(crate) address: IpAddr,
    pub(crate) groups: Groups,
    pub(crate) settings: Settings,
    /// The service of the input that is being handled.
    pub(crate) service: Service,
    pub(crate) time: Now,
    pub(crate) timers: Timers,
    pub(crate) outputs: VecDeque<Output>,
    pub(crate) negotiator: Box<dyn Negotiator>,
    pub(crate) trace: Trace,
    pub(crate) random: Random,
    /// The steps of this input, which come after all that it sends.
    pub(crate) steps: Vec<Step>,
    next_call_id: Option<u16>,
    last_owner: u64,
    /// The highest session ID that an SDP of this radio has had.
    pub(crate) last_session_id: u64,
}

impl Context {
    pub(crate) fn new(profile: Profile, mut seed: u64) -> Self {
        // Radios that were all given one seed would otherwise all choose the same call IDs.
        for &octet in profile.id.iter() {
            seed = Random::new(seed ^ u64::from(octet)).next_u64();
        }
        Self {
            id: profile.id,
            service_ids: profile.service_ids,
            address: profile.address,
            groups: Groups::new(profile.groups, profile.group_settings),
            next_call_id: profile.settings.call_id,
            settings: profile.settings,
            service: Service::Mcptt,
            time: Now::new(Duration::ZERO, Duration::ZERO),
            timers: Timers::default(),
            outputs: VecDeque::new(),
            negotiator: Box::new(DefaultNegotiator),
            trace: Trace::Off,
            random: Random::new(seed),
            steps: Vec::new(),
            last_owner: 0,
            last_session_id: 0,
        }
    }

    pub(crate) fn profile(&self) -> Profile {
        Profile {
            id: self.id.clone(),
            service_ids: self.service_ids.clone(),
            address: self.address,
            groups: self.groups.addresses(),
            settings: self.settings.clone(),
            group_settings: self.groups.settings(),
        }
    }

    /// Takes all but the user's IDs, which never change.
    pub(crate) fn set_profile(&mut self, profile: Profile) {
        if profile.settings.call_id != self.settings.call_id {
            self.next_call_id = profile.settings.call_id;
        }
        self.address = profile.address;
        self.groups = Groups::new(profile.groups, profile.group_settings);
        self.settings = profile.settings;
    }

    pub(crate) fn id_in(&self, service: Service) -> &UserId<'static> {
        self.service_ids.get(&service).unwrap_or(&self.id)
    }

    /// The user's ID in the service of this input.
    pub(crate) fn me(&self) -> &UserId<'static> {
        self.id_in(self.service)
    }

    /// Whether a new call in the service of this input gets a floor.
    pub(crate) fn has_floor_control(&self) -> bool {
        self.settings.floor_control && self.service == Service::Mcptt
    }

    pub(crate) fn is_me(&self, id: &[u8]) -> bool {
        is_same_id(self.me(), id)
    }

    /// The user's own copy of a group's ID, if they are in it.
    pub(crate) fn own_group(&self, id: &[u8]) -> Option<&GroupId<'static>> {
        self.groups.find(id).map(|group| &group.id)
    }

    /// Use it through `in_group!`.
    pub(crate) fn settings_of(&self, group: &[u8]) -> &GroupSettings {
        let own = self.groups.find(group).and_then(|group| group.settings.as_deref());
        own.unwrap_or(GroupSettings::NONE)
    }

    /// UTC in whole seconds, as far as a time IE goes.
    pub(crate) fn utc_seconds(&self) -> u64 {
        self.time.utc.as_secs().min(LATEST_TIME)
    }

    /// What is left of `limit` since a time from the wire, which may be in the future (R3).
    pub(crate) fn time_left(&self, limit: Duration, since: u64) -> Duration {
        let passed = Duration::from_secs(self.utc_seconds().saturating_sub(since));
        limit.saturating_sub(passed)
    }

    /// The standard's random X, in millionths.
    #[inline]
    pub(crate) fn jitter(&mut self) -> u64 {
        match self.settings.jitter {
            Some(fixed) => fixed.into(),
            None => self.random.below(MOST_JITTER + 1).into(),
        }
    }

    pub(crate) fn new_call_id(&mut self) -> CallId {
        let id = self.next_call_id.unwrap_or_else(|| self.random.next_u64() as u16);
        self.next_call_id = self.next_call_id.map(|id| id.wrapping_add(1));
        CallId(id)
    }

    pub(crate) fn new_owner(&mut self) -> Owner {
        self.last_owner += 1;
        Owner(self.last_owner)
    }

    /// Starts a timer, or starts it again. Its length is rounded down to microseconds.
    pub(crate) fn start(&mut self, owner: Owner, timer: Timer, length: Duration) {
        let microseconds = u64::try_from(length.as_micros()).unwrap_or(u64::MAX);
        self.start_microseconds(owner, timer, microseconds);
    }

    #[inline]
    pub(crate) fn start_microseconds(&mut self, owner: Owner, timer: Timer, microseconds: u64) {
        let due = self.time.monotonic.saturating_add(Duration::from_micros(microseconds));
        self.timers.start(self.service, owner, timer, due);
    }

    pub(crate) fn call(&self, with: impl Into<Target>) -> Call {
        Call { service: self.service, with: with.into(), broadcast: None }
    }

    pub(crate) fn tell(&mut self, event: Event) {
        self.outputs.push_back(Output::Event(event));
    }

    /// Sends a message in the form that the service has for it.
    pub(crate) fn send<'m>(
        &mut self,
        to: impl Into<Target>,
        purpose: Purpose,
        message: impl Into<McpttMessage<'m>>,
    ) {
        self.send_octets(to.into(), purpose, wire::encode(self.service, message.into()));
    }

    pub(crate) fn send_octets(
        &mut self,
        to: Target,
        purpose: Purpose,
        octets: Result<Bytes, EncodeError>,
    ) {
        let address = self.address_of(&to);
        match octets {
            Ok(octets) => {
                let transmit = Transmit { to, address, octets, service: self.service, purpose };
                self.outputs.push_back(Output::Send(transmit));
            }
            Err(error) => self.tell(Event::NotSent { to, error }),
        }
    }

    /// A group's address. That of a user is not known here.
    pub(crate) fn address_of(&self, target: &Target) -> Option<IpAddr> {
        let Target::Group(id) = target else { return None };
        self.groups.find(id).map(|group| group.address)
    }

    /// The reason as others are told it.
    pub(crate) fn disclosed_reason(&self, reason: Reason) -> Reason {
        if self.settings.hide_reason { Reason::Failed } else { reason }
    }

    #[inline]
    pub(crate) fn end_input(&mut self) {
        if !self.steps.is_empty() {
            self.give_out_steps();
        }
        self.timers.tidy();
    }
}
