//! Lets JSON use the table's names for an enum whose serde form has others.
//!
//! A table lists the variants in the order declared, and serde takes a variant by that position.

use monp_core::__private::forms::Buffered;
use monp_core::__private::walk;
use monp_core::table::{Choice, Kind, Row, Table};

/// What was met while the names of a value were replaced.
#[derive(Default)]
pub(super) struct Names {
    pub(super) has_replaced: bool,
    /// The table's names for the first enum that was given a name like none of them.
    pub(super) expected: Option<Vec<&'static str>>,
}

impl Names {
    /// Replaces each of the table's names in `value` with its variant's position.
    pub(super) fn replace(&mut self, row: &Row, value: &mut Buffered) {
        match value {
            Buffered::Seq(items) if row.repeated => {
                items.iter_mut().for_each(|item| self.value(row.kind, item))
            }
            _ => self.value(row.kind, value),
        }
    }

    fn value(&mut self, kind: Kind, value: &mut Buffered) {
        match (kind, value) {
            (Kind::Structure(parts), value) => self.fields(parts, value),
            (Kind::List(item) | Kind::CountedList { item, .. }, Buffered::Seq(items)) => {
                items.iter_mut().for_each(|value| self.value(item.kind, value))
            }
            (Kind::Message(tables), value) => self.message(tables, value),
            (Kind::Choice(choice), value) => self.choice(choice, value),
            (_, value) if kind.values().next().is_some() => {
                self.unit_variant(kind.values().map(|(_, name)| name).collect(), value)
            }
            _ => {}
        }
    }

    fn choice(&mut self, choice: &Choice, value: &mut Buffered) {
        let names = choice.cases.iter().map(|case| case.name).collect();
        let Buffered::Map(entries) = value else { return self.unit_variant(names, value) };
        let [(key, fields)] = &mut entries[..] else { return };
        let given = key.as_str().unwrap_or_default();
        if let Some(case) = choice.cases.iter().find(|case| is_alike(case.name, given)) {
            self.fields(case.parts, fields);
        }
        if let Some(position) = self.position(names, key) {
            *key = position;
        }
    }

    fn unit_variant(&mut self, names: Vec<&'static str>, value: &mut Buffered) {
        if let Some(position) = self.position(names, value) {
            *value = Buffered::Map(vec![(position, Buffered::Unit)]);
        }
    }

    fn position(&mut self, names: Vec<&'static str>, given: &Buffered) -> Option<Buffered> {
        let given = given.as_str()?;
        let position = names.iter().position(|name| *name == given);
        self.has_replaced |= position.is_some();
        let is_strange = !names.iter().any(|name| is_alike(name, given));
        if position.is_none() && (is_strange || self.expected.is_none()) {
            self.expected = Some(names);
        }
        position.map(|position| Buffered::Unsigned(position as u64))
    }

    fn fields(&mut self, rows: &[Row], value: &mut Buffered) {
        if let Some(only) = walk::newtype_field(rows) {
            return self.replace(only, value);
        }
        let rows: Vec<&Row> = walk::shown_fields(rows).collect();
        match value {
            Buffered::Seq(items) => {
                rows.iter().zip(items).for_each(|(row, item)| self.replace(row, item))
            }
            Buffered::Map(entries) => {
                for (key, value) in entries {
                    let key = key.as_str().unwrap_or_default();
                    let exact = rows.iter().find(|row| row.field == key);
                    if let Some(row) =
                        exact.or_else(|| rows.iter().find(|row| is_alike(row.field, key)))
                    {
                        self.replace(row, value);
                    }
                }
            }
            _ => {}
        }
    }

    /// A message is a struct's fields, those with a `type`, or those under the name of a variant.
    fn message(&mut self, tables: &[&Table], value: &mut Buffered) {
        let Buffered::Map(entries) = value else { return };
        let named = |name: &Buffered| {
            tables
                .iter()
                .find(|table| name.as_str().is_some_and(|name| is_alike(table.type_name, name)))
        };
        if let [(key, fields @ Buffered::Map(_))] = &mut entries[..]
            && let Some(table) = named(key)
        {
            return self.fields(table.rows, fields);
        }
        let tag = entries.iter().find(|(key, _)| key.as_str() == Some("type"));
        let only = tables.first().filter(|_| tables.len() == 1);
        if let Some(table) = tag.and_then(|(_, name)| named(name)).or(only) {
            self.fields(table.rows, value);
        }
    }
}

/// Whether two names differ only as serde's `rename_all` can make them.
fn is_alike(one: &str, other: &str) -> bool {
    let letters = |name: &str| name.replace(['_', '-'], "").to_lowercase();
    letters(one) == letters(other)
}
