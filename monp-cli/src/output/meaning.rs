//! Words an IE for a person, where the dissection's one line is not the best form.

use monp_core::ie::DateAndTime;
use monp_core::ie::UserLocation;
use monp_core::table::{Kind, Row};
use monp_core::{Element, Octets, Role};

/// The lines that say what `element` of `input` means.
pub(super) fn lines(element: &Element, input: &[u8]) -> Vec<String> {
    let octets = &input[element.range.clone()];
    let better = match element.role {
        Role::Ie(row) => by_kind(row, octets.get(row.format.header_len()..).unwrap_or_default()),
        _ => None,
    };
    better.unwrap_or_else(|| vec![element.meaning.clone()])
}

fn by_kind(row: &Row, value: &[u8]) -> Option<Vec<String>> {
    match row.kind {
        Kind::Time => {
            let seconds = value
                .iter()
                .try_fold(0_u64, |sum, &octet| sum.checked_mul(256)?.checked_add(octet.into()))?;
            Some(vec![DateAndTime(seconds).to_string()])
        }
        Kind::Sdp => {
            let lines = str::from_utf8(value).ok()?.lines();
            Some(lines.map(|line| Octets::from(line).to_string()).collect())
        }
        Kind::Location => Some(vec![UserLocation::from(value).info().ok()?.to_string()]),
        _ => None,
    }
}
