//! What is kept of a document: its clauses, and their tables.

mod grid;
mod message_table;
mod outliner;
mod value_table;

use std::collections::{BTreeMap, BTreeSet, HashMap};

pub(super) use message_table::{Cells, MessageTable};
pub(super) use outliner::read;
pub(super) use value_table::ValueTable;

use crate::text::key;
use crate::transcript::Line;

/// Of the clauses that share a title, only this many can define an IE by its name.
const MOST_NAMESAKES: usize = 64;

#[derive(Debug, Default)]
pub(super) struct Outline {
    /// Such as `TS 24.379`.
    pub(super) spec: Option<String>,
    pub(super) message_tables: Vec<MessageTable>,
    pub(super) value_tables: Vec<ValueTable>,
    pub(super) clauses: Vec<Clause>,
    /// The numbers of the headings that tracked changes delete.
    pub(super) deleted_clauses: BTreeSet<String>,
    by_number: BTreeMap<String, Vec<usize>>,
    by_title: HashMap<String, Vec<usize>>,
}

#[derive(Debug, Default)]
pub(super) struct Clause {
    /// Its place among the outline's clauses.
    pub(super) index: usize,
    /// It is empty on the cover, in an annex, and where Word does the numbering.
    pub(super) number: String,
    pub(super) title: String,
    /// Whether its title or its text says "Void".
    pub(super) is_void: bool,
    /// Indices of the outline's tables.
    pub(super) message_tables: Vec<usize>,
    pub(super) value_tables: Vec<usize>,
    /// How many of its tables list values, in any form.
    pub(super) lists: usize,
    /// The text of all but its message tables.
    pub(super) lines: Vec<Line>,
}

impl Outline {
    pub(super) fn begin_clause(&mut self, number: String, title: String) {
        let index = self.clauses.len();
        if !number.is_empty() {
            self.by_number.entry(number.clone()).or_default().push(index);
        }
        self.by_title.entry(key(&title)).or_default().push(index);
        let is_void = key(&title) == "void";
        self.clauses.push(Clause { index, number, title, is_void, ..Clause::default() });
    }

    /// The clause that was begun last.
    pub(super) fn current(&mut self) -> &mut Clause {
        if self.clauses.is_empty() {
            self.begin_clause(String::new(), String::new());
        }
        let last = self.clauses.len() - 1;
        &mut self.clauses[last]
    }

    pub(super) fn add_message_table(&mut self, table: MessageTable) {
        let index = self.message_tables.len();
        self.current().message_tables.push(index);
        self.message_tables.push(table);
    }

    pub(super) fn add_value_table(&mut self, table: ValueTable) {
        let index = self.value_tables.len();
        self.current().value_tables.push(index);
        self.value_tables.push(table);
    }

    pub(super) fn clause(&self, number: &str) -> Option<&Clause> {
        self.by_number.get(number)?.last().map(|&index| &self.clauses[index])
    }

    /// The clause itself, any other with its number and its title, and the clauses below them.
    pub(super) fn with_those_below<'o>(&'o self, top: &'o Clause) -> Vec<&'o Clause> {
        let Some(twins) = self.by_number.get(&top.number) else { return vec![top] };
        let twins = twins.iter().filter(|&&index| self.clauses[index].title == top.title);
        let mut indices: Vec<usize> = twins.copied().collect();
        indices.extend(self.below(&top.number).map(|clause| clause.index));
        indices.sort_unstable();
        indices.into_iter().map(|index| &self.clauses[index]).collect()
    }

    pub(super) fn below(&self, number: &str) -> impl Iterator<Item = &Clause> {
        // `/` is the character after `.`.
        let numbers = self.by_number.range(format!("{number}.")..format!("{number}/"));
        numbers.flat_map(|(_, indices)| indices).map(|&index| &self.clauses[index])
    }

    pub(super) fn clause_of_values(&self, table: usize) -> Option<&Clause> {
        self.clauses.iter().find(|clause| clause.value_tables.contains(&table))
    }

    /// The first few clauses with this title, however it is spelt.
    pub(super) fn titled(&self, title: &str) -> impl Iterator<Item = &Clause> + use<'_> {
        let indices = self.by_title.get(&key(title)).into_iter().flatten();
        indices.take(MOST_NAMESAKES).map(|&index| &self.clauses[index])
    }
}

impl Clause {
    /// What a remark calls it.
    pub(super) fn label(&self) -> &str {
        if self.number.is_empty() { "0" } else { &self.number }
    }
}
