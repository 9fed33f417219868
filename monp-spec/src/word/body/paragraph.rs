//! The text of one paragraph, and whatever else it holds.

use super::properties::ParagraphProperties;
use super::walk::Walk;
use super::{Body, Level};
use crate::read_error::ReadError;
use crate::word::element::Element;
use crate::word::markup::{Font, Markup};
use crate::word::{Block, symbols};

const SOFT_HYPHEN: char = '\u{AD}';
const NON_BREAKING_HYPHEN: char = '\u{2011}';

#[derive(Default)]
pub(super) struct Paragraph {
    pub(super) properties: ParagraphProperties,
    /// The first thing in its text that is not plain.
    pub(super) markup: Option<Markup>,
    /// What tracked changes delete.
    pub(super) deleted_text: String,
    pub(super) has_a_drawing: bool,
    pub(super) in_text_boxes: Vec<Block>,
}

impl Body<'_, '_> {
    /// Adds the paragraph's text to `text`.
    pub(super) fn paragraph(&mut self, text: &mut String) -> Result<Paragraph, ReadError> {
        let mut paragraph = Paragraph::default();
        let mut fields = Fields::default();
        let mut paragraph_font = Font::default();
        let mut font = paragraph_font;
        let mut walk = Walk::default();
        while let Some(element) = walk.next(self.xml)? {
            let start = text.len();
            let mut markup = font.markup(text);
            match element {
                Element::ParagraphProperties => {
                    paragraph.properties = ParagraphProperties::read(self.xml)?;
                    paragraph_font = self.styles.font(&paragraph.properties.style);
                }
                Element::Run => font = paragraph_font,
                Element::RunProperties => font = self.font()?.over(paragraph_font),
                Element::FieldMark => {
                    fields.mark(&self.xml.attribute("fldCharType")?.unwrap_or_default());
                    self.xml.skip()?;
                }
                _ if fields.is_in_code() => self.xml.skip()?,
                Element::Text => {
                    self.xml.text(text)?;
                    plain_hyphens(text, start);
                }
                Element::Deleted => self.all_text(&mut paragraph.deleted_text)?,
                Element::Equation => {
                    self.all_text(text)?;
                    markup = Some(Markup::Equation);
                }
                Element::NoteMark => {
                    self.xml.skip()?;
                    text.push_str("note");
                    markup = Some(Markup::Raised);
                }
                Element::Drawing => {
                    paragraph.has_a_drawing = true;
                    self.text_boxes(&mut paragraph.in_text_boxes)?;
                }
                _ => {
                    text.extend(self.character(element)?);
                    self.xml.skip()?;
                }
            }
            if let Some(markup) = markup
                && !text[start..].trim().is_empty()
            {
                paragraph.markup.get_or_insert(mark(text, start, markup));
            }
            self.count_text(text.len() - start)?;
        }
        Ok(paragraph)
    }

    /// A run's own properties, over those of its style.
    fn font(&mut self) -> Result<Font, ReadError> {
        let mut own = Font::default();
        let mut of_style = Font::default();
        while let Some(property) = self.xml.child()? {
            if property == Element::RunStyle {
                of_style = self.styles.font(&self.xml.attribute("val")?.unwrap_or_default());
            }
            own.set(property, self.xml)?;
            self.xml.skip()?;
        }
        Ok(own.over(of_style))
    }

    /// Leaves the current element, and adds every character inside it to `text`.
    fn all_text(&mut self, text: &mut String) -> Result<(), ReadError> {
        while let Some(element) = self.xml.child()? {
            if matches!(element, Element::Text | Element::DeletedText) {
                self.xml.text(text)?;
            } else {
                text.extend(self.character(element)?);
                self.all_text(text)?;
            }
        }
        Ok(())
    }

    /// Leaves a drawing, and adds the blocks of its text boxes to `blocks`.
    fn text_boxes(&mut self, blocks: &mut Vec<Block>) -> Result<(), ReadError> {
        let mut walk = Walk::default();
        while let Some(element) = walk.next(self.xml)? {
            match element {
                Element::TextBox => self.blocks(Level::InATextBox, &mut |block| {
                    blocks.push(block);
                    Ok(())
                })?,
                Element::Run => {}
                _ => self.xml.skip()?,
            }
        }
        Ok(())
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
}

/// Puts the text from `start` on in brackets, so that it never passes for the same text without markup.
pub(super) fn mark(text: &mut String, start: usize, markup: Markup) -> Markup {
    let marked = text.split_off(start);
    text.push_str(&format!("[{markup}: {marked}]"));
    markup
}

/// Word writes these hyphens as elements, but other programs write them as characters.
fn plain_hyphens(text: &mut String, start: usize) {
    if !text[start..].is_ascii() {
        let typed = text.split_off(start);
        text.push_str(&typed.replace(SOFT_HYPHEN, "").replace(NON_BREAKING_HYPHEN, "-"));
    }
}

/// The fields that are open in a paragraph. Only a field's result is text, not its code.
#[derive(Default)]
struct Fields {
    open: usize,
    /// How many were open when the outermost code began, if that has not ended.
    code_level: Option<usize>,
}

impl Fields {
    fn is_in_code(&self) -> bool {
        self.code_level.is_some()
    }

    /// `kind` is `begin`, `separate` or `end`.
    fn mark(&mut self, kind: &str) {
        if kind == "begin" {
            self.open += 1;
            self.code_level.get_or_insert(self.open);
        } else if self.code_level == Some(self.open) {
            self.code_level = None;
        }
        if kind == "end" {
            self.open = self.open.saturating_sub(1);
        }
    }
}
