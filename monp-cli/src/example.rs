//! Makes a valid message from its table.

use monp_core::table::{Kind, Presence, Row, Table};
use monp_net::Service;
use serde_json::{Map, Value, json};

/// Where TS 36.579-1 5.5.14, or good sense, asks for another value than a row's usual one.
const OVERRIDES: &str = include_str!("example_overrides.json");

const SDP: &str = "v=0\r\no=- 3906250000 3906250000 IN IP4 192.0.2.10\r\ns=-\r\nc=IN IP4 192.0.2.10\r\n\
                   t=0 0\r\nm=audio 49152 RTP/AVP 99\r\na=rtpmap:99 AMR-WB/16000\r\n";

/// The message as JSON, with its keys in table order.
pub(crate) fn example(service: Service, table: &Table) -> Map<String, Value> {
    let overrides: Value = serde_json::from_str(OVERRIDES).unwrap_or_default();
    let mut message = Map::new();
    message.insert("service".into(), service.name().into());
    message.insert("type".into(), table.type_name.into());
    for row in table.rows {
        let own = overrides[service.name()][table.type_name].get(row.field);
        let value = own.or(overrides["any"].get(row.field).filter(|_| row.iei.is_none())).cloned();
        let is_shown = row.presence == Presence::Mandatory || row.kind == Kind::Flag;
        message.extend(
            value.or(is_shown.then(|| usual_value(row))).map(|value| (row.field.into(), value)),
        );
    }
    message
}

fn usual_value(row: &Row) -> Value {
    match (row.kind, row.value_type) {
        (Kind::Flag, _) => json!(row.iei.is_some() && row.presence == Presence::Mandatory),
        (Kind::Uint | Kind::Count, _) => json!(1),
        (Kind::Time, _) => json!(1_768_469_400),
        (Kind::Uuid, _) => json!("5e8d1c30-7b24-4f69-8c1a-92a3b4c5d6e7"),
        (Kind::Sdp, _) => json!(SDP),
        (Kind::Enumeration([(_, first), ..]), _) => json!(first),
        (Kind::Structure(parts), _) => {
            let fields = parts.iter().filter(|part| part.kind != Kind::Spare);
            fields.map(|part| (part.field, usual_value(part))).collect()
        }
        (_, "GroupId") => json!("sip:fire@example.org"),
        (_, "UserId") => json!("sip:alice@example.org"),
        _ => json!("x".repeat(row.min_value_len)),
    }
}
