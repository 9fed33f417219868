//! The off-network floor participant of TS 24.380 7.2.3. F1, F2 and so on are the readings in `docs/floor.md`.

mod actions;
mod interface;

use alloc::vec::Vec;

use monp_core::ie::UserId;

pub use interface::{Event, Host, Input, Scope, Settings, State, Talker, Timer, Urgency};

use crate::fields::QueuedUser;
use crate::messages::FloorMessage;
use State::{
    HasPermission, NoPermission, PendingGranted, PendingRequest, Queued, Silence, StartStop,
};
use Timer::{T201, T203, T204, T205, T206, T207, T230, T233};
use actions::{ANOTHER_TALKS, QUEUE_IS_FULL, Request, Turn, named};

/// One radio's part in the floor of one call. It does no I/O, and leaves its timers to its [`Host`].
///
/// When the call ends, stop those timers and drop it (7.2.3.9.2).
#[derive(Clone, Debug)]
pub struct Participant {
    user_id: UserId<'static>,
    ssrc: u32,
    scope: Scope,
    urgency: Urgency,
    settings: Settings,
    state: State,
    has_started: bool,
    is_originator: bool,
    /// Whoever talks, and so answers the requests.
    arbitrator: Talker,
    /// Whom the floor has been granted to.
    candidate: Option<Talker>,
    /// That of the arbitrator's request, while this radio talks or grants.
    priority: u8,
    /// Each place is set when the queue is sent.
    queue: Vec<QueuedUser<'static>>,
    /// A bit for each timer that runs.
    running: u8,
    /// C201, C204 or C205. No state has two of them.
    counter: u32,
}

/// What a participant's [`Input`] is, as the rows tell inputs apart.
#[derive(Clone, Copy)]
enum On<'m> {
    Start,
    Talk,
    Over,
    Position,
    Rtp,
    Expired(Timer),
    Request(Request<'m>),
    GrantedToMe(&'m crate::FloorGranted<'m>),
    GrantedToOther(&'m crate::FloorGranted<'m>),
    Taken(&'m crate::FloorTaken<'m>),
    DenyForMe(Option<u16>),
    Release(Option<&'m UserId<'m>>),
    PositionRequest(&'m UserId<'m>),
    PositionForMe(Option<u8>),
}

impl Participant {
    /// A participant that waits for [`Input::Start`]. Its RTP must have the same `ssrc`.
    pub fn new(
        user_id: UserId<'static>,
        ssrc: u32,
        scope: Scope,
        urgency: Urgency,
        settings: Settings,
    ) -> Self {
        Self {
            user_id,
            ssrc,
            scope,
            urgency,
            settings,
            state: StartStop,
            has_started: false,
            is_originator: false,
            arbitrator: Talker::default(),
            candidate: None,
            priority: 0,
            queue: Vec::new(),
            running: 0,
            counter: 0,
        }
    }

    /// Follows an upgrade or a downgrade of the call.
    pub fn set_urgency(&mut self, urgency: Urgency) {
        self.urgency = urgency;
    }

    /// The state. RTP may be sent only in [`State::HasPermission`].
    pub fn state(&self) -> State {
        self.state
    }

    /// That of its messages and its RTP.
    pub fn ssrc(&self) -> u32 {
        self.ssrc
    }

    /// Who talks or is about to, which may be this user.
    pub fn talker(&self) -> Option<&Talker> {
        let talker = self.candidate.as_ref().unwrap_or(&self.arbitrator);
        Some(talker).filter(|talker| talker.ssrc.is_some() || talker.user_id.is_some())
    }

    /// Takes one row, and gives its clause, with a letter if the clause has several rows.
    ///
    /// Without a row it gives `None` and changes nothing: a command is refused, and a packet is discarded.
    pub fn handle(&mut self, input: Input<'_>, host: &mut impl Host) -> Option<&'static str> {
        let (on, sender) = self.classify(input, host)?;
        let mut turn = Turn { floor: self, host, sender };
        let (clause, next) = turn.row(on)?;
        turn.enter(next);
        Some(clause)
    }

    /// Gives the input and the SSRC of its sender, unless no state has a row for it.
    fn classify<'m>(&mut self, input: Input<'m>, host: &impl Host) -> Option<(On<'m>, u32)> {
        let own = |on| Some((on, self.ssrc));
        let message = match input {
            Input::Start { is_originator } if !self.has_started => {
                self.has_started = true;
                self.is_originator = is_originator;
                return own(On::Start);
            }
            _ if !self.has_started => return None,
            Input::Start { .. } => return None,
            Input::Talk if self.scope == Scope::Broadcast && !self.is_originator => return None,
            Input::Talk => return own(On::Talk),
            Input::Over => return own(On::Over),
            Input::Position => return own(On::Position),
            Input::Expired(timer) if !self.is_running(timer) => return None,
            Input::Expired(timer) => {
                self.running &= !(1 << timer as u8);
                return own(On::Expired(timer));
            }
            // A multicast sender hears its own packets.
            Input::Rtp(ssrc) => return (ssrc != self.ssrc).then_some((On::Rtp, ssrc)),
            Input::Message(message) if message.ssrc() == self.ssrc => return None,
            Input::Message(message) => message,
        };
        let is_me =
            |id: Option<&UserId<'_>>| id.is_some_and(|id| host.is_same_user(id, &self.user_id));
        let on = match message {
            FloorMessage::FloorRequest(request) => {
                On::Request(Request::read(request, &self.settings))
            }
            FloorMessage::FloorGranted(granted) if is_me(granted.user_id.as_ref()) => {
                On::GrantedToMe(granted)
            }
            FloorMessage::FloorGranted(granted) => On::GrantedToOther(granted),
            FloorMessage::FloorTaken(taken) => On::Taken(taken),
            FloorMessage::FloorDeny(deny) if is_me(deny.user_id.as_ref()) => {
                On::DenyForMe(deny.reject_cause.as_ref().map(|reason| reason.cause))
            }
            FloorMessage::FloorRelease(release) => On::Release(release.user_id.as_ref()),
            FloorMessage::FloorQueuePositionRequest(request) => {
                On::PositionRequest(request.user_id.as_ref()?)
            }
            // F6.
            FloorMessage::FloorQueuePositionInfo(info)
                if is_me(info.queued_user_id.as_ref().or(info.user_id.as_ref())) =>
            {
                let position = info.queue_info.map(|info| info.position);
                On::PositionForMe(
                    position.filter(|position| (1..actions::NOT_QUEUED).contains(position)),
                )
            }
            _ => return None,
        };
        Some((on, message.ssrc()))
    }

    fn is_running(&self, timer: Timer) -> bool {
        self.running & 1 << timer as u8 != 0
    }
}

impl<H: Host> Turn<'_, H> {
    /// The standard's table. Each arm gives its clause and the next state.
    fn row(&mut self, on: On<'_>) -> Option<(&'static str, State)> {
        use On::{
            DenyForMe, Expired, GrantedToMe, GrantedToOther, Over, Position, PositionForMe,
            PositionRequest, Release, Request, Rtp, Start, Taken, Talk,
        };
        let state = self.floor.state;
        let scope = self.floor.scope;
        let is_known = self.is_known();
        let has_a_queue = !self.floor.queue.is_empty();
        let either =
            |first: State, of_first, of_second| if state == first { of_first } else { of_second };
        Some(match (state, on) {
            (_, Start) if self.floor.is_originator => {
                self.take_the_floor_unopposed();
                self.send_granted();
                ("7.2.3.2.2", self.talk())
            }
            (_, Start) if scope == Scope::Group => ("7.2.3.2.3", self.be_silent()),
            (_, Start) if scope == Scope::Private => ("7.2.3.2.4", self.listen()),
            (_, Start) => ("7.2.3.2.9", self.listen()),

            (StartStop | Silence, Talk) => {
                (either(StartStop, "7.2.3.2.5", "7.2.3.3.2"), self.ask())
            }
            (StartStop | Silence, Taken(taken)) => {
                self.floor.arbitrator = named(taken.granted_ssrc, taken.user_id.as_ref());
                (either(StartStop, "7.2.3.2.6", "7.2.3.3.6"), self.listen_to_a_new_talker())
            }
            (StartStop | Silence, GrantedToOther(granted)) => {
                self.nominate(granted);
                (either(StartStop, "7.2.3.2.7", "7.2.3.3.4"), self.listen_to_a_new_talker())
            }
            (StartStop | Silence, Rtp) => {
                self.follow();
                (either(StartStop, "7.2.3.2.8", "7.2.3.3.3"), self.listen_to_a_new_talker())
            }
            (Silence, Request(request)) if scope == Scope::Private => {
                ("7.2.3.3.5", self.grant_to(self.waiting_user(request)?))
            }
            (Silence, Expired(T230)) => {
                self.host.tell(Event::Inactive);
                ("7.2.3.3.7", StartStop)
            }

            (NoPermission, Talk) => ("7.2.3.4.2", self.ask()),
            (NoPermission, Release(_)) if self.is_from_arbitrator() || self.is_from_candidate() => {
                ("7.2.3.4.3", self.be_idle())
            }
            (NoPermission, Expired(T203)) => ("7.2.3.4.4", self.be_idle()),
            (NoPermission, GrantedToOther(granted)) if self.is_from_arbitrator() => {
                self.nominate(granted);
                ("7.2.3.4.5", self.listen_to_a_new_talker())
            }
            (NoPermission, Rtp) if is_known => {
                // F10.
                let is_news = self.floor.talker().is_none();
                self.follow();
                ("7.2.3.4.6", if is_news { self.listen_to_a_new_talker() } else { self.listen() })
            }

            (HasPermission | PendingGranted, Release(user_id)) => {
                self.remove_from_queue(user_id);
                (either(HasPermission, "7.2.3.5.3", "7.2.3.7.9"), state)
            }
            (HasPermission, Request(request)) if self.pre_empts(request) => {
                let user = self.waiting_user(request)?;
                self.remove_from_queue(request.user_id);
                let next = self.grant_to(user);
                self.host.tell(Event::PreEmpted(self.floor.arbitrator.clone()));
                ("7.2.3.5.7", next)
            }
            (HasPermission, Request(request)) if !self.queues() || !request.can_wait => {
                self.send_deny(ANOTHER_TALKS, request.user_id?);
                ("7.2.3.5.4 a", state)
            }
            (HasPermission, Request(request))
                if self.place_in_queue(request.user_id?).is_some() =>
            {
                self.send_position(request.user_id?);
                ("7.2.3.5.4 b", state)
            }
            (HasPermission, Request(request)) if self.floor.queue.len() >= self.most_queued() => {
                self.send_deny(QUEUE_IS_FULL, request.user_id?);
                ("7.2.3.5.4 c", state)
            }
            (HasPermission, Request(request)) => {
                self.enqueue(self.waiting_user(request)?);
                self.send_position(request.user_id?);
                ("7.2.3.5.4 d", state)
            }
            (HasPermission, Over) if !has_a_queue => ("7.2.3.5.5", self.release()),
            (HasPermission, Over) => ("7.2.3.5.6", self.grant_to_the_next()),
            (HasPermission, PositionRequest(user_id)) => {
                self.send_position(user_id);
                ("7.2.3.5.8", state)
            }
            (HasPermission, Expired(T206)) => {
                self.start(T207);
                self.host.tell(Event::TimeNearlyUp);
                ("7.2.3.5.9", state)
            }
            (HasPermission, Expired(T207)) if has_a_queue => {
                let next = self.grant_to_the_next();
                // F10.
                self.host.tell(Event::Taken(self.floor.arbitrator.clone()));
                ("7.2.3.5.10", next)
            }
            (HasPermission, Expired(T207)) => ("7.2.3.5.11", self.release()),

            (PendingRequest, Rtp) if is_known => {
                self.adopt();
                self.floor.counter = 1;
                self.start(T203);
                ("7.2.3.6.2", state)
            }
            (PendingRequest, PositionForMe(position)) if is_known => {
                self.adopt();
                // F3.
                self.start_unless_running(T203);
                self.host.tell(Event::Queued { position });
                ("7.2.3.6.3", Queued)
            }
            (PendingRequest | Queued, DenyForMe(cause)) if is_known => {
                self.adopt();
                self.host.tell(Event::Denied { cause });
                (either(PendingRequest, "7.2.3.6.4", "7.2.3.8.4"), self.listen())
            }
            (PendingRequest, Over) => {
                self.send_release();
                ("7.2.3.6.5", self.be_silent())
            }
            (PendingRequest, Expired(T201)) if self.is_spent(self.floor.settings.c201) => {
                self.take_the_floor_unopposed();
                self.send_taken();
                ("7.2.3.6.6", self.talk())
            }
            (PendingRequest, GrantedToMe(granted)) if is_known => {
                self.inherit(granted);
                ("7.2.3.6.7", self.talk())
            }
            (PendingRequest, GrantedToOther(granted)) if is_known => {
                self.nominate(granted);
                self.start(T203);
                self.count(T201);
                ("7.2.3.6.8", state)
            }
            (PendingRequest, Expired(T201)) => {
                self.send_request();
                self.again(T201);
                ("7.2.3.6.9", state)
            }
            (PendingRequest, Request(request)) if self.goes_before_ours(request) => {
                self.count(T201);
                ("7.2.3.6.10", state)
            }
            (PendingRequest, Taken(taken)) => {
                self.floor.arbitrator = named(taken.granted_ssrc, taken.user_id.as_ref());
                self.count(T201);
                ("7.2.3.6.11", state)
            }

            (PendingGranted, Rtp) if self.is_from_arbitrator() => {
                self.follow();
                ("7.2.3.7.2", self.listen_to_a_new_talker())
            }
            (PendingGranted, Expired(T205)) if !self.is_spent(self.floor.settings.c205) => {
                self.send_granted();
                self.again(T205);
                ("7.2.3.7.3", state)
            }
            (PendingGranted, Expired(T205)) if has_a_queue => {
                self.floor.counter = 1;
                self.start(T233);
                ("7.2.3.7.4", state)
            }
            (PendingGranted, Expired(T205)) => ("7.2.3.7.5", self.be_idle()),
            (PendingGranted, Expired(T233)) if !has_a_queue => ("7.2.3.7.6", self.release()),
            (PendingGranted, Expired(T233)) => ("7.2.3.7.7", self.grant_to_the_next()),
            (PendingGranted, Request(_)) if self.is_from_arbitrator() => {
                self.send_granted();
                self.again(T205);
                ("7.2.3.7.10 a", state)
            }
            (PendingGranted, Request(request)) => {
                self.send_deny(ANOTHER_TALKS, request.user_id?);
                ("7.2.3.7.10 b", state)
            }

            (Queued, Rtp) if is_known => {
                self.follow();
                self.start(T203);
                ("7.2.3.8.2", state)
            }
            (Queued, PositionForMe(position)) if is_known => {
                self.adopt();
                self.stop(T204);
                self.host.tell(Event::Queued { position });
                ("7.2.3.8.3", state)
            }
            (Queued, Over) => {
                self.send_release();
                ("7.2.3.8.5", self.listen())
            }
            (Queued, GrantedToMe(granted)) if is_known => {
                self.inherit(granted);
                if self.is_from_candidate() {
                    self.become_the_arbitrator();
                }
                self.start_unless_running(T233);
                self.host.tell(Event::YourTurn);
                ("7.2.3.8.6", state)
            }
            (Queued, Expired(T233)) => ("7.2.3.8.7", self.be_idle()),
            (Queued, Talk) if self.floor.is_running(T233) => ("7.2.3.8.8", self.talk()),
            (Queued, GrantedToOther(granted)) if is_known => {
                self.nominate(granted);
                self.start(T203);
                ("7.2.3.8.9", state)
            }
            (Queued, Expired(T203)) => {
                self.floor.arbitrator = Talker::default();
                ("7.2.3.8.10", self.ask())
            }
            (Queued, Position) => {
                self.send_position_request();
                self.count(T204);
                ("7.2.3.8.11", state)
            }
            (Queued, Expired(T204)) if !self.is_spent(self.floor.settings.c204) => {
                self.send_position_request();
                self.again(T204);
                ("7.2.3.8.12", state)
            }
            (Queued, Expired(T204)) => ("7.2.3.8.13", self.be_idle()),

            _ => return None,
        })
    }
}
