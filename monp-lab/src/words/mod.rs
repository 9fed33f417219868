//! Reads the words that people write, and shows them again in messages.

mod duration;
mod excerpt;
pub(crate) mod keywords;

use monp_core::Octets;
use serde_json::Value;

pub use duration::parse_duration;
pub use excerpt::abbreviated;
pub(crate) use excerpt::{SHOWN, shown, shown_id};
pub(crate) use keywords::SERVICES;
pub use keywords::unknown;

/// JSON has octets as text, or else as `{"hex": ..}`.
pub(crate) fn octets_in_json(field: &Value) -> Option<Vec<u8>> {
    match field {
        Value::String(text) => Some(text.as_bytes().to_vec()),
        _ => Some(Octets::from_hex(field.get("hex")?.as_str()?)?.to_vec()),
    }
}
