//! The struct of a message, and the enum of a set.

use monp_core::table::{Format, Iei, Length, Presence};

use super::scope::TypeName;
use super::source::{DERIVES, INDENT, Source, string_key};
use super::value::ValueTypes;
use crate::tables::{Family, Message, Row};
use crate::text::{shown, words};

/// A message's struct.
pub(super) struct Struct<'m> {
    pub(super) message: &'m Message,
    /// Whether it borrows is known only once it is written.
    pub(super) name: TypeName,
}

impl Struct<'_> {
    pub(super) fn write(&mut self, types: &mut ValueTypes, source: &mut Source) {
        let message = self.message;
        let mut fields = Source::new(None);
        for (position, row) in message.rows.iter().enumerate() {
            write_unusable_rows(message, position, &mut fields);
            let spare_half = spare_half(&message.rows, position);
            let value = match (row.is_spare(), spare_half) {
                (false, _) => write_field(row, &row.field, spare_half, types, &mut fields),
                // Its neighbour's `spare_half` stands for it.
                (true, None) => continue,
                // A whole octet that is spare takes two fields.
                (true, Some(_)) => write_field(row, &types.spare_field(), None, types, &mut fields),
            };
            self.name.borrows |= value.borrows;
        }
        write_unusable_rows(message, message.rows.len(), &mut fields);

        let title = format!("The {} message", message.name);
        source.begin_item(&title, message.clause.as_deref(), DERIVES, "Message");
        let mut keys = self.keys(source.spec.as_deref());
        keys.extend(source.has_serde.then(|| "serde".into()));
        source.attribute("", "message", &keys);
        if message.rows.is_empty() && message.unusable.is_empty() {
            source.line("", &format!("pub struct {};", self.name));
        } else {
            source.line("", &format!("pub struct {} {{", self.name));
            source.append(fields);
            source.line("", "}");
        }
    }

    /// Those of `#[message(...)]`.
    fn keys(&self, spec: Option<&str>) -> Vec<String> {
        let message = self.message;
        let mut keys = vec![format!("type = 0x{:02X}", message.code)];
        // The derive makes the name from the struct's, by splitting that into words.
        let derived_name = message.type_name.to_uppercase().replace('_', " ");
        if message.name != derived_name || self.name.name.contains(char::is_numeric) {
            keys.push(string_key("name", &message.name));
        }
        keys.extend(spec.map(|spec| string_key("spec", spec)));
        keys.extend(message.clause.as_ref().map(|clause| string_key("clause", clause)));
        keys
    }
}

/// A comment for each unusable row that follows this many usable ones.
fn write_unusable_rows(message: &Message, position: usize, source: &mut Source) {
    for row in message.unusable.iter().filter(|row| row.position == position) {
        let words = format!("Left out: {}, because {}", shown(&row.name), row.why);
        source.comment(INDENT, "//", &words);
    }
}

/// Where the spare half of this row's octet is, if it has one.
fn spare_half(rows: &[Row], position: usize) -> Option<&'static str> {
    if rows[position].length != Length::Half {
        return None;
    }
    let halves_before = rows[..position].iter().rev().take_while(|row| row.length == Length::Half);
    if halves_before.count() % 2 == 0 {
        rows.get(position + 1)?.is_spare().then_some("after")
    } else {
        rows[position - 1].is_spare().then_some("before")
    }
}

/// Gives the type of the field's value.
fn write_field(
    row: &Row,
    field: &str,
    spare_half: Option<&str>,
    types: &mut ValueTypes,
    source: &mut Source,
) -> TypeName {
    let mut words = row.name.clone();
    if let Some(clause) = &row.value.clause {
        words += &format!(" ({clause})");
    }
    if row.presence == Presence::Conditional {
        words += ". It is conditional, and the condition is not checked";
    }
    source.comment(INDENT, "///", &words);
    source.attribute(INDENT, "ie", &field_keys(row, spare_half));

    if row.format == Format::T {
        source.field(field, "bool");
        return TypeName::owned("bool");
    }
    let value = types.of(row);
    if row.repeats == Some(true) {
        source.field(field, &format!("Vec<{value}>"));
    } else if row.presence != Presence::Mandatory {
        source.field(field, &format!("Option<{value}>"));
    } else {
        source.field(field, &value.to_string());
    }
    value
}

/// Those of `#[ie(...)]`.
fn field_keys(row: &Row, spare_half: Option<&str>) -> Vec<String> {
    let mut keys = vec![format!("format = \"{}\"", row.format)];
    match row.iei {
        Some(iei @ Iei::Half(_)) => keys.push(format!("iei = \"{iei}\"")),
        Some(iei) => keys.push(format!("iei = 0x{iei}")),
        None => {}
    }
    if row.repeats == Some(true) {
        keys.push("repeated".into());
    } else if row.presence != Presence::Mandatory {
        keys.push("optional".into());
    }
    keys.push(format!("length = \"{}\"", row.length));
    keys.extend(spare_half.map(|place| format!("spare_half = \"{place}\"")));
    keys.push(string_key("name", &row.name));
    keys
}

/// A family's enum.
pub(super) struct Set<'m> {
    pub(super) family: &'m Family,
    pub(super) name: String,
    pub(super) structs: Vec<Struct<'m>>,
}

impl Set<'_> {
    pub(super) fn write(&self, source: &mut Source) {
        let borrows = self.structs.iter().any(|each| each.name.borrows);
        let name = TypeName { name: self.name.clone(), borrows };
        let title = &self.family.name;
        let title = if words(title).is_empty() { "message type" } else { title };
        source.begin_item(&format!("Any message, by its {title}"), None, DERIVES, "MessageSet");
        if self.family.long_unknown_ies == Some(true) {
            source.line("", "#[message_set(long_unknown_ies)]");
        }
        source.line("", &format!("pub enum {name} {{"));
        for Struct { message, name } in &self.structs {
            source.comment(INDENT, "///", &message.name);
            source.tuple(INDENT, &name.name, &name.to_string(), ',');
        }
        source.line("", "}");
    }
}
