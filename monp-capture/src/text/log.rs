//! The one message in a line that has other things too: a clock time, a frame number, a log's words.

use super::literal::{Literal, Verdict};
use super::plain::{self, quote};
use crate::findings::Findings;
use crate::sip::from_base64;

/// Fewer octets among other words are more likely a number than a message.
const LEAST: usize = 4;

/// From this many octets on, hex is not passed over as a mere ID or address.
const TELLING: usize = 12;

/// The places in one line that are tried.
const TRIES: usize = 64;

/// The octets behind a clock time, a date or a frame number, in a line that is all hex digits and
/// separators and reads as `whole`. Nothing if the line has no such prefix.
pub(super) fn behind_prefix(
    line: &str,
    whole: &[u8],
    findings: &Findings,
) -> Result<Option<Vec<u8>>, String> {
    let line = line.trim();
    if plain::is_evenly_grouped(line) {
        return Ok(None);
    }
    let is_good = findings.is_message(whole);
    let mut rest = line;
    let mut is_marked = false;
    for _ in 0..8 {
        let Some((word, after)) = rest.split_once([' ', '\t', ',']) else { break };
        if !word.bytes().all(|octet| octet.is_ascii_digit() || b":-".contains(&octet)) {
            break;
        }
        let separator = rest.as_bytes()[word.len()];
        rest = after.trim_start();
        let is_one_word = !rest.contains([' ', '\t', ',']);
        let is_time_or_label = word.ends_with(':') || word.split([':', '-']).count() == 3;
        let is_column = separator != b' ' && is_one_word && rest.len() >= 2 * LEAST;
        is_marked |= is_column || is_time_or_label;
        let Ok(octets) = plain::parse(rest) else { continue };
        let is_last_prefix = is_one_word || !rest.contains([':', '-']);
        if is_marked && (findings.is_message(&octets) || (!is_good && is_last_prefix)) {
            return Ok(Some(octets));
        }
        if !is_good && is_one_word && octets.len() >= LEAST && findings.is_message(&octets) {
            return Err(format!(
                "{} may be octets, or a number before the message; delete it, or say `--format hex`",
                quote(line[..line.len() - rest.len()].trim())
            ));
        }
    }
    Ok(None)
}

/// The message in a line of a log; nothing if the line has no sign of one.
pub(super) fn read(line: &str, findings: &Findings) -> Option<Result<Vec<u8>, String>> {
    let mut good = Vec::new();
    let mut others = Vec::new();
    for run in runs(line).take(TRIES) {
        let has_letter = run.iter().any(|word| word.contains(|c: char| c.is_ascii_alphabetic()));
        let mut readings = readings(&run);
        match readings.iter().position(|octets| findings.is_message(octets)) {
            Some(index) => good.push((has_letter, readings.swap_remove(index))),
            None => {
                others.extend(readings.into_iter().next().filter(|octets| octets.len() >= TELLING))
            }
        }
    }
    let embedded = literals(line).chain(base64(line)).filter(|octets| findings.is_message(octets));
    good.extend(embedded.map(|octets| (true, octets)));
    // A number may pass for a message, so it gives way to anything else that does.
    if good.iter().any(|(has_letter, _)| *has_letter) {
        good.retain(|(has_letter, _)| *has_letter);
    }
    good.dedup();

    let is_broken = |word: &&str| {
        let mut stretches = word.split(|c: char| !c.is_ascii_hexdigit());
        stretches.any(|digits| digits.len() >= 2 * TELLING) && octets_of(word).is_none()
    };
    if let Some(word) = words(line).find(is_broken) {
        return Some(Err(format!("{} is hex that is cut off or damaged", quote(word))));
    }
    if let Some(word) = damage_after_pairs(line) {
        return Some(Err(format!("the hex is cut off or damaged at {}", quote(word))));
    }
    match (good.len(), others.len()) {
        (1, 0) => good.pop().map(|(_, octets)| Ok(octets)),
        (0, 1) => others.pop().map(Ok),
        (0, 0) => unread(line).map(Err).or_else(|| short_hex(line)),
        _ => {
            Some(Err("more than one run of hex could be the message; keep one on the line".into()))
        }
    }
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
            return Some(Ok(run.iter().filter_map(|word| octets_of(word)).flatten().collect()));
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
    Some(
        octets_of(word).ok_or_else(|| format!("{} is hex that is cut off or damaged", quote(word))),
    )
}

/// Whether the text has hex that could be a message, and is more than a number.
pub(super) fn has_hex(text: &str) -> bool {
    runs(text).any(|run| run.iter().map(|word| word.len()).sum::<usize>() >= 4 * LEAST)
        || words(text).any(|word| {
            word.starts_with('0') && word.len() >= 2 * LEAST && octets_of(word).is_some()
        })
}

/// Why a line without a message cannot be passed over.
fn unread(line: &str) -> Option<String> {
    if line.split_whitespace().last().is_some_and(is_base64) {
        return Some(
            "this looks like base64, but not of one whole message; decode it first".into(),
        );
    }
    let has_list = literals(line).any(|octets| octets.len() >= TELLING) || line.contains("\\x");
    has_list.then(|| "the octets in this line are no message; to see why, give them alone".into())
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    let words = line.split(|c: char| c.is_whitespace() || "=\"'()[]{}<>|;,`".contains(c));
    words.filter(|word| !word.is_empty())
}

fn has_label(word: &str) -> bool {
    word.split_once(':').is_some_and(|(label, _)| label.len() != 2 || plain::parse(label).is_err())
}

/// The octets of a word, which may follow a label and a colon, or end a sentence.
fn octets_of(word: &str) -> Option<Vec<u8>> {
    let word = word.strip_suffix('.').unwrap_or(word);
    let word = word.split_once(':').filter(|_| has_label(word)).map_or(word, |(_, rest)| rest);
    // Dates, clock times, UUIDs and IPv6 addresses have other groups than a message.
    let mut groups = word.split([':', '-']);
    let is_even =
        !word.contains([':', '-']) || (word.len() > 17 && groups.all(|group| group.len() == 2));
    plain::parse(word).ok().filter(|octets| is_even && !octets.is_empty())
}

/// Each stretch of neighbouring words that are hex.
fn runs(line: &str) -> impl Iterator<Item = Vec<&str>> {
    let stretches = line.split(['=', '"', '\'', '(', ')', '[', ']', '{', '}', '<', '>', '|', ';']);
    stretches.flat_map(|stretch| {
        let mut words = words(stretch).peekable();
        std::iter::from_fn(move || {
            while words.next_if(|word| octets_of(word).is_none()).is_some() {}
            let mut run = Vec::from_iter(words.next());
            // A label starts another stretch, and so does a word that is not written like the first.
            let joins = |first: &str, word: &str| {
                !has_label(word) && first.starts_with("0x") == word.starts_with("0x")
            };
            while let Some(word) =
                words.next_if(|next| octets_of(next).is_some() && joins(run[0], next))
            {
                run.push(word);
            }
            (!run.is_empty()).then_some(run)
        })
    })
}

/// The octets of a run; then the same without the numbers at its ends, such as a length.
fn readings(run: &[&str]) -> Vec<Vec<u8>> {
    let is_number = |word: &str| word.bytes().all(|digit| digit.is_ascii_digit());
    let is_apart = |word: &str, neighbour: &str| {
        is_number(word) && (word.len() != neighbour.len() || word.parse() == Ok(run.len() - 1))
    };
    let leading = (0..run.len().min(5)).filter(|&count| {
        count == 0
            || (run[..count].iter().all(|word| is_number(word))
                && is_apart(run[count - 1], run[count]))
    });
    let has_trailing =
        matches!(run, [.., before, last] if before.len() > 8 && is_apart(last, before));
    let ends = [run.len(), run.len() - 1].into_iter().take(1 + usize::from(has_trailing));
    let spans = leading.flat_map(|start| ends.clone().filter_map(move |end| run.get(start..end)));
    let octets =
        spans.map(|words| words.iter().filter_map(|word| octets_of(word)).flatten().collect());
    octets.filter(|octets: &Vec<u8>| octets.len() >= LEAST).collect()
}

/// The lists and byte strings that a program printed into the line.
fn literals(line: &str) -> impl Iterator<Item = Vec<u8>> {
    let openings = line.match_indices(['[', '{', '\'', '"']).take(TRIES);
    openings.filter_map(|(at, opening)| {
        let closing = match opening {
            "[" => "]",
            "{" => "}",
            quote => quote,
        };
        let text = &line[at..at + 2 + line[at + 1..].find(closing)?];
        let mut literal = Literal::new(0);
        literal.push(0, text);
        match literal.finish() {
            Verdict::Octets(_, octets) if octets.len() >= LEAST => Some(octets),
            _ => None,
        }
    })
}

fn base64(line: &str) -> impl Iterator<Item = Vec<u8>> {
    let words = line.split(|c: char| c.is_whitespace() || "\"',:".contains(c));
    words.filter(|word| is_base64(word)).take(TRIES).filter_map(|word| from_base64(word.as_bytes()))
}

pub(super) fn is_base64(word: &str) -> bool {
    let digits = word.trim_end_matches('=');
    let has = |class: fn(&u8) -> bool| digits.as_bytes().iter().any(class);
    word.len() >= 12
        && word.len().is_multiple_of(4)
        && digits.bytes().all(|digit| digit.is_ascii_alphanumeric() || b"+/".contains(&digit))
        && has(|digit| !digit.is_ascii_hexdigit())
        && has(u8::is_ascii_uppercase)
        && has(u8::is_ascii_lowercase)
        && (has(u8::is_ascii_digit) || digits != word)
}
