//! The location timestamp payload, which needs a calendar.

use alloc::format;

use jiff::civil::DateTime;
use jiff::tz::Offset;
use monp_core::RangeError;
use monp_core::location::Timestamp;

use crate::enumerations::PayloadContentType;
use crate::payload::{Payload, PayloadError};

/// `yyyy-mm-dd hh:mm:ss.fffff`
const TEXT_LEN: u8 = 25;

impl Payload<'_> {
    /// When a location was taken, written in UTC to 10 µs. Needs the `location` feature.
    ///
    /// # Errors
    /// Before the year 0.
    pub fn location_timestamp(time: Timestamp) -> Result<Self, RangeError> {
        let utc = Offset::UTC.to_datetime(time);
        if utc.year() < 0 {
            return Err(RangeError::new("the timestamp", "in the years 0 to 9999"));
        }
        let data = format!("{}{} {:.5}", char::from(TEXT_LEN), utc.date(), utc.time());
        Ok(Self::new(PayloadContentType::LocationTimestamp, data))
    }

    /// The time of a [`location_timestamp`](Self::location_timestamp) payload. Its form has no zone,
    /// and we read it as UTC. Needs the `location` feature.
    ///
    /// # Errors
    /// If it has another type, or is no date and time.
    pub fn as_location_timestamp(&self) -> Result<Timestamp, PayloadError> {
        let utc = DateTime::strptime("%Y-%m-%d %H:%M:%S%.f", self.timestamp_text()?);
        utc.and_then(|utc| Offset::UTC.to_timestamp(utc)).or(Err(PayloadError::Malformed))
    }
}
