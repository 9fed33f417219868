//! What every machine works with: the user, the time, the timers and the way out.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;
use core::net::IpAddr;
use core::time::Duration;

use monp_mcptt::{Bytes, CallId, EncodeError, GroupId, McpttMessage, Reason, Sdp, UserId};

use crate::call::{Call, Kind};
use crate::clause::clause_in;
use crate::command::LONGEST_LOCATION;
use crate::event::Event;
use crate::group_settings::GroupSettings;
use crate::groups::Groups;
use crate::identity::is_same_id;
use crate::media::{Defaults, Negotiator, Session};
use crate::now::Now;
use crate::output::{Machine, Output, Purpose, Step, Trace, Transmit};
use crate::profile::Profile;
use crate::random::Random;
use crate::sdp::History;
use crate::service::Service;
use crate::settings::Settings;
use crate::target::Target;
use crate::timers::{Owner, Timer, Timers};
use crate::wire;

/// A row's clause in TS 24.379, and its letter if the clause has several rows.
pub(crate) type Row = &'static str;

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
    steps: Vec<Step>,
    next_call_id: Option<u16>,
    owners: u64,
    /// The highest session ID that an SDP of this radio has had.
    last_session_id: u64,
}

impl Context {
    pub(crate) fn new(profile: Profile, seed: u64) -> Self {
        // Radios that were all given one seed would otherwise all choose the same call IDs.
        let stir = |seed: u64, &octet: &u8| Random::new(seed ^ u64::from(octet)).next_u64();
        let seed = profile.id.iter().fold(seed, stir);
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
            negotiator: Box::new(Defaults),
            trace: Trace::Off,
            random: Random::new(seed),
            steps: Vec::new(),
            owners: 0,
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
    pub(crate) fn now(&self) -> u64 {
        self.time.utc.as_secs().min((1 << 40) - 1)
    }

    /// What is left of `limit` since a time from the wire, which may be in the future (R3).
    pub(crate) fn left(&self, limit: Duration, since: u64) -> Duration {
        limit.saturating_sub(Duration::from_secs(self.now().saturating_sub(since)))
    }

    /// The standard's random X, in millionths.
    pub(crate) fn jitter(&mut self) -> u64 {
        self.settings.jitter.unwrap_or_else(|| self.random.below(1_000_001)).into()
    }

    pub(crate) fn new_call_id(&mut self) -> CallId {
        let id = self.next_call_id.unwrap_or_else(|| self.random.next_u64() as u16);
        self.next_call_id = self.next_call_id.map(|id| id.wrapping_add(1));
        CallId(id)
    }

    pub(crate) fn new_owner(&mut self) -> Owner {
        self.owners += 1;
        Owner(self.owners)
    }

    /// Starts a timer, or starts it again.
    pub(crate) fn start(&mut self, owner: Owner, timer: Timer, length: Duration) {
        let whole_microseconds = Duration::new(length.as_secs(), length.subsec_micros() * 1000);
        let due = self.time.monotonic.saturating_add(whole_microseconds);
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

    fn address_of(&self, target: &Target) -> Option<IpAddr> {
        let Target::Group(id) = target else { return None };
        self.groups.find(id).map(|group| group.address)
    }

    /// The reason as others are told it.
    pub(crate) fn disclosed_reason(&self, reason: Reason) -> Reason {
        if self.settings.hide_reason { Reason::Failed } else { reason }
    }

    /// The SDP of a group call or a broadcast, which never changes.
    pub(crate) fn offer(&mut self, call: Call, kind: Kind) -> Sdp<'static> {
        self.next_offer(call, kind, &mut None)
    }

    /// The offer that starts a call, or that upgrades one with a history.
    pub(crate) fn next_offer(
        &mut self,
        call: Call,
        kind: Kind,
        history: &mut Option<History>,
    ) -> Sdp<'static> {
        let mut session = self.session(call, kind, history.as_ref());
        session.previous = history.take().map(|history| history.sdp);
        session.room = session.room.saturating_sub(LONGEST_LOCATION);
        let offer = self.negotiator.offer(&session);
        *history = Some(self.record(&session, &offer, None));
        offer
    }

    pub(crate) fn answer(
        &mut self,
        call: Call,
        kind: Kind,
        offer: &Sdp<'_>,
        history: &mut Option<History>,
    ) -> Result<Sdp<'static>, Reason> {
        if let Some(reason) = self.settings.refuse_offers {
            return Err(reason);
        }
        let session = Session { is_answer: true, ..self.session(call, kind, history.as_ref()) };
        let answer = self.negotiator.answer(&session, offer)?;
        *history = Some(self.record(&session, &answer, Some(offer)));
        Ok(answer)
    }

    fn session(&self, call: Call, kind: Kind, history: Option<&History>) -> Session {
        /// RFC 8866 suggests the seconds since 1900.
        const FROM_1900: u64 = 2_208_988_800;
        /// A UDP datagram over IPv4, less more than a private call's fixed fields and lengths take.
        const ROOM: usize = 65_507 - 32;
        // The clock alone would repeat an ID within one second, or after it is set back.
        let new_id = (self.now() + FROM_1900).max(self.last_session_id + 1);
        Session {
            address: self.address_of(&call.with).unwrap_or(self.address),
            room: ROOM.saturating_sub(self.me().len() + call.with.id().len()),
            call,
            kind,
            own_address: self.address,
            id: history.map_or(new_id, |history| history.id),
            version: history.map_or(new_id, |history| history.version + 1),
            is_answer: false,
            previous: None,
        }
    }

    /// Uses up the session's ID and version.
    fn record(
        &mut self,
        session: &Session,
        sdp: &Sdp<'static>,
        offer: Option<&Sdp<'_>>,
    ) -> History {
        self.last_session_id = self.last_session_id.max(session.id);
        let offer = offer.cloned().map(Sdp::into_owned);
        History { id: session.id, version: session.version, sdp: sdp.clone(), offer }
    }

    /// Notes the row that a machine took, and its state's code before and after.
    #[inline]
    pub(crate) fn note(
        &mut self,
        machine: Machine,
        row: Row,
        [before, state]: [Option<&'static str>; 2],
        call: impl FnOnce(&Self) -> Call,
    ) {
        if self.trace == Trace::Rows || (self.trace == Trace::States && before != state) {
            let Call { service, with, broadcast: call_id } = call(self);
            let (clause, letter) = row.split_once(' ').unwrap_or((row, ""));
            let clause = clause_in(service, clause);
            let row = letter.chars().next();
            self.steps.push(Step {
                service,
                machine,
                with,
                call_id,
                state,
                is_change: before != state,
                clause,
                row,
            });
        }
    }

    /// Notes a row of a procedure that has no states.
    #[cfg(any(feature = "mcvideo", feature = "mcdata"))]
    pub(crate) fn note_row(&mut self, machine: Machine, row: Row, with: &Target) {
        self.note(machine, row, [None, None], |cx| cx.call(with));
    }

    pub(crate) fn end_input(&mut self) {
        if !self.steps.is_empty() {
            self.outputs.extend(core::mem::take(&mut self.steps).into_iter().map(Output::Step));
        }
        self.timers.tidy();
    }
}
