//! The messages that the command knows, found by name or by a datagram's first octet.

pub(crate) mod example;
pub(crate) mod floor;
mod hints;
mod reading;
mod set;

use std::path::Path;
use std::sync::Arc;

use monp_core::table::Table;
use monp_lab::__private::unknown;
use monp_lab::{Dialect, ns3};
use monp_net::__private::Route;

use crate::console::{Failure, Outcome};
pub(crate) use hints::Hints;
pub(crate) use reading::{ReadMode, Reading};
pub(crate) use set::{Input, Layout, ServiceSet, Skipped};

/// The keys that any message's JSON may have beside its fields.
pub(crate) const COMMON_KEYS: &[&str] =
    &["service", "type", "bare", "skipped", "warning", "frame", "time", "src", "dst"];

/// The key that names a message's dialect. Outside dialects, a user's message may have a field of this name.
pub(crate) const DIALECT_KEY: &str = "dialect";

/// MCPTT, MCVideo and MCData.
const STANDARD_SERVICES: usize = 3;

/// A set that stands for a service in one dialect.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DialectSet {
    pub(crate) dialect: Dialect,
    pub(crate) service: ServiceSet,
}

/// The messages of the standard, or of one dialect.
#[derive(Clone)]
pub(crate) struct Catalogue {
    pub(crate) dialect: Option<Dialect>,
    /// The catalogue of the standard, and then of each dialect. Those have no family of their own.
    family: Arc<[Catalogue]>,
    /// MCPTT, MCVideo, MCData, and then any others. The floor is not among them.
    pub(crate) services: Vec<ServiceSet>,
    /// The index of the service that each first octet belongs to.
    routes: [Option<usize>; 256],
}

impl Catalogue {
    /// The standard's catalogue, from which each dialect's can be reached.
    pub(crate) fn new(services: &[ServiceSet], dialects: &[DialectSet]) -> Result<Self, String> {
        let mut family = vec![Self::of(None, services)?];
        for &DialectSet { dialect, .. } in dialects {
            if family.iter().any(|member| member.dialect_name() == Some(dialect.name())) {
                continue;
            }
            let own = dialects.iter().filter(|other| other.dialect.name() == dialect.name());
            let own: Vec<_> = own.map(|own| own.service).collect();
            // A dialect's set includes the standard's, and takes the place of a user's.
            let (standard, added) = services.split_at(STANDARD_SERVICES);
            let kept = added.iter().filter(|added| own.iter().all(|own| own.name != added.name));
            let all: Vec<_> = standard.iter().chain(kept).chain(&own).copied().collect();
            family.push(Self::of(Some(dialect), &all)?);
        }
        let standard = family[0].clone();
        Ok(Self { family: family.into(), ..standard })
    }

    /// A service replaces an earlier one of its name. It is an error if two cannot be told apart.
    fn of(dialect: Option<Dialect>, added: &[ServiceSet]) -> Result<Self, String> {
        let mut services: Vec<ServiceSet> = Vec::new();
        for &service in added {
            check_names(&service)?;
            match services.iter_mut().find(|earlier| earlier.name == service.name) {
                Some(earlier) if includes(&service, earlier) => *earlier = service,
                Some(ServiceSet { name, .. }) => {
                    return Err(format!(
                        "the set for `{name}` lacks that service's messages or carrier; give it a \
                         variant with `#[message_set(include)]`, or another name"
                    ));
                }
                None => services.push(service),
            }
        }
        check_first_octets(&services)?;
        let mut routes = [None; 256];
        for (octet, route) in (0..=u8::MAX).zip(&mut routes) {
            *route = Route::choose(octet, services.iter().map(ServiceSet::route));
        }
        Ok(Self { dialect, family: Arc::default(), services, routes })
    }

    /// The catalogue of a dialect, or of the standard.
    pub(crate) fn in_dialect(&self, name: Option<&str>) -> Result<Self, String> {
        Ok(Self { family: self.family.clone(), ..self.relative(name)?.clone() })
    }

    /// As [`in_dialect`](Self::in_dialect), without a copy. No other dialect can be reached from it.
    pub(crate) fn relative(&self, name: Option<&str>) -> Result<&Self, String> {
        self.family.iter().find(|member| member.dialect_name() == name).ok_or_else(|| {
            unknown(
                "dialect",
                name.unwrap_or_default(),
                self.dialects().map(|member| member.name()),
            )
        })
    }

    /// The catalogues of the standard and of each dialect, except this one.
    pub(crate) fn others(&self) -> impl Iterator<Item = &Self> {
        self.family.iter().filter(|other| other.dialect_name() != self.dialect_name())
    }

    pub(crate) fn dialects(&self) -> impl Iterator<Item = Dialect> {
        self.family.iter().filter_map(|member| member.dialect)
    }

    pub(crate) fn dialect_name(&self) -> Option<&'static str> {
        self.dialect.map(|dialect| dialect.name())
    }

    /// The service that a UDP payload claims by its first octet.
    pub(crate) fn of_datagram(&self, payload: &[u8]) -> Option<&ServiceSet> {
        self.routes[usize::from(*payload.first()?)].map(|index| &self.services[index])
    }

    pub(crate) fn mcptt(&self) -> &ServiceSet {
        &self.services[0]
    }

    pub(crate) fn mcdata(&self) -> &ServiceSet {
        &self.services[2]
    }

    /// Floor control, unless a user's set has its name.
    pub(crate) fn floor(&self) -> Option<&'static ServiceSet> {
        let is_ns3 = self.dialect_name() == Some(ns3::DIALECT.name());
        let floor = if is_ns3 { &floor::NS3 } else { &floor::STANDARD };
        self.services.iter().all(|service| service.name != floor.name).then_some(floor)
    }

    pub(crate) fn all_services(&self) -> impl Iterator<Item = &ServiceSet> {
        self.services.iter().chain(self.floor())
    }

    pub(crate) fn service(&self, name: &str) -> Result<&ServiceSet, String> {
        self.all_services().find(|service| service.name == name).ok_or_else(|| {
            let names: Vec<_> = self.all_services().map(|service| service.name).collect();
            format!("unknown service `{name}`; the services are {}", names.join(", "))
        })
    }

    /// The service that a side of `diff` names. It compares only the tables of Annex I.
    pub(crate) fn comparable(&self, word: &Path) -> Option<&ServiceSet> {
        self.service_argument(word.to_str()?).ok().filter(|service| !service.is_floor())
    }

    pub(crate) fn service_argument(&self, name: &str) -> Outcome<&ServiceSet> {
        self.service(name).or_else(|_| self.service(&json_spelling(name))).map_err(Failure::Input)
    }
}

fn check_first_octets(services: &[ServiceSet]) -> Result<(), String> {
    let mut owners = [None; 256];
    for service in services {
        for octet in service.route().first_octets() {
            // The standard's carriers are MCPTT messages too.
            let is_standard_carrier =
                service.standard().is_some() && service.carrier == Some(octet);
            if let Some(other) = owners[usize::from(octet)].replace(service.name)
                && !is_standard_carrier
            {
                return Err(format!(
                    "both `{other}` and `{}` have datagrams that start with {octet:02X}; choose \
                     another octet, or include the one set in the other",
                    service.name
                ));
            }
        }
    }
    Ok(())
}

fn includes(service: &ServiceSet, earlier: &ServiceSet) -> bool {
    let has = |table: &&Table| service.tables.iter().any(|own| own.has_code(table.code));
    service.carrier == earlier.carrier && earlier.tables.iter().all(has)
}

fn check_names(service: &ServiceSet) -> Result<(), String> {
    for (index, Table { type_name, rows, .. }) in service.tables.iter().enumerate() {
        if service.tables[..index].iter().any(|earlier| earlier.type_name == *type_name) {
            return Err(format!(
                "`{}` has two messages named `{type_name}`; rename one",
                service.name
            ));
        }
        if let Some(row) = rows.iter().find(|row| COMMON_KEYS.contains(&row.field)) {
            let field = row.field;
            return Err(format!(
                "the JSON of every message has a `{field}`; rename that field of `{type_name}`"
            ));
        }
    }
    Ok(())
}

pub(crate) fn table(service: &ServiceSet, name: &str) -> Result<&'static Table, String> {
    service.tables.iter().copied().find(|table| table.type_name == name).ok_or_else(|| {
        let names: Vec<_> = service.tables.iter().map(|table| table.type_name).collect();
        format!("{service} has no type `{name}`; its types are {}", names.join(", "))
    })
}

pub(crate) fn table_argument(service: &ServiceSet, name: &str) -> Outcome<&'static Table> {
    let spelt = json_spelling(name);
    let titled = service.tables.iter().find(|table| json_spelling(table.name) == spelt);
    table(service, &spelt).or_else(|why| titled.copied().ok_or(Failure::Input(why)))
}

/// Lets the command line spell a name as the standard does: `SDS OFF-NETWORK MESSAGE`.
fn json_spelling(argument: &str) -> String {
    argument.to_lowercase().replace([' ', '-'], "_")
}
