//! Where each simulated radio meets the wire, in the team's dialect.

use std::fmt::{self, Debug, Formatter};

use monp_call::{Bytes, Conversion, EncodeError, Now, Octets};

use crate::team::Team;

/// A conversion for each user, or none at all if the team speaks the standard.
pub(super) struct Conversions(Vec<Box<dyn Conversion>>);

impl Conversions {
    pub(super) fn of(team: &Team) -> Self {
        match team.dialect() {
            Some(dialect) => Self(team.users.iter().map(|_| dialect.conversion()).collect()),
            None => Self(Vec::new()),
        }
    }

    /// What the user's client is given, unless the datagram is bad.
    pub(super) fn incoming<'d>(
        &mut self,
        user: usize,
        now: Now,
        wire: &'d [u8],
    ) -> Option<Octets<'d>> {
        match self.0.get_mut(user) {
            Some(conversion) => conversion.incoming(now, wire).ok(),
            None => Some(wire.into()),
        }
    }

    pub(super) fn outgoing(
        &mut self,
        user: usize,
        now: Now,
        standard: &Bytes,
    ) -> Result<Bytes, EncodeError> {
        match self.0.get_mut(user) {
            Some(conversion) => conversion.outgoing(now, standard).map(Bytes::from),
            None => Ok(standard.clone()),
        }
    }
}

impl Debug for Conversions {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Conversions").finish_non_exhaustive()
    }
}
