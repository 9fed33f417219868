//! The wording and alignment of table columns.

use monp_core::table::{Case, Row, Table};

/// The type octet, or their range.
pub(crate) fn code(table: &Table) -> String {
    match table.last_code {
        Some(last) => format!("{:02X}-{last:02X}", table.code),
        None => format!("{:02X}", table.code),
    }
}

/// The specification and clause.
pub(crate) fn reference(table: &Table) -> String {
    table.spec.into_iter().chain(table.clause).collect::<Vec<_>>().join(" ")
}

pub(crate) const HEADING: [&str; 6] =
    ["IEI", "field", "presence", "format", "length", "information element"];

pub(crate) fn cells(row: &Row) -> [String; 6] {
    let iei = row.iei.map(|iei| iei.to_string()).unwrap_or_default();
    let presence = format!("{}{}", row.presence, if row.repeated { ", repeats" } else { "" });
    [
        iei,
        row.field.into(),
        presence,
        row.format.to_string(),
        row.length.to_string(),
        row.name.into(),
    ]
}

/// What follows the tag of a choice's case, such as `(address: Ipv4Addr, port: u16)`.
pub(crate) fn case_parts(case: &Case) -> String {
    let name = |part: &Row| match part.field.parse::<usize>() {
        Ok(_) => part.value_type.into(),
        Err(_) => format!("{}: {}", part.field, part.value_type),
    };
    let parts: Vec<String> = case.parts.iter().filter(|part| part.has_field()).map(name).collect();
    if parts.is_empty() { String::new() } else { format!("({})", parts.join(", ")) }
}

/// Lines whose cells are padded to line up.
pub(crate) fn aligned<const N: usize>(lines: Vec<[String; N]>) -> String {
    let widths: [usize; N] = std::array::from_fn(|column| {
        lines.iter().map(|line| line[column].len()).max().unwrap_or(0)
    });
    let pad = |line: [String; N]| {
        let padded: String =
            line.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")).collect();
        format!("{}\n", padded.trim_end())
    };
    lines.into_iter().map(pad).collect()
}
