//! The set that has each service's newest tables.

use monp_core::table::Table;
use monp_core::{Decode, Dissection};
use monp_net::Service;

pub type Mcptt = monp_mcptt::Latest<'static>;
pub type Mcvideo = monp_mcvideo::Latest<'static>;
pub type Mcdata = monp_mcdata::Latest<'static>;

pub fn all_tables() -> impl Iterator<Item = (Service, &'static Table)> {
    let tables = |service: Service| service.tables().iter().copied().chain(service.fallback());
    Service::ALL.iter().flat_map(move |&service| tables(service).map(move |table| (service, table)))
}

pub fn is_carrier(table: &Table) -> bool {
    table.type_name.ends_with("_carrier")
}

pub fn dissect_datagram(octets: &[u8]) -> Dissection<'_> {
    match Service::of_datagram(octets) {
        Some(Service::Mcvideo) => monp_mcvideo::Latest::dissect_datagram(octets),
        Some(Service::Mcdata) => monp_mcdata::Latest::dissect_datagram(octets),
        _ => monp_mcptt::Latest::dissect(octets),
    }
}
