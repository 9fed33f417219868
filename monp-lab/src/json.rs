//! Reads a field of a message's JSON.

use monp_core::Octets;
use serde_json::Value;

/// JSON has octets as text, or else as `{"hex": ..}`.
pub(crate) fn octets(field: &Value) -> Option<Vec<u8>> {
    match field {
        Value::String(text) => Some(text.as_bytes().to_vec()),
        _ => Some(Octets::from_hex(field.get("hex")?.as_str()?)?.to_vec()),
    }
}
