//! Gives each item of a module a name of its own.

use std::collections::HashSet;

use super::core_types;
use crate::names::{camel_case, key};
use crate::tables::{Family, Message};

/// The names that the module imports or that Rust has, which an item would hide.
const TAKEN: [&str; 24] = [
    "Box",
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Drop",
    "Eq",
    "Err",
    "Hash",
    "IeValue",
    "Message",
    "MessageSet",
    "None",
    "Octets",
    "Ok",
    "Open",
    "Option",
    "PartialEq",
    "Result",
    "Self",
    "Send",
    "Some",
    "String",
    "Vec",
];

#[derive(Default)]
pub(super) struct Scope(HashSet<String>);

impl Scope {
    /// `given` is the user's name, which starts that of each set if the document has several.
    pub(super) fn set(&mut self, given: Option<&str>, family: &Family, families: usize) -> String {
        let title = family.name.to_lowercase();
        let protocol =
            title.split("message").next().filter(|_| key(&title).contains("messagetype"));
        let own = camel_case(&format!("{} message", protocol.unwrap_or_default()), "Any");
        let name = match given {
            Some(given) if families == 1 => given.into(),
            Some(given) => format!("{given}{own}"),
            None if own == "Message" => "AnyMessage".into(),
            None => own,
        };
        self.claim(name, "Set")
    }

    pub(super) fn message(&mut self, message: &Message) -> String {
        self.claim(camel_case(&message.name, "Message"), "Message")
    }

    /// The name itself, or else with `suffix`, or else with a number too.
    pub(super) fn claim(&mut self, name: String, suffix: &str) -> String {
        let numbered = (2..).map(|number| format!("{name}{suffix}{number}"));
        let mut candidates = [name.clone(), format!("{name}{suffix}")].into_iter().chain(numbered);
        let free =
            candidates.find(|name| !is_taken(name) && !self.0.contains(name)).unwrap_or_default();
        self.0.insert(free.clone());
        free
    }
}

fn is_taken(name: &str) -> bool {
    TAKEN.contains(&name) || core_types::has_name(name)
}

pub(super) fn is_type_name(name: &str) -> bool {
    let is_camel_case = name.starts_with(|c: char| c.is_ascii_uppercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric());
    is_camel_case && name.len() <= 40 && !is_taken(name)
}
