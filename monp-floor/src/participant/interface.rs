//! What a participant is given, and what it asks of the program that runs it.

use core::time::Duration;

use monp_core::ie::UserId;

use crate::messages::FloorMessage;

/// The timers and counters of TS 24.380 11.1.2 and 11.2, and the user's priority. Start from `default()`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// Between Floor Requests.
    pub t201: Duration,
    /// How long a talker may be silent before the floor counts as idle.
    pub t203: Duration,
    /// Between Floor Queue Position Requests.
    pub t204: Duration,
    /// Between Floor Granteds.
    pub t205: Duration,
    /// How long a user talks before they are warned.
    pub t206: Duration,
    /// How long they may talk after that.
    pub t207: Duration,
    /// How long the floor is idle before it is inactive.
    pub t230: Duration,
    /// How long a queued user has to take their turn.
    pub t233: Duration,
    /// How many Floor Requests are sent.
    pub c201: u32,
    /// How many Floor Queue Position Requests are sent.
    pub c204: u32,
    /// How many Floor Granteds are sent.
    pub c205: u32,
    /// That of this user's requests.
    pub floor_priority: u8,
    /// Any higher priority counts as this one.
    pub max_floor_priority: u8,
    /// Whether requests wait in a queue. Only a group call has one.
    pub queueing: bool,
    /// How many may wait. More than 200 count as 200, which always fit in one Floor Granted.
    pub max_queue: u32,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            t201: Duration::from_millis(40),
            t203: Duration::from_secs(4),
            t204: Duration::from_millis(80),
            t205: Duration::from_millis(80),
            t206: Duration::from_secs(27),
            t207: Duration::from_secs(3),
            t230: Duration::from_secs(600),
            t233: Duration::from_secs(3),
            c201: 3,
            c204: 3,
            c205: 4,
            floor_priority: 0,
            max_floor_priority: u8::MAX,
            queueing: false,
            max_queue: 8,
        }
    }
}

/// Who shares the floor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scope {
    /// The users of a group call.
    Group,
    /// The two users of a private call.
    Private,
    /// The users of a broadcast, in which only the originator talks.
    Broadcast,
}

/// The type of the call. A request of a later one pre-empts a talker of an earlier one (7.2.1.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Urgency {
    /// Neither of the others.
    Normal,
    /// An imminent peril call.
    ImminentPeril,
    /// An emergency call.
    Emergency,
}

/// A timer of TS 24.380 11.1.2. [`Settings`] says what each is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each has the standard's name")]
pub enum Timer {
    T201,
    T203,
    T204,
    T205,
    T206,
    T207,
    T230,
    T233,
}

/// A state of TS 24.380 7.2.3.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum State {
    /// The floor has not started, or has been idle for T230.
    StartStop,
    /// No one talks.
    Silence,
    /// Someone else talks.
    NoPermission,
    /// The user talks.
    HasPermission,
    /// The user has asked to talk.
    PendingRequest,
    /// The user has granted the floor to someone who has not yet begun.
    PendingGranted,
    /// The user waits for their turn.
    Queued,
}

impl State {
    /// The name in JSON, such as `has_permission`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::StartStop => "start_stop",
            Self::Silence => "silence",
            Self::NoPermission => "no_permission",
            Self::HasPermission => "has_permission",
            Self::PendingRequest => "pending_request",
            Self::PendingGranted => "pending_granted",
            Self::Queued => "queued",
        }
    }

    /// Entering a state stops every other timer.
    pub(super) const fn timers(self) -> &'static [Timer] {
        use Timer::{T201, T203, T204, T205, T206, T207, T230, T233};
        match self {
            Self::StartStop => &[],
            Self::Silence => &[T230],
            Self::NoPermission => &[T203],
            Self::HasPermission => &[T206, T207],
            Self::PendingRequest => &[T201, T203],
            Self::PendingGranted => &[T205, T233],
            Self::Queued => &[T203, T204, T233],
        }
    }
}

/// What happens to a participant.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Input<'m> {
    /// The call is established. This must come first.
    Start {
        /// Whether this user started the call.
        is_originator: bool,
    },
    /// The button is pressed.
    Talk,
    /// The button is let go.
    Over,
    /// The user asks for their place in the queue.
    Position,
    /// A message has arrived.
    Message(&'m FloorMessage<'m>),
    /// An RTP packet with this SSRC has arrived. Play it only if a row takes it.
    Rtp(u32),
    /// A timer that the participant started has run out.
    Expired(Timer),
}

/// A user who has the floor, as far as the messages say.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Talker {
    /// That of their RTP.
    pub ssrc: Option<u32>,
    /// It is not known if only their RTP was heard.
    pub user_id: Option<UserId<'static>>,
}

/// What the user is told.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// They may talk.
    Granted,
    /// Someone else talks.
    Taken(Talker),
    /// No one talks.
    Idle,
    /// No one has talked for T230.
    Inactive,
    /// Their request is refused.
    #[non_exhaustive]
    Denied {
        /// That of 8.2.6.2: 1 if another user talks, and 7 if the queue is full.
        cause: Option<u16>,
    },
    /// Their request waits.
    #[non_exhaustive]
    Queued {
        /// From 1, if the talker gave a place.
        position: Option<u8>,
    },
    /// They are next, and have T233 to press the button.
    YourTurn,
    /// They have lost the floor to a more urgent request.
    PreEmpted(Talker),
    /// They have T207 left.
    TimeNearlyUp,
}

/// The program that runs a participant: its socket, its clock and its user.
pub trait Host {
    /// Sends a message to everyone in the call.
    fn send(&mut self, message: FloorMessage<'_>);

    /// Starts a timer, or starts it again. When it runs out, give the participant [`Input::Expired`].
    fn start(&mut self, timer: Timer, length: Duration);

    /// Stops a timer that runs.
    fn stop(&mut self, timer: Timer);

    /// Tells the user.
    fn tell(&mut self, event: Event);

    /// Whether two IDs are one user's. By default they must have the same octets.
    fn is_same_user(&self, one: &UserId<'_>, other: &UserId<'_>) -> bool {
        one.0 == other.0
    }
}
