use std::io::Write;

use monp_core::table::{Kind, Table};

use crate::args::DescribeArgs;
use crate::catalogue::{Catalogue, ServiceSet as Service, table_argument};
use crate::console::{Console, Outcome};
use crate::output::columns::{HEADING, aligned, case_parts, cells, code, reference};
use crate::output::markdown;

pub(super) fn run(args: &DescribeArgs, catalogue: &Catalogue, console: &Console<'_>) -> Outcome {
    let service =
        args.service.as_deref().map(|name| catalogue.service_argument(name)).transpose()?;
    if let Some((service, name)) = service.zip(args.message.as_deref()) {
        let found = table_argument(service, name)?;
        if args.markdown {
            return Ok(markdown::write_message(&mut *console.out(), service, found)?);
        }
        return table(service, found, console);
    }
    let services = service.map_or(&catalogue.services[..], std::slice::from_ref);
    if args.markdown {
        return Ok(markdown::write_reference(&mut *console.out(), services)?);
    }
    list(services, console)
}

fn list(services: &[Service], console: &Console<'_>) -> Outcome {
    let line = |service: &Service, table: &Table| {
        [service.name.to_owned(), code(table), table.type_name.to_owned(), reference(table)]
    };
    let lines = services
        .iter()
        .flat_map(|service| service.tables.iter().map(move |table| line(service, table)));
    Ok(write!(console.out(), "{}", aligned(lines.collect()))?)
}

fn table(service: &Service, table: &Table, console: &Console<'_>) -> Outcome {
    let mut out = console.out();
    writeln!(out, "{service} {}, type {}\n{}", table.heading(), code(table), table.summary)?;
    if table.rows.is_empty() {
        return Ok(());
    }
    let lines = [HEADING.map(String::from)].into_iter().chain(table.rows.iter().map(cells));
    write!(out, "\n{}", aligned(lines.collect()))?;
    table.rows.iter().try_for_each(|row| write_values(&mut *out, row.field, row.kind))
}

fn write_values(out: &mut impl Write, field: &str, kind: Kind) -> Outcome {
    match kind {
        Kind::List(item) => {
            writeln!(out, "\n{field} is a list.")?;
            write_values(out, &format!("{field}[]"), item.kind)
        }
        Kind::CountedList { count_octets, item, .. } => {
            writeln!(out, "\n{field} is a list behind a {count_octets}-octet count.")?;
            write_values(out, &format!("{field}[]"), item.kind)
        }
        Kind::Choice(choice) => {
            writeln!(out, "\n{field} is a tag of {} bits, and then:", choice.bits)?;
            for case in choice.cases {
                let line = format!("{:4}  {}  {}", case.tag, case.name, case_parts(case));
                writeln!(out, "{}", line.trim_end())?;
            }
            for case in choice.cases {
                for part in case.parts {
                    write_values(out, &format!("{field}.{}.{}", case.name, part.field), part.kind)?;
                }
            }
            Ok(())
        }
        Kind::Message(tables) => {
            let names: Vec<_> = tables.iter().map(|table| table.name).collect();
            Ok(writeln!(out, "\n{field} is a whole {}.", names.join(" or "))?)
        }
        Kind::Enumeration(_) | Kind::OpenEnumeration(_) | Kind::WideEnumeration(_) => {
            let others =
                if matches!(kind, Kind::OpenEnumeration(_)) { " any number, or" } else { "" };
            writeln!(out, "\n{field}:{others}")?;
            kind.values().try_for_each(|(value, name)| Ok(writeln!(out, "{value:4}  {name}")?))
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
