use core::fmt::{self, Display, Formatter};

use crate::error::RangeError;

/// Degrees north and degrees east, as every form of location has them. `Display` is good to a metre.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Degrees(pub f64, pub f64);

impl Degrees {
    /// Refuses degrees that are off the globe.
    ///
    /// # Errors
    /// If either is out of range or NaN.
    pub fn check(self) -> Result<(), RangeError> {
        if !(-90.0..=90.0).contains(&self.0) {
            return Err(RangeError::new("the latitude", "from -90 to 90 degrees"));
        }
        if !(-180.0..=180.0).contains(&self.1) {
            return Err(RangeError::new("the longitude", "from -180 to 180 degrees"));
        }
        Ok(())
    }
}

impl Display for Degrees {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let north_south = if self.0 < 0.0 { 'S' } else { 'N' };
        let east_west = if self.1 < 0.0 { 'W' } else { 'E' };
        write!(f, "{:.5}° {north_south}, {:.5}° {east_west}", self.0.abs(), self.1.abs())
    }
}
