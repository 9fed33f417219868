//! Whether a name has changed. Code writes a name in its own way, so it depends on where each side comes from.

use super::change::Change;
use crate::rust_names::variant_name;
use crate::tables::{Message, Row};
use crate::text::{is_respelt, key};

#[derive(Clone, Copy)]
pub(super) struct Naming<'t> {
    old_is_code: bool,
    new_is_code: bool,
    /// The name of the IE whose values are compared. Code does not repeat it in each of them.
    ie: &'t str,
}

impl<'t> Naming<'t> {
    pub(super) fn of(old: &'t Row, new: &Row) -> Self {
        Self { old_is_code: old.text.is_none(), new_is_code: new.text.is_none(), ie: &old.name }
    }

    pub(super) fn of_messages(old: &Message, new: &Message) -> Self {
        Self { old_is_code: old.text.is_none(), new_is_code: new.text.is_none(), ie: "" }
    }

    /// `what` is the thing that has these names, and keeps its number.
    pub(super) fn renaming(self, what: &str, old: &str, new: &str) -> Option<Change> {
        let is_the_same = match (self.old_is_code, self.new_is_code) {
            (true, false) => self.stands_for(old, new),
            (false, true) => self.stands_for(new, old),
            _ => is_respelt(old, new),
        };
        (!is_the_same).then(|| Change::renamed(what, old, new))
    }

    /// Whether code has the standard's words, or the name that `import` makes of them.
    fn stands_for(self, code: &str, words: &str) -> bool {
        let code = key(code);
        let variant = key(&variant_name(words));
        let numbered = code.trim_end_matches(|c: char| c.is_ascii_digit()).strip_suffix("value");
        let with_ie = format!("{code}{}", key(self.ie));
        code == key(words) || code == variant || with_ie == variant || numbered == Some(&variant)
    }
}
