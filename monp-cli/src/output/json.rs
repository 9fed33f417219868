//! A message as one line of JSON.

use std::io::{self, Write};

use monp_capture::Origin;
use monp_core::{DecodeError, Octets};
use serde::Serialize;

use super::origin;
use crate::reading::Reading;
use crate::service::Skipped;

#[derive(Serialize)]
struct Fault {
    kind: &'static str,
    field: Option<&'static str>,
    offset: usize,
    text: String,
}

/// Room for a line and for its message's fields, which every line uses again.
#[derive(Default)]
pub(crate) struct Line {
    pub(crate) json: Vec<u8>,
    /// Whether the last message decoded with no IE left over.
    pub(crate) is_whole: bool,
    fields: Vec<u8>,
}

impl Line {
    /// Makes the line without its end, and says whether the message is good.
    pub(crate) fn make(&mut self, origin: &Origin, reading: &Reading<'_>) -> io::Result<bool> {
        let Self { json, fields, is_whole } = self;
        *is_whole = false;
        fields.clear();
        json.clear();
        json.push(b'{');
        origin::write_json(json, origin);
        let (decoded, service) = match (reading.decode_into(fields), reading.service) {
            (Ok(decoded), service) => (decoded, service.map_or("", |service| service.name)),
            (Err(error), _) => {
                write_fault(json, b"\"error\":", &error)?;
                write!(json, r#","hex":"{:x}"}}"#, Octets::borrowed(reading.octets()))?;
                return Ok(false);
            }
        };
        *is_whole = decoded.skipped.is_empty() && decoded.warning.is_none();
        if let Some(dialect) = reading.dialect {
            json.extend(b"\"dialect\":");
            serde_json::to_writer(&mut *json, dialect)?;
            json.push(b',');
        }
        json.extend(b"\"service\":");
        serde_json::to_writer(&mut *json, service)?;
        json.extend(if reading.is_bare() {
            &b",\"bare\":true,\"type\":\""[..]
        } else {
            b",\"type\":\""
        });
        json.extend(decoded.table.type_name.as_bytes());
        json.push(b'"');
        if let [b'{', inside @ .., b'}'] = &fields[..]
            && !inside.is_empty()
        {
            json.push(b',');
            json.extend(inside);
        }
        for (index, Skipped { range, inside }) in decoded.skipped.iter().enumerate() {
            let lead = if index == 0 { ",\"skipped\":[" } else { "," };
            let ie = Octets::borrowed(&reading.octets()[range.clone()]);
            write!(json, r#"{lead}{{"offset":{},"hex":"{ie:x}""#, range.start)?;
            if let Some(place) = inside {
                json.extend(b",\"inside\":");
                serde_json::to_writer(&mut *json, place)?;
            }
            json.push(b'}');
        }
        json.extend((!decoded.skipped.is_empty()).then_some(b']'));
        if let Some(warning) = &decoded.warning {
            write_fault(json, b",\"warning\":", warning)?;
        }
        json.push(b'}');
        Ok(true)
    }
}

fn write_fault(json: &mut Vec<u8>, key: &[u8], error: &DecodeError) -> io::Result<()> {
    let DecodeError { kind, field, offset, .. } = *error;
    json.extend(key);
    Ok(serde_json::to_writer(
        json,
        &Fault { kind: kind.name(), field, offset, text: error.to_string() },
    )?)
}
