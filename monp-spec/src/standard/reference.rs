//! Follows a row's Type/Reference cell to the clause that defines its value.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::budget::Budget;
use super::outline::{Cells, Clause, Outline};
use super::wording::is_clause_number;
use crate::limits;
use crate::read_error::ReadError;
use crate::text::{key, words};
use crate::transcript::{Definition, Line, RowText};

/// A Type/Reference cell, such as "Call type 15.2.11".
#[derive(Clone, Copy)]
pub(crate) struct Reference<'c> {
    pub(crate) name: &'c str,
    pub(crate) target: Target<'c>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target<'c> {
    Clause(&'c str),
    OtherStandard,
    Unstated,
}

impl<'c> Reference<'c> {
    pub(crate) fn parse(text: &'c str) -> Self {
        let mut start = 0;
        for word in text.split(' ') {
            let name = text[..start].trim_end();
            let number = word.trim_matches(['.', ',', '(', ')']);
            if matches!(word, "TS" | "RFC") || text[start..].starts_with("3GPP TS") {
                return Self { name, target: Target::OtherStandard };
            }
            if number.contains('.') && is_clause_number(number) {
                let name =
                    name.strip_suffix("subclause").or(name.strip_suffix("clause")).unwrap_or(name);
                return Self { name: name.trim_end(), target: Target::Clause(number) };
            }
            start += word.len() + 1;
        }
        Self { name: text, target: Target::Unstated }
    }

    /// The clause that has the number which it states.
    pub(super) fn stated<'o>(&self, outline: &'o Outline) -> Option<&'o Clause> {
        match self.target {
            Target::Clause(number) => outline.clause(number).filter(|clause| !clause.is_void),
            Target::OtherStandard | Target::Unstated => None,
        }
    }
}

/// Where a reference leads.
#[derive(Clone, Copy)]
pub(super) enum Lead<'o> {
    /// To the clause that it states, whose title fits.
    Stated(&'o Clause),
    /// To the clause that it states, whose title is nothing like the row's names.
    Unlike(&'o Clause),
    /// Another clause has the row's name.
    Namesake(&'o Clause),
    OtherStandard,
    Nowhere,
}

impl<'o> Lead<'o> {
    pub(super) fn of(cells: &Cells, outline: &'o Outline) -> Self {
        let reference = Reference::parse(&cells.reference);
        let stated = reference.stated(outline);
        let names = [reference.name, &cells.name];
        let namesakes = || {
            let titled = names.iter().filter(|name| !key(name).is_empty());
            let titled = titled.flat_map(|name| outline.titled(name));
            titled.filter(|clause| !clause.number.is_empty())
        };
        let near = match reference.target {
            Target::OtherStandard => return Self::OtherStandard,
            Target::Clause(number) => {
                namesakes().find(|clause| chapter(&clause.number) == chapter(number))
            }
            Target::Unstated => None,
        };
        let has_title = |is_like: fn(&str, &str) -> bool| {
            stated.filter(|stated| names.iter().any(|name| is_like(name, &stated.title)))
        };
        if let Some(clause) = has_title(|name, title| key(name) == key(title)) {
            Self::Stated(clause)
        } else if let Some(clause) = near {
            Self::Namesake(clause)
        } else if let Some(clause) = has_title(is_alike) {
            Self::Stated(clause)
        } else if let Some(clause) = namesakes().max_by_key(|clause| clause.lists) {
            Self::Namesake(clause)
        } else {
            stated.map_or(Self::Nowhere, Self::Unlike)
        }
    }

    pub(super) fn clause(self) -> Option<&'o Clause> {
        match self {
            Self::Stated(clause) | Self::Unlike(clause) | Self::Namesake(clause) => Some(clause),
            Self::OtherStandard | Self::Nowhere => None,
        }
    }
}

fn chapter(clause: &str) -> &str {
    clause.split_once('.').map_or(clause, |(chapter, _)| chapter)
}

/// Whether at least half the words of the shorter name are in the other.
fn is_alike(one: &str, other: &str) -> bool {
    let one = words(one);
    let other: HashSet<_> = words(other).into_iter().collect();
    let common = one.iter().filter(|word| other.contains(*word)).count();
    common > 0 && 2 * common >= one.len().min(other.len())
}

/// The text of the clauses that rows lead to. It is only compared, so it needs no guess.
pub(super) struct Definitions<'o> {
    outline: &'o Outline,
    by_clause: HashMap<usize, Arc<Definition>>,
    /// A clause is copied once for itself, and once for each above it.
    copies: Budget,
    referred_lines: usize,
    /// The clauses that some row leads to, with those below them.
    reached: HashSet<usize>,
    /// The clauses that a row states in vain, because another has its name.
    passed_over: HashSet<usize>,
    has_a_dead_end: bool,
}

impl<'o> Definitions<'o> {
    pub(super) fn new(outline: &'o Outline) -> Self {
        let rows = outline.message_tables.iter().flat_map(|table| &table.rows);
        let tops = rows.filter_map(|cells| Lead::of(cells, outline).clause());
        let tops: HashSet<_> = tops.map(|clause| clause.index).collect();
        let reached =
            tops.into_iter().flat_map(|top| outline.with_those_below(&outline.clauses[top]));
        Self {
            outline,
            by_clause: HashMap::new(),
            copies: Budget::default(),
            referred_lines: 0,
            reached: reached.map(|clause| clause.index).collect(),
            passed_over: HashSet::new(),
            has_a_dead_end: false,
        }
    }

    pub(super) fn row_text(&mut self, cells: &Cells) -> Result<RowText, ReadError> {
        let lead = Lead::of(cells, self.outline);
        match lead {
            Lead::Nowhere => self.has_a_dead_end = true,
            Lead::Namesake(_) => {
                let stated = Reference::parse(&cells.reference).stated(self.outline);
                self.passed_over.extend(stated.map(|clause| clause.index));
            }
            _ => {}
        }
        let definition = lead.clause().map(|clause| self.of(clause)).transpose()?;
        self.referred_lines += definition.as_ref().map_or(0, |own| own.lines.len());
        limits::REFERRED_LINES.check(self.referred_lines)?;
        Ok(RowText { definition, ..cells.written.clone() })
    }

    fn of(&mut self, top: &Clause) -> Result<Arc<Definition>, ReadError> {
        if let Some(known) = self.by_clause.get(&top.index) {
            return Ok(Arc::clone(known));
        }
        let lines = self.copy_lines(top)?;
        let definition =
            Arc::new(Definition { number: top.number.clone(), title: top.title.clone(), lines });
        self.by_clause.insert(top.index, Arc::clone(&definition));
        Ok(definition)
    }

    /// The text of the tables in a clause and below it.
    pub(super) fn copy_lines(&mut self, top: &Clause) -> Result<Vec<Line>, ReadError> {
        let clauses = self.outline.with_those_below(top);
        let lines = clauses.into_iter().flat_map(|clause| &clause.lines);
        lines.map(|line| self.copies.keep(&line.text).map(|()| line.clone())).collect()
    }

    /// Whether a table of values stands where no row leads.
    pub(super) fn has_stray_values(&self) -> bool {
        self.outline
            .clauses
            .iter()
            .any(|clause| self.is_stray(clause) && !clause.value_tables.is_empty())
    }

    /// The clauses with tables that no row leads to, but that a row with a faulty reference may mean.
    /// With `neighbours`, also those beside the IEs' clauses, such as one on the order of bits.
    /// With `all_values`, also each that lists values.
    pub(super) fn strays(&self, neighbours: bool, all_values: bool) -> Vec<Definition> {
        let clauses = &self.outline.clauses;
        let parent = |clause: &'o Clause| clause.number.rsplit_once('.').map(|(parent, _)| parent);
        let parents: HashSet<_> =
            self.reached.iter().filter_map(|&own| parent(&clauses[own])).collect();
        let may_matter = |clause: &&'o Clause| {
            self.passed_over.contains(&clause.index)
                || ((self.has_a_dead_end || all_values) && clause.lists > 0)
                || (neighbours && parent(clause).is_some_and(|own| parents.contains(own)))
        };
        let strays = clauses.iter().filter(|own| self.is_stray(own) && !own.lines.is_empty());
        let definition = |Clause { number, title, lines, .. }: &Clause| Definition {
            number: number.clone(),
            title: title.clone(),
            lines: lines.clone(),
        };
        strays.filter(may_matter).map(definition).collect()
    }

    fn is_stray(&self, clause: &Clause) -> bool {
        !self.reached.contains(&clause.index)
    }
}
