use std::fmt::{self, Display, Formatter};

use monp_core::MessageSet;
use monp_core::table::Table;
use monp_mcdata::McdataMessage;
use monp_mcptt::McpttMessage;
use monp_mcvideo::McvideoMessage;

/// A mission critical service. `Display` spells it as the standard does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Service {
    /// Push to talk.
    Mcptt,
    /// Video.
    Mcvideo,
    /// Short data and files.
    Mcdata,
}

struct Facts {
    name: &'static str,
    title: &'static str,
    tables: &'static [&'static Table],
    fallback: Option<&'static Table>,
    carrier: Option<u8>,
    accepts_bare: bool,
}

impl Facts {
    const fn of<S: MessageSet>(name: &'static str, title: &'static str) -> Self {
        Self {
            name,
            title,
            tables: S::TABLES,
            fallback: S::FALLBACK,
            carrier: S::CARRIER,
            accepts_bare: S::ACCEPTS_BARE,
        }
    }
}

impl Service {
    /// Every service.
    pub const ALL: &'static [Self] = &[Self::Mcptt, Self::Mcvideo, Self::Mcdata];

    const fn facts(self) -> Facts {
        match self {
            Self::Mcptt => Facts::of::<McpttMessage<'_>>("mcptt", "MCPTT"),
            Self::Mcvideo => Facts::of::<McvideoMessage<'_>>("mcvideo", "MCVideo"),
            Self::Mcdata => Facts::of::<McdataMessage<'_>>("mcdata", "MCData"),
        }
    }

    /// The service that a UDP payload claims by its first octet. The rest may still be bad.
    pub fn of_datagram(payload: &[u8]) -> Option<Self> {
        let first = *payload.first()?;
        let services = || Self::ALL.iter().copied();
        let by_carrier = services().find(|service| service.carrier() == Some(first));
        by_carrier.or_else(|| services().find(|service| service.has_bare_type(first)))
    }

    /// Whether a message of this type may come in a datagram with no carrier.
    fn has_bare_type(self, code: u8) -> bool {
        let facts = self.facts();
        let may_be_bare = facts.carrier.is_none() || facts.accepts_bare;
        may_be_bare && facts.tables.iter().any(|table| table.has_code(code))
    }

    /// The name in JSON and on the command line, such as `mcptt`.
    pub const fn name(self) -> &'static str {
        self.facts().name
    }

    /// The tables of the service's messages, in the standard's order.
    pub const fn tables(self) -> &'static [&'static Table] {
        self.facts().tables
    }

    /// The table of the message that takes a range of type octets, if the service has one.
    pub const fn fallback(self) -> Option<&'static Table> {
        self.facts().fallback
    }

    /// The octet that goes before the service's messages in a datagram.
    pub const fn carrier(self) -> Option<u8> {
        self.facts().carrier
    }
}

impl Display for Service {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(self.facts().title)
    }
}
