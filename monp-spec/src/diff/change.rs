//! A difference, and whom it breaks.

use std::fmt::{self, Display, Formatter};

use crate::text::shown;

/// What a radio with one table does, at worst, with a message of the other. Later is worse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Verdict {
    /// It gets all of it.
    Reads,
    /// It loses only what is new to it: the IE, or a whole message of a new type.
    Skips,
    /// It discards a message whose type it knows.
    Fails,
    /// It accepts the message with a wrong value.
    Misreads,
}

impl Verdict {
    /// `reads`, `skips`, `fails` or `misreads`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Reads => "reads",
            Self::Skips => "skips",
            Self::Fails => "fails",
            Self::Misreads => "misreads",
        }
    }

    pub(super) fn fails_if(it_fails: bool) -> Self {
        if it_fails { Self::Fails } else { Self::Reads }
    }
}

impl Display for Verdict {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// One difference in one message. Its `Display` is one line, and all its text is safe to print.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Change {
    /// The message's `type` in JSON.
    pub type_name: String,
    /// The IE's field, unless the change is to the whole message.
    pub ie: Option<String>,
    /// What changed, in words.
    pub change: String,
    /// A radio with the old table, given a message of the new.
    pub old_reads_new: Verdict,
    /// A radio with the new table, given a message of the old.
    pub new_reads_old: Verdict,
    /// Whether only a name changes, while its number stays. A person must judge whether it means the same.
    pub is_renaming: bool,
}

impl Change {
    /// Whether either radio fails or misreads.
    pub fn is_breaking(&self) -> bool {
        self.old_reads_new.max(self.new_reads_old) >= Verdict::Fails
    }
}

impl Display for Change {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { type_name, ie, change, old_reads_new, new_reads_old, .. } = self;
        f.write_str(type_name)?;
        if let Some(ie) = ie {
            write!(f, ".{ie}")?;
        }
        write!(f, ": {change} (old {old_reads_new} new, new {new_reads_old} old)")
    }
}

impl Change {
    /// A change that is not yet placed in a message. `judge` is given the reader, then the writer.
    pub(super) fn judged<T: Copy>(
        change: impl Into<String>,
        old: T,
        new: T,
        judge: impl Fn(T, T) -> Verdict,
    ) -> Self {
        Self::new(change, judge(old, new), judge(new, old))
    }

    pub(super) fn new(
        change: impl Into<String>,
        old_reads_new: Verdict,
        new_reads_old: Verdict,
    ) -> Self {
        let change = change.into();
        Self {
            type_name: String::new(),
            ie: None,
            change,
            old_reads_new,
            new_reads_old,
            is_renaming: false,
        }
    }

    /// A change after which each radio still gets all of the other's messages.
    pub(super) fn harmless(change: impl Into<String>) -> Self {
        Self::new(change, Verdict::Reads, Verdict::Reads)
    }

    pub(super) fn renamed(what: &str, old: &str, new: &str) -> Self {
        let change = format!("{what} is renamed from `{}` to `{}`", shown(old), shown(new));
        Self { is_renaming: true, ..Self::harmless(change) }
    }

    /// A change after which nothing can be said for either radio.
    pub(super) fn unreadable(change: impl Into<String>) -> Self {
        Self::new(change, Verdict::Misreads, Verdict::Misreads)
    }

    /// Something that only one side has. `lacker` is the verdict of the other side as the reader.
    pub(super) fn one_sided(side: Side, what: &str, lacker: Verdict, holder: Verdict) -> Self {
        match side {
            Side::New => Self::new(format!("{what} is added"), lacker, holder),
            Side::Old => Self::new(format!("{what} is removed"), holder, lacker),
        }
    }

    /// A radio that only fails on the change to an IE's size never gets as far as misreading its parts.
    pub(super) fn fail_with(&mut self, size: &Self) {
        if size.old_reads_new == Verdict::Fails {
            self.old_reads_new = self.old_reads_new.min(Verdict::Fails);
        }
        if size.new_reads_old == Verdict::Fails {
            self.new_reads_old = self.new_reads_old.min(Verdict::Fails);
        }
    }

    pub(super) fn of_message(self, type_name: &str) -> Self {
        Self { type_name: type_name.into(), ..self }
    }

    pub(super) fn of_ie(self, field: &str) -> Self {
        Self { ie: Some(field.into()), ..self }
    }

    /// Makes this a change to the value that holds its field or its message.
    pub(super) fn inside(self, holder: &str) -> Self {
        let place = [holder, &self.type_name, self.ie.as_deref().unwrap_or_default()];
        let place: Vec<_> = place.into_iter().filter(|name| !name.is_empty()).collect();
        let change = format!("in {}, {}", place.join("."), self.change);
        Self { type_name: String::new(), ie: None, change, ..self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Old,
    New,
}

impl Side {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Old => "old",
            Self::New => "new",
        }
    }

    pub(super) fn own_and_other<T>(self, old: T, new: T) -> (T, T) {
        match self {
            Self::Old => (old, new),
            Self::New => (new, old),
        }
    }
}
