//! Gives each item of a module a name of its own.

use std::collections::HashSet;
use std::fmt::{self, Display, Formatter};

use super::core_types::CoreType;
use crate::rust_names::camel_case;
use crate::tables::{Family, Message};
use crate::text::key;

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

const LONGEST_SET_NAME: usize = 40;

#[derive(Default)]
pub(super) struct Scope {
    claimed: HashSet<String>,
}

impl Scope {
    /// `given` is the user's name, which starts that of each set if the document has several.
    pub(super) fn set(&mut self, given: Option<&str>, family: &Family, families: usize) -> String {
        let title = family.name.to_lowercase();
        // "PC5 signalling message type" gives `Pc5SignallingMessage`.
        let protocol = match title.split_once("message") {
            Some((protocol, _)) if key(&title).contains("messagetype") => protocol,
            _ => "",
        };
        let own = camel_case(&format!("{protocol} message"), "Any");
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
        let mut free = name.clone();
        let mut attempt = 0;
        while is_taken(&free) || self.claimed.contains(&free) {
            attempt += 1;
            free = match attempt {
                1 => format!("{name}{suffix}"),
                number => format!("{name}{suffix}{number}"),
            };
        }
        self.claimed.insert(free.clone());
        free
    }
}

fn is_taken(name: &str) -> bool {
    TAKEN.contains(&name) || CoreType::exists(name)
}

pub(super) fn is_type_name(name: &str) -> bool {
    let is_camel_case = name.starts_with(|c: char| c.is_ascii_uppercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric());
    is_camel_case && name.len() <= LONGEST_SET_NAME && !is_taken(name)
}

#[derive(Clone)]
pub(super) struct TypeName {
    pub(super) name: String,
    /// Whether it has a lifetime, which `Display` adds.
    pub(super) borrows: bool,
}

impl TypeName {
    pub(super) fn owned(name: impl Into<String>) -> Self {
        Self { name: name.into(), borrows: false }
    }
}

impl Display for TypeName {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let lifetime = if self.borrows { "<'a>" } else { "" };
        write!(f, "{}{lifetime}", self.name)
    }
}
