//! The arithmetic of the location and altitude payloads.

use core::fmt::{self, Display, Formatter};

use monp_core::RangeError;
use monp_core::ie::Degrees;

pub(crate) const LOCATION_LEN: usize = 6;
pub(crate) const ALTITUDE_LEN: usize = 2;

/// 2^23: the steps in 90 degrees of latitude or 180 of longitude, and the bit that means south.
const STEPS: i32 = 1 << 23;
const DEPTH: u16 = 1 << 15;

/// A point on the globe. `Display` gives it to about a metre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Coordinates {
    /// Degrees north, from -90 to 90.
    pub latitude: f64,
    /// Degrees east, from -180 up to 180.
    pub longitude: f64,
}

impl Coordinates {
    pub(crate) fn pack(self) -> Result<[u8; LOCATION_LEN], RangeError> {
        Degrees(self.latitude, self.longitude).check()?;
        // A pole is one step past the 23 bits. 180 degrees east wraps to 180 west, which is the same.
        let from_equator = nearest_step(self.latitude.abs() / 90.0).min(STEPS - 1);
        let south = if self.latitude < 0.0 && from_equator > 0 { STEPS } else { 0 };
        let [_, a, b, c] = (south + from_equator).to_be_bytes();
        let [_, d, e, f] = nearest_step(self.longitude / 180.0).to_be_bytes();
        Ok([a, b, c, d, e, f])
    }

    pub(crate) fn unpack([a, b, c, d, e, f]: [u8; LOCATION_LEN]) -> Self {
        let latitude = i32::from_be_bytes([0, a, b, c]);
        let latitude = if latitude >= STEPS { STEPS - latitude } else { latitude };
        // Shifting down from the top octet extends the sign.
        let longitude = i32::from_be_bytes([d, e, f, 0]) >> 8;
        let fraction = |steps: i32| f64::from(steps) / f64::from(STEPS);
        Self { latitude: fraction(latitude) * 90.0, longitude: fraction(longitude) * 180.0 }
    }
}

impl Display for Coordinates {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Degrees(self.latitude, self.longitude).fmt(f)
    }
}

/// Rounds by hand, because `f64::round` is not in `core`.
fn nearest_step(fraction: f64) -> i32 {
    (fraction * f64::from(STEPS) + 0.5_f64.copysign(fraction)) as i32
}

pub(crate) fn pack_altitude(metres: i32) -> Result<[u8; ALTITUDE_LEN], RangeError> {
    let size = u16::try_from(metres.unsigned_abs()).ok().filter(|&size| size < DEPTH);
    let size = size.ok_or(RangeError::new("the altitude", "from -32,767 to 32,767 metres"))?;
    Ok(if metres < 0 { DEPTH + size } else { size }.to_be_bytes())
}

pub(crate) fn unpack_altitude(octets: [u8; ALTITUDE_LEN]) -> i32 {
    match u16::from_be_bytes(octets) {
        height @ ..DEPTH => height.into(),
        depth => -i32::from(depth - DEPTH),
    }
}
