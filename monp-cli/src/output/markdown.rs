//! The message reference.

use std::collections::BTreeMap;
use std::io::{self, Write};

use monp_core::__private::walk;
use monp_core::table::{Row, Table};

use super::columns::{HEADING, cells, code, reference};
use super::description::Description;
use crate::catalogue::ServiceSet;

const INTRODUCTION: &str = "\
# Message reference

Generated from the structs by `monp describe --markdown`.

A message is its type octet, the IEs without an IEI in this order, then those with an IEI in any order.
Type octets and IEIs are hex; an IEI like `8-` is half an octet. Presence is mandatory (M), conditional (C) or optional (O).
A length is the whole IE in octets, and `x` is the format's maximum. A value that is not listed is reserved.
";

const FLOOR: &str = "\
A floor message is an RTCP packet (TS 24.380 8.1), and the rules above do not hold for it. Its type is the packet's subtype, to which `ack_required` adds hex `10`.
`ssrc` is in the header, and the fields follow in any order. The IEI column has a field's ID in hex, and a length leaves out the padding to a multiple of four.
";

pub(crate) fn write_reference(out: &mut impl Write, services: &[ServiceSet]) -> io::Result<()> {
    out.write_all(INTRODUCTION.as_bytes())?;
    for service in services {
        writeln!(out, "\n## {service}\n")?;
        if let Some(carrier) = service.carrier {
            writeln!(
                out,
                "In a datagram, each message follows the carrier octet `{carrier:02X}`.\n"
            )?;
        }
        if service.is_floor() {
            writeln!(out, "{FLOOR}")?;
        }
        write_heading(out, &["type", "message", "clause"])?;
        for table in service.tables {
            let anchor = (service.prefix() + table.name).to_lowercase().replace(' ', "-");
            writeln!(
                out,
                "| {} | [{}](#{anchor}) | {} |",
                code(table),
                table.name,
                reference(table)
            )?;
        }
        service.tables.iter().try_for_each(|table| write_message(out, service, table))?;
        if service.is_floor() {
            write_floor_values(out, service)?;
        } else {
            write_value_types(out, service)?;
        }
    }
    Ok(())
}

pub(crate) fn write_message(
    out: &mut impl Write,
    service: &ServiceSet,
    table: &Table,
) -> io::Result<()> {
    let Table { name, type_name, summary, .. } = table;
    writeln!(
        out,
        "\n### {}{name}\n\n{summary} `{type_name}`, type {}, {}.",
        service.prefix(),
        code(table),
        reference(table)
    )?;
    write_rows(out, table.rows)
}

fn write_rows(out: &mut impl Write, rows: &[Row]) -> io::Result<()> {
    if rows.is_empty() {
        return Ok(());
    }
    writeln!(out)?;
    write_heading(out, &[&HEADING[..], &["value type"]].concat())?;
    rows.iter()
        .try_for_each(|row| writeln!(out, "| {} | {} |", cells(row).join(" | "), row.value_type))
}

/// Each enumeration and structure, once.
fn write_value_types(out: &mut impl Write, service: &ServiceSet) -> io::Result<()> {
    let values = service.tables.iter().flat_map(|table| walk::values(table.rows));
    let mut rows: Vec<_> = values.map(|(_, row)| row).collect();
    rows.sort_by_key(|row| row.value_type);
    rows.dedup_by_key(|row| row.value_type);
    writeln!(out, "\n### {service} value types")?;
    for row in &rows {
        if let Some(description) = Description::of(row) {
            writeln!(out, "\n**{}:**{}", row.value_type, description.markdown)?;
            write_rows(out, &description.rows)?;
        }
    }
    Ok(())
}

/// By field, because the parts of a floor message's values have no types of their own.
fn write_floor_values(out: &mut impl Write, service: &ServiceSet) -> io::Result<()> {
    let values = service.tables.iter().flat_map(|table| walk::values(table.rows));
    writeln!(out, "\n### {service} values\n")?;
    for (path, row) in values.collect::<BTreeMap<_, _>>() {
        match Description::of(&row) {
            Some(Description { markdown, rows, .. }) if rows.is_empty() => {
                writeln!(out, "- `{path}`{markdown}")?
            }
            Some(Description { text, .. }) => writeln!(out, "- `{path}`{text}")?,
            None => {}
        }
    }
    Ok(())
}

fn write_heading(out: &mut impl Write, names: &[&str]) -> io::Result<()> {
    writeln!(out, "| {} |\n|{}", names.join(" | "), " --- |".repeat(names.len()))
}
