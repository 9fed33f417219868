//! A clock time, a date or a frame number before a message, where the whole line passes for hex.

use super::quote;
use crate::findings::Findings;
use crate::text::hex;
use crate::text::words::{LEAST, is_number_or_time};

/// The words that may stand before the message.
const MOST_WORDS: usize = 8;

/// The octets behind the prefix of a line that reads as `whole`. Nothing if it has no prefix.
pub(crate) fn octets_behind(
    line: &str,
    whole: &[u8],
    findings: &Findings,
) -> Result<Option<Vec<u8>>, String> {
    let line = line.trim();
    if hex::is_evenly_grouped(line) {
        return Ok(None);
    }
    let is_good = findings.is_message(whole);
    let mut rest = line;
    let mut is_marked = false;
    for _ in 0..MOST_WORDS {
        let Some((word, after)) = rest.split_once([' ', '\t', ',']) else { break };
        if !is_number_or_time(word) {
            break;
        }
        let separator = rest.as_bytes()[word.len()];
        rest = after.trim_start();
        let is_one_word = !rest.contains([' ', '\t', ',']);
        let is_time = word.split([':', '-']).count() == 3 || is_unix_time(word);
        let is_column = separator != b' ' && is_one_word && rest.len() >= 2 * LEAST;
        let is_set_apart = is_column || word.ends_with(':');
        is_marked |= is_set_apart || is_time;
        let Ok(octets) = hex::parse(rest) else { continue };
        let is_last_prefix = is_one_word || !rest.contains([':', '-']);
        // With a frame number such as 15 before it, a bad message could pass for a good one.
        let is_surely_behind = is_last_prefix && (is_set_apart || !is_good);
        if is_marked && (is_surely_behind || findings.is_message(&octets)) {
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

fn is_unix_time(word: &str) -> bool {
    word.len() == 10 && word.starts_with('1') && word.bytes().all(|digit| digit.is_ascii_digit())
}
