use alloc::format;
use core::fmt::{self, Display, Formatter};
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

/// Such as `10000 ms`.
impl Display for RefreshInterval {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{} ms", self.0))
    }
}

/// The first second of the year 10000, which RFC 3339 cannot write.
const END_OF_DATES: u64 = 253_402_300_800;
const SECONDS_IN_A_DAY: u64 = 24 * 60 * 60;

fn write_time(seconds: u64, f: &mut Formatter<'_>) -> fmt::Result {
    if seconds >= END_OF_DATES {
        return f.pad(&format!("{seconds} seconds"));
    }
    let (year, month, day) = date(seconds / SECONDS_IN_A_DAY);
    let (hour, minute, second) = (seconds / 3600 % 24, seconds / 60 % 60, seconds % 60);
    f.pad(&format!("{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}Z"))
}

/// The year, month and day. A calendar crate would be a dependency of every user of the codec.
fn date(days_since_1970: u64) -> (u64, u64, u64) {
    let leap_days_through = |year: u64| year / 4 - year / 100 + year / 400;
    let days_before =
        |year: u64| (year - 1970) * 365 + leap_days_through(year - 1) - leap_days_through(1969);
    let mut year = 1970 + days_since_1970 / 365;
    while days_before(year) > days_since_1970 {
        year -= 1;
    }
    let february = 28 + leap_days_through(year) - leap_days_through(year - 1);
    let mut days_left = days_since_1970 - days_before(year);
    let mut month = 1;
    for length in [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30] {
        if days_left < length {
            break;
        }
        days_left -= length;
        month += 1;
    }
    (year, month, days_left + 1)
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

        #[cfg(feature = "std")]
        impl $name {
            /// The time by the system's clock, or 0 if that is before 1970. Needs the `std` feature.
            pub fn now() -> Self {
                Self(UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs()))
            }
        }

        /// Such as `2026-01-15T09:30:00Z`. After the year 9999 it is a number of seconds.
        impl Display for $name {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                write_time(self.0, f)
            }
        }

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
