use core::time::Duration;
#[cfg(feature = "std")]
use std::time::{SystemTime, UNIX_EPOCH};

use monp_derive::IeValue;

use crate::error::RangeError;
use crate::table::Kind;

/// The milliseconds between a group call's announcements (15.2.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct RefreshInterval(pub u16);

impl From<u16> for RefreshInterval {
    fn from(milliseconds: u16) -> Self {
        Self(milliseconds)
    }
}

/// Drops any fraction of a millisecond.
impl TryFrom<Duration> for RefreshInterval {
    type Error = RangeError;

    fn try_from(interval: Duration) -> Result<Self, RangeError> {
        let too_long = RangeError::new("the refresh interval", "at most 65,535 ms");
        u16::try_from(interval.as_millis()).map(Self).or(Err(too_long))
    }
}

impl From<RefreshInterval> for Duration {
    fn from(interval: RefreshInterval) -> Self {
        Self::from_millis(interval.0.into())
    }
}

#[cfg(feature = "std")]
fn within_40_bits<T>(
    seconds: Option<u64>,
    convert: impl FnOnce(u64) -> Option<T>,
) -> Result<T, RangeError> {
    let out_of_range = RangeError::new("the time", "from 1970 and less than 2^40 seconds after it");
    seconds.filter(|&seconds| seconds < 1 << 40).and_then(convert).ok_or(out_of_range)
}

macro_rules! times {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        ///
        /// It is seconds since 1970 UTC, without leap seconds. 2^40 or more cannot be encoded.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, IeValue)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
        #[ie(kind = Kind::Time)]
        pub struct $name(#[ie(bits = 40)] pub u64);

        impl From<u64> for $name {
            fn from(seconds: u64) -> Self {
                Self(seconds)
            }
        }

        /// Drops any fraction of a second.
        #[cfg(feature = "std")]
        impl TryFrom<SystemTime> for $name {
            type Error = RangeError;

            fn try_from(time: SystemTime) -> Result<Self, RangeError> {
                let seconds = time.duration_since(UNIX_EPOCH).ok().map(|since| since.as_secs());
                within_40_bits(seconds, |seconds| Some(Self(seconds)))
            }
        }

        #[cfg(feature = "std")]
        impl TryFrom<$name> for SystemTime {
            type Error = RangeError;

            fn try_from(time: $name) -> Result<Self, RangeError> {
                within_40_bits(Some(time.0), |seconds| UNIX_EPOCH.checked_add(Duration::from_secs(seconds)))
            }
        }
    )*};
}

times! {
    /// When a call began (15.2.14).
    CallStartTime;

    /// When a call's type last changed (15.2.15).
    LastCallTypeChangeTime;

    /// When an MCData message was sent (TS 24.282 15.2).
    DateAndTime;
}
