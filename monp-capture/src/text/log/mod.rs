//! The one message in a line that has other things too: a clock time, a frame number, a log's words.

pub(crate) mod embedded;
mod wordings;

use super::hex::quote;
use super::words::{LEAST, TRIES, is_number_or_time, octets_of, octets_of_run, runs, words};
use crate::findings::Findings;
use embedded::ends_in_base64;
pub(crate) use wordings::Wordings;

/// From this many octets on, hex is not passed over as a mere ID or address.
const TELLING: usize = 12;

/// Octets that decode as a message.
#[derive(PartialEq)]
struct Candidate {
    /// Whether its digits could be a decimal number as well.
    may_be_number: bool,
    octets: Vec<u8>,
}

/// The message in a line of a log; nothing if the line has no sign of one.
pub(super) fn read(line: &str, findings: &Findings) -> Option<Result<Vec<u8>, String>> {
    let (embedded, rest) = embedded::take_messages(line, findings);
    if !embedded.is_empty() && embedded::has_remains(&rest) {
        return Some(Err("this line also has a part of another message".into()));
    }
    let line = &without_measures(&rest);
    let mut good = Vec::new();
    let mut others = Vec::new();
    for run in runs(line).take(TRIES) {
        let has_letter = run.iter().any(|word| word.contains(|c: char| c.is_ascii_alphabetic()));
        let mut readings = readings(&run);
        if let Some(index) = readings.iter().position(|octets| findings.is_message(octets)) {
            good.push(Candidate {
                may_be_number: !has_letter,
                octets: readings.swap_remove(index),
            });
        } else if readings.first().is_some_and(|whole| whole.len() >= TELLING) {
            others.push(readings.swap_remove(0));
        }
    }
    good.extend(embedded.into_iter().map(|octets| Candidate { may_be_number: false, octets }));
    // A number may pass for a message, so it gives way to anything else that does.
    if good.iter().any(|candidate| !candidate.may_be_number) {
        good.retain(|candidate| !candidate.may_be_number);
    }
    good.dedup();

    let is_broken = |word: &&str| {
        let mut stretches = word.split(|c: char| !c.is_ascii_hexdigit());
        stretches.any(|digits| digits.len() >= 2 * TELLING) && octets_of(word).is_none()
    };
    if let Some(word) = words(line).find(is_broken) {
        return Some(Err(damaged(word)));
    }
    if let Some(word) = damage_after_pairs(line) {
        return Some(Err(format!("the hex is cut off or damaged at {}", quote(word))));
    }
    match (good.len(), others.len()) {
        (1, 0) => good.pop().map(|candidate| Ok(candidate.octets)),
        (0, 1) => others.pop().map(Ok),
        (0, 0) => unread(line).map(Err).or_else(|| short_hex(line)),
        _ => {
            Some(Err("more than one run of hex could be the message; keep one on the line".into()))
        }
    }
}

/// Whether the line starts with a time or a number and then a word, as `09:30:01 rx` does. A
/// damaged group of hex would be as wide as its neighbours.
pub(super) fn has_heading(line: &str) -> bool {
    let words: Vec<_> = line.split_whitespace().take(4).collect();
    let times = words.iter().take_while(|word| is_number_or_time(word)).count();
    let [time, word, next, ..] = words[times.saturating_sub(1)..] else { return false };
    !word.contains(|c: char| c.is_ascii_digit())
        && (time.len() != word.len() || word.len() != next.len())
}

fn damaged(word: &str) -> String {
    format!("{} is hex that is cut off or damaged", quote(word))
}

fn is_pair(word: &str) -> bool {
    word.len() == 2 && word.bytes().all(|digit| digit.is_ascii_hexdigit())
}

/// The group that spoils a row of digit pairs. The pairs before it may make a message, but not the one sent.
fn damage_after_pairs(line: &str) -> Option<&str> {
    let groups = words(line).flat_map(|word| word.split(':'));
    let mut pairs = 0;
    for group in groups {
        let is_count = group.parse() == Ok(pairs);
        let ends_a_sentence = group.strip_suffix('.').is_some_and(is_pair);
        let is_spoilt =
            group.len() <= 3 && group.contains(|c: char| c.is_ascii_digit() || ".?".contains(c));
        if is_pair(group) {
            pairs += 1;
        } else if pairs >= LEAST
            && is_spoilt
            && !is_count
            && !ends_a_sentence
            && !is_address(line, group)
        {
            return Some(group);
        } else {
            pairs = 0;
        }
    }
    None
}

/// Whether `group`, which is a part of `line`, follows a hardware address.
fn is_address(line: &str, group: &str) -> bool {
    let before = &line[..group.as_ptr().addr() - line.as_ptr().addr()];
    words(before).last().is_some_and(|word| word.len() == 17 && word.split(':').all(is_pair))
}

/// What is left of a message in a line that has no whole one: its octets, or why they cannot be read.
fn short_hex(line: &str) -> Option<Result<Vec<u8>, String>> {
    // The type octets of all services start with these digits.
    let starts_a_message = |word: &str| word.starts_with(['0', '1', '8', '9']);
    for run in runs(line).take(TRIES) {
        if run.len() >= LEAST && run.iter().all(|word| is_pair(word)) {
            return Some(Ok(octets_of_run(&run)));
        }
    }
    let is_mostly_hex = |word: &&str| {
        let digits = word.bytes().filter(u8::is_ascii_hexdigit).count();
        let is_number = !word.starts_with('0') && !word.contains(|c: char| c.is_ascii_alphabetic());
        let is_other = word.starts_with("0x") || word.contains(['-', ':', '/']);
        digits >= 2 * LEAST
            && word.len() - digits <= 3
            && starts_a_message(word)
            && !is_number
            && !is_other
            && word.split('.').skip(1).all(|fraction| fraction.is_empty())
    };
    let word = words(line).find(is_mostly_hex)?;
    Some(octets_of(word).ok_or_else(|| damaged(word)))
}

/// Why a line without a message cannot be passed over.
fn unread(line: &str) -> Option<String> {
    if ends_in_base64(line) {
        return Some(
            "this looks like base64, but not of one whole message; decode it first".into(),
        );
    }
    let has_list =
        embedded::literals(line).any(|(_, octets)| octets.len() >= TELLING) || line.contains("\\x");
    has_list.then(|| "the octets in this line are no message; to see why, give them alone".into())
}

/// The octets of a run; then the same without the numbers at its ends, such as a length.
fn readings(run: &[&str]) -> Vec<Vec<u8>> {
    let is_number = |word: &str| word.bytes().all(|digit| digit.is_ascii_digit());
    let is_apart = |word: &str, neighbour: &str| {
        is_number(word) && (word.len() != neighbour.len() || word.parse() == Ok(run.len() - 1))
    };
    let mut ends = vec![run.len()];
    if matches!(run, [.., before, last] if before.len() > 8 && is_apart(last, before)) {
        ends.push(run.len() - 1);
    }
    let mut readings = Vec::new();
    for start in 0..run.len().min(5) {
        let is_start = start == 0
            || (run[..start].iter().all(|word| is_number(word))
                && is_apart(run[start - 1], run[start]));
        if is_start {
            readings.extend(ends.iter().map(|&end| octets_of_run(&run[start..end])));
        }
    }
    readings.retain(|octets| octets.len() >= LEAST);
    readings
}

const LENGTH_NAMES: [&str; 3] = ["len", "length", "size"];
const UNITS: [&str; 5] = ["bytes", "octets", "db", "dbm", "ms"];

/// Takes out the numbers that a line calls a length or gives a unit. Beside hex, they could pass for octets.
fn without_measures(line: &str) -> String {
    let mut kept = String::with_capacity(line.len());
    let mut pieces = line.split_inclusive([' ', '\t', '=', ':', ',', '(', '[']).peekable();
    let mut is_named = false;
    while let Some(piece) = pieces.next() {
        let is_number = !piece.starts_with('0') && word(piece).parse::<u16>().is_ok();
        // The end of a clock time or of hex with colons is no number of its own.
        let has_unit = !kept.ends_with(':') && pieces.peek().copied().is_some_and(is_unit);
        kept.push_str(if is_number && (is_named || has_unit) { ";" } else { piece });
        if !word(piece).is_empty() {
            is_named = is_among(piece, &LENGTH_NAMES);
        }
    }
    kept
}

fn word(piece: &str) -> &str {
    piece.trim_end_matches(|c: char| !c.is_alphanumeric())
}

/// In `67 bytes=23`, the word belongs to the number after it.
fn is_unit(piece: &str) -> bool {
    is_among(piece, &UNITS) && !piece.ends_with(['=', ':'])
}

fn is_among(piece: &str, words: &[&str]) -> bool {
    words.iter().any(|known| word(piece).eq_ignore_ascii_case(known))
}
