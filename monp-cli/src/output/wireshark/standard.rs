//! The names by which `rules.lua` knows the standard's types and messages, wherever a user's tables
//! hold them. A user's namesake has none.

use monp_core::table::{Row, Table};
use monp_net::Service;

fn rows() -> impl Iterator<Item = &'static Row> {
    Service::ALL.iter().flat_map(|service| service.tables()).flat_map(|table| table.rows)
}

/// The name of the row's type.
pub(super) fn value_type(row: &Row) -> Option<&'static str> {
    let is_same = |own: &&Row| own.value_type == row.value_type && own.kind == row.kind;
    rows().find(is_same).map(|own| own.value_type)
}

/// The same, if the row is one that the standard's crates read with a `with` module.
pub(super) fn layout(row: &Row) -> Option<&'static str> {
    let with = row.__origin.0.with?;
    rows().find(|&own| own == row && own.__origin.0.with == Some(with)).map(|own| own.value_type)
}

/// The name of the message that `table` is or extends, such as `mcdata.data_payload`.
pub(super) fn message(table: &Table) -> Option<String> {
    Service::ALL.iter().find_map(|service| {
        let mut tables = service.tables().iter().copied().chain(service.fallback());
        let base = tables.find(|own| {
            own.code == table.code && own.name == table.name && table.rows.starts_with(own.rows)
        })?;
        Some(format!("{}.{}", service.name(), base.type_name))
    })
}

/// MCData's type octets, as a Lua set.
pub(super) fn mcdata_types() -> String {
    let tables = Service::Mcdata.tables().iter();
    let keys: Vec<_> = tables.map(|table| format!("[{:#04x}] = true", table.code)).collect();
    format!("{{ {} }}", keys.join(", "))
}
