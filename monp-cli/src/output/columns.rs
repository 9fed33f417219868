//! The wording and alignment of table columns.

use monp_core::table::{Row, Table};

/// The type octet, or their range.
pub(crate) fn code(table: &Table) -> String {
    match table.last_code {
        Some(last) => format!("{:02X}-{last:02X}", table.code),
        None => format!("{:02X}", table.code),
    }
}

pub(crate) fn presence(row: &Row) -> String {
    format!("{}{}", row.presence, if row.repeated { ", repeats" } else { "" })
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
