//! What is kept of a document while it streams past: its clauses, and the tables that matter.

use std::collections::HashMap;

use super::message_table::MessageTable;
use super::value_table::ValueTable;
use crate::error::ReadError;
use crate::names::{key, tidy};
use crate::word::{Block, Cell};

/// TS 24.008, the largest of its kind, has about 2,000 clauses, 200 message tables and 600 tables of values.
const MOST_CLAUSES: usize = 100_000;
const MOST_MESSAGE_TABLES: usize = 4_000;
const MOST_VALUE_TABLES: usize = 10_000;
const MOST_KEPT_ROWS: usize = 200_000;

/// The cover page, with the standard's number, is among this many blocks.
const COVER: usize = 20;

/// The characters of a title or cell that are kept. The rest cannot change a name.
pub(super) const LONGEST_TEXT: usize = 200;

#[derive(Default)]
pub(super) struct Outline {
    pub(super) spec: Option<String>,
    pub(super) message_tables: Vec<MessageTable>,
    pub(super) value_tables: Vec<ValueTable>,
    pub(super) clauses: Vec<Clause>,
    by_number: HashMap<String, usize>,
    by_title: HashMap<String, Vec<usize>>,
    /// The caption that waits for its table.
    caption: Option<String>,
    /// What the last line like "Message type: GROUP CALL PROBE" says.
    stated_type: Option<String>,
    blocks: usize,
    kept_rows: usize,
}

pub(super) struct Clause {
    pub(super) number: String,
    pub(super) title: String,
    /// Indices of the outline's value tables.
    pub(super) value_tables: Vec<usize>,
}

impl Outline {
    pub(super) fn add(&mut self, block: Block) -> Result<(), ReadError> {
        self.blocks += 1;
        match block {
            Block::Paragraph { style, text } => self.add_paragraph(&style, &text),
            Block::Table(rows) => self.add_table(&rows),
        }
        let limits = [
            (self.clauses.len(), MOST_CLAUSES, "clauses"),
            (self.message_tables.len(), MOST_MESSAGE_TABLES, "message tables"),
            (self.value_tables.len(), MOST_VALUE_TABLES, "tables of values"),
            (self.kept_rows, MOST_KEPT_ROWS, "rows of IEs and values"),
        ];
        match limits.into_iter().find(|(count, most, _)| count > most) {
            Some((_, most, what)) => Err(ReadError(format!(
                "the document is over the limit of {most} {what}; save the clauses that you need as a document of their own"
            ))),
            None => Ok(()),
        }
    }

    pub(super) fn clause(&self, number: &str) -> Option<&Clause> {
        self.by_number.get(number).map(|&index| &self.clauses[index])
    }

    /// The first few clauses with this title, however it is spelt.
    pub(super) fn titled(&self, title: &str) -> impl Iterator<Item = &Clause> {
        let indices = self.by_title.get(&key(title)).into_iter().flatten();
        indices.take(64).map(|&index| &self.clauses[index])
    }

    fn add_paragraph(&mut self, style: &str, text: &str) {
        self.look_for_spec(text);
        let text = text.trim_start();
        if let Some((number, title)) = heading(style, text) {
            self.by_number.insert(number.into(), self.clauses.len());
            let title = cut(title);
            self.by_title.entry(key(&title)).or_default().push(self.clauses.len());
            self.clauses.push(Clause { number: number.into(), title, value_tables: Vec::new() });
            self.caption = None;
            self.stated_type = None;
        } else if text.starts_with("Table") {
            self.caption = caption(&cut(text)).or(self.caption.take());
        } else if text.starts_with("Message") {
            let stated = cut(text).strip_prefix("Message type:").map(|name| name.trim().to_owned());
            self.stated_type = stated.or(self.stated_type.take());
        }
    }

    fn add_table(&mut self, rows: &[Vec<Cell>]) {
        rows.iter().flatten().take(COVER).for_each(|cell| self.look_for_spec(&cell.text));
        let caption = self.caption.take();
        if let Some(mut table) = MessageTable::read(rows) {
            let stated_type = self.stated_type.take();
            // The table stands under "Message definition", inside the clause that has the message's name.
            let innermost = self.clauses.last();
            let is_generic = |clause: &&Clause| {
                key(&clause.title).contains("definition") || key(&clause.title) == "general"
            };
            let parent = innermost
                .filter(is_generic)
                .and_then(|clause| self.clause(clause.number.rsplit_once('.')?.0));
            let own = parent.or(innermost);
            table.clause = innermost.map_or("0".into(), |clause| clause.number.clone());
            table.message_clause = own.map(|clause| clause.number.clone());
            table.name_by([caption, stated_type, own.map(|clause| clause.title.clone())]);
            self.kept_rows += table.rows.len();
            self.message_tables.push(table);
        } else if let Some(table) = ValueTable::read(rows, caption.unwrap_or_default()) {
            if let Some(clause) = self.clauses.last_mut() {
                clause.value_tables.push(self.value_tables.len());
            }
            self.kept_rows += table.values.named.len();
            self.value_tables.push(table);
        }
    }

    fn look_for_spec(&mut self, text: &str) {
        if self.spec.is_some() || self.blocks > COVER {
            return;
        }
        let text = cut(text);
        let number = text.strip_prefix("3GPP TS ").and_then(|rest| rest.split(' ').next());
        self.spec =
            number.filter(|number| is_clause_number(number)).map(|number| format!("TS {number}"));
    }
}

/// The start of a text, tidied.
pub(super) fn cut(text: &str) -> String {
    let end = text.char_indices().nth(LONGEST_TEXT).map_or(text.len(), |(end, _)| end);
    tidy(&text[..end])
}

/// A heading's number and title. Its style tells, or else the tab that 3GPP's template puts after the number.
fn heading<'t>(style: &str, text: &'t str) -> Option<(&'t str, &'t str)> {
    let (number, title) = text.split_once(char::is_whitespace)?;
    let has_tab = text[number.len()..].starts_with('\t');
    let number = number.trim_end_matches('.');
    if !is_clause_number(number) {
        return None;
    }
    let style = style.to_ascii_lowercase();
    // A line of the table of contents has a second tab, before its page.
    let is_like_one = has_tab
        && number.contains('.')
        && !title.trim().contains('\t')
        && !style.starts_with("toc");
    (style.starts_with("heading") || is_like_one).then_some((number, title))
}

/// Such as `15.1.2`, `11.4.12A` or `D.6.1`.
pub(super) fn is_clause_number(word: &str) -> bool {
    let mut parts = word.split('.');
    let first = parts.next().unwrap_or_default();
    let is_annex =
        first.len() == 1 && first.starts_with(|c: char| c.is_ascii_uppercase()) && word.len() > 1;
    let is_part = |part: &str| !part.is_empty() && part.chars().all(|c| c.is_ascii_alphanumeric());
    (is_annex || first.starts_with(|c: char| c.is_ascii_digit()))
        && is_part(first)
        && parts.all(is_part)
        && word.len() <= 32
}

/// The words of "Table 15.1.2.1-1: GROUP CALL PROBE message content" after the number.
fn caption(text: &str) -> Option<String> {
    let (number, words) = text.strip_prefix("Table")?.split_once(':')?;
    (number.split_whitespace().count() <= 3).then(|| words.trim().into())
}
