//! From a standard's words to the names of Rust types and fields.

use crate::text::{key, words};

/// A longer name is cut at a word, which also keeps generated lines short.
const LONGEST_NAME: usize = 64;

/// The words of a name. If they are too many, the small ones go first, and then the last ones.
fn first_words(text: &str) -> Vec<String> {
    const SMALL: [&str; 10] = ["a", "an", "the", "of", "for", "to", "is", "from", "with", "during"];
    let length = |words: &[String]| words.iter().map(|word| word.len() + 1).sum::<usize>();
    let mut kept: Vec<_> = text.split(' ').flat_map(|word| words(&split_humps(word))).collect();
    for word in &mut kept {
        word.truncate(LONGEST_NAME - 1);
    }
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

/// `Keep-alive counter` gives `KeepAliveCounter`. `filler` begins a name that would be empty or begin with a digit.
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

/// A value's meaning in camel case, without its remarks in brackets.
pub(crate) fn variant_name(meaning: &str) -> String {
    let outside_brackets: String = meaning.split(['(', ')']).step_by(2).collect();
    camel_case(&outside_brackets, "Value")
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
    let mut words = match row_name.split_once(" of the ") {
        Some((what, role)) if key(what) == key(value_name) => first_words(role),
        _ => first_words(row_name),
    };
    if words.len() > 2 {
        words.retain(|word| !is_service(word));
    }
    let name = words.join("_");
    if name.is_empty() {
        "ie".into()
    } else if !name.starts_with(char::is_alphabetic) {
        format!("ie_{name}")
    } else if TAKEN.split(' ').any(|taken| taken == name) {
        format!("{name}_value")
    } else {
        name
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
}
