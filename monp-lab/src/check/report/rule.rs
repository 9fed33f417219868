//! The name and the level of each rule.

/// How sure a finding is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Level {
    /// It could also come of loss, other settings or a wrong clock.
    Warning,
    /// It is certain, whatever the capture missed and whenever it began.
    Error,
}

impl Level {
    /// The name in JSON.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

macro_rules! rules {
    ($($(#[$doc:meta])* $rule:ident = $name:literal, $level:ident;)*) => {
        /// What a finding is about.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Rule { $($(#[$doc])* $rule,)* }

        impl Rule {
            /// Every rule.
            pub const ALL: &'static [Self] = &[$(Self::$rule,)*];

            /// The name in JSON, such as `call_type`.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$rule => $name,)* }
            }

            /// How sure its findings are.
            pub const fn level(self) -> Level {
                match self { $(Self::$rule => Level::$level,)* }
            }
        }
    };
}

rules! {
    /// A datagram that does not decode.
    Malformed = "malformed", Error;
    /// A time to live or hop limit other than 255.
    Ttl = "ttl", Error;
    /// A message to another port than 8809.
    Port = "port", Error;
    /// A message to the wrong kind of address, or to another than the team gives its group or callee.
    Address = "address", Error;
    /// A call type that does not fit its message.
    CallType = "call_type", Error;
    /// An SDP that is broken, or lacks a line that the standard demands.
    Sdp = "sdp", Error;
    /// An answer that swaps or changes the caller and callee.
    Parties = "parties", Error;
    /// One call announced with another SDP or refresh interval.
    CallChanged = "call_changed", Error;
    /// MCVideo without its carrier.
    Bare = "bare", Warning;
    /// A new call whose start time is far from the capture's clock.
    Clock = "clock", Warning;
    /// A refresh interval that is not 10000.
    RefreshInterval = "refresh_interval", Warning;
    /// More or fewer copies of a message than are due.
    Repeats = "repeats", Warning;
    /// Repeats much faster or slower than their timer, or a new call without a probe.
    Timing = "timing", Warning;
    /// A request that never gets its answer.
    Unanswered = "unanswered", Warning;
    /// Radios that go on announcing different calls or call types in one group.
    Disagreement = "disagreement", Warning;
    /// An answer that comes after its time.
    Late = "late", Warning;
    /// An answer that nothing asked for.
    Unasked = "unasked", Warning;
    /// A message for another call than the one under way.
    WrongCall = "wrong_call", Warning;
    /// An answer without a field that it must take from its request.
    Echo = "echo", Error;
    /// A private call that does not keep to its commencement mode.
    Mode = "mode", Warning;
    /// An IE that comes twice, though its table does not let it.
    DoubledIe = "doubled_ie", Error;
    /// Several messages in one datagram, as segmentation offload shows them.
    Offload = "offload", Warning;
    /// An SDP that does not answer its offer.
    SdpAnswer = "sdp_answer", Warning;
    /// A faulty SDP in a group call whose originator was not heard.
    SdpPassedOn = "sdp_passed_on", Warning;
    /// A user's message from, or an answer to, another address than the team has, or with another ID.
    TeamAddress = "team_address", Warning;
    /// A change of a group call's type with an old time, with another user, or without its END.
    TypeChange = "type_change", Warning;
    /// An SDP that sends the media to another address than its sender's or its group's.
    SdpAddress = "sdp_address", Warning;
    /// A call type that the tables have, but whose procedure no rule knows.
    UnknownCallType = "unknown_call_type", Warning;
    /// A message without a field that its table leaves optional, but its procedure demands.
    MissingField = "missing_field", Error;
    /// RTP from a radio that was denied the floor, has given it up, or has left the call.
    NoPermission = "no_permission", Warning;
}
