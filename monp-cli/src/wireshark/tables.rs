//! Table metadata in the form that `walker.lua` reads.

use monp_core::table::{Iei, Kind, Length, Presence, Row, Table};

use crate::output::columns::reference;
use crate::service::Service;

pub(super) fn service(service: &Service) -> String {
    let carrier = service.carrier.map_or("nil".into(), |octet| format!("{octet:#04x}"));
    let travels_bare = service.travels_bare();
    let messages: String = service.tables.iter().copied().map(message).collect();
    format!(
        "  {{ name = {}, title = {}, carrier = {carrier}, travels_bare = {travels_bare}, messages = {{\n{messages}  }} }},\n",
        quoted(service.name),
        quoted(&service.to_string()),
    )
}

fn message(table: &Table) -> String {
    let last_code =
        table.last_code.map(|code| format!(" last_code = {code:#04x},")).unwrap_or_default();
    format!(
        "    {{ code = {:#04x},{last_code} type = {}, name = {}, clause = {}, rows = {} }},\n",
        table.code,
        quoted(table.type_name),
        quoted(table.name),
        quoted(&reference(table)),
        rows(table.rows, 0),
    )
}

fn rows(rows: &[Row], depth: usize) -> String {
    let indent = "  ".repeat(2 + depth);
    let mut is_low_half = false;
    let lines = rows.iter().map(|row| {
        is_low_half ^= row.length == Length::Half;
        let keys =
            [layout(row, is_low_half, depth > 0), meaning(row.kind, depth)].concat().join(", ");
        format!(
            "{indent}  {{ field = {}, type = {}, {keys} }},\n",
            quoted(row.field),
            quoted(standard_type(row))
        )
    });
    format!("{{\n{}{indent}}}", lines.collect::<String>())
}

/// The name by which `rules.lua` knows a type of the standard. A user's namesake has none.
fn standard_type(row: &Row) -> &'static str {
    let tables = monp_net::Service::ALL.iter().flat_map(|service| service.tables());
    let mut standard = tables.flat_map(|table| table.rows);
    let is_standard = standard.any(|it| it.value_type == row.value_type && it.kind == row.kind);
    if is_standard { row.value_type } else { "" }
}

/// The keys that say where the value lies.
fn layout(row: &Row, is_low_half: bool, is_part: bool) -> Vec<String> {
    let header = row.format.header_len();
    let place = match (row.length, row.iei) {
        (Length::Bits(bits), _) => return vec![format!("bits = {bits}")],
        (Length::Half, _) if is_part => "half = \"same\"".into(),
        (Length::Half, _) => format!("half = \"{}\"", if is_low_half { "low" } else { "high" }),
        (_, Some(Iei::Half(iei))) => format!("iei = {:#04x}, half = \"low\"", iei << 4),
        (_, Some(Iei::Octet(iei))) => format!("iei = {iei:#04x}, header = {header}"),
        _ => format!("header = {header}"),
    };
    let max = match row.max_value_len {
        usize::MAX => "math.huge".into(),
        max => max.to_string(),
    };
    let length_octets = row.format.length_octets();
    let optional_keys = [
        (length_octets > 0).then(|| format!("length_octets = {length_octets}")),
        (row.iei.is_some() && row.presence == Presence::Mandatory)
            .then(|| "mandatory = true".into()),
        row.may_grow.then(|| "may_grow = true".into()),
        row.repeated.then(|| "repeats = true".into()),
        (is_part && length_octets == 0 && !row.takes_the_rest).then(|| "in_place = true".into()),
    ];
    let lengths = format!("min = {}, max = {max}", row.min_value_len);
    [place, lengths].into_iter().chain(optional_keys.into_iter().flatten()).collect()
}

/// The keys that say what the value means. A kind without any is shown as octets.
fn meaning(kind: Kind, depth: usize) -> Vec<String> {
    let keys = match kind {
        Kind::Flag => r#"kind = "flag""#.into(),
        Kind::Uint => "is_number = true".into(),
        Kind::Count => r#"kind = "count", is_number = true"#.into(),
        Kind::Time => r#"kind = "time", is_number = true"#.into(),
        Kind::Uuid => r#"kind = "uuid""#.into(),
        Kind::Sdp => r#"kind = "sdp""#.into(),
        Kind::Spare => r#"kind = "spare""#.into(),
        Kind::ExtensionGroup => r#"kind = "extension_group""#.into(),
        Kind::List(item) => format!("items = {}", rows(&[*item], depth + 1)),
        Kind::Message(tables) => {
            format!("messages = {{\n{}}}", tables.iter().copied().map(message).collect::<String>())
        }
        Kind::Structure(parts) => format!("parts = {}", rows(parts, depth + 1)),
        Kind::Enumeration(values) | Kind::OpenEnumeration(values) => {
            let values: Vec<_> = values
                .iter()
                .map(|(value, name)| format!("[{value}] = {}", quoted(name)))
                .collect();
            let open = if matches!(kind, Kind::Enumeration(_)) { "" } else { ", is_open = true" };
            format!("values = {{ {} }}{open}", values.join(", "))
        }
        _ => return Vec::new(),
    };
    vec![keys]
}

/// A Lua string. Decimal escapes are the ones that every version has.
fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' | '\0'..' ' => format!("\\{:03}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
