//! The set that has each service's newest tables. `Tool::new` names the same three.

use monp_core::table::Table;
use monp_net::Service;

pub type Mcptt = monp_mcptt::McpttMessage<'static>;
pub type Mcvideo = monp_mcvideo::McvideoMessage<'static>;
pub type Mcdata = monp_mcdata::McdataMessage<'static>;

pub fn all_tables() -> impl Iterator<Item = (Service, &'static Table)> {
    let tables = |service: Service| service.tables().iter().copied().chain(service.fallback());
    Service::ALL.iter().flat_map(move |&service| tables(service).map(move |table| (service, table)))
}

pub fn is_carrier(table: &Table) -> bool {
    table.type_name.ends_with("_carrier")
}
