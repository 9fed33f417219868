//! Seeded random messages, made from the tables.

use monp_core::Octets;
use monp_core::table::{Kind, Presence, Row, Table};
use monp_net::{Datagram, Service};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use serde_json::{Map, Value, json};

use crate::specimens::datagram;

pub fn check<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value)) {
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let test = |value| {
        property(value);
        Ok(())
    };
    runner.run(&strategy, test).unwrap();
}

pub fn message(
    service: Service,
    table: &'static Table,
) -> impl Strategy<Value = Datagram<'static>> {
    fields(table.rows).prop_map(move |fields| datagram(service, table, fields))
}

fn fields(rows: &'static [Row]) -> impl Strategy<Value = Map<String, Value>> {
    let values: Vec<_> = rows.iter().map(field).collect();
    values.prop_map(|values| {
        let named = rows.iter().map(|row| row.field.to_owned()).zip(values);
        named.filter(|(_, value)| !value.is_null()).collect()
    })
}

fn field(row: &'static Row) -> BoxedStrategy<Value> {
    match (row.repeated, row.presence) {
        (true, _) => vec(value(row), 0..3).prop_map(Value::from).boxed(),
        (_, Presence::Mandatory) => value(row),
        _ => prop_oneof![Just(Value::Null), value(row)].boxed(),
    }
}

fn value(row: &'static Row) -> BoxedStrategy<Value> {
    match row.kind {
        Kind::Flag => Just(json!(true)).boxed(),
        Kind::Uint | Kind::Time => {
            (0..1_u64 << (8 * row.max_value_len)).prop_map(Value::from).boxed()
        }
        Kind::Count => (1..=255_u8).prop_map(Value::from).boxed(),
        Kind::Uuid => any::<u128>().prop_map(|bits| json!(format!("{bits:032x}"))).boxed(),
        Kind::Enumeration(values) => {
            prop::sample::select(values).prop_map(|(_, name)| json!(name)).boxed()
        }
        Kind::Structure(parts) => fields(parts).prop_map(with_room_for_a_location).boxed(),
        _ => {
            let length =
                |extra: usize| row.min_value_len..=row.max_value_len.min(row.min_value_len + extra);
            let octets =
                prop_oneof![9 => vec(any::<u8>(), length(8)), 1 => vec(any::<u8>(), length(300))];
            octets.prop_map(|octets| json!(Octets::from(octets))).boxed()
        }
    }
}

fn with_room_for_a_location(mut structure: Map<String, Value>) -> Value {
    if matches!(
        structure.get("content_type").and_then(Value::as_str),
        Some("location" | "location_altitude")
    ) {
        let data: Octets = serde_json::from_value(structure["data"].take()).unwrap();
        structure["data"] = json!(Octets::from([&data[..], &[0; 6]].concat()));
    }
    structure.into()
}
