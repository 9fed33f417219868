//! The message reference.

use std::io::{self, Write};

use monp_core::table::{Case, Kind, Row, Table};

use super::columns::{HEADING, case_parts, cells, code, reference};
use crate::catalogue::ServiceSet as Service;

const INTRODUCTION: &str = "\
# Message reference

Generated from the structs by `monp describe --markdown`.

A message is its type octet, the IEs without an IEI in this order, then those with an IEI in any order.
Type octets and IEIs are hex; an IEI like `8-` is half an octet. Presence is mandatory (M), conditional (C) or optional (O).
A length is the whole IE in octets, and `x` is the format's maximum. A value that is not listed is reserved.
";

pub(crate) fn write_reference(out: &mut impl Write, services: &[Service]) -> io::Result<()> {
    out.write_all(INTRODUCTION.as_bytes())?;
    for service in services {
        writeln!(out, "\n## {service}\n")?;
        if let Some(carrier) = service.carrier {
            writeln!(
                out,
                "In a datagram, each message follows the carrier octet `{carrier:02X}`.\n"
            )?;
        }
        write_heading(out, &["type", "message", "clause"])?;
        for table in service.tables {
            let anchor = format!("{service} {}", table.name).to_lowercase().replace(' ', "-");
            writeln!(
                out,
                "| {} | [{}](#{anchor}) | {} |",
                code(table),
                table.name,
                reference(table)
            )?;
        }
        service.tables.iter().try_for_each(|table| write_message(out, service, table))?;
        write_value_types(out, service)?;
    }
    Ok(())
}

pub(crate) fn write_message(
    out: &mut impl Write,
    service: &Service,
    table: &Table,
) -> io::Result<()> {
    let Table { name, type_name, summary, .. } = table;
    writeln!(
        out,
        "\n### {service} {name}\n\n{summary} `{type_name}`, type {}, {}.",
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
fn write_value_types(out: &mut impl Write, service: &Service) -> io::Result<()> {
    let mut rows: Vec<_> =
        service.tables.iter().flat_map(|table| table.rows).copied().flat_map(with_parts).collect();
    rows.sort_by_key(|row| row.value_type);
    rows.dedup_by_key(|row| row.value_type);
    writeln!(out, "\n### {service} value types")?;
    for row @ Row { value_type, kind, .. } in rows {
        match kind {
            Kind::Enumeration(_) | Kind::OpenEnumeration(_) | Kind::WideEnumeration(_) => {
                let values: Vec<_> =
                    kind.values().map(|(value, name)| format!("{value} `{name}`")).collect();
                let others = if matches!(kind, Kind::OpenEnumeration(_)) {
                    " Any other is kept."
                } else {
                    ""
                };
                writeln!(out, "\n**{value_type}:** {}.{others}", values.join(", "))?;
            }
            Kind::Message(tables) => {
                let names: Vec<_> = tables.iter().map(|table| table.name).collect();
                writeln!(out, "\n**{value_type}:** a whole {}.", names.join(" or "))?;
            }
            Kind::Choice(choice) => {
                let case =
                    |case: &Case| format!("{} `{}{}`", case.tag, case.name, case_parts(case));
                let cases: Vec<_> = choice.cases.iter().map(case).collect();
                writeln!(
                    out,
                    "\n**{value_type}:** a tag of {} bits, and then {}.",
                    choice.bits,
                    cases.join(", ")
                )?;
            }
            Kind::CountedList { count_octets, .. } => {
                writeln!(
                    out,
                    "\n**{value_type}:** a {count_octets}-octet count, and then that many of:"
                )?;
                write_rows(out, &row.parts().collect::<Vec<_>>())?;
            }
            Kind::Structure(_) | Kind::List(_) => {
                writeln!(out, "\n**{value_type}:**")?;
                write_rows(out, &row.parts().collect::<Vec<_>>())?;
            }
            _ => {}
        }
    }
    Ok(())
}

fn with_parts(row: Row) -> Vec<Row> {
    [row].into_iter().chain(row.parts().flat_map(with_parts)).collect()
}

fn write_heading(out: &mut impl Write, names: &[&str]) -> io::Result<()> {
    writeln!(out, "| {} |\n|{}", names.join(" | "), " --- |".repeat(names.len()))
}
