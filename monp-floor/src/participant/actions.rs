//! What the rows test, store and send.

use monp_core::IntoOwned;
use monp_core::ie::UserId;

use super::Participant;
use super::interface::Timer::{T201, T203, T204, T205, T206, T207, T230, T233};
use super::interface::{Event, Host, Scope, Settings, State, Talker, Timer, Urgency};
use crate::fields::{FloorIndicator, QueueInfo, QueuedUser, RejectCause};
use crate::messages::{
    FloorDeny, FloorGranted, FloorQueuePositionInfo, FloorQueuePositionRequest, FloorRelease,
    FloorRequest, FloorTaken,
};

// The causes of Floor Deny (8.2.6.2).
pub(super) const ANOTHER_TALKS: u16 = 1;
pub(super) const QUEUE_IS_FULL: u16 = 7;

/// The position of a user who is not in the queue (8.2.3.5).
pub(super) const NOT_QUEUED: u8 = 254;
/// So many users with the longest IDs fit in one datagram.
const MOST_QUEUED: u32 = 200;

/// A Floor Request, as the rows read it (7.2.1.2).
#[derive(Clone, Copy)]
pub(super) struct Request<'m> {
    /// Without one, it cannot be answered.
    pub(super) user_id: Option<&'m UserId<'m>>,
    pub(super) can_wait: bool,
    priority: u8,
    urgency: Urgency,
}

impl<'m> Request<'m> {
    pub(super) fn read(request: &'m FloorRequest<'m>, settings: &Settings) -> Self {
        // F7.
        let flags = request.floor_indicator.unwrap_or_default();
        let urgency = if flags.has(FloorIndicator::EMERGENCY) {
            Urgency::Emergency
        } else if flags.has(FloorIndicator::IMMINENT_PERIL) {
            Urgency::ImminentPeril
        } else {
            Urgency::Normal
        };
        Self {
            user_id: request.user_id.as_ref(),
            can_wait: flags.has(FloorIndicator::QUEUEING),
            priority: request.floor_priority.unwrap_or(0).min(settings.max_floor_priority),
            urgency,
        }
    }
}

pub(super) fn named(ssrc: Option<u32>, user_id: Option<&UserId<'_>>) -> Talker {
    Talker { ssrc, user_id: user_id.cloned().into_owned() }
}

/// A participant while it handles one input.
pub(super) struct Turn<'t, H> {
    pub(super) floor: &'t mut Participant,
    pub(super) host: &'t mut H,
    /// The SSRC of the message or the RTP packet.
    pub(super) sender: u32,
}

/// The guards.
impl<H: Host> Turn<'_, H> {
    pub(super) fn is_from_arbitrator(&self) -> bool {
        self.floor.arbitrator.ssrc == Some(self.sender)
    }

    pub(super) fn is_from_candidate(&self) -> bool {
        self.floor.candidate.as_ref().is_some_and(|candidate| candidate.ssrc == Some(self.sender))
    }

    pub(super) fn is_known(&self) -> bool {
        let takes_anyone =
            self.floor.arbitrator.ssrc.is_none() && self.floor.state != State::Queued;
        takes_anyone || self.is_from_arbitrator() || self.is_from_candidate()
    }

    pub(super) fn is_spent(&self, limit: u32) -> bool {
        self.floor.counter >= limit
    }

    /// F8.
    pub(super) fn queues(&self) -> bool {
        self.floor.settings.queueing && self.floor.scope == Scope::Group
    }

    pub(super) fn most_queued(&self) -> usize {
        self.floor.settings.max_queue.min(MOST_QUEUED) as usize
    }

    pub(super) fn pre_empts(&self, request: Request<'_>) -> bool {
        let Participant { urgency, priority, .. } = *self.floor;
        request.urgency > urgency
            || (request.urgency == urgency
                && urgency < Urgency::Emergency
                && request.priority > priority)
    }

    pub(super) fn goes_before_ours(&self, request: Request<'_>) -> bool {
        (request.priority, self.sender) > (self.own_priority(), self.floor.ssrc)
    }

    pub(super) fn place_in_queue(&self, user_id: &UserId<'_>) -> Option<usize> {
        self.floor.queue.iter().position(|user| self.host.is_same_user(&user.user_id, user_id))
    }

    fn own_priority(&self) -> u8 {
        self.floor.settings.floor_priority.min(self.floor.settings.max_floor_priority)
    }
}

/// The timers and counters.
impl<H: Host> Turn<'_, H> {
    pub(super) fn start(&mut self, timer: Timer) {
        let settings = &self.floor.settings;
        let length = match timer {
            T201 => settings.t201,
            T203 => settings.t203,
            T204 => settings.t204,
            T205 => settings.t205,
            T206 => settings.t206,
            T207 => settings.t207,
            T230 => settings.t230,
            T233 => settings.t233,
        };
        self.floor.running |= 1 << timer as u8;
        self.host.start(timer, length);
    }

    pub(super) fn start_unless_running(&mut self, timer: Timer) {
        if !self.floor.is_running(timer) {
            self.start(timer);
        }
    }

    pub(super) fn stop(&mut self, timer: Timer) {
        if self.floor.is_running(timer) {
            self.floor.running &= !(1 << timer as u8);
            self.host.stop(timer);
        }
    }

    pub(super) fn count(&mut self, timer: Timer) {
        self.floor.counter = 1;
        self.start(timer);
    }

    pub(super) fn again(&mut self, timer: Timer) {
        self.floor.counter = self.floor.counter.saturating_add(1);
        self.start(timer);
    }

    pub(super) fn enter(&mut self, next: State) {
        for &timer in self.floor.state.timers() {
            if !next.timers().contains(&timer) {
                self.stop(timer);
            }
        }
        self.floor.state = next;
    }
}

/// Who talks, and who waits. An action that enters a state gives it.
impl<H: Host> Turn<'_, H> {
    /// The sender becomes the arbitrator, and keeps any name that a message gave them.
    pub(super) fn follow(&mut self) {
        let is_from_candidate = self.is_from_candidate();
        let Participant { arbitrator, candidate, .. } = &mut *self.floor;
        match candidate.take() {
            Some(candidate) if is_from_candidate => *arbitrator = candidate,
            _ if arbitrator.ssrc.is_none_or(|ssrc| ssrc == self.sender) => {
                arbitrator.ssrc = Some(self.sender)
            }
            _ => *arbitrator = Talker { ssrc: Some(self.sender), user_id: None },
        }
    }

    pub(super) fn adopt(&mut self) {
        if !self.is_from_arbitrator() {
            self.follow();
        }
    }

    /// The grantee becomes the candidate. Without their SSRC, the next RTP packet says who talks.
    pub(super) fn nominate(&mut self, granted: &FloorGranted<'_>) {
        let grantee = named(granted.granted_ssrc, granted.user_id.as_ref());
        if grantee.ssrc.is_some() {
            self.floor.candidate = Some(grantee);
        } else {
            self.floor.arbitrator = grantee;
            self.floor.candidate = None;
        }
    }

    /// F2.
    pub(super) fn be_silent(&mut self) -> State {
        self.floor.arbitrator = Talker::default();
        self.floor.candidate = None;
        self.floor.queue.clear();
        self.start(T230);
        State::Silence
    }

    pub(super) fn be_idle(&mut self) -> State {
        self.host.tell(Event::Idle);
        self.be_silent()
    }

    pub(super) fn release(&mut self) -> State {
        self.send_release();
        self.be_idle()
    }

    pub(super) fn listen(&mut self) -> State {
        self.floor.queue.clear();
        self.start(T203);
        State::NoPermission
    }

    pub(super) fn listen_to_a_new_talker(&mut self) -> State {
        self.host.tell(Event::Taken(self.floor.talker().cloned().unwrap_or_default()));
        self.listen()
    }

    pub(super) fn ask(&mut self) -> State {
        self.send_request();
        self.count(T201);
        State::PendingRequest
    }

    pub(super) fn become_the_arbitrator(&mut self) {
        let user_id = Some(self.floor.user_id.clone());
        self.floor.arbitrator = Talker { ssrc: Some(self.floor.ssrc), user_id };
        self.floor.candidate = None;
    }

    pub(super) fn take_the_floor_unopposed(&mut self) {
        self.become_the_arbitrator();
        self.floor.priority = self.own_priority();
        self.floor.queue.clear();
    }

    /// Takes over the priority and the queue of a grant (F5).
    pub(super) fn inherit(&mut self, granted: &FloorGranted<'_>) {
        self.floor.priority = granted.floor_priority.unwrap_or(0);
        let waiting = granted.queue.iter().flatten().take(self.most_queued());
        self.floor.queue = waiting.cloned().map(IntoOwned::into_owned).collect();
    }

    /// F4.
    pub(super) fn talk(&mut self) -> State {
        self.become_the_arbitrator();
        self.start(T206);
        self.host.tell(Event::Granted);
        State::HasPermission
    }

    pub(super) fn waiting_user(&self, request: Request<'_>) -> Option<QueuedUser<'static>> {
        let user_id = request.user_id?.clone().into_owned();
        Some(QueuedUser { ssrc: self.sender, user_id, position: 0, priority: request.priority })
    }

    /// By priority, and then by arrival (F5).
    pub(super) fn enqueue(&mut self, user: QueuedUser<'static>) {
        let queue = &mut self.floor.queue;
        let place = queue.iter().position(|earlier| earlier.priority < user.priority);
        queue.insert(place.unwrap_or(queue.len()), user);
    }

    pub(super) fn remove_from_queue(&mut self, user_id: Option<&UserId<'_>>) {
        if let Some(place) = user_id.and_then(|user_id| self.place_in_queue(user_id)) {
            self.floor.queue.remove(place);
        }
    }

    pub(super) fn grant_to(&mut self, user: QueuedUser<'static>) -> State {
        self.floor.arbitrator = Talker { ssrc: Some(user.ssrc), user_id: Some(user.user_id) };
        self.floor.priority = user.priority;
        self.stop(T233);
        self.send_granted();
        self.count(T205);
        State::PendingGranted
    }

    /// The queue must not be empty.
    pub(super) fn grant_to_the_next(&mut self) -> State {
        let next = self.floor.queue.remove(0);
        self.grant_to(next)
    }
}

/// The messages.
impl<H: Host> Turn<'_, H> {
    /// F7.
    fn indicator(&self) -> Option<FloorIndicator> {
        let call = match (self.floor.urgency, self.floor.scope) {
            (Urgency::Emergency, _) => FloorIndicator::EMERGENCY,
            (Urgency::ImminentPeril, _) => FloorIndicator::IMMINENT_PERIL,
            (Urgency::Normal, Scope::Broadcast) => FloorIndicator::BROADCAST,
            (Urgency::Normal, Scope::Group | Scope::Private) => FloorIndicator::NORMAL,
        };
        Some(if self.queues() { call | FloorIndicator::QUEUEING } else { call })
    }

    fn me(&self) -> Option<UserId<'static>> {
        Some(self.floor.user_id.clone())
    }

    pub(super) fn send_request(&mut self) {
        let request = FloorRequest {
            ssrc: self.floor.ssrc,
            floor_priority: Some(self.floor.settings.floor_priority)
                .filter(|&priority| priority != 0),
            user_id: self.me(),
            floor_indicator: self.indicator(),
            ..FloorRequest::default()
        };
        self.host.send(request.into());
    }

    /// To the arbitrator.
    pub(super) fn send_granted(&mut self) {
        for (position, user) in (1..).zip(&mut self.floor.queue) {
            user.position = position;
        }
        let Participant { ssrc, settings, arbitrator, priority, queue, .. } = &*self.floor;
        let seconds = settings.t206.saturating_add(settings.t207).as_secs();
        let granted = FloorGranted {
            ssrc: *ssrc,
            duration: Some(seconds.try_into().unwrap_or(u16::MAX)),
            granted_ssrc: arbitrator.ssrc,
            floor_priority: Some(*priority),
            user_id: arbitrator.user_id.clone(),
            queue: (!queue.is_empty()).then(|| queue.clone()),
            floor_indicator: self.indicator(),
            ..FloorGranted::default()
        };
        self.host.send(granted.into());
    }

    pub(super) fn send_taken(&mut self) {
        let taken = FloorTaken {
            ssrc: self.floor.ssrc,
            user_id: self.me(),
            floor_indicator: self.indicator(),
            granted_ssrc: Some(self.floor.ssrc),
            ..FloorTaken::default()
        };
        self.host.send(taken.into());
    }

    pub(super) fn send_deny(&mut self, cause: u16, requester: &UserId<'_>) {
        let deny = FloorDeny {
            ssrc: self.floor.ssrc,
            reject_cause: Some(RejectCause { cause, phrase: None }),
            user_id: Some(requester.clone()),
            floor_indicator: self.indicator(),
            ..FloorDeny::default()
        };
        self.host.send(deny.into());
    }

    pub(super) fn send_release(&mut self) {
        let release = FloorRelease {
            ssrc: self.floor.ssrc,
            user_id: self.me(),
            floor_indicator: self.indicator(),
            ..FloorRelease::default()
        };
        self.host.send(release.into());
    }

    pub(super) fn send_position_request(&mut self) {
        let request = FloorQueuePositionRequest {
            ssrc: self.floor.ssrc,
            user_id: self.me(),
            track_info: None,
        };
        self.host.send(request.into());
    }

    pub(super) fn send_position(&mut self, requester: &UserId<'_>) {
        let queue_info = match self.place_in_queue(requester) {
            Some(place) => {
                QueueInfo { position: place as u8 + 1, priority: self.floor.queue[place].priority }
            }
            None => QueueInfo { position: NOT_QUEUED, priority: 0 },
        };
        let info = FloorQueuePositionInfo {
            ssrc: self.floor.ssrc,
            user_id: self.me(),
            queued_ssrc: Some(self.sender),
            queued_user_id: Some(requester.clone()),
            queue_info: Some(queue_info),
            floor_indicator: self.indicator(),
            ..FloorQueuePositionInfo::default()
        };
        self.host.send(info.into());
    }
}
