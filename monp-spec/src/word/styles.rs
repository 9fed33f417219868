//! A document's styles: which are those of headings, and what each does to its text.

use std::collections::HashMap;

use super::element::Element;
use super::markup::Font;
use super::xml::Xml;
use crate::limits;
use crate::read_error::ReadError;

/// Word allows a chain of ten. This ends a circle.
const MOST_ANCESTORS: usize = 32;

#[derive(Default)]
pub(super) struct Styles {
    by_id: HashMap<String, Style>,
}

#[derive(Default)]
struct Style {
    /// An ID is in the author's language, such as `berschrift3`, but a style's name is always English.
    english_id: Option<String>,
    based_on: Option<String>,
    font: Font,
}

impl Styles {
    pub(super) fn read(xml: &mut Xml) -> Result<Self, ReadError> {
        let mut styles = Self::default();
        xml.root()?;
        while let Some(element) = xml.child()? {
            if element != Element::Style {
                xml.skip()?;
                continue;
            }
            let id = xml.attribute("styleId")?.unwrap_or_default();
            limits::NAME.check(id.len())?;
            styles.by_id.insert(id, Style::read(xml)?);
            limits::STYLES.check(styles.by_id.len())?;
        }
        let fonts: Vec<_> = styles.by_id.values().map(|style| styles.inherit(style)).collect();
        for (style, font) in styles.by_id.values_mut().zip(fonts) {
            style.font = font;
        }
        Ok(styles)
    }

    /// The ID that an English Word would have given the style.
    pub(super) fn in_english(&self, id: String) -> String {
        self.by_id.get(&id).and_then(|style| style.english_id.clone()).unwrap_or(id)
    }

    pub(super) fn font(&self, id: &str) -> Font {
        self.by_id.get(id).map(|style| style.font).unwrap_or_default()
    }

    fn inherit(&self, style: &Style) -> Font {
        let parent = |style: &&Style| self.by_id.get(style.based_on.as_ref()?);
        let lineage = std::iter::successors(Some(style), parent).take(MOST_ANCESTORS);
        lineage.fold(Font::default(), |font, ancestor| font.over(ancestor.font))
    }
}

impl Style {
    fn read(xml: &mut Xml) -> Result<Self, ReadError> {
        let mut style = Self::default();
        while let Some(element) = xml.child()? {
            match element {
                Element::Name => {
                    style.english_id = xml.attribute("val")?.as_deref().and_then(english_id);
                }
                Element::BasedOn => style.based_on = xml.attribute("val")?,
                Element::RunProperties => {
                    while let Some(property) = xml.child()? {
                        style.font.set(property, xml)?;
                        xml.skip()?;
                    }
                    continue;
                }
                _ => {}
            }
            xml.skip()?;
        }
        Ok(style)
    }
}

fn english_id(name: &str) -> Option<String> {
    let (kind, level) = name.split_once(' ')?;
    let level: u8 = level.parse().ok()?;
    match kind.to_ascii_lowercase().as_str() {
        "heading" => Some(format!("Heading{level}")),
        "toc" | "contents" => Some(format!("TOC{level}")),
        _ => None,
    }
}
