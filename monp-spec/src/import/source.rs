//! Lines of Rust, laid out as `rustfmt` leaves them. All of a document's text goes through here.

use std::collections::BTreeSet;

/// The widest line, and the widest keys that `rustfmt` keeps on one line of an attribute.
const WIDTH: usize = 100;
const ATTRIBUTE_WIDTH: usize = 70;

/// Sister standards share the tables' form, but not these rules.
const RULES: &str = "They follow MONP's rules for errors and unknown IEs (TS 24.379 Annex I), and \
    have no carrier octet before their type. Check both against the standard, which may differ";

pub(super) const INDENT: &str = "    ";

pub(super) const DERIVES: &str = "Clone, Debug, PartialEq, Eq, Hash";
pub(super) const COPY_DERIVES: &str = "Clone, Copy, Debug, PartialEq, Eq, Hash";

pub(super) struct Source {
    text: String,
    /// Such as `TS 24.379`.
    pub(super) spec: Option<String>,
    /// What the text needs from `monp_core`, and from `monp_core::ie`.
    pub(super) uses: BTreeSet<&'static str>,
    pub(super) uses_ies: BTreeSet<&'static str>,
    /// Whether its messages and values get the key `serde`.
    pub(super) has_serde: bool,
}

impl Source {
    pub(super) fn new(spec: Option<&str>) -> Self {
        Self {
            text: String::new(),
            spec: spec.map(String::from),
            uses: BTreeSet::new(),
            uses_ies: BTreeSet::new(),
            has_serde: false,
        }
    }

    pub(super) fn with_serde(self, has_serde: bool) -> Self {
        Self { has_serde, ..self }
    }

    pub(super) fn line(&mut self, indent: &str, line: &str) {
        self.text += indent;
        self.text += line;
        self.text.push('\n');
    }

    /// Starts an item with its doc comment and derives, of which `own` is ours.
    pub(super) fn begin_item(
        &mut self,
        words: &str,
        clause: Option<&str>,
        derives: &str,
        own: &'static str,
    ) {
        let place = match (&self.spec, clause) {
            (Some(spec), Some(clause)) => format!(" ({spec} {clause})"),
            (None, Some(clause)) => format!(" ({clause})"),
            (_, None) => String::new(),
        };
        self.text.push('\n');
        self.comment("", "///", &format!("{words}{place}"));
        self.line("", &format!("#[derive({derives}, {own})]"));
        if self.has_serde && own == "IeValue" {
            self.line("", "#[ie(serde)]");
        }
        self.uses.insert(own);
    }

    /// A sentence behind `marker`, on as many lines as it needs.
    pub(super) fn comment(&mut self, indent: &str, marker: &str, words: &str) {
        let words = plain_words(words);
        let mut line = format!("{indent}{marker}");
        for word in words.split_whitespace() {
            let word = &word[..word.len().min(WIDTH / 2)];
            let is_full = line.len() + " ".len() + word.len() + ".".len() > WIDTH;
            // A line that began with a dash or a number would be an item of a list.
            if is_full && word.starts_with(|c: char| c.is_ascii_alphabetic()) {
                self.line("", &line);
                line = format!("{indent}{marker}");
            }
            line += " ";
            line += word;
        }
        line += if words.is_empty() { " Unnamed." } else { "." };
        self.line("", &line);
    }

    /// An attribute. Its keys go on into another one where `rustfmt` would give each a line.
    pub(super) fn attribute(&mut self, indent: &str, name: &str, keys: &[String]) {
        let mut groups: Vec<String> = Vec::new();
        for key in keys {
            match groups.last_mut() {
                Some(group) if group.len() + ", ".len() + key.len() <= ATTRIBUTE_WIDTH => {
                    *group += &format!(", {key}");
                }
                _ => groups.push(key.clone()),
            }
        }
        for group in groups {
            self.line(indent, &format!("#[{name}({group})]"));
        }
    }

    /// A public field on one line if it fits, and else with its type below.
    pub(super) fn field(&mut self, name: &str, field_type: &str) {
        let line = format!("pub {name}: {field_type},");
        if INDENT.len() + line.len() <= WIDTH {
            return self.line(INDENT, &line);
        }
        self.line(INDENT, &format!("pub {name}:"));
        self.line(&INDENT.repeat(2), &format!("{field_type},"));
    }

    /// `head(inner)` and then `end`, on three lines if one is too short.
    pub(super) fn tuple(&mut self, indent: &str, head: &str, inner: &str, end: char) {
        let line = format!("{head}({inner}){end}");
        if indent.len() + line.len() <= WIDTH {
            return self.line(indent, &line);
        }
        self.line(indent, &format!("{head}("));
        self.line(indent, &format!("{INDENT}{inner},"));
        self.line(indent, &format!("){end}"));
    }

    pub(super) fn append(&mut self, mut other: Self) {
        self.text += &other.text;
        self.uses.append(&mut other.uses);
        self.uses_ies.append(&mut other.uses_ies);
    }

    /// The text below the module's own comment and its imports.
    pub(super) fn into_module(self) -> String {
        let mut module = Self::new(None);
        let spec = self.spec.as_deref().unwrap_or("a standard");
        module.comment("", "//!", &format!("Messages of {spec}"));
        module.line("", "//!");
        module.comment("", "//!", RULES);
        if !self.uses.is_empty() {
            module.text.push('\n');
        }
        module.import("monp_core::ie", &self.uses_ies);
        module.import("monp_core", &self.uses);
        module.text + &self.text
    }

    fn import(&mut self, path: &str, names: &BTreeSet<&str>) {
        let names: Vec<_> = names.iter().copied().collect();
        let one_line = format!("use {path}::{{{}}};", names.join(", "));
        match names[..] {
            [] => {}
            [only] => self.line("", &format!("use {path}::{only};")),
            // `rustfmt` wants room for two more characters here.
            _ if one_line.len() + 2 <= WIDTH => self.line("", &one_line),
            _ => {
                self.line("", &format!("use {path}::{{"));
                let mut line = String::new();
                for name in names {
                    if INDENT.len() + line.len() + name.len() + 1 >= WIDTH {
                        self.line(INDENT, std::mem::take(&mut line).trim_end());
                    }
                    line += &format!("{name}, ");
                }
                self.line(INDENT, line.trim_end());
                self.line("", "};");
            }
        }
    }
}

/// The words with only such characters as mean nothing to Rust or to Markdown.
fn plain_words(words: &str) -> String {
    let plain = |c: char| match c {
        '`' => None,
        _ if c.is_ascii_alphanumeric() || "-,.:;()%&'+=?".contains(c) => Some(c),
        _ => Some(' '),
    };
    let words: String = words.chars().filter_map(plain).collect();
    let words = words.trim_start_matches(|c: char| !c.is_ascii_alphanumeric());
    words.trim_end_matches(['.', ' ']).into()
}

/// `key = "text"`, with the text cut where `rustfmt` would break the line.
pub(super) fn string_key(key: &str, text: &str) -> String {
    const LONGEST: usize = 72;
    let mut literal = String::new();
    for character in text.chars() {
        let escaped = match character {
            '\'' => character.to_string(),
            _ => character.escape_default().to_string(),
        };
        if literal.len() + escaped.len() > LONGEST {
            break;
        }
        literal += &escaped;
    }
    format!("{key} = \"{}\"", literal.trim_end())
}
