//! The styles of headings and of the table of contents. Their IDs are in the author's language,
//! such as `berschrift3` or `3`, but their names are always English.

use std::collections::HashMap;

use super::element::Element;
use super::xml::Xml;
use crate::limits;
use crate::read_error::ReadError;

#[derive(Default)]
pub(super) struct Styles {
    english_ids: HashMap<String, String>,
}

impl Styles {
    pub(super) fn read(xml: &mut Xml) -> Result<Self, ReadError> {
        let mut styles = Self::default();
        xml.root()?;
        while let Some(element) = xml.child()? {
            match element {
                Element::Style => styles.read_style(xml)?,
                _ => xml.skip()?,
            }
        }
        Ok(styles)
    }

    /// The ID that an English Word would have given the style.
    pub(super) fn in_english(&self, id: String) -> String {
        self.english_ids.get(&id).cloned().unwrap_or(id)
    }

    fn read_style(&mut self, xml: &mut Xml) -> Result<(), ReadError> {
        let id = xml.attribute("styleId")?.unwrap_or_default();
        while let Some(element) = xml.child()? {
            if element == Element::Name
                && let Some(english) = xml.attribute("val")?.as_deref().and_then(english_id)
            {
                limits::NAME.check(id.len())?;
                self.english_ids.insert(id.clone(), english);
                limits::HEADING_STYLES.check(self.english_ids.len())?;
            }
            xml.skip()?;
        }
        Ok(())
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
