//! Changes a specimen, row by row as the decoder blames them, until it keeps the message's rules.

use alloc::vec::Vec;

use bytes::Bytes;

use super::octets::{Style, message};
use crate::table::{Presence, Table};
use crate::{Codec, Decode, DecodeErrorKind};

/// Every value of an octet, and then some random ones.
const TRIES_PER_ROW: u64 = 400;

const TRIES: usize = 20_000;

pub(super) fn find<S: Codec>(table: &Table, mut style: Style) -> Option<Bytes> {
    let mut random = Style::Random(style.roll());
    let is_random = matches!(style, Style::Random(_));
    let mut first_choice =
        |row| (style.count(row), if is_random { Style::Random(style.roll()) } else { style });
    let mut choices: Vec<_> = table.rows.iter().map(&mut first_choice).collect();
    let mut tries = alloc::vec![0; choices.len()];
    // When no value helps, the rule wants another IE there, or gone.
    let mut toggled = (0..choices.len())
        .rev()
        .filter(|&index| table.rows[index].presence != Presence::Mandatory)
        .cycle();

    for _ in 0..TRIES {
        let octets = message(table, &choices);
        let outcome = S::Borrowing::decode(&octets).map(drop);
        let (kind, field) = match outcome {
            // A range's type octet may be another message's.
            Ok(()) if S::Borrowing::dissect(&octets).table != Some(table) => (None, None),
            Ok(()) => return Some(octets.into()),
            Err(error) => (Some(error.kind), error.field),
        };
        let blamed = table.rows.iter().position(|row| Some(row.field) == field);
        let type_octet = table.last_code.map(|_| 0);
        let index = blamed.or(type_octet).or((random.roll() as usize).checked_rem(choices.len()))?;
        let (count, style) = &mut choices[index];
        match kind {
            Some(DecodeErrorKind::MissingConditional) => *count = 1,
            Some(DecodeErrorKind::UnexpectedConditional) => *count = 0,
            _ if tries[index] == TRIES_PER_ROW => {
                tries[index] = 0;
                let other =
                    if blamed.is_some() && *count == 0 { Some(index) } else { toggled.next() };
                if let Some((count, _)) = other.map(|other| &mut choices[other]) {
                    *count = usize::from(*count == 0);
                }
                let other = random.roll() as usize % choices.len();
                if is_random || choices.iter().all(|(count, _)| *count > 0) {
                    choices[other].1 = Style::Random(random.roll());
                }
            }
            _ => {
                let counting =
                    u8::try_from(tries[index]).ok().filter(|_| !is_random || tries[index] > 16);
                *style = counting.map_or(Style::Random(random.roll()), Style::Counting);
                tries[index] += 1;
            }
        }
    }
    None
}
