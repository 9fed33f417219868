//! The messages in a script: those that `inject` and `send` give, and the types that other lines name.

use std::collections::HashSet;

use monp_call::{Octets, Service};
use monp_core::table::Table;
use serde_json::{Value, json};

use crate::latest;
use crate::team::{Roster, Vocabulary, limits};
use crate::words::{keywords, octets_in_json, unknown};

/// What a UDP datagram holds over IPv4.
const LONGEST_DATAGRAM: usize = 65_507;

#[derive(Clone, Debug)]
pub(crate) struct Message {
    pub(crate) octets: Vec<u8>,
    /// Whether its JSON names a dialect. Otherwise it is the standard's, whatever the team speaks.
    pub(crate) is_in_dialect: bool,
    /// The one that its JSON names.
    pub(crate) service: Option<Service>,
}

impl Message {
    /// Adds the texts in it that may be IDs to `strangers`.
    pub(super) fn from_json(
        text: &str,
        roster: &Roster,
        vocabulary: Vocabulary<'_>,
        strangers: &mut HashSet<String>,
    ) -> Result<Self, String> {
        if text.len() > limits::JSON_OCTETS {
            return Err("a message has at most 1 MiB of JSON".into());
        }
        let mut values = serde_json::Deserializer::from_str(text).into_iter::<Value>();
        let value = values.next().transpose().map_err(|error| {
            format!("bad JSON: {error}. If it has backslashes, put the script between ''' and '''")
        })?;
        let (json, rest) = text.split_at(values.byte_offset());
        if !rest.trim_start().starts_with('#') && !rest.is_empty() {
            return Err("only a comment may follow the JSON".into());
        }
        let mut value = value.unwrap_or_default();
        let is_floor = value["service"] == latest::FLOOR;
        if is_floor && !value["dialect"].is_null() {
            return Err("a script's floor messages are the standard's; leave out `dialect`".into());
        }
        let encode = if is_floor { &latest::from_json } else { vocabulary.encode };
        let octets = if take_the_labs_ids(&mut value, roster) {
            encode(&value.to_string())?
        } else {
            encode(json)?
        };
        let texts = value.as_object().into_iter().flatten().filter_map(|(_, field)| field.as_str());
        strangers.extend(texts.filter(|text| text.contains(':')).map(String::from));
        let service = value["service"].as_str().and_then(|name| keywords::service(name).ok());
        Ok(Self { octets, is_in_dialect: value["dialect"].is_string(), service })
    }

    pub(super) fn from_hex(words: &[String]) -> Result<Self, String> {
        let digits: String = words.iter().map(|word| word.trim_start_matches("0x")).collect();
        let octets = Octets::from_hex(&digits)
            .ok_or("write the octets as pairs of hex digits, or a message as JSON")?;
        Ok(Self { octets: octets.to_vec(), is_in_dialect: true, service: None })
    }

    pub(super) fn fitting_a_datagram(self) -> Result<Self, String> {
        match self.octets.len() {
            ..=LONGEST_DATAGRAM => Ok(self),
            _ => Err("a datagram has at most 65,507 octets".into()),
        }
    }
}

/// The table that each service has for a message. There is at least one.
pub(super) fn tables_named(type_name: &str) -> Result<Vec<&'static Table>, String> {
    let all = || latest::tables_by_service().flat_map(|(_, tables)| tables).copied();
    let tables: Vec<_> = all().filter(|table| table.type_name == type_name).collect();
    if tables.is_empty() {
        return Err(unknown("message", type_name, all().map(|table| table.type_name)));
    }
    Ok(tables)
}

/// Puts the lab's IDs in the place of the test's own, and says whether there were any.
fn take_the_labs_ids(message: &mut Value, roster: &Roster) -> bool {
    let service = message["service"].as_str().and_then(|name| keywords::service(name).ok());
    let mut has_changed = false;
    for (_, field) in message.as_object_mut().into_iter().flatten() {
        let replaced = octets_in_json(field).and_then(|id| roster.find_replaced(&id));
        if let Some(index) = replaced {
            let id = roster.members[index].id_in(service.unwrap_or(Service::Mcptt));
            *field = json!(Octets::from(id.id()));
            has_changed = true;
        }
    }
    has_changed
}
