//! What is kept of a document while it streams past: its clauses, and the tables that matter.

use std::collections::HashMap;

use super::budget::Budget;
use super::listing;
use super::message_table::MessageTable;
use super::value_table::ValueTable;
use super::wording::{cut, is_clause_number};
use crate::limits;
use crate::read_error::ReadError;
use crate::tables::Listings;
use crate::text::{Digest, key};
use crate::word::{Block, Cell};

/// The cover page, with the standard's number, is among this many blocks.
const COVER: usize = 20;

/// Of the clauses that share a title, only this many are looked at.
const MOST_NAMESAKES: usize = 64;

#[derive(Default)]
pub(super) struct Outline {
    /// Such as `TS 24.379`.
    pub(super) spec: Option<String>,
    pub(super) message_tables: Vec<MessageTable>,
    pub(super) value_tables: Vec<ValueTable>,
    clauses: Vec<Clause>,
    by_number: HashMap<String, usize>,
    by_title: HashMap<String, Vec<usize>>,
    /// The caption that waits for its table.
    caption: Option<String>,
    /// What the last line like "Message type: GROUP CALL PROBE" says.
    stated_type: Option<String>,
    /// Whether an annex has begun since the last clause. Its tables, such as the change history, are no IE's.
    is_past_the_clause: bool,
    blocks: usize,
}

pub(super) struct Clause {
    pub(super) number: String,
    pub(super) title: String,
    /// Indices of the outline's value tables.
    pub(super) value_tables: Vec<usize>,
    pub(super) listings: Listings,
}

impl Outline {
    pub(super) fn add(&mut self, block: Block, budget: &mut Budget) -> Result<(), ReadError> {
        self.blocks += 1;
        match block {
            Block::Paragraph { style, text } => self.add_paragraph(&style, &text, budget),
            Block::Table(rows) => self.add_table(&rows, budget),
        }
    }

    pub(super) fn clause(&self, number: &str) -> Option<&Clause> {
        self.by_number.get(number).map(|&index| &self.clauses[index])
    }

    /// The number of the clause that has this table of values.
    pub(super) fn clause_of_values(&self, table: usize) -> &str {
        let clause = self.clauses.iter().find(|clause| clause.value_tables.contains(&table));
        clause.map_or("0", |clause| &clause.number)
    }

    /// The first few clauses with this title, however it is spelt.
    pub(super) fn titled(&self, title: &str) -> impl Iterator<Item = &Clause> {
        let indices = self.by_title.get(&key(title)).into_iter().flatten();
        indices.take(MOST_NAMESAKES).map(|&index| &self.clauses[index])
    }

    fn add_paragraph(
        &mut self,
        style: &str,
        text: &str,
        budget: &mut Budget,
    ) -> Result<(), ReadError> {
        self.look_for_spec(text);
        let text = text.trim_start();
        if let Some(clause) = Clause::headed(style, text) {
            // Each of these is kept in the clause, and again in an index.
            for text in [&clause.number, &clause.title].repeat(2) {
                budget.keep(text)?;
            }
            self.begin_clause(clause);
        } else if is_annex_heading(style, text) {
            self.is_past_the_clause = true;
        } else if text.starts_with("Table")
            && let Some(caption) = caption(&cut(text))
        {
            self.caption = Some(caption);
        } else if text.starts_with("Message")
            && let Some(name) = cut(text).strip_prefix("Message type:")
        {
            self.stated_type = Some(name.trim().into());
        }
        Ok(())
    }

    fn begin_clause(&mut self, clause: Clause) {
        let index = self.clauses.len();
        self.by_number.insert(clause.number.clone(), index);
        self.by_title.entry(key(&clause.title)).or_default().push(index);
        self.clauses.push(clause);
        self.caption = None;
        self.stated_type = None;
        self.is_past_the_clause = false;
    }

    fn add_table(&mut self, rows: &[Vec<Cell>], budget: &mut Budget) -> Result<(), ReadError> {
        for cell in rows.iter().flatten().take(COVER) {
            self.look_for_spec(&cell.text);
        }
        let caption = self.caption.take();
        let headed = MessageTable::read(rows);
        if let Some(above) = self.table_to_continue(caption.as_deref())
            && let Some(rest) = headed.clone().or_else(|| above.read_more(rows))
            && (above.rows.is_empty() || !rest.has_a_type_octet())
        {
            rest.texts().try_for_each(|text| budget.keep(text))?;
            above.join(rest);
        } else if let Some(table) = headed.or_else(|| MessageTable::read_without_headings(rows)) {
            table.texts().try_for_each(|text| budget.keep(text))?;
            self.add_message_table(table, caption);
        } else {
            self.add_other_table(rows, caption, budget)?;
        }
        limits::MESSAGE_TABLES.check(self.message_tables.len())?;
        limits::VALUE_TABLES.check(self.value_tables.len())
    }

    /// A page break or a pasted row may split a table in two. This is the first part, if a table
    /// with this caption could be the second.
    fn table_to_continue(&mut self, caption: Option<&str>) -> Option<&mut MessageTable> {
        let clause = self.clauses.last().filter(|_| !self.is_past_the_clause)?;
        let above = self.message_tables.last_mut().filter(|above| above.clause == clause.number)?;
        let is_the_same = caption.is_none_or(|caption| key(caption).contains(&key(above.name())));
        is_the_same.then_some(above)
    }

    fn add_other_table(
        &mut self,
        rows: &[Vec<Cell>],
        caption: Option<String>,
        budget: &mut Budget,
    ) -> Result<(), ReadError> {
        let is_figure = caption.is_none() && listing::is_figure(rows);
        let table = ValueTable::read(rows, caption.unwrap_or_default(), budget)?;
        if !self.is_past_the_clause
            && (table.is_some() || (!is_figure && listing::has_values(rows)))
        {
            self.add_listing(listing::digest(rows), table.as_ref());
        }
        if let Some(table) = table {
            if !self.is_past_the_clause
                && let Some(clause) = self.clauses.last_mut()
            {
                clause.value_tables.push(self.value_tables.len());
            }
            self.value_tables.push(table);
        }
        Ok(())
    }

    /// A table of values also belongs to each clause above its own.
    fn add_listing(&mut self, digest: Digest, read: Option<&ValueTable>) {
        let Some(Clause { number, listings, .. }) = self.clauses.last_mut() else { return };
        listings.all.append(digest);
        match read {
            Some(table) => listings.has_ranges |= table.has_ranges,
            None => listings.unread.append(digest),
        }
        let number = number.clone();
        for (end, _) in number.match_indices('.') {
            if let Some(&above) = self.by_number.get(&number[..end]) {
                let listings = &mut self.clauses[above].listings;
                listings.all.append(digest);
                listings.unread.append(digest);
            }
        }
    }

    fn add_message_table(&mut self, mut table: MessageTable, caption: Option<String>) {
        let stated_type = self.stated_type.take();
        table.clause = self.clauses.last().map_or("0".into(), |clause| clause.number.clone());
        let message_clause = self.message_clause();
        table.message_clause = message_clause.map(|clause| clause.number.clone());
        table.name_by([caption, stated_type, message_clause.map(|clause| clause.title.clone())]);
        self.message_tables.push(table);
    }

    /// A table often stands under "Message definition", inside the clause that has the message's name.
    fn message_clause(&self) -> Option<&Clause> {
        let innermost = self.clauses.last()?;
        let title = key(&innermost.title);
        let is_generic = title.contains("definition") || title == "general";
        match innermost.number.rsplit_once('.') {
            Some((parent, _)) if is_generic => self.clause(parent).or(Some(innermost)),
            _ => Some(innermost),
        }
    }

    fn look_for_spec(&mut self, text: &str) {
        if self.spec.is_some() || self.blocks > COVER {
            return;
        }
        if let Some(rest) = cut(text).strip_prefix("3GPP TS ")
            && let Some(number) = rest.split(' ').next()
            && is_clause_number(number)
        {
            self.spec = Some(format!("TS {number}"));
        }
    }
}

impl Clause {
    /// The clause that a heading begins. Its style tells a heading, or else the tab that 3GPP's
    /// template puts after the number.
    fn headed(style: &str, text: &str) -> Option<Self> {
        let (number, title) = text.split_once(char::is_whitespace)?;
        let has_tab = text[number.len()..].starts_with('\t');
        let number = number.trim_end_matches('.');
        if !is_clause_number(number) {
            return None;
        }
        let style = style.to_ascii_lowercase();
        // A line of the table of contents has a second tab, before its page.
        let is_in_contents = style.starts_with("toc") || title.trim().contains('\t');
        let looks_like_one = has_tab && number.contains('.') && !is_in_contents;
        let is_heading = style.starts_with("heading") || looks_like_one;
        is_heading.then(|| Self {
            number: number.into(),
            title: cut(title),
            value_tables: Vec::new(),
            listings: Listings::default(),
        })
    }
}

fn is_annex_heading(style: &str, text: &str) -> bool {
    (text.starts_with("Annex") || text.starts_with("Change history"))
        && style.to_ascii_lowercase().starts_with("heading")
}

/// The words of "Table 15.1.2.1-1: GROUP CALL PROBE message content" after the number.
fn caption(text: &str) -> Option<String> {
    let (number, words) = text.strip_prefix("Table")?.split_once(':')?;
    (number.split_whitespace().count() <= 3).then(|| words.trim().into())
}
