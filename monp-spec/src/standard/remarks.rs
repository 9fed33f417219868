//! The remarks on a document, while it is read.

use std::collections::HashSet;

use super::Options;
use super::outline::MessageTable;
use crate::remark::Remark;
use crate::text::shown;

/// Gathers the remarks on each message table, and decides whether a guess may be made.
pub(super) struct Remarks {
    all: Vec<Remark>,
    /// So that a guess which many tables need is told once.
    guesses: HashSet<String>,
    may_guess: bool,
    clause: String,
    message: String,
}

impl Remarks {
    pub(super) fn new(options: &Options) -> Self {
        Self {
            all: Vec::new(),
            guesses: HashSet::new(),
            may_guess: !options.no_guess,
            clause: String::new(),
            message: String::new(),
        }
    }

    /// The remarks that follow are on this table.
    pub(super) fn enter(&mut self, table: &MessageTable) {
        self.enter_type(&table.clause, table.name());
    }

    /// The remarks that follow are on a line of a table of types.
    pub(super) fn enter_type(&mut self, clause: &str, name: &str) {
        self.clause = clause.into();
        self.message = shown(name);
    }

    /// Says whether guesses are allowed, and if so tells of this one.
    #[must_use]
    pub(super) fn guess(&mut self, what: &str) -> bool {
        if self.may_guess && self.guesses.insert(what.into()) {
            self.add(true, what);
        }
        self.may_guess
    }

    /// Tells of a fault, with what is `guessed` of it, or else with what that `costs`.
    pub(super) fn guess_or_unusable(&mut self, fault: &str, guessed: &str, costs: &str) {
        if !self.guess(&format!("{fault}, {guessed}")) {
            self.unusable(&format!("{fault}, {costs}"));
        }
    }

    /// Tells of a fault in a whole message, and says whether it may be mended by a guess.
    pub(super) fn guess_or_leave_out(&mut self, fault: &str, guessed: &str) -> Option<()> {
        self.guess_or_unusable(fault, guessed, "so the message is left out");
        self.may_guess.then_some(())
    }

    pub(super) fn unusable(&mut self, what: &str) {
        self.add(false, what);
    }

    pub(super) fn left_out(&mut self, why: &str) {
        self.unusable(&format!("{why}, so the message is left out"));
    }

    pub(super) fn finish(self) -> Vec<Remark> {
        self.all
    }

    fn add(&mut self, is_guess: bool, what: &str) {
        let text = format!("{}: {what}", self.message);
        self.all.push(Remark { clause: self.clause.clone(), is_guess, text });
    }
}
