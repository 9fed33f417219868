use std::io::Write;

use monp_core::__private::walk;
use monp_core::table::Table;

use crate::args::DescribeArgs;
use crate::catalogue::{Catalogue, ServiceSet, table_argument};
use crate::console::{Console, Outcome};
use crate::output::columns::{HEADING, aligned, cells, code, reference};
use crate::output::description::Description;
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
    let services = match service {
        Some(service) => vec![*service],
        None => catalogue.all_services().copied().collect(),
    };
    if args.markdown {
        return Ok(markdown::write_reference(&mut *console.out(), &services)?);
    }
    list(&services, console)
}

fn list(services: &[ServiceSet], console: &Console<'_>) -> Outcome {
    let line = |service: &ServiceSet, table: &Table| {
        [service.name.to_owned(), code(table), table.type_name.to_owned(), reference(table)]
    };
    let lines = services
        .iter()
        .flat_map(|service| service.tables.iter().map(move |table| line(service, table)));
    Ok(write!(console.out(), "{}", aligned(lines.collect()))?)
}

fn table(service: &ServiceSet, table: &Table, console: &Console<'_>) -> Outcome {
    let mut out = console.out();
    writeln!(
        out,
        "{}{}, type {}\n{}",
        service.prefix(),
        table.heading(),
        code(table),
        table.summary
    )?;
    if table.rows.is_empty() {
        return Ok(());
    }
    let lines = [HEADING.map(String::from)].into_iter().chain(table.rows.iter().map(cells));
    write!(out, "\n{}", aligned(lines.collect()))?;
    for (path, row) in walk::values(table.rows) {
        if let Some(description) = Description::of(&row) {
            writeln!(out, "\n{path}{}", description.text)?;
        }
    }
    Ok(())
}
