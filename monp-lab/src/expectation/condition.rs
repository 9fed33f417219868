//! A `FIELD=VALUE` of an `expect` line, which is held against a message's JSON.

use monp_call::__private::is_same_id;
use monp_call::{Octets, Target};
use monp_core::table::{Kind, Row, Table};
use serde_json::Value;

use crate::excerpt::shown;
use crate::names::{Names, SERVICES};
use crate::suggestion::unknown;

#[derive(Clone, Debug)]
pub(crate) struct Condition {
    /// Such as `caller`, or `payloads.0.data`.
    field: String,
    wanted: Wanted,
}

#[derive(Clone, Debug)]
enum Wanted {
    Absent,
    /// Any ID of one user or group.
    Id(Vec<Target>),
    /// As the line has it.
    Written(String),
}

impl Condition {
    /// A field or a value that none of the `tables` can have is a mistake, or it would pass for silence.
    pub(crate) fn parse(word: &str, tables: &[&Table], names: &Names) -> Result<Self, String> {
        let (field, value) =
            word.split_once('=').ok_or_else(|| format!("`{}` is not FIELD=VALUE", shown(word)))?;
        let condition = |wanted| Ok(Self { field: field.into(), wanted });
        if field == "service" {
            let services = SERVICES.map(|service| service.name());
            if !services.contains(&value) {
                return Err(unknown("service", value, services));
            }
            return condition(Wanted::Written(value.into()));
        }
        let rows = rows_at(field, tables)?;
        if value == "null" {
            return condition(Wanted::Absent);
        }
        if rows.iter().any(holds_an_id) {
            return condition(Wanted::Id(ids(value, names)?));
        }
        let mut faults = rows.iter().map(|row| fault(field, value, row));
        match faults.next().flatten().filter(|_| faults.all(|fault| fault.is_some())) {
            Some(fault) => Err(fault),
            None => condition(Wanted::Written(value.into())),
        }
    }

    /// What the message has instead, unless it meets the condition.
    pub(crate) fn difference(&self, message: &Value) -> Option<String> {
        let pointer = format!("/{}", self.field.replace('.', "/"));
        let found = message.pointer(&pointer).unwrap_or(&Value::Null);
        let is_met = match &self.wanted {
            Wanted::Absent => found.is_null(),
            Wanted::Id(ids) => {
                octets(found).is_some_and(|found| ids.iter().any(|id| is_same_id(id.id(), &found)))
            }
            Wanted::Written(text) => is_written_as(found, text),
        };
        let found = found.as_str().map_or_else(|| shown(found.to_string()), shown);
        (!is_met).then(|| format!("{}={found}", self.field))
    }
}

/// The rows that a dotted field names. A number chooses among the items of a repeated IE.
fn rows_at(field: &str, tables: &[&Table]) -> Result<Vec<Row>, String> {
    let mut choices: Vec<Row> = tables.iter().flat_map(|table| table.rows).copied().collect();
    let mut chosen = Vec::new();
    let mut steps = field.split('.').peekable();
    while let Some(step) = steps.next() {
        choices.retain(Row::has_field);
        chosen = choices.iter().filter(|row| row.field == step).copied().collect();
        let Some(row) = chosen.first() else {
            return Err(unknown("field", step, choices.iter().map(|row| row.field)));
        };
        if row.repeated && steps.next_if(|index| index.parse::<usize>().is_ok()).is_none() {
            return Err(format!("`{step}` is a list; choose an item, as in `{step}.0`"));
        }
        choices = chosen.iter().flat_map(Row::parts).collect();
    }
    Ok(chosen)
}

fn holds_an_id(row: &Row) -> bool {
    ["UserId", "GroupId"].contains(&row.value_type)
}

fn ids(word: &str, names: &Names) -> Result<Vec<Target>, String> {
    if let Some(index) = names.meant_by(word) {
        return Ok(names.members[index].ids().collect());
    }
    match hex(word) {
        Some(id) => Ok(vec![Target::user(id)]),
        None if word.contains(':') => Ok(vec![Target::user(word)]),
        None => Err(names.unknown(word)),
    }
}

/// Why a row cannot have this value.
fn fault(field: &str, value: &str, row: &Row) -> Option<String> {
    let mut names = row.kind.values().map(|(_, name)| name);
    match row.kind {
        Kind::Flag | Kind::Boolean if value.parse::<bool>().is_err() => {
            Some(format!("`{field}` is true or false"))
        }
        Kind::Uint | Kind::Count | Kind::Time if number(value).is_none() => {
            Some(format!("`{field}` is a number"))
        }
        Kind::Enumeration(_) if !names.clone().any(|name| name == value) => {
            Some(unknown(field, value, &mut names))
        }
        _ => None,
    }
}

fn is_written_as(found: &Value, text: &str) -> bool {
    match (found, octets(found)) {
        (_, Some(found)) => found == text.as_bytes() || hex(text) == Some(found),
        (Value::Number(found), _) if found.is_u64() => found.as_u64() == number(text),
        _ => serde_json::from_str::<Value>(text).is_ok_and(|wanted| wanted == *found),
    }
}

/// JSON has octets as text, or else as `{"hex": ..}`.
pub(crate) fn octets(value: &Value) -> Option<Vec<u8>> {
    match value {
        Value::String(text) => Some(text.clone().into_bytes()),
        _ => Some(Octets::from_hex(value.get("hex")?.as_str()?)?.to_vec()),
    }
}

fn hex(text: &str) -> Option<Vec<u8>> {
    Some(Octets::from_hex(text.strip_prefix("0x")?)?.to_vec())
}

fn number(text: &str) -> Option<u64> {
    match text.strip_prefix("0x") {
        Some(digits) => u64::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    }
}
