//! The properties of paragraphs, rows and cells. Only direct children count, because those from
//! before a tracked change lie deeper, in elements such as `w:pPrChange`.

use crate::limits;
use crate::read_error::ReadError;
use crate::word::damaged;
use crate::word::element::Element;
use crate::word::markup::is_on;
use crate::word::xml::Xml;

#[derive(Default)]
pub(super) struct ParagraphProperties {
    pub(super) style: String,
    pub(super) is_mark_deleted: bool,
}

impl ParagraphProperties {
    pub(super) fn read(xml: &mut Xml) -> Result<Self, ReadError> {
        let mut properties = Self::default();
        while let Some(element) = xml.child()? {
            match element {
                Element::ParagraphStyle => {
                    properties.style = xml.attribute("val")?.unwrap_or_default();
                    xml.skip()?;
                }
                Element::RunProperties => {
                    while let Some(of_mark) = xml.child()? {
                        properties.is_mark_deleted |= of_mark == Element::Deleted;
                        xml.skip()?;
                    }
                }
                _ => xml.skip()?,
            }
        }
        Ok(properties)
    }
}

#[derive(Default)]
pub(super) struct RowProperties {
    pub(super) columns_before: usize,
    pub(super) is_deleted: bool,
    pub(super) is_hidden: bool,
}

impl RowProperties {
    pub(super) fn read(xml: &mut Xml) -> Result<Self, ReadError> {
        let mut properties = Self::default();
        while let Some(element) = xml.child()? {
            match element {
                Element::GridBefore => properties.columns_before = columns(xml)?,
                Element::Hidden => properties.is_hidden = is_on(xml)?,
                Element::Deleted => properties.is_deleted = true,
                _ => {}
            }
            xml.skip()?;
        }
        Ok(properties)
    }
}

pub(super) struct CellProperties {
    pub(super) columns: usize,
    pub(super) continues_above: bool,
    pub(super) continues_left: bool,
    pub(super) is_deleted: bool,
}

impl Default for CellProperties {
    fn default() -> Self {
        Self { columns: 1, continues_above: false, continues_left: false, is_deleted: false }
    }
}

impl CellProperties {
    pub(super) fn read(xml: &mut Xml) -> Result<Self, ReadError> {
        let mut properties = Self::default();
        while let Some(element) = xml.child()? {
            match element {
                Element::GridSpan => properties.columns = columns(xml)?.max(1),
                Element::VerticalMerge => properties.continues_above = continues(xml)?,
                Element::HorizontalMerge => properties.continues_left = continues(xml)?,
                Element::TrackedMerge => {
                    properties.continues_above =
                        xml.attribute("vMerge")?.is_some_and(|merge| merge == "cont");
                }
                Element::Deleted => properties.is_deleted = true,
                _ => {}
            }
            xml.skip()?;
        }
        Ok(properties)
    }
}

fn columns(xml: &Xml) -> Result<usize, ReadError> {
    let count = xml.attribute("val")?.and_then(|count| count.trim().parse().ok());
    let count = count.ok_or_else(|| damaged("a count of columns is not a number"))?;
    limits::COLUMNS.check(count)?;
    Ok(count)
}

fn continues(xml: &Xml) -> Result<bool, ReadError> {
    Ok(xml.attribute("val")?.is_none_or(|merge| merge != "restart"))
}
