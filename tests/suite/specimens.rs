//! Each message at its smallest and fullest, made from its table so that none can be forgotten.

use monp_core::table::{Kind, Presence, Row, Table};
use monp_net::{Datagram, Service};
use serde_json::{Map, Value, json};

pub fn all_tables() -> impl Iterator<Item = (Service, &'static Table)> {
    let tables = |service: Service| service.tables().iter().copied().chain(service.fallback());
    Service::ALL.iter().flat_map(move |&service| tables(service).map(move |table| (service, table)))
}

pub fn is_carrier(table: &Table) -> bool {
    table.type_name.ends_with("_carrier")
}

pub fn datagram(
    service: Service,
    table: &Table,
    mut fields: Map<String, Value>,
) -> Datagram<'static> {
    fields.insert("service".into(), service.name().into());
    fields.insert("type".into(), table.type_name.into());
    keep_mcdata_rules(table, &mut fields);
    serde_json::from_value(fields.into()).unwrap()
}

/// The rules that are `check` functions, which a table does not show.
fn keep_mcdata_rules(table: &Table, fields: &mut Map<String, Value>) {
    let count =
        |fields: &Map<_, _>, key| fields.get(key).and_then(Value::as_array).map_or(0, Vec::len);
    match table.type_name {
        "secured" => fields["message_type"] = json!(0x47),
        "data_payload" => {
            if count(fields, "payloads") == 0 {
                fields.insert("payloads".into(), json!([{"content_type": "text", "data": ""}]));
            }
            fields["number_of_payloads"] =
                json!(count(fields, "payloads") + count(fields, "protected_payloads"));
        }
        _ => {}
    }
}

pub fn smallest(service: Service, table: &Table) -> Datagram<'static> {
    let mandatory = table.rows.iter().filter(|row| row.presence == Presence::Mandatory);
    datagram(service, table, mandatory.map(|row| (row.field.into(), small(row))).collect())
}

pub fn fullest(service: Service, table: &Table) -> Datagram<'static> {
    let value = |row: &Row| if row.repeated { json!([full(row), small(row)]) } else { full(row) };
    datagram(service, table, table.rows.iter().map(|row| (row.field.into(), value(row))).collect())
}

fn small(row: &Row) -> Value {
    match row.kind {
        Kind::Uint | Kind::Time => json!(0),
        Kind::Count => json!(1),
        Kind::Uuid => json!("00000000-0000-0000-0000-000000000000"),
        Kind::Enumeration(values) => json!(values[0].1),
        Kind::Structure(parts) => parts.iter().map(|part| (part.field, small(part))).collect(),
        _ => json!("a".repeat(row.min_value_len)),
    }
}

/// Text is both ends of the field's name, so that the octets show which field they came from.
fn full(row: &Row) -> Value {
    match row.kind {
        Kind::Flag => json!(true),
        Kind::Uint | Kind::Time => json!(0x0102_0304_0506_0708_u64 >> (64 - 8 * row.max_value_len)),
        Kind::Count => json!(4),
        Kind::Uuid => json!("00112233-4455-6677-8899-aabbccddeeff"),
        Kind::Enumeration(values) => json!(values.last().unwrap().1),
        Kind::Structure(parts) => parts.iter().map(|part| (part.field, full(part))).collect(),
        _ => {
            let ends = |name: &str| format!("{}{}", &name[..3], &name[name.len() - 3..]);
            json!(format!("{:.<1$}", ends(row.field), row.min_value_len))
        }
    }
}
