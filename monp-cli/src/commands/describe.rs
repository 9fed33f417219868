use std::io::Write;

use monp_core::table::{Kind, Row, Table};
use monp_net::Service;

use crate::catalogue::tables;
use crate::console::{Console, Outcome};
use crate::output::columns::{aligned, code, presence};

pub(super) fn list(services: &[Service], console: &Console<'_>) -> Outcome {
    let line = |service: Service, table: &Table| {
        let reference: Vec<_> = table.spec.into_iter().chain(table.clause).collect();
        [service.name().to_owned(), code(table), table.type_name.to_owned(), reference.join(" ")]
    };
    let lines =
        services.iter().flat_map(|&service| tables(service).map(move |table| line(service, table)));
    Ok(write!(console.out(), "{}", aligned(lines.collect()))?)
}

pub(super) fn table(service: Service, table: &Table, console: &Console<'_>) -> Outcome {
    let mut out = console.out();
    writeln!(out, "{service} {}, type {}\n{}", table.heading(), code(table), table.summary)?;
    if table.rows.is_empty() {
        return Ok(());
    }
    let heading =
        ["IEI", "field", "presence", "format", "length", "information element"].map(String::from);
    let line = |row: &Row| {
        let iei = row.iei.map(|iei| iei.to_string()).unwrap_or_default();
        [
            iei,
            row.field.into(),
            presence(row),
            row.format.to_string(),
            row.length.to_string(),
            row.name.into(),
        ]
    };
    write!(
        out,
        "\n{}",
        aligned([heading].into_iter().chain(table.rows.iter().map(line)).collect())
    )?;
    table.rows.iter().try_for_each(|row| write_values(&mut *out, row.field, row.kind))
}

fn write_values(out: &mut impl Write, field: &str, kind: Kind) -> Outcome {
    match kind {
        Kind::Enumeration(values) => {
            writeln!(out, "\n{field}:")?;
            values.iter().try_for_each(|(value, name)| Ok(writeln!(out, "{value:4}  {name}")?))
        }
        Kind::Structure(parts) => {
            let names: Vec<_> = parts.iter().map(|part| part.field).collect();
            writeln!(out, "\n{field} has {}.", names.join(", "))?;
            parts.iter().try_for_each(|part| {
                write_values(out, &format!("{field}.{}", part.field), part.kind)
            })
        }
        _ => Ok(()),
    }
}
