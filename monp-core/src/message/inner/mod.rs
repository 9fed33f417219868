//! Keeps the IEs that nested messages skip, which no struct has room for.
//!
//! Each is noted with its place, and put back into the octets after the message is encoded.

mod place;
mod survey;

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::error::Violation;
use crate::message::unknown_ies::UnknownIes;
use crate::table::Table;
use place::Places;
pub use survey::has_nested;
use survey::{Found, SkippedIe, survey};

/// The place of octets that were lost behind hand-written code, which no table describes.
const UNTRACEABLE: &str = "?";

const GONE: Violation = Violation::invalid(
    "the nested message that held one of these IEs is gone or cannot be told from others; \
     remove that IE too",
);

/// An IE that a nested message skipped.
#[derive(Debug)]
pub struct InnerIe {
    /// Which message it is in.
    pub place: String,
    /// Where it lies in the outermost message.
    pub range: Range<usize>,
    /// Whether it is a second copy of a known IE.
    pub is_duplicate: bool,
}

/// The IEs that the nested messages of `received` have, and those of `written` lack.
///
/// `written` is the same message encoded again, and `skipped_len` is what it skipped itself.
pub fn find(
    table: &Table,
    rule: impl Into<UnknownIes>,
    received: &[u8],
    written: &[u8],
    skipped_len: usize,
) -> Vec<InnerIe> {
    if written.len() + skipped_len == received.len() {
        return Vec::new();
    }
    let rule = rule.into();
    let Some(messages) = survey(table, rule, received) else {
        let place = UNTRACEABLE.into();
        return Vec::from([InnerIe { place, range: 0..received.len(), is_duplicate: false }]);
    };
    let kept = survey(table, rule, written).unwrap_or_default();
    let places = Places::of(&messages);
    let mut ies = Vec::new();
    for (index, message) in messages.iter().enumerate() {
        // A `Nested<WithUnknown<_>>` keeps its own.
        if kept.get(index).is_some_and(|again| !again.skipped.is_empty()) {
            continue;
        }
        let place = places.name(index);
        for SkippedIe { range, is_duplicate } in &message.skipped {
            ies.push(InnerIe {
                place: place.clone(),
                range: range.clone(),
                is_duplicate: *is_duplicate,
            });
        }
    }
    ies.sort_by_key(|ie| ie.range.start);
    ies
}

/// `written` with each IE at the end of the nested message that its place names.
///
/// # Errors
/// If a message is gone, an IE no longer fits, or a receiver would not skip it.
pub fn restore(
    table: &Table,
    rule: impl Into<UnknownIes>,
    written: &[u8],
    ies: &[(&str, &[u8])],
) -> Result<Vec<u8>, Violation> {
    let untraceable = Violation::invalid(
        "hand-written code hides where a nested message lies, so its unknown IEs cannot be kept",
    );
    if ies.iter().any(|(place, _)| *place == UNTRACEABLE) {
        return Err(untraceable);
    }
    let rule = rule.into();
    let messages = survey(table, rule, written).ok_or(untraceable)?;
    let places = Places::of(&messages);
    let mut claims = BTreeMap::new();
    let mut additions = alloc::vec![Vec::new(); messages.len()];
    for (place, ie) in ies {
        let index = places.find(place).ok_or(GONE)?;
        let first_claim = claims.entry(index).or_insert(place);
        if *first_claim != place {
            return Err(GONE);
        }
        additions[index].push(*ie);
    }

    let restored = splice(written, &messages, &additions)?;
    let again = survey(table, rule, &restored).unwrap_or_default();
    let expected =
        messages.iter().zip(&additions).map(|(message, added)| message.skipped.len() + added.len());
    if !expected.eq(again.iter().map(|message| message.skipped.len())) {
        return Err(Violation::invalid(
            "each IE of a nested message must be one whole IE that the message skips",
        ));
    }
    Ok(restored)
}

/// Appends to each message, and corrects the length octets around it.
fn splice(
    written: &[u8],
    messages: &[Found],
    additions: &[Vec<&[u8]>],
) -> Result<Vec<u8>, Violation> {
    let mut corrected = written.to_vec();
    let mut lengths = BTreeMap::new();
    for (message, added) in messages.iter().zip(additions).filter(|(_, added)| !added.is_empty()) {
        let growth: usize = added.iter().map(|ie| ie.len()).sum();
        for frame in &message.frames {
            let length = lengths.entry(frame.number).or_insert(frame.length);
            *length += growth;
            if *length > frame.max {
                return Err(Violation::invalid(
                    "a nested message is too long for its IE once its unknown IEs are added",
                ));
            }
            let octets = length.to_be_bytes();
            corrected[frame.length_at.clone()]
                .copy_from_slice(&octets[octets.len() - frame.length_at.len()..]);
        }
    }
    let mut restored = Vec::new();
    let mut copied = 0;
    for (message, added) in messages.iter().zip(additions) {
        restored.extend(&corrected[copied..message.end]);
        restored.extend(added.iter().copied().flatten());
        copied = message.end;
    }
    restored.extend(&corrected[copied..]);
    Ok(restored)
}
