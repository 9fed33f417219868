//! What a snapshot leaves unsaid of the types that have no block, such as `u8` and `String`.

use monp_core::table::{Format, Length};

use super::lines::Columns;
use crate::tables::{Layout, NamedValue, Values};

pub(super) fn layout(value_type: &str, columns: &Columns<'_>) -> Layout {
    let has_a_value = columns.format != Format::T;
    let bits = columns.value_bits();
    match value_type {
        "" | "()" if has_a_value => Layout::Spare,
        // The row that `spare_half` adds.
        "Spare" if columns.field == "spare" && columns.length == Length::Half => Layout::Spare,
        "bool" if has_a_value && bits > 1 => {
            let named = vec![
                NamedValue { number: 0, name: "false".into() },
                NamedValue { number: 1, name: "true".into() },
            ];
            Layout::Values(Values { bits, named, is_open: false })
        }
        "String" => Layout::Text,
        "i8" | "i16" | "i32" | "i64" => Layout::Special("signed".into()),
        "ExtensionGroup" => Layout::Special("extension_group".into()),
        _ => Layout::Plain,
    }
}

pub(super) fn is_built_in(value_type: &str) -> bool {
    matches!(value_type, "Octets" | "Bytes" | "Vec" | "String" | "ExtensionGroup")
        || length(value_type).is_some()
}

pub(super) fn length(value_type: &str) -> Option<Length> {
    let octets = match value_type {
        "bool" | "u8" | "i8" => 1,
        "u16" | "i16" => 2,
        "u32" | "i32" | "Ipv4Addr" => 4,
        "u64" | "i64" => 8,
        "Ipv6Addr" | "Uuid" => 16,
        _ => value_type.strip_prefix("[u8;")?.strip_suffix(']')?.trim().parse().ok()?,
    };
    Some(Length::Exactly(octets))
}
