//! Lua source for strings and tables.

/// A Lua table that is being written.
#[derive(Default)]
pub(super) struct Keys(Vec<String>);

impl Keys {
    pub(super) fn set(&mut self, key: &str, value: impl std::fmt::Display) {
        self.0.push(format!("{key} = {value}"));
    }

    pub(super) fn text(&mut self, key: &str, text: &str) {
        self.set(key, quoted(text));
    }

    pub(super) fn flag(&mut self, key: &str, is_set: bool) {
        if is_set {
            self.set(key, true);
        }
    }

    pub(super) fn finish(self) -> String {
        list(self.0.into_iter())
    }
}

pub(super) fn list(entries: impl Iterator<Item = String>) -> String {
    format!("{{ {} }}", entries.collect::<Vec<_>>().join(", "))
}

/// An entry whose key is a number in the form that `wire.lua` gives.
pub(super) fn by_number(number: u64, value: &str) -> String {
    format!(r#"["{number:016x}"] = {value}"#)
}

/// A Lua string. Decimal escapes are the ones that every version has.
pub(super) fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' | '\0'..' ' => format!("\\{:03}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
