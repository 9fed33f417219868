//! The words of a log's line, and which of them are hex.

use super::hex;

/// Fewer octets among other words are more likely a number than a message.
pub(super) const LEAST: usize = 4;

/// The places in one line that are tried.
pub(super) const TRIES: usize = 64;

pub(super) fn words(line: &str) -> impl Iterator<Item = &str> {
    let words = line.split(|c: char| c.is_whitespace() || "=\"'()[]{}<>|;,`".contains(c));
    words.filter(|word| !word.is_empty())
}

/// Whether the word could be a number, a clock time or a date.
pub(super) fn is_number_or_time(word: &str) -> bool {
    word.bytes().all(|octet| octet.is_ascii_digit() || b":-".contains(&octet))
}

fn has_label(word: &str) -> bool {
    word.split_once(':').is_some_and(|(label, _)| label.len() != 2 || hex::parse(label).is_err())
}

/// The octets of a word, which may follow a label and a colon, or end a sentence.
pub(super) fn octets_of(word: &str) -> Option<Vec<u8>> {
    let word = word.strip_suffix('.').unwrap_or(word);
    let word = word.split_once(':').filter(|_| has_label(word)).map_or(word, |(_, rest)| rest);
    // Dates, clock times, UUIDs and IPv6 addresses have other groups than a message.
    let mut groups = word.split([':', '-']);
    let is_even =
        !word.contains([':', '-']) || (word.len() > 17 && groups.all(|group| group.len() == 2));
    hex::parse(word).ok().filter(|octets| is_even && !octets.is_empty())
}

/// Each stretch of neighbouring words that are hex.
pub(super) fn runs(line: &str) -> impl Iterator<Item = Vec<&str>> {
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

/// Whether the text has hex that could be a message, and is more than a number.
pub(super) fn has_hex(text: &str) -> bool {
    runs(text).any(|run| run.iter().map(|word| word.len()).sum::<usize>() >= 4 * LEAST)
        || words(text).any(|word| {
            word.starts_with('0') && word.len() >= 2 * LEAST && octets_of(word).is_some()
        })
}

pub(super) fn octets_of_run(run: &[&str]) -> Vec<u8> {
    run.iter().filter_map(|word| octets_of(word)).flatten().collect()
}
