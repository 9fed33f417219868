//! A `FIELD=VALUE` of an `expect` line, which is held against a message's JSON.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use monp_call::Service;
use monp_core::table::{Kind, Length, Presence, Row, Table};
use monp_floor::FloorIndicator;
use serde_json::Value;

use crate::call_internals::{folded_id, is_same_id};
use crate::latest;
use crate::team::{Roster, from_hex};
use crate::words::{keywords, octets_in_json, shown, unknown};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Condition {
    /// Such as `caller`, or `payloads.0.data`.
    pub(super) field: String,
    wanted: Wanted,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Wanted {
    Absent,
    /// The ID that a user or group has in the message's service.
    IdOf(usize),
    /// This very ID.
    Id(Vec<u8>),
    /// As the line has it.
    Written(String),
}

/// A field's value, for looking up the conditions that it may meet.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    /// Folded as an ID is, so that its spellings are one key.
    Octets(Vec<u8>),
    Other(Value),
}

impl Key {
    pub(super) fn of_field(field: &str, message: &Value) -> Self {
        let found = value_at(field, message);
        octets_in_json(found)
            .map_or_else(|| Self::Other(found.clone()), |found| Self::of_octets(&found))
    }

    fn of_octets(octets: &[u8]) -> Self {
        Self::Octets(folded_id(octets))
    }
}

impl Condition {
    /// Reads the words of a line that expects this type of message.
    ///
    /// What no such message can meet is a mistake, or it would pass for silence.
    pub(crate) fn parse_all(
        words: &[&str],
        mut tables: Vec<&'static Table>,
        roster: &Roster,
    ) -> Result<Vec<Self>, String> {
        let mut pairs = Vec::new();
        let mut fields = HashSet::new();
        for word in words {
            let (field, value) = word
                .split_once('=')
                .ok_or_else(|| format!("`{}` is not FIELD=VALUE", shown(word)))?;
            if !fields.insert(field) {
                return Err(format!("`{}` is given twice", shown(field)));
            }
            if field == "service" {
                tables = vec![table_in_service(value, tables[0].type_name)?];
            }
            pairs.push((field, value));
        }
        let condition = |(field, value): (&str, &str)| {
            let wanted = match field {
                "service" => Wanted::Written(value.into()),
                _ => Wanted::parse(field, value, &tables, roster)?,
            };
            Ok(Self { field: field.into(), wanted })
        };
        pairs.into_iter().map(condition).collect()
    }

    pub(super) fn is_met(&self, message: &Value, roster: &Roster) -> bool {
        let found = value_at(&self.field, message);
        match &self.wanted {
            Wanted::Absent => found.is_null(),
            Wanted::IdOf(index) => {
                let member = &roster.members[*index];
                let service = match message["service"].as_str().unwrap_or_default() {
                    latest::FLOOR => Ok(Service::Mcptt),
                    name => keywords::service(name),
                };
                service.is_ok_and(|service| is_the_id(found, member.id_in(service).id()))
            }
            Wanted::Id(id) => is_the_id(found, id),
            Wanted::Written(text) => is_written_as(found, text),
        }
    }

    /// Every value that meets the condition has one of these keys.
    pub(super) fn keys(&self, roster: &Roster) -> HashSet<Key> {
        match &self.wanted {
            Wanted::Absent => [Key::Other(Value::Null)].into(),
            Wanted::IdOf(index) => {
                roster.members[*index].ids().map(|id| Key::of_octets(id.id())).collect()
            }
            Wanted::Id(id) => [Key::of_octets(id)].into(),
            Wanted::Written(text) => {
                let readings = [
                    Some(Key::of_octets(text.as_bytes())),
                    from_hex(text).map(|octets| Key::of_octets(&octets)),
                    number(text).map(|number| Key::Other(number.into())),
                    serde_json::from_str(text).ok().map(Key::Other),
                ];
                readings.into_iter().flatten().collect()
            }
        }
    }

    /// What the message has instead, unless it meets the condition.
    pub(super) fn difference(&self, message: &Value, roster: &Roster) -> Option<String> {
        if self.is_met(message, roster) {
            return None;
        }
        let found = value_at(&self.field, message);
        let found = found.as_str().map_or_else(|| shown(found.to_string()), shown);
        Some(format!("{}={found}", self.field))
    }
}

fn value_at<'m>(field: &str, message: &'m Value) -> &'m Value {
    let pointer = format!("/{}", field.replace('.', "/"));
    message.pointer(&pointer).unwrap_or(&Value::Null)
}

impl Wanted {
    fn parse(field: &str, value: &str, tables: &[&Table], roster: &Roster) -> Result<Self, String> {
        let rows = rows_at(field, tables)?;
        if value == "null" {
            // An item of a list may be absent, with all that is mandatory in it.
            let is_in_every_table = !field.contains('.') && rows.len() == tables.len();
            if is_in_every_table && rows.iter().all(is_always_in_json) {
                return Err(format!("`{field}` always has a value, so it is never null"));
            }
            return Ok(Self::Absent);
        }
        if rows.iter().any(holds_an_id) {
            return Self::id(value, roster);
        }
        if rows.iter().any(|row| row.value_type == "FloorIndicator") {
            return Self::indicator(value);
        }
        // It is enough that one service's table can have the value.
        let mut faults: Vec<_> = rows.iter().filter_map(|row| fault(field, value, row)).collect();
        if faults.len() == rows.len() {
            return Err(faults.swap_remove(0));
        }
        Ok(Self::Written(value.into()))
    }

    /// All the flags, such as `normal,queueing`, in any order.
    fn indicator(names: &str) -> Result<Self, String> {
        let flags = serde_json::from_value::<FloorIndicator>(names.split(',').collect());
        let json = flags.and_then(|flags| serde_json::to_string(&flags));
        json.map(Self::Written).map_err(|error| {
            format!("write `floor_indicator` as in normal,queueing: {}", shown(error.to_string()))
        })
    }

    /// An ID of the test's own file stands for its member, if a lab has given that one others.
    fn id(word: &str, roster: &Roster) -> Result<Self, String> {
        let hex = from_hex(word);
        let is_an_id = hex.is_some() || word.contains(':') || roster.meant_by(word).is_some();
        let id = hex.unwrap_or_else(|| word.into());
        match roster.named(word).or_else(|| roster.find_replaced(&id)) {
            Some(index) => Ok(Self::IdOf(index)),
            None if is_an_id => Ok(Self::Id(id)),
            None => Err(roster.unknown(word)),
        }
    }
}

fn table_in_service(name: &str, type_name: &str) -> Result<&'static Table, String> {
    let Some((_, tables)) = latest::tables_by_service().find(|&(own, _)| own == name) else {
        return Err(unknown("service", name, latest::tables_by_service().map(|(name, _)| name)));
    };
    let table = tables.iter().find(|table| table.type_name == type_name);
    table.copied().ok_or_else(|| format!("{name} has no message `{type_name}`"))
}

/// The rows that a dotted field names, of which there is at least one. A number chooses among the items of a repeated IE.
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
        let item = match row.kind {
            Kind::List(item) => Some(*item),
            _ => None,
        };
        if (row.repeated || item.is_some()) && steps.next_if(|step| is_index(step)).is_none() {
            return Err(format!("`{step}` is a list; choose an item, as in `{step}.0`"));
        }
        if let Some(item) = item {
            chosen = vec![item];
        }
        choices = chosen.iter().flat_map(Row::parts).collect();
    }
    Ok(chosen)
}

/// A JSON pointer finds nothing by `01` or `+1`.
fn is_index(step: &str) -> bool {
    step.parse().is_ok_and(|index: usize| index.to_string() == step)
}

/// A flag that is absent is `false`.
fn is_always_in_json(row: &Row) -> bool {
    row.presence == Presence::Mandatory || matches!(row.kind, Kind::Flag)
}

fn holds_an_id(row: &Row) -> bool {
    ["UserId", "GroupId"].contains(&row.value_type) || row.field == "user_id"
}

fn is_the_id(found: &Value, id: &[u8]) -> bool {
    octets_in_json(found).is_some_and(|found| is_same_id(id, &found))
}

/// Why a row cannot have this value.
fn fault(field: &str, value: &str, row: &Row) -> Option<String> {
    let names = row.kind.values().map(|(_, name)| name);
    match row.kind {
        Kind::Flag | Kind::Boolean if value.parse::<bool>().is_err() => {
            Some(format!("`{field}` is true or false"))
        }
        Kind::Uint | Kind::Count | Kind::Time => {
            let numbers = numbers_of(row);
            let fits = number(value).is_some_and(|number| numbers.contains(&number));
            (!fits).then(|| {
                format!("`{field}` is a number from {} to {}", numbers.start(), numbers.end())
            })
        }
        Kind::Enumeration(_) if !names.clone().any(|name| name == value) => {
            Some(unknown(field, value, names))
        }
        Kind::Structure(parts) if !value.starts_with('{') => {
            let parts: Vec<_> = parts.iter().filter(|part| part.has_field()).collect();
            let [first, _, ..] = parts[..] else { return None };
            Some(format!("`{field}` has parts; choose one, as in `{field}.{}`", first.field))
        }
        _ => None,
    }
}

fn numbers_of(row: &Row) -> RangeInclusive<u64> {
    let bits = match row.length {
        Length::Bits(bits) => bits,
        _ if row.is_half_octet() => 4,
        _ => u8::BITS * row.max_value_len.clamp(1, size_of::<u64>()) as u32,
    };
    // A field of a floor message may have spare octets.
    let bits = match row.value_type {
        "u8" => bits.min(u8::BITS),
        "u32" => bits.min(u32::BITS),
        _ => bits,
    };
    let least = if row.kind == Kind::Count { 1 } else { 0 };
    least..=u64::MAX >> (u64::BITS - bits)
}

fn is_written_as(found: &Value, text: &str) -> bool {
    if let Some(found) = octets_in_json(found) {
        found == text.as_bytes() || from_hex(text) == Some(found)
    } else if found.is_u64() {
        found.as_u64() == number(text)
    } else {
        serde_json::from_str::<Value>(text).is_ok_and(|wanted| wanted == *found)
    }
}

fn number(text: &str) -> Option<u64> {
    match text.strip_prefix("0x") {
        Some(digits) => u64::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_held_to_the_bits_of_its_row() {
        let mut row = Row::of_value::<u16>("number");
        assert_eq!(numbers_of(&row), 0..=65_535);
        row.length = Length::Bits(3);
        assert_eq!(numbers_of(&row), 0..=7);
        row.length = Length::Half;
        assert_eq!(numbers_of(&row), 0..=15);
    }
}
