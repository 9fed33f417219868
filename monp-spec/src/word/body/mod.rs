//! The paragraphs and tables of the main part, with its tracked changes accepted.

mod fields;
mod properties;
mod walk;

use std::mem;

use super::element::Element;
use super::styles::Styles;
use super::xml::Xml;
use super::{Block, Cell, other_formats, symbols};
use crate::limits;
use crate::read_error::ReadError;
use fields::Fields;
use properties::{CellProperties, ParagraphProperties, RowProperties};
use walk::Walk;

const SOFT_HYPHEN: char = '\u{AD}';
const NON_BREAKING_HYPHEN: char = '\u{2011}';

pub(super) fn read(
    xml: &mut Xml,
    styles: &Styles,
    each: &mut dyn FnMut(Block) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    if xml.root()? != Element::Document {
        return Err(other_formats::other_package());
    }
    let mut body = Body { xml, styles, text_octets: 0, rows_and_cells: 0 };
    body.blocks(each)
}

struct Body<'b, 'p> {
    xml: &'b mut Xml<'p>,
    styles: &'b Styles,
    /// These two count what the outermost block holds so far.
    text_octets: usize,
    rows_and_cells: usize,
}

impl Body<'_, '_> {
    fn blocks(
        &mut self,
        each: &mut dyn FnMut(Block) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        // A paragraph whose mark is deleted runs on into the next.
        let mut text = String::new();
        let mut walk = Walk::default();
        while let Some(element) = walk.next(self.xml)? {
            self.text_octets = text.len();
            self.rows_and_cells = 0;
            match element {
                Element::Paragraph => {
                    let properties = self.paragraph(&mut text)?;
                    if !properties.is_mark_deleted {
                        let style = self.styles.in_english(properties.style);
                        each(Block::Paragraph { style, text: mem::take(&mut text) })?;
                    }
                }
                Element::Table => {
                    let rows = self.table()?;
                    if !rows.is_empty() {
                        end_run_on(&mut text, each)?;
                        each(Block::Table(rows))?;
                    }
                }
                _ => self.xml.skip()?,
            }
        }
        end_run_on(&mut text, each)
    }

    fn paragraph(&mut self, text: &mut String) -> Result<ParagraphProperties, ReadError> {
        let mut properties = ParagraphProperties::default();
        let mut fields = Fields::default();
        let mut walk = Walk::default();
        while let Some(element) = walk.next(self.xml)? {
            let start = text.len();
            match element {
                Element::ParagraphProperties => properties = ParagraphProperties::read(self.xml)?,
                Element::FieldMark => {
                    fields.mark(&self.xml.attribute("fldCharType")?.unwrap_or_default());
                    self.xml.skip()?;
                }
                _ if fields.is_in_code() => self.xml.skip()?,
                Element::Text => {
                    self.xml.text(text)?;
                    plain_hyphens(text, start);
                }
                _ => {
                    text.extend(self.character(element)?);
                    self.xml.skip()?;
                }
            }
            self.count_text(text.len() - start)?;
        }
        Ok(properties)
    }

    fn character(&self, element: Element) -> Result<Option<char>, ReadError> {
        Ok(match element {
            Element::Tab => Some('\t'),
            Element::Break => Some('\n'),
            Element::NonBreakingHyphen => Some('-'),
            Element::Symbol => {
                let font = self.xml.attribute("font")?.unwrap_or_default();
                let code = self.xml.attribute("char")?.unwrap_or_default();
                Some(symbols::character(&font, &code))
            }
            _ => None,
        })
    }

    fn table(&mut self) -> Result<Vec<Vec<Cell>>, ReadError> {
        let mut rows = Vec::new();
        let mut walk = Walk::default();
        while let Some(element) = walk.next(self.xml)? {
            match element {
                Element::Row => rows.extend(self.row()?),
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
                    let mut text = String::new();
                    let cell = self.cell(&mut text)?;
                    if cell.is_deleted {
                        continue;
                    }
                    if !cell.continues_left {
                        let column = row.columns_before + width;
                        cells.push(Cell { text, column, continues_above: cell.continues_above });
                    }
                    width += cell.columns;
                    limits::COLUMNS.check(width)?;
                }
                _ => self.xml.skip()?,
            }
        }
        cells.shrink_to_fit();
        Ok((!row.is_deleted && !cells.is_empty()).then_some(cells))
    }

    fn cell(&mut self, text: &mut String) -> Result<CellProperties, ReadError> {
        self.count_row_or_cell()?;
        let mut properties = CellProperties::default();
        let mut ends_with_mark = false;
        let mut walk = Walk::default();
        while let Some(element) = walk.next(self.xml)? {
            match element {
                Element::CellProperties => properties = CellProperties::read(self.xml)?,
                Element::Paragraph => {
                    let start = text.len();
                    if self.paragraph(text)?.is_mark_deleted {
                        ends_with_mark &= text.len() == start;
                    } else {
                        self.count_text(1)?;
                        text.push('\n');
                        ends_with_mark = true;
                    }
                }
                Element::Table => {
                    for row in self.table()? {
                        let texts: Vec<_> = row.into_iter().map(|cell| cell.text).collect();
                        text.push_str(&texts.join("\t"));
                        text.push('\n');
                        ends_with_mark = true;
                    }
                }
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

/// Word writes these hyphens as elements, but other programs write them as characters.
fn plain_hyphens(text: &mut String, start: usize) {
    if !text[start..].is_ascii() {
        let typed = text.split_off(start);
        text.push_str(&typed.replace(SOFT_HYPHEN, "").replace(NON_BREAKING_HYPHEN, "-"));
    }
}
