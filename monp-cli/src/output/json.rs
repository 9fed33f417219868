//! A message as one line of JSON. This is the hot path of `decode --json`, so the outer object is put
//! together by hand, around the values that serde writes.

use std::io;

use monp_capture::Origin;
use monp_core::{DecodeError, Octets};
use serde::{Serialize, Serializer};

use super::origin;
use crate::catalogue::{Reading, Skipped};

#[derive(Serialize)]
struct Fault {
    kind: &'static str,
    field: Option<&'static str>,
    offset: usize,
    text: String,
}

impl From<&DecodeError> for Fault {
    fn from(error: &DecodeError) -> Self {
        let DecodeError { kind, field, offset, .. } = *error;
        Self { kind: kind.name(), field, offset, text: error.to_string() }
    }
}

struct Hex<'o>(&'o [u8]);

impl Serialize for Hex<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&format!("{:x}", Octets::borrowed(self.0)))
    }
}

#[derive(Serialize)]
struct SkippedIe<'s> {
    offset: usize,
    hex: Hex<'s>,
    #[serde(skip_serializing_if = "Option::is_none")]
    inside: Option<&'s str>,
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
                json.extend(br#""error":"#);
                serde_json::to_writer(&mut *json, &Fault::from(&error))?;
                json.extend(br#","hex":"#);
                serde_json::to_writer(&mut *json, &Hex(reading.octets()))?;
                json.push(b'}');
                return Ok(false);
            }
        };
        *is_whole = decoded.is_whole();
        if let Some(dialect) = reading.dialect {
            json.extend(br#""dialect":"#);
            serde_json::to_writer(&mut *json, dialect)?;
            json.push(b',');
        }
        json.extend(br#""service":"#);
        serde_json::to_writer(&mut *json, service)?;
        if reading.is_bare() {
            json.extend(br#","bare":true"#);
        }
        json.extend(br#","type":""#);
        json.extend(decoded.table.type_name.as_bytes());
        json.push(b'"');
        if let [b'{', inside @ .., b'}'] = &fields[..]
            && !inside.is_empty()
        {
            json.push(b',');
            json.extend(inside);
        }
        if !decoded.skipped.is_empty() {
            json.extend(br#","skipped":"#);
            write_skipped(json, &decoded.skipped, reading.octets())?;
        }
        if let Some(warning) = &decoded.warning {
            json.extend(br#","warning":"#);
            serde_json::to_writer(&mut *json, &Fault::from(warning))?;
        }
        json.push(b'}');
        Ok(true)
    }
}

fn write_skipped(json: &mut Vec<u8>, skipped: &[Skipped], octets: &[u8]) -> serde_json::Result<()> {
    let ies = skipped.iter().map(|Skipped { range, inside }| SkippedIe {
        offset: range.start,
        hex: Hex(&octets[range.clone()]),
        inside: inside.as_deref(),
    });
    serde_json::Serializer::new(json).collect_seq(ies)
}
