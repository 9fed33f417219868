//! Table metadata in the form that `walker.lua` reads.

use monp_core::__private::{Occurs, UnknownIes, walk};
use monp_core::table::{Case, Choice, Iei, Kind, Length, Presence, Row, Table};

use super::lua::{Keys, by_number, list, quoted};
use super::standard;
use crate::catalogue::ServiceSet;
use crate::output::columns::reference;

pub(super) fn service(service: &ServiceSet) -> String {
    let carrier = service.carrier.map_or("nil".into(), |octet| format!("{octet:#04x}"));
    let travels_bare = service.travels_bare();
    let messages: String = service
        .tables
        .iter()
        .map(|table| message(table, service.long_unknown_ies.into()))
        .collect();
    format!(
        "  {{ name = {}, title = {}, carrier = {carrier}, travels_bare = {travels_bare}, messages = {{\n{messages}  }} }},\n",
        quoted(service.name),
        quoted(&service.to_string()),
    )
}

fn message(table: &Table, unknown_ies: UnknownIes) -> String {
    let mut keys = Keys::default();
    keys.set("code", format_args!("{:#04x}", table.code));
    if let Some(code) = table.last_code {
        keys.set("last_code", format_args!("{code:#04x}"));
    }
    keys.text("type", table.type_name);
    keys.text("name", table.name);
    keys.text("clause", &reference(table));
    if let Some(name) = standard::message(table) {
        keys.text("standard", &name);
    }
    keys.set("first_long_iei", format_args!("{:#04x}", unknown_ies.first_long_iei()));
    keys.set("rows", rows(table.rows, 0));
    format!("    {},\n", keys.finish())
}

fn rows(rows: &[Row], depth: usize) -> String {
    let indent = "  ".repeat(2 + depth);
    let mut is_low_half = false;
    let lines = rows.iter().map(|each| {
        is_low_half ^= each.length == Length::Half;
        format!("{indent}  {},\n", row(each, is_low_half, depth))
    });
    format!("{{\n{}{indent}}}", lines.collect::<String>())
}

fn row(row: &Row, is_low_half: bool, depth: usize) -> String {
    let mut keys = Keys::default();
    keys.text("field", row.field);
    if let Some(name) = standard::value_type(row) {
        keys.text("type", name);
    }
    add_place(&mut keys, row, is_low_half);
    add_occurrence(&mut keys, row.__origin.0.occurs);
    // The key `kind` says what a value means, and its shape how it is read.
    let definition = row.__origin.0.value;
    match (definition.inner, definition.shape, row.kind) {
        (Some(&inner), _, kind) => add_fields(&mut keys, &[with_kind(inner, kind)], depth),
        (_, _, Kind::Structure(fields)) => add_fields(&mut keys, fields, depth),
        (_, Some(Kind::Structure(fields)), kind) if walk::newtype_field(fields).is_some() => {
            let fields: Vec<_> = fields.iter().map(|&field| with_kind(field, kind)).collect();
            add_fields(&mut keys, &fields, depth);
        }
        (_, Some(Kind::Structure(fields)), _) => {
            add_fields(&mut keys, fields, depth);
            keys.flag("is_plain", true);
            add_plain_meaning(&mut keys, row);
        }
        (_, Some(shape), kind) if kind.values().next().is_none() => {
            add_meaning(&mut keys, &with_kind(*row, shape), depth);
        }
        _ => add_meaning(&mut keys, row, depth),
    }
    keys.finish()
}

/// A newtype's `kind` says what its field means, but cannot hide how that field is read.
fn with_kind(mut field: Row, kind: Kind) -> Row {
    let is_read_by_kind = matches!(
        field.kind,
        Kind::Spare | Kind::List(_) | Kind::CountedList { .. } | Kind::Choice(_) | Kind::Message(_)
    );
    if !is_read_by_kind {
        field.kind = kind;
    }
    field
}

/// Adds the keys that say where the value lies.
fn add_place(keys: &mut Keys, row: &Row, is_low_half: bool) {
    if let Length::Bits(bits) = row.length {
        return keys.set("bits", bits);
    }
    match row.iei {
        _ if row.__origin.0.is_in_place => {
            keys.flag("in_place", true);
            keys.flag("takes_the_rest", row.takes_the_rest);
        }
        None if row.length == Length::Half => {
            keys.text("half", if is_low_half { "low" } else { "high" });
        }
        Some(Iei::Half(iei)) => {
            keys.set("iei", format_args!("{:#04x}", iei << 4));
            keys.text("half", "low");
        }
        Some(Iei::Octet(iei)) => {
            keys.set("iei", format_args!("{iei:#04x}"));
            keys.set("header", row.format.header_len());
        }
        _ => keys.set("header", row.format.header_len()),
    }
    keys.set("min", row.min_value_len);
    match row.max_value_len {
        usize::MAX => keys.set("max", "math.huge"),
        max => keys.set("max", max),
    }
    if row.format.length_octets() > 0 {
        keys.set("length_octets", row.format.length_octets());
    }
    if let Some(name) = standard::layout(row) {
        keys.text("layout", name);
    }
    keys.flag("mandatory", row.iei.is_some() && row.presence == Presence::Mandatory);
    keys.flag("may_grow", row.may_grow);
    keys.flag("repeats", row.repeated);
    let is_unbounded = row.min_value_len == 0 && row.max_value_len == usize::MAX;
    keys.flag("is_unmeasured", row.kind == Kind::Custom && is_unbounded);
}

/// Adds the keys that say how often a field of a structure is there.
fn add_occurrence(keys: &mut Keys, occurs: Occurs) {
    match occurs {
        Occurs::Once => {}
        Occurs::If { field, values } => {
            keys.text("decider", field);
            keys.set("present_for", list(values.iter().map(|&value| by_number(value, "true"))));
        }
        Occurs::Counted { field, plus } => {
            keys.text("decider", field);
            keys.set("plus", plus);
        }
        Occurs::IfOctetsAreLeft => keys.flag("is_optional", true),
    }
}

fn add_fields(keys: &mut Keys, fields: &[Row], depth: usize) {
    keys.flag("is_newtype", walk::newtype_field(fields).is_some());
    keys.set("parts", rows(fields, depth + 1));
}

/// Adds the keys that say what the value means.
fn add_meaning(keys: &mut Keys, of: &Row, depth: usize) {
    match of.kind {
        Kind::List(item) => keys.set("item", row(item, true, depth + 1)),
        Kind::CountedList { count_octets, item, .. } => {
            keys.set("count_octets", count_octets);
            keys.set("item", row(item, true, depth + 1));
        }
        Kind::Message(tables) => {
            let messages: String =
                tables.iter().map(|table| message(table, table.long_unknown_ies.into())).collect();
            keys.set("messages", format_args!("{{\n{messages}}}"));
        }
        Kind::Choice(choice) => add_choice(keys, choice, depth),
        _ => add_plain_meaning(keys, of),
    }
}

fn add_choice(keys: &mut Keys, choice: &Choice, depth: usize) {
    let tag = [("spare", choice.spare_before), ("tag", choice.bits), ("spare", choice.spare_after)];
    let tag = tag.iter().filter(|(_, bits)| *bits > 0);
    let tag = tag.map(|(kind, bits)| {
        let mut keys = Keys::default();
        keys.text("field", "tag");
        keys.text("kind", kind);
        keys.set("bits", bits);
        keys.finish()
    });
    keys.set("tag", list(tag));
    let case = |case: &Case| {
        let mut keys = Keys::default();
        keys.text("field", case.name);
        add_fields(&mut keys, case.parts, depth);
        by_number(case.tag, &keys.finish())
    };
    keys.set("cases", list(choice.cases.iter().map(case)));
}

/// A kind that the plugin does not know is shown as octets.
fn add_plain_meaning(keys: &mut Keys, row: &Row) {
    let (kind, is_number) = match row.kind {
        Kind::Flag => ("flag", row.max_value_len > 0),
        Kind::Boolean => ("boolean", true),
        Kind::Uint => ("uint", true),
        Kind::Int => ("int", true),
        Kind::Count => ("count", true),
        Kind::Time => ("time", true),
        kind if kind.values().next().is_some() => {
            let values = row.kind.values().map(|(value, name)| by_number(value, &quoted(name)));
            keys.set("values", list(values));
            keys.flag(
                "is_open",
                matches!(row.kind, Kind::OpenEnumeration(_) | Kind::OpenWideEnumeration(_)),
            );
            ("enumeration", true)
        }
        Kind::ExtensionGroup => {
            keys.set("most_kept", row.__origin.0.type_length.max());
            ("extension_group", false)
        }
        Kind::Ipv4 => ("ipv4", false),
        Kind::Ipv6 => ("ipv6", false),
        Kind::Uuid => ("uuid", false),
        Kind::Sdp => ("sdp", false),
        Kind::Spare => ("spare", false),
        _ => ("octets", false),
    };
    keys.text("kind", kind);
    keys.flag("is_number", is_number);
    keys.flag("is_text", row.is_text);
}
