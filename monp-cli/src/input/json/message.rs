//! Turns one JSON object into octets, with complaints that name the key.

use std::borrow::Cow;

use jiff::Timestamp;
use monp_capture::Origin;
use monp_core::__private::inner;
use monp_core::table::{Kind, Table};
use monp_core::{EncodeError, Octets, Role};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::{RawValue, to_raw_value};

use crate::catalogue::{self, COMMON_KEYS, Catalogue, DIALECT_KEY, Input, ServiceSet, floor};
use crate::input::json::object::Object;

/// A message ready to be written.
pub(crate) struct Outgoing {
    pub(crate) origin: Origin,
    pub(crate) octets: Vec<u8>,
    /// What the user should know of it.
    pub(crate) note: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = r#"an object like {"offset":9,"hex":"2101ff"}"#)]
struct Skipped<'j> {
    #[serde(rename = "offset")]
    _offset: Option<u64>,
    #[serde(borrow)]
    hex: Cow<'j, str>,
    /// The place of the nested message that it belongs in.
    inside: Option<String>,
}

impl Skipped<'_> {
    fn octets(&self) -> Result<Octets<'static>, &'static str> {
        Octets::from_hex(&self.hex).ok_or("`skipped`: `hex` must be pairs of hex digits")
    }
}

impl Outgoing {
    pub(crate) fn parse(json: &str, catalogue: &Catalogue) -> Result<Self, String> {
        Self::from_json(
            Object::parse(json.as_bytes()).map_err(|error| error.to_string())?,
            catalogue,
        )
    }

    pub(super) fn from_json(mut object: Object<'_>, catalogue: &Catalogue) -> Result<Self, String> {
        let has = |key: &str| object.0.iter().any(|(found, _)| found == key);
        if has("error") && !has("type") {
            return Err("this is the report of a message that did not decode, not a message".into());
        }
        let (service, table) = take_table(&mut object, catalogue)?;
        check_keys(&object, table)?;

        let origin = take_origin(&mut object)?;
        let skipped: Vec<Skipped<'_>> = object.take("skipped")?.unwrap_or_default();
        object.take::<IgnoredAny>("warning")?;
        let is_bare = object.take("bare")? == Some(true);
        if is_bare && service.carrier.is_none() {
            return Err(format!("`bare`: {service} has no carrier to leave out"));
        }
        times_to_seconds(&mut object, table)?;

        let mut octets = Vec::from_iter(service.carrier.filter(|_| !is_bare));
        let start = octets.len();
        (service.encode)(table, &mut object.fields(), &mut octets)?;
        if service.is_floor() {
            let fields = skipped.iter().map(Skipped::octets).collect::<Result<Vec<_>, _>>()?;
            let octets = floor::finish(&octets, &fields, service.layout)?;
            return Ok(Self { origin, octets, note: None });
        }
        let note = add_skipped(&mut octets, start, &skipped, service, table)?;
        Ok(Self { origin, octets, note })
    }
}

/// Rewrites each time that is given as a date in the seconds that its field holds.
fn times_to_seconds(object: &mut Object<'_>, table: &Table) -> Result<(), String> {
    for (key, value) in object.0.iter_mut().filter(|(_, value)| value.get().starts_with('"')) {
        if table.rows.iter().any(|row| matches!(row.kind, Kind::Time) && row.field == key) {
            let seconds = to_raw_value(&timestamp(key, value)?.as_second());
            *value = Cow::Owned(seconds.map_err(|error| error.to_string())?);
        }
    }
    Ok(())
}

/// Puts the skipped IEs back into the message that is at `start`, and gives any note about them.
fn add_skipped(
    octets: &mut Vec<u8>,
    start: usize,
    skipped: &[Skipped<'_>],
    service: &ServiceSet,
    table: &'static Table,
) -> Result<Option<String>, String> {
    let mut own = Vec::new();
    let mut nested = Vec::new();
    for ie in skipped {
        let ie_octets = ie.octets()?;
        match &ie.inside {
            Some(place) => nested.push((place.as_str(), ie_octets)),
            None => own.extend_from_slice(&ie_octets),
        }
    }
    if !nested.is_empty() {
        let ies: Vec<_> = nested.iter().map(|(place, ie)| (*place, &ie[..])).collect();
        let message = octets.split_off(start);
        let restored = inner::restore(table, service.long_unknown_ies, &message, &ies)
            .map_err(|broken| EncodeError::from(broken.in_field("skipped")).to_string())?;
        octets.extend(restored);
    }
    if own.is_empty() {
        return Ok(None);
    }
    let length = octets.len() - start;
    octets.extend(&own);
    check_skipped(&octets[start..], length, service)
}

/// The table that `service`, `type` and `dialect` name.
fn take_table<'k>(
    object: &mut Object<'_>,
    catalogue: &'k Catalogue,
) -> Result<(&'k ServiceSet, &'static Table), String> {
    let service_name = take_name(object, "service")?;
    let type_name = take_name(object, "type")?;
    let find = |catalogue: &'k Catalogue| {
        let service = catalogue.service(&service_name)?;
        Ok((service, catalogue::table(service, &type_name)?))
    };
    let usual = find(catalogue);
    let is_a_field =
        |(_, table): &(_, &Table)| table.rows.iter().any(|row| row.field == DIALECT_KEY);
    if usual.as_ref().is_ok_and(is_a_field) {
        return usual;
    }
    match object.take::<String>(DIALECT_KEY)? {
        Some(dialect) => find(catalogue.relative(Some(&dialect))?),
        None => usual,
    }
}

fn take_name(object: &mut Object<'_>, key: &str) -> Result<String, String> {
    let name = object.take(key).ok().flatten();
    name.ok_or_else(|| {
        format!("`{key}` must be there, as a string; `monp describe` lists the messages")
    })
}

fn check_keys(object: &Object<'_>, table: &Table) -> Result<(), String> {
    let allowed = || table.rows.iter().map(|row| row.field).chain(COMMON_KEYS.iter().copied());
    match object.0.iter().find(|(key, _)| !allowed().any(|allowed| allowed == key)) {
        Some((key, _)) => {
            let allowed: Vec<_> = allowed().collect();
            Err(format!("unknown key `{key}`; {} allows {}", table.type_name, allowed.join(", ")))
        }
        None => Ok(()),
    }
}

/// Refuses a skipped IE, after the message's own `length`, that a receiver would take for a field.
fn check_skipped(
    octets: &[u8],
    length: usize,
    service: &ServiceSet,
) -> Result<Option<String>, String> {
    let dissection = (service.dissect)(Input { octets, is_datagram: false, is_lenient: false });
    let Some(table) = dissection.table else { return Ok(None) };
    let read = dissection.elements.iter().filter(|element| element.range.start >= length).find_map(
        |element| match element.role {
            Role::Ie(row) if !row.repeated => Some(row.field),
            _ => None,
        },
    );
    let faulty =
        dissection.fault.filter(|fault| fault.offset >= length).and_then(|fault| fault.field);
    let Some(field) = read.or(faulty) else { return Ok(None) };
    let standard = service.standard_table(table.type_name).map_or(&[][..], |table| table.rows);
    // A program without an extension writes its IEs under `skipped`, and that JSON must still open.
    if standard.iter().any(|row| row.field == field) {
        return Err(format!(
            "`skipped` has an IE that would become `{field}`; remove it too, or set `{field}`"
        ));
    }
    Ok(Some(format!("an IE under `skipped` becomes `{field}`")))
}

fn take_origin(object: &mut Object<'_>) -> Result<Origin, String> {
    let mut origin = Origin::default();
    let time = object.take::<&RawValue>("time")?.map(|time| timestamp("time", time)).transpose()?;
    let mut address = |key| {
        object
            .take(key)
            .map_err(|_| format!("`{key}` must be like 192.0.2.1:8809 or [2001:db8::1]:8809"))
    };
    origin.time = time.and_then(|time| time.try_into().ok());
    origin.src = address("src")?;
    origin.dst = address("dst")?;
    origin.frame = object.take("frame")?;
    Ok(origin)
}

fn timestamp(key: &str, value: &RawValue) -> Result<Timestamp, String> {
    let time = match value.get().parse() {
        Ok(seconds) => Timestamp::from_second(seconds).ok(),
        Err(_) => Timestamp::deserialize(value).ok(),
    };
    time.filter(|time| *time >= Timestamp::UNIX_EPOCH).ok_or_else(|| {
        format!(
            "`{key}` must be seconds since 1970, or a time from then on like 2026-01-15T09:30:00Z"
        )
    })
}
