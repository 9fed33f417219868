//! The values that the model writes in its own way.

use std::fmt::{self, Formatter};

use monp_core::table::Kind;
use monp_core::{IeValue, Octets};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A time as milliseconds since the simulation began, in the first four of five octets.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, IeValue, Serialize, Deserialize,
)]
#[serde(transparent)]
#[ie(describe = with_unit)]
pub struct Milliseconds(#[ie(bits = 32, spare_after = 8)] pub u32);

fn with_unit(time: &Milliseconds, f: &mut Formatter<'_>) -> fmt::Result {
    write!(f, "{} ms", time.0)
}

/// A place in the simulation: x, y and z as little-endian doubles. Its JSON is that of any location's octets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, IeValue)]
#[ie(kind = Kind::Octets, describe = as_coordinates)]
pub struct Position(pub [u8; 24]);

impl Position {
    /// The position with these x, y and z.
    pub fn new(coordinates: [f64; 3]) -> Self {
        let mut octets = [0; 24];
        octets.copy_from_slice(coordinates.map(f64::to_le_bytes).as_flattened());
        Self(octets)
    }

    /// Its x, y and z.
    pub fn coordinates(&self) -> [f64; 3] {
        let (doubles, _) = self.0.as_chunks();
        std::array::from_fn(|axis| f64::from_le_bytes(doubles[axis]))
    }

    /// Reads the text `X,Y,Z`.
    pub(super) fn parse(text: &[u8]) -> Option<Self> {
        let mut numbers = str::from_utf8(text).ok()?.split(',');
        let mut next = || numbers.next()?.trim().parse().ok();
        let coordinates = [next()?, next()?, next()?];
        numbers.next().is_none().then(|| Self::new(coordinates))
    }

    /// The text `X,Y,Z`.
    pub(super) fn to_text(self) -> String {
        let [x, y, z] = self.coordinates();
        format!("{x:?},{y:?},{z:?}")
    }
}

fn as_coordinates(position: &Position, f: &mut Formatter<'_>) -> fmt::Result {
    let [x, y, z] = position.coordinates();
    write!(f, "x={x:?} y={y:?} z={z:?}")
}

impl Serialize for Position {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Octets::borrowed(&self.0).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Position {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let octets = Octets::deserialize(deserializer)?;
        let wrong_length = |_| Error::invalid_length(octets.len(), &"24 octets: x, y and z");
        octets[..].try_into().map(Self).map_err(wrong_length)
    }
}
