//! Datagrams by each service's `Latest` set, which may have IEs that a [`Datagram`] skips.

use monp_core::table::Table;
use monp_core::{Codec, Decode, DecodeError, Encode, MessageSet, Observer, SetSerde};
use monp_floor::{FloorMessage, is_floor_message};
use monp_net::{Datagram, Service, mcdata, mcptt, mcvideo};
use serde::Deserialize;
use serde_json::{Map, Value};

use crate::words::unknown;

/// What JSON has as the service of a floor message.
pub(crate) const FLOOR: &str = "floor";

/// Each service's name and messages, and those of floor control.
pub(crate) fn tables_by_service() -> impl Iterator<Item = (&'static str, &'static [&'static Table])>
{
    let services = Service::ALL.iter().map(|service| (service.name(), service.tables()));
    services.chain([(FLOOR, FloorMessage::TABLES)])
}

/// The type of a datagram's message, or of the first of its floor messages.
pub(crate) fn type_name(octets: &[u8]) -> Option<&'static str> {
    if is_floor_message(octets) {
        return Some(first_floor_message(octets)?.table().type_name);
    }
    Some(decode(octets, ()).ok()?.table().type_name)
}

/// None unless the whole datagram is good.
fn first_floor_message(octets: &[u8]) -> Option<FloorMessage<'_>> {
    let mut messages = monp_floor::messages(octets);
    messages.next()?.ok().filter(|_| messages.all(|later| later.is_ok()))
}

/// Judges the octets by the newest tables, and gives the structs that the procedures know.
#[allow(clippy::useless_conversion, reason = "`Latest` may become another type")]
pub(crate) fn decode(octets: &[u8], observer: impl Observer) -> Result<Datagram<'_>, DecodeError> {
    match Service::of_datagram(octets) {
        Some(Service::Mcvideo) => {
            mcvideo::Latest::from_datagram_with(octets, observer, |message| Datagram::Mcvideo {
                bare: is_bare::<mcvideo::Latest<'_>>(octets),
                message: message.into(),
            })
        }
        Some(Service::Mcdata) => mcdata::Latest::from_datagram_with(octets, observer, |message| {
            Datagram::Mcdata { bare: false, message: message.into() }
        }),
        _ => {
            mcptt::Latest::decode_with(octets, observer, |message| Datagram::Mcptt(message.into()))
        }
    }
}

/// The JSON of a datagram that decodes.
pub fn to_json(octets: &[u8]) -> Option<Value> {
    if is_floor_message(octets) {
        let mut json = serde_json::to_value(first_floor_message(octets)?).ok()?;
        json["service"] = FLOOR.into();
        return Some(json);
    }
    match Service::of_datagram(octets)? {
        service @ Service::Mcvideo => {
            let message = mcvideo::Latest::from_datagram(octets).ok()?;
            message_to_json(service, &message, octets)
        }
        service @ Service::Mcdata => {
            let message = mcdata::Latest::from_datagram(octets).ok()?;
            message_to_json(service, &message, octets)
        }
        service => message_to_json(service, &mcptt::Latest::decode(octets).ok()?, octets),
    }
}

fn message_to_json<S: MessageSet + SetSerde>(
    service: Service,
    message: &S,
    octets: &[u8],
) -> Option<Value> {
    let mut json = message.serialize_message(serde_json::value::Serializer).ok()?;
    json["service"] = service.name().into();
    json["type"] = message.table().type_name.into();
    if is_bare::<S>(octets) {
        json["bare"] = true.into();
    }
    Some(json)
}

fn is_bare<S: MessageSet>(octets: &[u8]) -> bool {
    S::CARRIER.is_some_and(|carrier| octets.first() != Some(&carrier))
}

#[derive(Deserialize)]
struct JsonMessage {
    service: String,
    #[serde(rename = "type")]
    type_name: String,
    #[serde(default)]
    bare: bool,
    #[serde(flatten)]
    fields: Map<String, Value>,
}

/// The datagram that a message's JSON stands for.
pub(crate) fn from_json(json: &str) -> Result<Vec<u8>, String> {
    let message: JsonMessage = serde_json::from_str(json).map_err(|error| error.to_string())?;
    match Service::ALL.iter().find(|service| service.name() == message.service) {
        Some(Service::Mcptt) => message.encode::<mcptt::Latest<'_>>(),
        Some(Service::Mcvideo) => message.encode::<mcvideo::Latest<'_>>(),
        Some(Service::Mcdata) => message.encode::<mcdata::Latest<'_>>(),
        _ if message.service == FLOOR => {
            message.encode_as::<FloorMessage<'_>>(FloorMessage::TABLES, None)
        }
        _ => {
            let names = tables_by_service().map(|(name, _)| name);
            Err(unknown("service", &message.service, names))
        }
    }
}

impl JsonMessage {
    fn encode<S: MessageSet + Codec + SetSerde + Encode>(self) -> Result<Vec<u8>, String> {
        self.encode_as::<S>(S::ALL_TABLES, S::CARRIER)
    }

    fn encode_as<S: SetSerde + Encode>(
        self,
        tables: &[&'static Table],
        carrier: Option<u8>,
    ) -> Result<Vec<u8>, String> {
        let Some(table) = tables.iter().find(|table| table.type_name == self.type_name) else {
            let names = tables.iter().map(|table| table.type_name);
            return Err(unknown("message", &self.type_name, names));
        };
        if self.bare && carrier.is_none() {
            return Err(format!("{} has no carrier, so leave out `bare`", self.service));
        }
        let message = S::deserialize_message(table, Value::Object(self.fields))
            .map_err(|error| error.to_string())?;
        let octets = message.to_bytes().map_err(|error| error.to_string())?;
        let carrier = carrier.filter(|_| !self.bare);
        Ok([carrier.as_slice(), &octets].concat())
    }
}
