//! Where a capture's datagrams become the standard's.

use std::fmt::{self, Debug, Formatter};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use monp_call::{Conversion, DecodeError, Now, Octets};

use crate::dialect::Dialect;

/// The mutex is never locked. It keeps a checker `Sync`, which a conversion need not be.
#[derive(Default)]
pub(super) struct Edge(Option<Mutex<Box<dyn Conversion>>>);

impl Edge {
    pub(super) fn new(dialect: Dialect) -> Self {
        Self(Some(Mutex::new(dialect.conversion())))
    }

    /// `time` is the capture's, since 1970.
    pub(super) fn incoming<'d>(
        &mut self,
        time: Option<Duration>,
        wire: &'d [u8],
    ) -> Result<Octets<'d>, DecodeError> {
        let Some(conversion) = &mut self.0 else { return Ok(wire.into()) };
        let conversion = conversion.get_mut().unwrap_or_else(PoisonError::into_inner);
        let time = time.unwrap_or_default();
        conversion.incoming(Now::new(time, time), wire)
    }
}

impl Debug for Edge {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Edge").finish_non_exhaustive()
    }
}
