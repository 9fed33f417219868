use std::fmt::{self, Debug, Formatter};

use monp_call::Conversion;

/// An implementation's departures from the standard: a name, and a way to convert its datagrams.
///
/// Give it to [`Team::with_dialect`](crate::Team::with_dialect) or
/// [`Checker::with_dialect`](crate::Checker::with_dialect). [`ns3::DIALECT`](crate::ns3::DIALECT) is built in.
#[derive(Clone, Copy)]
pub struct Dialect {
    name: &'static str,
    new_conversion: fn() -> Box<dyn Conversion>,
    pub(crate) id_length: Option<usize>,
    pub(crate) uses_broadcast: bool,
    pub(crate) has_short_sdp: bool,
}

impl Dialect {
    /// A dialect with this name in JSON, in a team file and on the command line.
    pub const fn new<C: Conversion + Default + 'static>(name: &'static str) -> Self {
        Self {
            name,
            new_conversion: || Box::new(C::default()),
            id_length: None,
            uses_broadcast: false,
            has_short_sdp: false,
        }
    }

    /// Its radios may send to 255.255.255.255, so `peer` listens there and `check` does not blame them.
    #[must_use]
    pub const fn with_broadcast(self) -> Self {
        Self { uses_broadcast: true, ..self }
    }

    /// Its SDP has no `t=` and does not describe its codecs, so `check` does not ask for those.
    #[must_use]
    pub const fn with_short_sdp(self) -> Self {
        Self { has_short_sdp: true, ..self }
    }

    /// Its radios read only MCPTT IDs of this many octets, so the command warns of a team's others.
    #[must_use]
    pub const fn with_id_length(self, octets: usize) -> Self {
        Self { id_length: Some(octets), ..self }
    }

    /// Its name.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// A new conversion. Each radio and each capture needs its own, because one may remember calls.
    pub fn conversion(&self) -> Box<dyn Conversion> {
        (self.new_conversion)()
    }
}

impl Debug for Dialect {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Dialect").field(&self.name).finish()
    }
}
