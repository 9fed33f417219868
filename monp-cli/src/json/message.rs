//! Turns one JSON object into octets, with complaints that name the key.

use std::net::SocketAddr;

use jiff::Timestamp;
use monp_core::__private::parse_hex;
use monp_core::Encode;
use monp_core::table::{Kind, Table};
use monp_net::{Datagram, Service};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::catalogue;
use crate::example::example;
use crate::origin::Origin;

/// The keys that any message may have beside its fields.
const COMMON_KEYS: &[&str] =
    &["service", "type", "bare", "skipped", "warning", "frame", "time", "src", "dst"];

type Object = Map<String, Value>;

/// A message ready to be written.
pub(crate) struct Outgoing {
    pub(crate) origin: Origin,
    pub(crate) octets: Vec<u8>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = r#"an object like {"offset":9,"hex":"2101ff"}"#)]
struct Skipped {
    #[serde(rename = "offset")]
    _offset: Option<u64>,
    hex: String,
}

impl Outgoing {
    pub(super) fn from_json(mut object: Object) -> Result<Self, String> {
        if object.contains_key("error") && !object.contains_key("type") {
            return Err("this is the report of a message that did not decode, not a message".into());
        }
        let service = catalogue::service(required_name(&object, "service")?)?;
        let table = catalogue::table(service, required_name(&object, "type")?)?;
        check_keys(&object, table)?;

        let origin = take_origin(&mut object)?;
        let skipped: Vec<Skipped> = take(&mut object, "skipped")?.unwrap_or_default();
        object.shift_remove("warning");
        if take(&mut object, "bare")? == Some(true) {
            service.carrier().ok_or(format!("`bare`: {service} has no carrier to leave out"))?;
            object.insert("bare".into(), true.into());
        }
        for row in table.rows.iter().filter(|row| row.kind == Kind::Time) {
            if let Some(value) = object.get_mut(row.field).filter(|value| value.is_string()) {
                *value = timestamp(row.field, value)?.as_second().into();
            }
        }

        let datagram = Datagram::deserialize(&object)
            .map_err(|error| blame(&object, service, table, &error))?;
        let mut octets = Vec::new();
        datagram.encode(&mut octets).map_err(|error| error.to_string())?;
        for ie in skipped {
            octets
                .extend(parse_hex(&ie.hex).ok_or("`skipped`: `hex` must be pairs of hex digits")?);
        }
        Ok(Self { origin, octets })
    }
}

fn required_name<'o>(object: &'o Object, key: &str) -> Result<&'o str, String> {
    let name = object.get(key).and_then(Value::as_str);
    name.ok_or(format!("`{key}` must be there, as a string; `monp describe` lists the messages"))
}

fn check_keys(object: &Object, table: &Table) -> Result<(), String> {
    let allowed = || table.rows.iter().map(|row| row.field).chain(COMMON_KEYS.iter().copied());
    match object.keys().find(|key| !allowed().any(|allowed| allowed == *key)) {
        Some(key) => {
            let allowed: Vec<_> = allowed().collect();
            Err(format!("unknown key `{key}`; {} allows {}", table.type_name, allowed.join(", ")))
        }
        None => Ok(()),
    }
}

fn take<T: DeserializeOwned>(object: &mut Object, key: &str) -> Result<Option<T>, String> {
    let value = object.shift_remove(key).unwrap_or_default();
    serde_json::from_value(value).map_err(|error| format!("`{key}`: {error}"))
}

fn take_origin(object: &mut Object) -> Result<Origin, String> {
    let time = take::<Value>(object, "time")?.map(|time| timestamp("time", &time)).transpose()?;
    let mut address = |key| {
        take::<SocketAddr>(object, key)
            .or(Err(format!("`{key}` must be like 192.0.2.1:8809 or [2001:db8::1]:8809")))
    };
    let (src, dst) = (address("src")?, address("dst")?);
    Ok(Origin { frame: take(object, "frame")?, time, src, dst })
}

fn timestamp(key: &str, value: &Value) -> Result<Timestamp, String> {
    let time = match value.as_i64() {
        Some(seconds) => Timestamp::from_second(seconds).ok(),
        None => value.as_str().and_then(|text| text.parse().ok()),
    };
    time.filter(|time| *time >= Timestamp::UNIX_EPOCH).ok_or(format!(
        "`{key}` must be seconds since 1970, or a time from then on like 2026-01-15T09:30:00Z"
    ))
}

/// serde does not say which key of a tagged enum is wrong, so each is tried in a valid message.
fn blame(object: &Object, service: Service, table: &Table, error: &serde_json::Error) -> String {
    let complaint = object.iter().find_map(|(key, value)| {
        let mut trial = example(service, table);
        trial.insert(key.clone(), value.clone());
        Datagram::deserialize(&trial).err().map(|error| format!("`{key}`: {error}"))
    });
    format!("{}: {}", table.name, complaint.unwrap_or_else(|| error.to_string()))
}
