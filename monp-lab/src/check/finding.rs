use std::fmt::{self, Display, Formatter};

use monp_capture::Origin;

/// One place where a radio breaks the standard, or may. `Display` gives one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The rule, which has the level.
    pub rule: Rule,
    /// The frame, and its sender.
    pub origin: Origin,
    /// The standard, such as `TS 24.379`.
    pub spec: &'static str,
    /// Its clause.
    pub clause: String,
    /// What was expected and what was seen, safe to print.
    pub text: String,
}

impl Display for Finding {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { rule, origin, spec, clause, text } = self;
        write!(f, "{}[{}]", rule.level().name(), rule.name())?;
        origin.frame.iter().try_for_each(|frame| write!(f, " frame {frame}"))?;
        origin.src.iter().try_for_each(|src| write!(f, " from {}", src.ip()))?;
        write!(f, ": {text} ({spec} {clause})")
    }
}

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
    /// A group's message to a unicast address, or a private one to a multicast address.
    Address = "address", Error;
    /// A call type that does not fit its message.
    CallType = "call_type", Error;
    /// An SDP without a line that the standard demands.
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
    /// More copies of a message than its counter allows.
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
}
