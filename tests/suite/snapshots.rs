//! Pins every table, and every message's octets. Review a change with `cargo insta review`.

use std::collections::BTreeSet;
use std::fs;

use monp_core::table::{Kind, Row};
use monp_mcptt::McpttMessage;
use monp_net::{Datagram, Decode, Encode, Service};
use monp_tests::repository;

use crate::specimens::{all_tables, fullest, is_carrier, smallest};

fn assert_snapshot(name: String, text: &str) {
    insta::with_settings!({snapshot_path => "../snapshots", prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}

fn layout(datagram: &Datagram) -> String {
    let octets = datagram.to_bytes().unwrap();
    let dissection = if is_carrier(datagram.table()) {
        McpttMessage::dissect(&octets)
    } else {
        Datagram::dissect(&octets)
    };
    assert_eq!(dissection.fault, None);
    dissection.to_string()
}

#[test]
fn layouts() {
    for (service, table) in all_tables() {
        let (smallest, fullest) =
            (layout(&smallest(service, table)), layout(&fullest(service, table)));
        // Fullest first: if a new IE were the last line, insta would show the one before it as changed too.
        assert_snapshot(
            format!("{}.{}", service.name(), table.type_name),
            &format!("fullest: {fullest}\nsmallest: {smallest}"),
        );
    }
}

/// The enumerations and structures that a row uses, which a table only names.
fn value_types(row: &Row, found: &mut BTreeSet<String>) {
    let lines: String = match row.kind {
        Kind::Enumeration(values) => {
            values.iter().map(|(value, name)| format!("  {value:02X}  {name}\n")).collect()
        }
        Kind::Structure(parts) => {
            parts.iter().for_each(|part| value_types(part, found));
            parts.iter().map(|part| format!("  {part}\n")).collect()
        }
        _ => return,
    };
    found.insert(format!("{}\n{lines}", row.value_type));
}

#[test]
fn tables() {
    for &service in Service::ALL {
        let tables: Vec<_> =
            all_tables().filter(|(of, _)| *of == service).map(|(_, table)| table).collect();
        let mut types = BTreeSet::new();
        tables.iter().flat_map(|table| table.rows).for_each(|row| value_types(row, &mut types));
        let blocks: Vec<_> = tables.iter().map(ToString::to_string).chain(types).collect();
        assert_snapshot(service.name().into(), &blocks.join("\n"));
    }
}

#[test]
fn no_snapshot_outlives_its_message() {
    let messages =
        all_tables().map(|(service, table)| format!("{}.{}", service.name(), table.type_name));
    let expected: BTreeSet<_> =
        messages.chain(Service::ALL.iter().map(|service| service.name().into())).collect();
    for file in fs::read_dir(repository("tests/snapshots")).unwrap() {
        let name = file.unwrap().file_name().into_string().unwrap();
        assert!(
            name.strip_suffix(".snap").is_none_or(|stem| expected.contains(stem)),
            "{name} has no message"
        );
    }
}
