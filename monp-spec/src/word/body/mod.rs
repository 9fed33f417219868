//! The paragraphs and tables of the main part, with its tracked changes accepted.

mod paragraph;
mod properties;
mod walk;

use std::mem;

use super::element::Element;
use super::styles::Styles;
use super::xml::Xml;
use super::{Block, Cell, Markup, other_formats};
use crate::limits;
use crate::read_error::ReadError;
use properties::{CellProperties, RowProperties};
use walk::Walk;

pub(super) fn read(
    xml: &mut Xml,
    styles: &Styles,
    each: &mut dyn FnMut(Block) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    if xml.root()? != Element::Document {
        return Err(other_formats::other_package());
    }
    let mut body = Body { xml, styles, text_octets: 0, rows_and_cells: 0 };
    body.blocks(Level::Outermost, each)
}

struct Body<'b, 'p> {
    xml: &'b mut Xml<'p>,
    styles: &'b Styles,
    /// These two count what the outermost block holds so far.
    text_octets: usize,
    rows_and_cells: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Outermost,
    InATextBox,
}

impl Body<'_, '_> {
    fn blocks(
        &mut self,
        level: Level,
        each: &mut dyn FnMut(Block) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        // A paragraph whose mark is deleted runs on into the next.
        let mut text = String::new();
        let mut walk = Walk::default();
        while let Some(element) = walk.next(self.xml)? {
            if level == Level::Outermost {
                self.text_octets = text.len();
                self.rows_and_cells = 0;
            }
            self.count_row_or_cell()?;
            match element {
                Element::Paragraph => {
                    let paragraph = self.paragraph(&mut text)?;
                    let style = self.styles.in_english(paragraph.properties.style);
                    if style.starts_with("Heading") && text.trim().is_empty() {
                        each(Block::DeletedHeading(paragraph.deleted_text))?;
                    }
                    if !paragraph.properties.is_mark_deleted {
                        each(Block::Paragraph { style, text: mem::take(&mut text) })?;
                    }
                    paragraph.in_text_boxes.into_iter().try_for_each(&mut *each)?;
                }
                Element::Table => {
                    let rows = self.table()?;
                    if !rows.is_empty() {
                        end_run_on(&mut text, each)?;
                        each(Block::Table(rows))?;
                    }
                }
                Element::Run => {}
                _ => self.xml.skip()?,
            }
        }
        end_run_on(&mut text, each)
    }

    fn table(&mut self) -> Result<Vec<Vec<Cell>>, ReadError> {
        let mut rows = Vec::new();
        let mut walk = Walk::default();
        while let Some(element) = walk.next(self.xml)? {
            match element {
                Element::Row => rows.extend(self.row()?),
                Element::Run => {}
                _ => self.xml.skip()?,
            }
        }
        Ok(rows)
    }

    /// Its cells, unless it is deleted.
    fn row(&mut self) -> Result<Option<Vec<Cell>>, ReadError> {
        self.count_row_or_cell()?;
        let mut row = RowProperties::default();
        let mut cells = Vec::new();
        let mut width = 0;
        let mut walk = Walk::default();
        while let Some(element) = walk.next(self.xml)? {
            match element {
                Element::RowProperties => row = RowProperties::read(self.xml)?,
                Element::Cell => {
                    let mut cell = Cell { column: row.columns_before + width, ..Cell::default() };
                    let properties = self.cell(&mut cell)?;
                    if properties.is_deleted {
                        continue;
                    }
                    // Word does not show what a merged cell has of its own.
                    let is_merged = properties.continues_left || properties.continues_above;
                    if (row.is_hidden || is_merged) && !cell.is_blank() {
                        cell.markup = Some(paragraph::mark(&mut cell.text, 0, Markup::Hidden));
                    }
                    cell.continues_above = properties.continues_above && cell.is_blank();
                    if !properties.continues_left || !cell.is_blank() {
                        cells.push(cell);
                    }
                    width += properties.columns;
                    limits::COLUMNS.check(width)?;
                }
                Element::Run => {}
                _ => self.xml.skip()?,
            }
        }
        cells.shrink_to_fit();
        Ok((!row.is_deleted && !cells.is_empty()).then_some(cells))
    }

    fn cell(&mut self, cell: &mut Cell) -> Result<CellProperties, ReadError> {
        let Cell { text, markup, .. } = cell;
        self.count_row_or_cell()?;
        let mut properties = CellProperties::default();
        let mut ends_with_mark = false;
        let mut walk = Walk::default();
        while let Some(element) = walk.next(self.xml)? {
            match element {
                Element::CellProperties => properties = CellProperties::read(self.xml)?,
                Element::Paragraph => {
                    let start = text.len();
                    let paragraph = self.paragraph(text)?;
                    *markup = markup.or(paragraph.markup);
                    if paragraph.has_a_drawing {
                        let start = text.len();
                        for block in paragraph.in_text_boxes {
                            append_block(block, text);
                        }
                        markup.get_or_insert(paragraph::mark(text, start, Markup::Drawing));
                    }
                    if paragraph.properties.is_mark_deleted {
                        ends_with_mark &= text.len() == start;
                    } else {
                        self.count_text(1)?;
                        text.push('\n');
                        ends_with_mark = true;
                    }
                }
                Element::Table => {
                    let rows = self.table()?;
                    *markup = markup.or(rows.iter().flatten().find_map(|cell| cell.markup));
                    ends_with_mark |= !rows.is_empty();
                    append_block(Block::Table(rows), text);
                }
                Element::Run => {}
                _ => self.xml.skip()?,
            }
        }
        if ends_with_mark {
            text.pop();
        }
        Ok(properties)
    }

    fn count_text(&mut self, octets: usize) -> Result<(), ReadError> {
        self.text_octets += octets;
        limits::BLOCK_TEXT.check(self.text_octets)
    }

    fn count_row_or_cell(&mut self) -> Result<(), ReadError> {
        self.rows_and_cells += 1;
        limits::CELLS.check(self.rows_and_cells)
    }
}

/// Gives the text of paragraphs with deleted marks that no paragraph follows.
fn end_run_on(
    text: &mut String,
    each: &mut dyn FnMut(Block) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    if text.is_empty() {
        return Ok(());
    }
    each(Block::Paragraph { style: String::new(), text: mem::take(text) })
}

/// Adds a block to the text of the cell that holds it.
fn append_block(block: Block, text: &mut String) {
    match block {
        Block::Paragraph { text: words, .. } => text.push_str(&words),
        Block::DeletedHeading(_) => {}
        Block::Table(rows) => {
            for row in rows {
                let texts: Vec<_> = row.into_iter().map(|cell| cell.text).collect();
                text.push_str(&texts.join("\t"));
                text.push('\n');
            }
        }
    }
}
