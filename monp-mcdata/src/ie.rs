//! The IEs of TS 24.282 15.2 that are neither enumerations nor payloads.

use core::fmt::{self, Display, Formatter};

use monp_core::table::Kind;
use monp_core::{IeValue, Octets, Violation};
#[cfg(feature = "serde")]
use serde::{Deserialize, Serialize};
use uuid::Uuid;

use crate::enumerations::ExtendedApplicationIdContentType;

macro_rules! uuids {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, IeValue)]
        #[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(transparent))]
        pub struct $name(pub Uuid);

        #[cfg(feature = "random")]
        impl $name {
            /// A new random (version 4) UUID. Needs the `random` feature.
            pub fn random() -> Self {
                Self(Uuid::new_v4())
            }
        }

        impl From<Uuid> for $name {
            fn from(uuid: Uuid) -> Self {
                Self(uuid)
            }
        }

        impl Display for $name {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    )*};
}

uuids! {
    /// Ties the messages of one conversation together.
    ConversationId;

    /// Tells one message of a conversation from another.
    MessageId;
}

/// An application, by the number that the system gave it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(transparent))]
pub struct ApplicationId(pub u8);

impl From<u8> for ApplicationId {
    fn from(id: u8) -> Self {
        Self(id)
    }
}

/// An application, by name or URI.
#[derive(Clone, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(deny_unknown_fields))]
pub struct ExtendedApplicationId<'a> {
    /// Which of the two `data` is.
    pub content_type: ExtendedApplicationIdContentType,
    /// The name or URI.
    pub data: Octets<'a>,
}

/// How many payloads a message has, from 1 to 255. 0 is reserved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(transparent))]
#[ie(kind = Kind::Count, check = is_not_zero)]
pub struct NumberOfPayloads(pub u8);

fn is_not_zero(count: &NumberOfPayloads) -> Result<(), Violation> {
    if count.0 == 0 { Err(Violation::reserved(0)) } else { Ok(()) }
}

monp_core::octet_strings! {
    /// Tags and values for the receiving application.
    ApplicationMetadata;

    /// A whole FD SIGNALLING PAYLOAD message, which `FdSignallingPayload::decode` reads.
    DeferredFdSignallingPayload;

    /// A description of a file.
    Metadata;

    /// Security parameters and an encrypted payload (TS 33.180).
    ProtectedPayload;

    /// Says how a message's payloads are protected (TS 33.180).
    SecurityParameters;
}

#[cfg(all(test, feature = "random"))]
mod tests {
    use super::*;

    #[test]
    fn random_ids_differ_and_have_version_4() {
        assert_ne!(ConversationId::random(), ConversationId::random());
        assert_eq!(MessageId::random().0.get_version_num(), 4);
    }
}
