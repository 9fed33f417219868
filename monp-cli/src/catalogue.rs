//! Finds services and tables by name.

use monp_core::table::Table;
use monp_net::Service;

use crate::console::{Failure, Outcome};

/// A service's tables, its fallback last.
pub(crate) fn tables(service: Service) -> impl Iterator<Item = &'static Table> {
    service.tables().iter().copied().chain(service.fallback())
}

pub(crate) fn service(name: &str) -> Result<Service, String> {
    Service::ALL.iter().copied().find(|service| service.name() == name).ok_or_else(|| {
        let names: Vec<_> = Service::ALL.iter().map(|service| service.name()).collect();
        format!("unknown service `{name}`; the services are {}", names.join(", "))
    })
}

pub(crate) fn table(service: Service, name: &str) -> Result<&'static Table, String> {
    tables(service).find(|table| table.type_name == name).ok_or_else(|| {
        let names: Vec<_> = tables(service).map(|table| table.type_name).collect();
        format!("{service} has no type `{name}`; its types are {}", names.join(", "))
    })
}

pub(crate) fn service_argument(name: &str) -> Outcome<Service> {
    service(&json_spelling(name)).map_err(Failure::Input)
}

pub(crate) fn table_argument(service: Service, name: &str) -> Outcome<&'static Table> {
    table(service, &json_spelling(name)).map_err(Failure::Input)
}

/// Lets the command line spell a name as the standard does: `SDS OFF-NETWORK MESSAGE`.
fn json_spelling(argument: &str) -> String {
    argument.to_lowercase().replace([' ', '-'], "_")
}
