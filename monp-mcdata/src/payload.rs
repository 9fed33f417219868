use alloc::borrow::Cow;
use core::fmt::{self, Formatter};
use core::str::Utf8Error;

use monp_core::{IeValue, Octets, RangeError, Violation};
#[cfg(feature = "serde")]
use serde::{Deserialize, Serialize};

use crate::enumerations::PayloadContentType;
use crate::geo::{ALTITUDE_LEN, Coordinates, LOCATION_LEN, pack_altitude, unpack_altitude};

/// One piece of a message's contents (TS 24.282 15.2).
///
/// ```
/// use monp_mcdata::Payload;
///
/// assert_eq!(Payload::text("Stage at the north gate").as_text()?, "Stage at the north gate");
///
/// let gate = Payload::location(48.8584, 2.2945)?;
/// assert!((gate.as_location()?.latitude - 48.8584).abs() < 0.00001);
/// assert!(gate.as_text().is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash, IeValue)]
#[cfg_attr(feature = "serde", derive(Serialize, Deserialize), serde(deny_unknown_fields))]
#[ie(check = is_long_enough, describe = describe)]
pub struct Payload<'a> {
    /// What `data` is.
    pub content_type: PayloadContentType,
    /// The octets after the content type.
    pub data: Octets<'a>,
}

impl<'a> Payload<'a> {
    /// A payload of any type, from its octets.
    pub fn new(content_type: PayloadContentType, data: impl Into<Octets<'a>>) -> Self {
        Self { content_type, data: data.into() }
    }

    /// Text, as UTF-8.
    pub fn text(text: impl Into<Cow<'a, str>>) -> Self {
        Self::from_text(PayloadContentType::Text, text.into())
    }

    /// One or more links.
    pub fn hyperlinks(links: impl Into<Cow<'a, str>>) -> Self {
        Self::from_text(PayloadContentType::Hyperlinks, links.into())
    }

    /// Where a file can be downloaded.
    pub fn file_url(url: impl Into<Cow<'a, str>>) -> Self {
        Self::from_text(PayloadContentType::FileUrl, url.into())
    }

    /// Degrees north and east, rounded to the nearest step: 1.2 m north to south, and up to 2.4 m across.
    ///
    /// # Errors
    /// If either is out of range or NaN.
    pub fn location(latitude: f64, longitude: f64) -> Result<Self, RangeError> {
        let octets = Coordinates { latitude, longitude }.pack()?;
        Ok(Self::new(PayloadContentType::Location, octets.to_vec()))
    }

    /// Metres of height, or of depth if negative.
    ///
    /// # Errors
    /// Beyond 32,767 either way.
    pub fn altitude(metres: i32) -> Result<Self, RangeError> {
        Ok(Self::new(PayloadContentType::LocationAltitude, pack_altitude(metres)?.to_vec()))
    }

    /// The text of a [`text`](Self::text) payload.
    ///
    /// # Errors
    /// If it has another type, or is not UTF-8.
    pub fn as_text(&self) -> Result<&str, PayloadError> {
        Ok(self.data_of(PayloadContentType::Text)?.as_str()?)
    }

    /// The text of a [`hyperlinks`](Self::hyperlinks) payload.
    ///
    /// # Errors
    /// If it has another type, or is not UTF-8.
    pub fn as_hyperlinks(&self) -> Result<&str, PayloadError> {
        Ok(self.data_of(PayloadContentType::Hyperlinks)?.as_str()?)
    }

    /// The text of a [`file_url`](Self::file_url) payload.
    ///
    /// # Errors
    /// If it has another type, or is not UTF-8.
    pub fn as_file_url(&self) -> Result<&str, PayloadError> {
        Ok(self.data_of(PayloadContentType::FileUrl)?.as_str()?)
    }

    /// The degrees of a [`location`](Self::location) payload.
    ///
    /// # Errors
    /// If it has another type, or is too short.
    pub fn as_location(&self) -> Result<Coordinates, PayloadError> {
        self.start_of(PayloadContentType::Location).map(Coordinates::unpack)
    }

    /// The metres of an [`altitude`](Self::altitude) payload.
    ///
    /// # Errors
    /// If it has another type, or is too short.
    pub fn as_altitude(&self) -> Result<i32, PayloadError> {
        self.start_of(PayloadContentType::LocationAltitude).map(unpack_altitude)
    }

    /// The text of a location timestamp, without its length octet.
    pub(crate) fn timestamp_text(&self) -> Result<&str, PayloadError> {
        let data = self.data_of(PayloadContentType::LocationTimestamp)?;
        let text = data.split_first().and_then(|(&length, rest)| rest.get(..length.into()));
        Ok(str::from_utf8(text.ok_or(PayloadError::Malformed)?)?)
    }

    fn from_text(content_type: PayloadContentType, text: Cow<'a, str>) -> Self {
        match text {
            Cow::Borrowed(text) => Self::new(content_type, text),
            Cow::Owned(text) => Self::new(content_type, text),
        }
    }

    fn data_of(&self, expected: PayloadContentType) -> Result<&Octets<'a>, PayloadError> {
        let found = self.content_type;
        if found == expected {
            Ok(&self.data)
        } else {
            Err(PayloadError::WrongType { expected, found })
        }
    }

    /// Octets after the first `N` are left for later releases (TS 24.379 I.2.2.5 g).
    fn start_of<const N: usize>(
        &self,
        expected: PayloadContentType,
    ) -> Result<[u8; N], PayloadError> {
        self.data_of(expected)?.first_chunk().copied().ok_or(PayloadError::Malformed)
    }
}

fn is_long_enough(payload: &Payload<'_>) -> Result<(), Violation> {
    let min = match payload.content_type {
        PayloadContentType::Location => LOCATION_LEN,
        PayloadContentType::LocationAltitude => ALTITUDE_LEN,
        _ => 0,
    };
    let length = payload.data.len();
    // The IE's length counts the content type too.
    if length < min { Err(Violation::too_short(1 + length, 1 + min)) } else { Ok(()) }
}

fn describe(payload: &Payload<'_>, f: &mut Formatter<'_>) -> fmt::Result {
    payload.content_type.describe(f)?;
    f.write_str(" ")?;
    match (payload.as_location(), payload.as_altitude(), payload.timestamp_text()) {
        (Ok(coordinates), ..) => write!(f, "{coordinates}"),
        (_, Ok(metres), _) => write!(f, "{metres} m"),
        (.., Ok(text)) => Octets::from(text).describe(f),
        _ => payload.data.describe(f),
    }
}

/// Why a payload is not what was asked of it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PayloadError {
    /// The payload has another content type.
    #[error("the payload is {found:?}, not {expected:?}")]
    WrongType {
        /// The type that the accessor reads.
        expected: PayloadContentType,
        /// The payload's type.
        found: PayloadContentType,
    },
    /// The text is not UTF-8.
    #[error("the payload's text is not UTF-8")]
    NotUtf8(#[from] Utf8Error),
    /// The data is too short, or is no date and time.
    #[error("the payload's data does not have the form of its content type")]
    Malformed,
}
