use std::io::{self, Write};

use monp_core::{DecodeError, Encode, Octets};
use monp_net::Datagram;
use serde::Serialize;

use crate::origin::Origin;
use crate::reading::Reading;

#[derive(Serialize)]
struct Good<'r> {
    #[serde(flatten)]
    origin: &'r Origin,
    #[serde(flatten)]
    datagram: &'r Datagram<'r>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    skipped: Vec<Skipped>,
    #[serde(skip_serializing_if = "Option::is_none")]
    warning: Option<Fault>,
}

#[derive(Serialize)]
struct Bad<'r> {
    #[serde(flatten)]
    origin: &'r Origin,
    error: Fault,
    hex: String,
}

#[derive(Serialize)]
struct Skipped {
    offset: usize,
    hex: String,
}

#[derive(Serialize)]
struct Fault {
    kind: &'static str,
    field: Option<&'static str>,
    offset: usize,
    text: String,
}

impl From<&DecodeError> for Fault {
    fn from(error: &DecodeError) -> Self {
        Self {
            kind: error.kind.name(),
            field: error.field,
            offset: error.offset,
            text: error.to_string(),
        }
    }
}

pub(super) fn write(
    out: &mut impl Write,
    origin: &Origin,
    reading: &Reading<'_>,
) -> io::Result<()> {
    match &reading.datagram {
        Ok(datagram) => {
            let (skipped, warning) =
                (skipped(datagram, reading), reading.warning.as_ref().map(Fault::from));
            serde_json::to_writer(&mut *out, &Good { origin, datagram, skipped, warning })?;
        }
        Err(error) => serde_json::to_writer(
            &mut *out,
            &Bad { origin, error: error.into(), hex: hex(reading.octets) },
        )?,
    }
    out.write_all(b"\n")
}

fn skipped(datagram: &Datagram<'_>, reading: &Reading<'_>) -> Vec<Skipped> {
    // Encoding is far cheaper than dissecting, and a message that encodes back has skipped nothing.
    if datagram.to_bytes().is_ok_and(|octets| octets == reading.octets) {
        return Vec::new();
    }
    let elements =
        reading.dissect().elements.into_iter().filter(|element| element.role.is_skipped());
    elements
        .map(|element| Skipped {
            offset: element.range.start,
            hex: hex(&reading.octets[element.range]),
        })
        .collect()
}

fn hex(octets: &[u8]) -> String {
    format!("{:x}", Octets::borrowed(octets))
}
