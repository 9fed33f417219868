//! The struct of a message, and the enum of a set.

use monp_core::table::{Format, Iei, Length, Presence};

use super::source::{INDENT, Source, string_key};
use super::value::{TypeName, ValueTypes};
use crate::names::{shown, words};
use crate::tables::{Family, Layout, Message, Row};

const DERIVES: &str = "Clone, Debug, PartialEq, Eq, Hash";

/// A message's struct, as its set needs to know it.
pub(super) struct Struct<'m> {
    message: &'m Message,
    name: TypeName,
}

pub(super) fn write<'m>(
    message: &'m Message,
    name: &str,
    types: &mut ValueTypes,
    source: &mut Source,
) -> Struct<'m> {
    let mut fields = Source::new(None);
    let mut name = TypeName { name: name.into(), borrows: false };
    for position in 0..=message.rows.len() {
        for unusable in message.unusable.iter().filter(|row| row.position == position) {
            fields.comment(
                INDENT,
                "//",
                &format!("Left out: {}, because {}", shown(&unusable.name), unusable.why),
            );
        }
        let Some(row) = message.rows.get(position) else { break };
        let spare_half = spare_half(&message.rows, position);
        if row.value.layout != Layout::Spare || spare_half.is_some() {
            name.borrows |= write_field(
                row,
                spare_half.filter(|_| row.value.layout != Layout::Spare),
                types,
                &mut fields,
            );
        }
    }

    let clause = message.clause.as_deref();
    source.begin_item(&format!("The {} message", message.name), clause, DERIVES, "Message");
    let mut keys = vec![format!("type = 0x{:02X}", message.code)];
    // The derive makes the name from the struct's, by splitting that into words.
    if message.name != message.type_name.to_uppercase().replace('_', " ")
        || name.name.contains(char::is_numeric)
    {
        keys.push(string_key("name", &message.name));
    }
    keys.extend(source.spec.as_ref().map(|spec| string_key("spec", spec)));
    keys.extend(clause.map(|clause| string_key("clause", clause)));
    source.attribute("", "message", &keys);
    if message.rows.is_empty() && message.unusable.is_empty() {
        source.line("", &format!("pub struct {name};"));
    } else {
        source.line("", &format!("pub struct {name} {{"));
        source.append(fields);
        source.line("", "}");
    }
    Struct { message, name }
}

/// Where the spare half of this row's octet is, if it has one.
fn spare_half(rows: &[Row], position: usize) -> Option<&'static str> {
    let is_half = |row: &&Row| row.length == Length::Half;
    rows.get(position).filter(is_half)?;
    let is_first = rows[..position].iter().rev().take_while(is_half).count() % 2 == 0;
    let (other, place) = if is_first { (position + 1, "after") } else { (position - 1, "before") };
    rows.get(other).filter(|other| other.value.layout == Layout::Spare).map(|_| place)
}

/// Says whether the field borrows.
fn write_field(
    row: &Row,
    spare_half: Option<&str>,
    types: &mut ValueTypes,
    source: &mut Source,
) -> bool {
    let repeats = row.repeats == Some(true);
    let is_optional = row.presence != Presence::Mandatory;
    let mut keys = vec![format!("format = \"{}\"", row.format)];
    keys.extend(row.iei.map(|iei| match iei {
        Iei::Half(_) => format!("iei = \"{iei}\""),
        _ => format!("iei = 0x{iei}"),
    }));
    keys.extend(
        (repeats || is_optional).then(|| if repeats { "repeated" } else { "optional" }.into()),
    );
    keys.push(format!("length = \"{}\"", row.length));
    keys.extend(spare_half.map(|place| format!("spare_half = \"{place}\"")));
    keys.push(string_key("name", &row.name));

    let value = (row.format != Format::T).then(|| types.of(row));
    let field_type = match &value {
        None => "bool".into(),
        Some(value) if repeats => format!("Vec<{value}>"),
        Some(value) if is_optional => format!("Option<{value}>"),
        Some(value) => value.to_string(),
    };
    let place = row.value.clause.as_ref().map(|clause| format!(" ({clause})")).unwrap_or_default();
    let condition = if row.presence == Presence::Conditional {
        ". It is conditional, and the condition is not checked"
    } else {
        ""
    };
    source.comment(INDENT, "///", &format!("{}{place}{condition}", row.name));
    source.attribute(INDENT, "ie", &keys);
    // A whole octet that is spare takes two fields.
    let field =
        if row.value.layout == Layout::Spare { types.spare_field() } else { row.field.clone() };
    source.field(&format!("pub {field}:"), &field_type);
    value.is_some_and(|value| value.borrows)
}

pub(super) fn write_set(family: &Family, name: &str, structs: &[Struct<'_>], source: &mut Source) {
    let name =
        TypeName { name: name.into(), borrows: structs.iter().any(|each| each.name.borrows) };
    let title = if words(&family.name).is_empty() { "message type" } else { &family.name };
    source.begin_item(&format!("Any message, by its {title}"), None, DERIVES, "MessageSet");
    if family.long_unknown_ies == Some(true) {
        source.line("", "#[message_set(long_unknown_ies)]");
    }
    source.line("", &format!("pub enum {name} {{"));
    for Struct { message, name } in structs {
        source.comment(INDENT, "///", &message.name);
        source.tuple(INDENT, &name.name, &name.to_string(), ',');
    }
    source.line("", "}");
}
