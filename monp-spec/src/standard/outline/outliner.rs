//! Makes the outline of a document while its blocks stream past.

use std::io::{Read, Seek};

use super::message_table::MessageTable;
use super::value_table::{self, ValueTable};
use super::{Clause, Outline};
use crate::limits;
use crate::read_error::ReadError;
use crate::standard::budget::Budget;
use crate::standard::wording::{LONGEST_NAME, is_clause_number};
use crate::text::{key, tidy};
use crate::word::{self, Block, Cell};

/// The cover page, with the standard's number, is among this many blocks.
const COVER: usize = 20;

pub(in crate::standard) fn read(
    document: impl Read + Seek,
    budget: &mut Budget,
) -> Result<Outline, ReadError> {
    let mut outliner = Outliner {
        outline: Outline::default(),
        budget,
        caption: None,
        stated_type: None,
        blocks: 0,
    };
    word::read(document, &mut |block| outliner.add(block))?;
    outliner.end_caption()?;
    Ok(outliner.outline)
}

struct Outliner<'b> {
    outline: Outline,
    budget: &'b mut Budget,
    /// The caption that waits for its table.
    caption: Option<String>,
    /// What the last line like "Message type: GROUP CALL PROBE" says.
    stated_type: Option<String>,
    blocks: usize,
}

impl Outliner<'_> {
    fn add(&mut self, block: Block) -> Result<(), ReadError> {
        self.blocks += 1;
        match block {
            Block::Paragraph { style, text } => self.add_paragraph(&style, text.trim_start()),
            Block::DeletedHeading(text) => {
                let Some((number, _)) = numbered_heading("Heading", text.trim_start()) else {
                    return Ok(());
                };
                self.outline.deleted_clauses.insert(number.into());
                self.budget.keep(number)
            }
            Block::Table(rows) => self.add_table(&rows),
        }
    }

    fn add_paragraph(&mut self, style: &str, text: &str) -> Result<(), ReadError> {
        self.look_for_spec(text);
        let text = if text.len() > LONGEST_NAME { "" } else { text };
        if let Some((number, title)) = numbered_heading(style, text) {
            self.begin_clause(number, title)?;
        } else if self.ends_the_clause(style, text) {
            self.begin_clause("", text)?;
        } else if text.trim_end().trim_end_matches('.').eq_ignore_ascii_case("void") {
            self.outline.current().is_void = true;
        } else if text.starts_with("Table")
            && let Some(caption) = caption(&tidy(text))
        {
            self.end_caption()?;
            self.caption = Some(caption);
        } else if text.starts_with("Message")
            && let Some(name) = tidy(text).strip_prefix("Message type:")
        {
            self.stated_type = Some(name.trim().into());
        }
        Ok(())
    }

    /// Whether this is a heading without a number, other than one that only divides the clause.
    fn ends_the_clause(&mut self, style: &str, text: &str) -> bool {
        let Some(level) = heading_level(style).filter(|_| !text.is_empty()) else { return false };
        let number = &self.outline.current().number;
        let is_annex = text.starts_with("Annex") || text.starts_with("Change history");
        is_annex || number.is_empty() || level <= number.split('.').count()
    }

    fn begin_clause(&mut self, number: &str, title: &str) -> Result<(), ReadError> {
        self.end_caption()?;
        self.stated_type = None;
        self.outline.begin_clause(number.into(), tidy(title));
        // Each of these is kept in the clause, and again in an index.
        [number, title, number, title].into_iter().try_for_each(|text| self.budget.keep(text))
    }

    /// A message's caption that no table follows still stands for a message, which cannot be read.
    fn end_caption(&mut self) -> Result<(), ReadError> {
        match self.caption.take() {
            Some(caption) if is_of_a_message(&caption) => {
                self.add_message_table(MessageTable::default(), Some(caption))
            }
            _ => Ok(()),
        }
    }

    fn add_table(&mut self, rows: &[Vec<Cell>]) -> Result<(), ReadError> {
        for cell in rows.iter().flatten().take(COVER) {
            self.look_for_spec(&cell.text);
        }
        limits::LINES.check(rows.iter().flatten().map(|cell| cell.text.lines().count()).sum())?;
        let caption = self.caption.take();
        let headed = MessageTable::read(rows);
        if let Some(above) = self.table_to_continue(caption.as_deref())
            && let above = &mut self.outline.message_tables[above]
            && let Some(rest) = headed.clone().or_else(|| above.read_more(rows))
            && (above.rows.is_empty() || !rest.has_a_type_octet())
        {
            rest.texts().try_for_each(|text| self.budget.keep(text))?;
            above.join(rest);
            Ok(())
        } else if let Some(table) = headed.or_else(|| MessageTable::read_without_headings(rows)) {
            self.add_message_table(table, caption)
        } else if caption.as_deref().is_some_and(is_of_a_message) {
            let mut table = MessageTable::default();
            (table.other_lines, _) = ValueTable::read(rows, String::new());
            self.add_message_table(table, caption)
        } else {
            self.add_other_table(rows, caption.unwrap_or_default())
        }
    }

    /// A page break or a pasted row may split a table in two. This is the first part, if a table
    /// with this caption could be the second.
    fn table_to_continue(&mut self, caption: Option<&str>) -> Option<usize> {
        let above = *self.outline.current().message_tables.last()?;
        let name = key(self.outline.message_tables[above].name());
        caption.is_none_or(|caption| key(caption).contains(&name)).then_some(above)
    }

    fn add_other_table(&mut self, rows: &[Vec<Cell>], title: String) -> Result<(), ReadError> {
        let clause = self.outline.current();
        // No row can refer to the change history, which is the largest table of all.
        if clause.number.is_empty() && clause.title.contains("Change history") {
            return Ok(());
        }
        self.budget.keep(&title)?;
        let (lines, table) = ValueTable::read(rows, title);
        for line in &lines {
            self.budget.keep(&line.text)?;
            line.name().into_iter().try_for_each(|name| self.budget.keep(name))?;
        }
        clause.lines.extend(lines);
        if table.is_some() || value_table::has_values(rows) {
            clause.lists += 1;
        }
        if let Some(table) = table {
            self.outline.add_value_table(table);
        }
        limits::VALUE_TABLES.check(self.outline.value_tables.len())
    }

    fn add_message_table(
        &mut self,
        mut table: MessageTable,
        caption: Option<String>,
    ) -> Result<(), ReadError> {
        table.texts().try_for_each(|text| self.budget.keep(text))?;
        table.clause = self.outline.current().label().into();
        let stated_type = self.stated_type.take();
        let clause = self.message_clause();
        table.message_clause =
            clause.map(|clause| clause.number.clone()).filter(|number| !number.is_empty());
        table.name_by([caption, stated_type, clause.map(|clause| clause.title.clone())]);
        self.outline.add_message_table(table);
        limits::MESSAGE_TABLES.check(self.outline.message_tables.len())
    }

    /// A table often stands under "Message definition", inside the clause that has the message's name.
    fn message_clause(&self) -> Option<&Clause> {
        let innermost = self.outline.clauses.last()?;
        let title = key(&innermost.title);
        let is_generic = title.contains("definition") || title == "general";
        match innermost.number.rsplit_once('.') {
            Some((parent, _)) if is_generic => self.outline.clause(parent).or(Some(innermost)),
            _ => Some(innermost),
        }
    }

    fn look_for_spec(&mut self, text: &str) {
        if self.outline.spec.is_some() || self.blocks > COVER {
            return;
        }
        if let Some(rest) = tidy(text).strip_prefix("3GPP TS ")
            && let Some(number) = rest.split(' ').next()
            && is_clause_number(number)
        {
            self.outline.spec = Some(format!("TS {number}"));
        }
    }
}

/// The number and the title of a heading. Its style tells a heading, or else the tab that 3GPP's
/// template puts after the number.
fn numbered_heading<'t>(style: &str, text: &'t str) -> Option<(&'t str, &'t str)> {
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
    (style.starts_with("heading") || looks_like_one).then_some((number, title))
}

fn heading_level(style: &str) -> Option<usize> {
    let (kind, level) = style.split_at_checked("heading".len())?;
    level.parse().ok().filter(|_| kind.eq_ignore_ascii_case("heading"))
}

/// The words of "Table 15.1.2.1-1: GROUP CALL PROBE message content" after the number.
fn caption(text: &str) -> Option<String> {
    let (number, words) = text.strip_prefix("Table")?.split_once(':')?;
    (number.split_whitespace().count() <= 3).then(|| words.trim().into())
}

fn is_of_a_message(caption: &str) -> bool {
    key(caption).trim_end_matches('s').ends_with("messagecontent")
}
