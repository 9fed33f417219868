//! The types of the fields that have parts or named values (TS 24.380 8.2.3).

use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};
use core::ops::BitOr;

use monp_core::ie::UserId;
use monp_core::{Bytes, IeValue, IntoOwned, Octets};

/// Why the floor is denied or revoked (8.2.3.4).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct RejectCause<'a> {
    /// Its meaning depends on the message.
    pub cause: u16,
    /// Words for the user.
    #[cfg_attr(feature = "serde", serde(default, skip_serializing_if = "Option::is_none"))]
    pub phrase: Option<Octets<'a>>,
}

/// A request's place in the queue (8.2.3.5).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct QueueInfo {
    /// From 1. It is 254 if the user is not queued, and 255 if the place is not known.
    pub position: u8,
    /// That of the request.
    pub priority: u8,
}

/// A user who waits, as Floor Granted hands them on (8.2.5).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct QueuedUser<'a> {
    /// That of their radio.
    pub ssrc: u32,
    /// Who they are.
    pub user_id: UserId<'a>,
    /// From 1.
    pub position: u8,
    /// That of their request.
    pub priority: u8,
}

/// Who sent a Floor Ack (8.2.3.12).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[ie(bits = 16)]
#[non_exhaustive]
pub enum Source {
    /// A radio.
    Participant = 0,
    /// The participating MCPTT function.
    ParticipatingFunction = 1,
    /// The controlling MCPTT function.
    ControllingFunction = 2,
    /// The non-controlling MCPTT function.
    NonControllingFunction = 3,
}

/// What a Queued Floor Requests message is for (8.2.3.23).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[ie(bits = 16)]
#[non_exhaustive]
pub enum Purpose {
    /// It asks to cancel requests.
    CancelRequest = 0,
    /// It answers that.
    CancelResult = 1,
    /// It tells a user that their request was cancelled.
    CancelNotification = 2,
}

/// The path of a message through non-controlling servers (8.2.3.13).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct TrackInfo<'a> {
    /// Whether the participant can be queued.
    pub queueing: bool,
    /// Such as `dispatcher`.
    pub participant_type: Octets<'a>,
    /// The servers' references to the participant.
    pub references: Vec<u32>,
}

/// Where a user is (8.2.3.21).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(deny_unknown_fields))]
pub struct Location<'a> {
    /// From 0 to 7. In JSON it is `type`.
    #[cfg_attr(feature = "serde", serde(rename = "type"))]
    pub kind: u8,
    /// As many octets as that kind has. In JSON they are hex.
    #[cfg_attr(feature = "serde", serde(with = "json::hex"))]
    pub value: Octets<'a>,
}

/// The kind of call, and what its floor can do (8.2.3.15). Join flags with `|`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct FloorIndicator(pub(crate) u16);

impl FloorIndicator {
    /// A normal call.
    pub const NORMAL: Self = Self(0x8000);
    /// A broadcast group call.
    pub const BROADCAST: Self = Self(0x4000);
    /// A system call.
    pub const SYSTEM: Self = Self(0x2000);
    /// An emergency call.
    pub const EMERGENCY: Self = Self(0x1000);
    /// An imminent peril call.
    pub const IMMINENT_PERIL: Self = Self(0x0800);
    /// Requests may be queued.
    pub const QUEUEING: Self = Self(0x0400);
    /// Two users have the floor.
    pub const DUAL_FLOOR: Self = Self(0x0200);
    /// A call of a temporary group.
    pub const TEMPORARY_GROUP: Self = Self(0x0100);
    /// Several users may talk.
    pub const MULTI_TALKER: Self = Self(0x0080);

    /// The other bits are spare.
    pub(crate) const ALL: Self = Self(0xff80);
    /// From the top bit down.
    #[doc(hidden)]
    pub const NAMES: [&str; 9] = [
        "normal",
        "broadcast",
        "system",
        "emergency",
        "imminent_peril",
        "queueing",
        "dual_floor",
        "temporary_group",
        "multi_talker",
    ];

    /// Whether all these flags are set.
    pub const fn has(self, flags: Self) -> bool {
        self.0 & flags.0 == flags.0
    }

    const fn flag(index: usize) -> Self {
        Self(0x8000 >> index)
    }

    fn names(self) -> impl Iterator<Item = &'static str> {
        let names = Self::NAMES.into_iter().enumerate();
        names.filter(move |&(index, _)| self.has(Self::flag(index))).map(|(_, name)| name)
    }
}

impl BitOr for FloorIndicator {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The names of the flags that are set, or `none`.
impl Display for FloorIndicator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.names().collect();
        if names.is_empty() { f.pad("none") } else { f.pad(&names.join(", ")) }
    }
}

impl IntoOwned for RejectCause<'_> {
    type Owned = RejectCause<'static>;

    fn into_shared(self, source: &Bytes) -> Self::Owned {
        RejectCause { cause: self.cause, phrase: self.phrase.into_shared(source) }
    }
}

impl IntoOwned for QueuedUser<'_> {
    type Owned = QueuedUser<'static>;

    fn into_shared(self, source: &Bytes) -> Self::Owned {
        let Self { ssrc, user_id, position, priority } = self;
        QueuedUser { ssrc, user_id: user_id.into_shared(source), position, priority }
    }
}

impl IntoOwned for TrackInfo<'_> {
    type Owned = TrackInfo<'static>;

    fn into_shared(self, source: &Bytes) -> Self::Owned {
        let Self { queueing, participant_type, references } = self;
        TrackInfo { queueing, participant_type: participant_type.into_shared(source), references }
    }
}

impl IntoOwned for Location<'_> {
    type Owned = Location<'static>;

    fn into_shared(self, source: &Bytes) -> Self::Owned {
        Location { kind: self.kind, value: self.value.into_shared(source) }
    }
}

#[cfg(feature = "serde")]
mod json {
    use alloc::string::String;
    use alloc::vec::Vec;

    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::FloorIndicator;

    impl Serialize for FloorIndicator {
        fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
            self.names().collect::<Vec<_>>().serialize(to)
        }
    }

    impl<'de> Deserialize<'de> for FloorIndicator {
        fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
            let mut flags = Self::default();
            for name in Vec::<String>::deserialize(from)? {
                let index = Self::NAMES.iter().position(|known| *known == name);
                let index = index.ok_or_else(|| Error::unknown_variant(&name, &Self::NAMES))?;
                flags = flags | Self::flag(index);
            }
            Ok(flags)
        }
    }

    pub(super) mod hex {
        use monp_core::Octets;

        use super::{Deserialize, Deserializer, Error, Serializer, String};

        pub(in crate::fields) fn serialize<S: Serializer>(
            octets: &Octets<'_>,
            to: S,
        ) -> Result<S::Ok, S::Error> {
            to.collect_str(&format_args!("{octets:x}"))
        }

        pub(in crate::fields) fn deserialize<'de, 'a, D: Deserializer<'de>>(
            from: D,
        ) -> Result<Octets<'a>, D::Error> {
            let digits = String::deserialize(from)?;
            Octets::from_hex(&digits).ok_or_else(|| Error::custom("write pairs of hex digits"))
        }
    }
}
