//! The services, and the rule that gives a datagram to one of them.

use std::fmt::{self, Display, Formatter};

use monp_core::MessageSet;
use monp_core::table::Table;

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
    fallback: Option<&'static Table>,
    route: Route,
}

impl Facts {
    const fn of<S: MessageSet>(name: &'static str, title: &'static str) -> Self {
        Self {
            name,
            title,
            fallback: S::FALLBACK,
            route: Route { tables: S::TABLES, carrier: S::CARRIER, accepts_bare: S::ACCEPTS_BARE },
        }
    }
}

impl Service {
    /// Every service.
    pub const ALL: &'static [Self] = &[Self::Mcptt, Self::Mcvideo, Self::Mcdata];

    const fn facts(self) -> Facts {
        match self {
            Self::Mcptt => Facts::of::<monp_mcptt::Latest<'_>>("mcptt", "MCPTT"),
            Self::Mcvideo => Facts::of::<monp_mcvideo::Latest<'_>>("mcvideo", "MCVideo"),
            Self::Mcdata => Facts::of::<monp_mcdata::Latest<'_>>("mcdata", "MCData"),
        }
    }

    /// The service that a UDP payload claims by its first octet. The rest may still be bad.
    pub fn of_datagram(payload: &[u8]) -> Option<Self> {
        let routes = Self::ALL.iter().map(|service| service.facts().route);
        Route::choose(*payload.first()?, routes).map(|index| Self::ALL[index])
    }

    /// The name in JSON and on the command line, such as `mcptt`.
    pub const fn name(self) -> &'static str {
        self.facts().name
    }

    /// The tables of the service's messages, as its `Latest` has them.
    pub const fn tables(self) -> &'static [&'static Table] {
        self.facts().route.tables
    }

    /// The table of the message that takes a range of type octets, if the service has one.
    pub const fn fallback(self) -> Option<&'static Table> {
        self.facts().fallback
    }

    /// The octet that goes before the service's messages in a datagram.
    pub const fn carrier(self) -> Option<u8> {
        self.facts().route.carrier
    }
}

impl Display for Service {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(self.facts().title)
    }
}

/// What leads a datagram to a set of messages. The command has one for each of a user's sets too.
#[derive(Clone, Copy, Debug)]
pub struct Route {
    /// The set's messages.
    pub tables: &'static [&'static Table],
    /// The octet that goes before them.
    pub carrier: Option<u8>,
    /// Whether they may come without that carrier.
    pub accepts_bare: bool,
}

impl Route {
    /// The index of the route that a datagram takes by its first octet.
    ///
    /// A carrier comes first, since the standard's carriers are MCPTT messages too. Then comes a
    /// message's own type, and a fallback has the octets that are left.
    pub fn choose(first: u8, routes: impl Iterator<Item = Self> + Clone) -> Option<usize> {
        let by_carrier = |route: Self| route.carrier == Some(first);
        let by_type = |route: Self| route.bare_types().any(|code| code == first);
        let by_range = |route: Self| route.bare_tables().any(|table| table.has_code(first));
        routes
            .clone()
            .position(by_carrier)
            .or_else(|| routes.clone().position(by_type))
            .or_else(|| routes.clone().position(by_range))
    }

    /// Whether a datagram can start with one of the type octets.
    pub const fn travels_bare(self) -> bool {
        self.carrier.is_none() || self.accepts_bare
    }

    /// The octets that the set's datagrams start with, except those of its fallback.
    pub fn first_octets(self) -> impl Iterator<Item = u8> {
        self.bare_types().filter(move |&code| Some(code) != self.carrier).chain(self.carrier)
    }

    fn bare_types(self) -> impl Iterator<Item = u8> {
        self.bare_tables().filter(|table| table.last_code.is_none()).map(|table| table.code)
    }

    fn bare_tables(self) -> impl Iterator<Item = &'static Table> {
        let tables = if self.travels_bare() { self.tables } else { &[] };
        tables.iter().copied()
    }
}
