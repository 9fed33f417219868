//! Makes a valid message from its table.

use std::net::Ipv4Addr;
use std::time::Duration;

use monp_call::{self as call, Now, Sdp};
use monp_capture::Origin;
use monp_core::__private::walk;
use monp_core::table::{Kind, Presence, Row, Table};
use monp_floor::{Decode, FloorMessage};
use monp_lab::__private::id_length;
use monp_lab::ns3;
use serde_json::{Map, Value, json};

use crate::catalogue::{Catalogue, DIALECT_KEY, Input, Layout, ReadMode, Reading, ServiceSet};
use crate::console::{Failure, Outcome};
use crate::input::json::Outgoing;
use crate::output::json::Line;

/// Where TS 36.579-1 5.5.14, or good sense, asks for another value than a row's usual one.
const OVERRIDES: &str = include_str!("overrides.json");

/// 2026-01-15T09:30:00Z.
const EXAMPLE_TIME: u64 = 1_768_469_400;

/// The message as JSON, with its keys in table order.
pub(crate) fn example(
    service: &ServiceSet,
    table: &Table,
    catalogue: &Catalogue,
) -> Outcome<Value> {
    if service.is_floor() {
        return floor_example(service, table).ok_or_else(|| no_example(table));
    }
    let Some(dialect) = catalogue.dialect else { return from_table(service, table, catalogue) };
    if let Some(converted) = converted(service, table, catalogue) {
        return Ok(converted);
    }
    let mut message = Map::from_iter([(DIALECT_KEY.into(), dialect.name().into())]);
    if let Value::Object(fields) = from_table(service, table, catalogue)? {
        message.extend(fields);
    }
    Ok(message.into())
}

/// The standard's example, as the dialect's own conversion would send it.
fn converted(service: &ServiceSet, table: &Table, catalogue: &Catalogue) -> Option<Value> {
    let dialect = catalogue.dialect?;
    let standard_table = service.standard_table(table.type_name)?;
    let mut message = usual(service, standard_table);
    if let Some(length) = id_length(dialect) {
        let is_id = |row: &&Row| matches!(row.value_type, "GroupId" | "UserId");
        for row in standard_table.rows.iter().filter(is_id) {
            let number = if row.field == "callee" { 2 } else { 1 };
            let id = json!({ "hex": format!("{number:0digits$x}", digits = 2 * length) });
            message.entry(row.field).and_modify(|text| *text = id);
        }
    }
    let standard =
        Outgoing::parse(&Value::from(message).to_string(), catalogue.relative(None).ok()?).ok()?;
    let now = Now::new(Duration::from_secs(2), Duration::from_secs(EXAMPLE_TIME));
    let wire = dialect.conversion().outgoing(now, &standard.octets).ok()?;
    let mut line = Line::default();
    let is_good =
        line.make(&Origin::default(), &Reading::new(&wire, ReadMode::default(), catalogue)).ok()?;
    serde_json::from_slice(&line.json).ok().filter(|_| is_good)
}

fn from_table(service: &ServiceSet, table: &Table, catalogue: &Catalogue) -> Outcome<Value> {
    let standard = service.standard_table(table.type_name);
    let mut message = usual(service, standard.unwrap_or(table));
    if standard == Some(table) {
        return Ok(message.into());
    }
    // A user's rules and serde forms are not in the table, so a specimen is decoded to learn them.
    let mut specimen = usual(service, table);
    specimen.retain(|key, _| key == "service" || key == "type");
    let mut fields = Vec::new();
    let octets = (service.specimen)(table).unwrap_or_default();
    let _ = (service.decode)(
        Input { octets: &octets, is_datagram: false, is_lenient: false },
        Some(&mut fields),
    );
    specimen.extend(serde_json::from_slice::<Map<_, _>>(&fields).unwrap_or_default());
    for (key, value) in &specimen {
        let is_standard =
            standard.is_some_and(|table| table.rows.iter().any(|row| row.field == key));
        let is_list = value.is_array() && message.get(key).is_some_and(|usual| !usual.is_array());
        if is_list || !(is_standard || message.contains_key(key)) {
            message.insert(key.clone(), value.clone());
        }
    }
    let is_valid = |message: &Value| Outgoing::parse(&message.to_string(), catalogue).is_ok();
    let valid = [message, specimen].map(Value::from).into_iter().find(is_valid);
    valid.ok_or_else(|| no_example(table))
}

fn no_example(table: &Table) -> Failure {
    Failure::Input(format!("no valid {} could be made from its table", table.name))
}

/// It has every field, because the table does not say which ones a receiver needs.
fn floor_example(service: &ServiceSet, table: &Table) -> Option<Value> {
    let octets = (service.specimen)(table)?;
    let mut fields = serde_json::to_string(&FloorMessage::decode(&octets).ok()?).ok()?;
    let mut message = Map::new();
    if service.layout == Layout::Ns3Floor {
        message.insert(DIALECT_KEY.into(), ns3::DIALECT.name().into());
        fields = fields
            .replace(r#""sip:alice@example.org""#, r#"{"hex":"00000001"}"#)
            .replace(r#""sip:bob@example.org""#, r#"{"hex":"00000002"}"#);
    }
    message.insert("service".into(), service.name.into());
    message.extend(serde_json::from_str::<Map<_, _>>(&fields).ok()?);
    Some(message.into())
}

fn usual(service: &ServiceSet, table: &Table) -> Map<String, Value> {
    let overrides: Value = serde_json::from_str(OVERRIDES).unwrap_or_default();
    let mut message = Map::new();
    message.insert("service".into(), service.name.into());
    message.insert("type".into(), table.type_name.into());
    for row in table.rows.iter().filter(|row| row.has_field()) {
        let own = overrides[service.name][table.type_name].get(row.field);
        let shared = overrides["any"].get(row.field).filter(|_| row.iei.is_none());
        let is_mandatory = row.presence == Presence::Mandatory;
        let value = match own.or(shared) {
            Some(value) => value.clone(),
            None if is_mandatory && row.kind == Kind::Sdp => json!(sdp(service, table)),
            None if is_mandatory || row.kind == Kind::Flag => usual_value(row),
            None => continue,
        };
        message.insert(row.field.into(), value);
    }
    message
}

fn usual_value(row: &Row) -> Value {
    match (row.kind, row.value_type) {
        (Kind::Flag, _) => json!(row.iei.is_some() && row.presence == Presence::Mandatory),
        (Kind::Boolean, _) => json!(true),
        (Kind::Int, _) => json!(-1),
        (Kind::Ipv4, _) => json!("192.0.2.1"),
        (Kind::Ipv6, _) => json!("2001:db8::1"),
        (Kind::Uint | Kind::Count, _) => json!(1),
        (Kind::Time, _) => json!(EXAMPLE_TIME),
        (Kind::Uuid, _) => json!("5e8d1c30-7b24-4f69-8c1a-92a3b4c5d6e7"),
        (Kind::Sdp, _) => json!("v=0\r\n"),
        (kind, _) if kind.values().next().is_some() => {
            json!(row.kind.values().next().map(|(_, name)| name))
        }
        (Kind::Structure(parts), _) => {
            walk::shown_fields(parts).map(|part| (part.field, usual_field(parts, part))).collect()
        }
        (_, "GroupId") => json!("sip:fire@example.org"),
        (_, "UserId") => json!("sip:alice@example.org"),
        _ => json!("x".repeat(row.min_value_len)),
    }
}

/// A field of a structure, as often as the usual values of the others call for.
fn usual_field(parts: &[Row], row: &Row) -> Value {
    let occurs = row.__origin.0.occurs;
    if row.presence == Presence::Optional {
        return Value::Null;
    }
    let decider = occurs.decider().and_then(|field| walk::decider(parts, field));
    let number = decider.map_or(0, |decider| match decider.kind.values().next() {
        Some((first, _)) => first,
        None => (decider.kind != Kind::Flag).into(),
    });
    let mut values = (0..occurs.times(number)).map(|_| usual_value(row));
    if row.repeated { values.collect() } else { values.next().unwrap_or_default() }
}

/// What a client would send in this message.
fn sdp(service: &ServiceSet, table: &Table) -> Sdp<'static> {
    let is_private = table.type_name.starts_with("private_");
    let own = Ipv4Addr::new(192, 0, 2, if table.type_name.ends_with("_accept") { 20 } else { 10 });
    let address = if is_private { own } else { Ipv4Addr::new(233, 252, 0, 1) };
    let service = match service.standard() {
        Some(monp_net::Service::Mcvideo) => call::Service::Mcvideo,
        _ => call::Service::Mcptt,
    };
    call::__private::example_sdp(service, own.into(), address.into())
}
