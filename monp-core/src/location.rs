//! Coordinates for the User location IE.
//!
//! **This encoding is our reading.** The standards say that the IE holds the `LocationInfo` of
//! TS 29.199-9, an XML Schema type, and none says how that becomes octets. We write its five
//! elements as UTF-8 XML, and read them under any root element or prefix. Another vendor may differ:
//! contents in another form never fail the message, and stay available as octets.
//!
//! ```
//! use monp_core::ie::UserLocation;
//! use monp_core::location::LocationInfo;
//!
//! let here = LocationInfo::new(48.8584, 2.2945, 12, "2026-01-15T09:30:00Z".parse()?)?;
//! let ie = UserLocation::from(here.with_altitude(35.5)?);
//! assert_eq!(ie.info()?.altitude(), Some(35.5));
//! assert!(UserLocation::from(b"\x45\x7c\xca").info().is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{self, Display, Formatter};

/// A point in time, from the `jiff` crate. It parses from RFC 3339 and converts from `SystemTime`.
pub use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;
use roxmltree::{Document, Node};

use crate::error::RangeError;
use crate::ie::{Degrees, UserLocation};

/// The most markup that a location may have. A real one has about a dozen tags, and the XML parser's
/// time and stack grow faster than its input.
const MAX_MARKUP: usize = 128;

/// A position, how far off it may be, and when it was taken. `Display` gives it in words.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LocationInfo {
    latitude: f64,
    longitude: f64,
    altitude: Option<f64>,
    accuracy: u32,
    timestamp: Timestamp,
}

impl LocationInfo {
    /// Takes degrees north, degrees east, and the accuracy in metres.
    ///
    /// # Errors
    /// If a coordinate is out of range or NaN.
    pub fn new(
        latitude: f64,
        longitude: f64,
        accuracy: u32,
        timestamp: Timestamp,
    ) -> Result<Self, RangeError> {
        Degrees(latitude, longitude).check()?;
        Ok(Self { latitude, longitude, altitude: None, accuracy, timestamp })
    }

    /// Adds the altitude in metres.
    ///
    /// # Errors
    /// If it is infinite or NaN.
    pub fn with_altitude(self, metres: f64) -> Result<Self, RangeError> {
        let located = metres.is_finite().then_some(Self { altitude: Some(metres), ..self });
        located.ok_or(RangeError::new("the altitude", "a finite number of metres"))
    }

    /// Degrees north, from -90 to 90.
    pub const fn latitude(&self) -> f64 {
        self.latitude
    }

    /// Degrees east, from -180 to 180.
    pub const fn longitude(&self) -> f64 {
        self.longitude
    }

    /// Metres, if the sender knew.
    pub const fn altitude(&self) -> Option<f64> {
        self.altitude
    }

    /// How many metres off the position may be.
    pub const fn accuracy(&self) -> u32 {
        self.accuracy
    }

    /// When the position was taken.
    pub const fn timestamp(&self) -> Timestamp {
        self.timestamp
    }
}

impl Display for LocationInfo {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}, ", Degrees(self.latitude, self.longitude))?;
        if let Some(altitude) = self.altitude {
            write!(f, "altitude {altitude} m, ")?;
        }
        write!(f, "within {} m, at {}", self.accuracy, self.timestamp)
    }
}

impl From<LocationInfo> for UserLocation<'_> {
    fn from(info: LocationInfo) -> Self {
        let LocationInfo { latitude, longitude, altitude, accuracy, timestamp } = info;
        let altitude =
            altitude.map(|metres| format!("<altitude>{metres}</altitude>")).unwrap_or_default();
        Self::from(format!(
            "<LocationInfo><latitude>{latitude}</latitude><longitude>{longitude}</longitude>{altitude}\
             <accuracy>{accuracy}</accuracy><timestamp>{timestamp}</timestamp></LocationInfo>"
        ))
    }
}

impl UserLocation<'_> {
    /// Reads the octets as [`LocationInfo`] XML. A timestamp without a zone counts as UTC.
    ///
    /// # Errors
    /// If they are in another form, have a DTD, or hold a coordinate that is out of range.
    pub fn info(&self) -> Result<LocationInfo, LocationError> {
        let text = self.as_str().map_err(|error| LocationError::NotXml(error.to_string()))?;
        if text.matches(['<', '=']).count() > MAX_MARKUP {
            return Err(LocationError::TooLarge);
        }
        let document = Document::parse(text).map_err(|error| match error {
            roxmltree::Error::DtdDetected => LocationError::Dtd,
            other => LocationError::NotXml(other.to_string().escape_debug().to_string()),
        })?;
        let root = document.root_element();
        let float = |text: &str| text.parse::<f64>().ok();
        let info = LocationInfo::new(
            required(root, "latitude", float)?,
            required(root, "longitude", float)?,
            required(root, "accuracy", |text| text.parse().ok())?,
            required(root, "timestamp", timestamp)?,
        )?;
        Ok(optional(root, "altitude", float)?
            .map_or(Ok(info), |metres| info.with_altitude(metres))?)
    }
}

fn required<T>(
    root: Node<'_, '_>,
    name: &'static str,
    parse: fn(&str) -> Option<T>,
) -> Result<T, LocationError> {
    optional(root, name, parse)?.ok_or(LocationError::Missing(name))
}

fn optional<T>(
    root: Node<'_, '_>,
    name: &'static str,
    parse: fn(&str) -> Option<T>,
) -> Result<Option<T>, LocationError> {
    let mut elements =
        root.children().filter(|node| node.is_element() && node.tag_name().name() == name);
    let Some(element) = elements.next() else { return Ok(None) };
    if elements.next().is_some() || element.children().any(|node| node.is_element()) {
        return Err(LocationError::Malformed(name));
    }
    // A comment may split the text in two.
    let text: String =
        element.children().filter(Node::is_text).filter_map(|node| node.text()).collect();
    parse(text.trim()).map(Some).ok_or(LocationError::Malformed(name))
}

fn timestamp(text: &str) -> Option<Timestamp> {
    let zoneless = || Offset::UTC.to_timestamp(text.parse::<DateTime>().ok()?).ok();
    text.contains('T').then(|| text.parse().ok().or_else(zoneless))?
}

/// Why a User location is not a [`LocationInfo`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LocationError {
    /// The octets are not well-formed UTF-8 XML, for this reason.
    #[error("the location is not XML: {0}")]
    NotXml(String),
    /// The XML has a document type declaration, whose entities could expand without bound.
    #[error("the location has a DTD, which is refused")]
    Dtd,
    /// The XML has more than 128 tags and attributes.
    #[error("the location has more than {MAX_MARKUP} tags and attributes")]
    TooLarge,
    /// This element is absent.
    #[error("the location has no `{0}` element")]
    Missing(&'static str),
    /// This element is repeated, or does not hold a value of its type.
    #[error("the location's `{0}` is not one value of its type")]
    Malformed(&'static str),
    /// A coordinate is out of range.
    #[error(transparent)]
    OutOfRange(#[from] RangeError),
}
