//! From a standard's words to comparable keys, to Rust names, and to text that is safe to print.

use monp_core::Octets;

/// A longer name is cut at a word, which also keeps generated lines short.
const LONGEST_NAME: usize = 64;

/// The text on one line, with ordinary spaces and hyphens, and without invisible characters.
pub(crate) fn tidy(text: &str) -> String {
    let plain = |c: char| match c {
        '\u{2010}'..='\u{2015}' | '\u{2212}' => Some('-'),
        '\u{ad}' | '\u{200c}' | '\u{200d}' => None,
        _ if c.is_whitespace() => Some(' '),
        _ if monp_core::__private::is_unsafe_to_show(c) => None,
        _ => Some(c),
    };
    let text: String = text.chars().filter_map(plain).collect();
    text.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

/// The start of a document's text, for a message to the user.
pub(crate) fn shown(text: &str) -> String {
    const SHOWN: usize = 80;
    let start: String = text.chars().take(SHOWN).collect();
    let more = if start.len() < text.len() { "..." } else { "" };
    format!("{}{more}", Octets::from(start))
}

/// The runs of ASCII letters and digits, in lower case.
pub(crate) fn words(text: &str) -> Vec<String> {
    let runs = text.split(|c: char| !c.is_ascii_alphanumeric());
    runs.filter(|run| !run.is_empty()).map(str::to_ascii_lowercase).collect()
}

/// What is left of a name without its spelling: case, spaces and punctuation.
pub(crate) fn key(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The words of a name. If they are too many, the small ones go first, and then the last ones.
fn first_words(text: &str) -> Vec<String> {
    const SMALL: [&str; 10] = ["a", "an", "the", "of", "for", "to", "is", "from", "with", "during"];
    let length = |words: &[String]| words.iter().map(|word| word.len() + 1).sum::<usize>();
    let mut kept = words(&text.split(' ').map(split_humps).collect::<Vec<_>>().join(" "));
    kept.iter_mut().for_each(|word| word.truncate(LONGEST_NAME - 1));
    if length(&kept) > LONGEST_NAME {
        kept.retain(|word| !SMALL.contains(&word.as_str()));
    }
    while length(&kept) > LONGEST_NAME {
        kept.pop();
    }
    kept
}

/// `InReplyTo` as three words. One hump alone, as in `ProSe` or `QoS`, is part of an abbreviation.
fn split_humps(word: &str) -> String {
    let mut split = String::new();
    for c in word.chars() {
        if c.is_ascii_uppercase() && split.ends_with(|last: char| last.is_ascii_lowercase()) {
            split.push(' ');
        }
        split.push(c);
    }
    if split.len() >= word.len() + 2 { split } else { word.into() }
}

/// `Keep-alive counter` gives `KeepAliveCounter`. `filler` comes before a digit, and stands for no words.
pub(crate) fn camel_case(text: &str, filler: &str) -> String {
    let mut name = String::new();
    for word in first_words(text) {
        let (first, rest) = word.split_at(1);
        // Two numbers in a row would read as one.
        if first.as_bytes()[0].is_ascii_digit() && name.ends_with(|c: char| c.is_ascii_digit()) {
            name.push('x');
        }
        name += &first.to_ascii_uppercase();
        name += rest;
    }
    if name.starts_with(char::is_alphabetic) { name } else { format!("{filler}{name}") }
}

/// The name that the derive gives a struct's message in JSON.
pub(crate) fn type_name(message_name: &str) -> String {
    let mut snake = String::new();
    for c in camel_case(message_name, "Message").chars() {
        if c.is_ascii_uppercase() && !snake.is_empty() {
            snake.push('_');
        }
        snake.push(c.to_ascii_lowercase());
    }
    snake
}

/// The field for a row whose value is called `value_name`.
pub(crate) fn field_name(row_name: &str, value_name: &str) -> String {
    /// Rust's keywords, and the keys that every message has in JSON.
    const TAKEN: &str = "abstract as async await become box break const continue crate do dyn else enum \
        extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
        ref return self static struct super trait true try type typeof unsafe unsized use virtual \
        where while yield bare dialect dst frame service skipped spare src time warning";

    // "MCPTT user ID of the caller" is `caller`.
    let role = row_name.split_once(" of the ").filter(|(what, _)| key(what) == key(value_name));
    let mut words = first_words(role.map_or(row_name, |(_, role)| role));
    if words.len() > 2 {
        words.retain(|word| !is_service(word));
    }
    match words.join("_") {
        name if !name.starts_with(char::is_alphabetic) => {
            format!("ie_{name}").trim_end_matches('_').into()
        }
        name if TAKEN.split(' ').any(|taken| taken == name) => name + "_value",
        name => name,
    }
}

/// Whether a lower-case word names an MC service, which goes without saying in its own standard.
pub(crate) fn is_service(word: &str) -> bool {
    matches!(word, "mcptt" | "mcvideo" | "mcdata")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_read_as_a_person_would_write_them() {
        assert_eq!(camel_case("PC5 QoS flow descriptions", "Ie"), "Pc5QosFlowDescriptions");
        assert_eq!(camel_case("5G-GUTI", "Ie"), "Ie5gGuti");
        assert_eq!(type_name("SDS OFF-NETWORK MESSAGE"), "sds_off_network_message");
        assert_eq!(field_name("MCPTT user ID of the caller", "MCPTT user id"), "caller");
        assert_eq!(field_name("Originating MCPTT user ID", "MCPTT user ID"), "originating_user_id");
        assert_eq!(field_name("InReplyTo message ID", ""), "in_reply_to_message_id");
        assert_eq!(field_name("Type", "Type"), "type_value");
        assert_eq!(field_name("\u{3b1}", ""), "ie");
    }

    #[test]
    fn tidying_leaves_one_plain_line() {
        assert_eq!(tidy(" 3\u{2011}x\u{a0}\n\u{202e}a\u{ad}b "), "3-x ab");
    }
}
