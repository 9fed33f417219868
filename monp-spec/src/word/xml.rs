//! One XML part as a stream of elements, in bounded memory.

use std::io::{BufReader, Read, Take};

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesRef, Event};
use quick_xml::{Reader, XmlVersion};

use super::damaged;
use super::element::Element;
use crate::limits;
use crate::read_error::ReadError;

/// Each element that `root` or `child` gives must be read to its end: by `skip`, by `text`, or by
/// `child` until there is none.
pub(super) struct Xml<'p> {
    reader: Reader<Take<BufReader<&'p mut dyn Read>>>,
    buffer: Vec<u8>,
    /// Those of the element that began last, still unparsed.
    attributes: String,
    depth: usize,
    /// Whether that element was like `<w:tab/>`, so that its end is next.
    is_empty: bool,
}

enum Step {
    Start(Element),
    End,
    EndOfPart,
}

impl<'p> Xml<'p> {
    pub(super) fn new(part: &'p mut dyn Read) -> Self {
        Self {
            reader: Reader::from_reader(BufReader::with_capacity(1 << 16, part).take(0)),
            buffer: Vec::new(),
            attributes: String::new(),
            depth: 0,
            is_empty: false,
        }
    }

    pub(super) fn root(&mut self) -> Result<Element, ReadError> {
        self.child()?.ok_or_else(|| damaged("a part has no XML"))
    }

    /// Enters the next element inside the current one, or else leaves the current one.
    pub(super) fn child(&mut self) -> Result<Option<Element>, ReadError> {
        self.child_after_text(None)
    }

    /// Leaves the current element.
    pub(super) fn skip(&mut self) -> Result<(), ReadError> {
        let depth = self.depth;
        while self.depth >= depth {
            self.child()?;
        }
        Ok(())
    }

    /// Leaves the current element, and adds its text to `text`.
    pub(super) fn text(&mut self, text: &mut String) -> Result<(), ReadError> {
        while self.child_after_text(Some(text))?.is_some() {
            self.skip()?;
        }
        Ok(())
    }

    /// An attribute of the element that was just entered.
    pub(super) fn attribute(&self, local_name: &str) -> Result<Option<String>, ReadError> {
        // The check for an attribute that comes twice is not worth its time.
        for attribute in Attributes::new(&self.attributes, 0).with_checks(false) {
            let attribute = attribute.map_err(damaged)?;
            if attribute.key.local_name().into_inner() == local_name
                && attribute.key.as_namespace_binding().is_none()
            {
                let value = attribute.normalized_value(XmlVersion::Explicit1_0).map_err(damaged)?;
                return Ok(Some(value.into_owned()));
            }
        }
        Ok(None)
    }

    pub(super) fn finish(mut self) -> Result<(), ReadError> {
        match self.step(None)? {
            Step::EndOfPart => Ok(()),
            Step::Start(_) | Step::End => Err(damaged("XML follows the end of a part")),
        }
    }

    fn child_after_text(
        &mut self,
        text: Option<&mut String>,
    ) -> Result<Option<Element>, ReadError> {
        match self.step(text)? {
            Step::Start(element) => {
                self.depth += 1;
                limits::DEPTH.check(self.depth)?;
                Ok(Some(element))
            }
            Step::End if self.depth > 0 => {
                self.depth -= 1;
                Ok(None)
            }
            Step::End | Step::EndOfPart => Err(damaged("its XML ends early")),
        }
    }

    fn step(&mut self, mut text: Option<&mut String>) -> Result<Step, ReadError> {
        if self.is_empty {
            self.is_empty = false;
            return Ok(Step::End);
        }
        loop {
            self.buffer.clear();
            self.reader.get_mut().set_limit(limits::TOKEN.most() as u64 + 1);
            let event = self.reader.read_event_into(&mut self.buffer);
            if self.reader.get_ref().limit() == 0 {
                return Err(limits::TOKEN.exceeded());
            }
            let event = event.map_err(damaged)?;
            match (&event, text.as_deref_mut()) {
                (Event::Start(tag) | Event::Empty(tag), _) => {
                    let name = tag.name().into_inner().as_bytes();
                    limits::NAME.check(name.len())?;
                    self.is_empty = matches!(event, Event::Empty(_));
                    self.attributes.clear();
                    self.attributes.push_str(tag.attributes_raw());
                    return Ok(Step::Start(Element::named(without_prefix(name))));
                }
                (Event::End(_), _) => return Ok(Step::End),
                (Event::Eof, _) => return Ok(Step::EndOfPart),
                (Event::DocType(_), _) => return Err(damaged("Word's XML may not have a DTD")),
                (Event::Text(piece), Some(text)) => append(text, piece)?,
                (Event::CData(piece), Some(text)) => append(text, piece)?,
                (Event::GeneralRef(reference), Some(text)) => append_reference(text, reference)?,
                _ => {}
            }
        }
    }
}

fn without_prefix(name: &[u8]) -> &[u8] {
    // Nearly every name has this prefix, and there are millions.
    if let [b'w', b':', local_name @ ..] = name {
        return local_name;
    }
    name.rsplit(|&octet| octet == b':').next().unwrap_or(name)
}

fn append(text: &mut String, piece: &str) -> Result<(), ReadError> {
    limits::BLOCK_TEXT.check(text.len() + piece.len())?;
    text.push_str(piece);
    Ok(())
}

fn append_reference(text: &mut String, reference: &BytesRef) -> Result<(), ReadError> {
    if let Some(character) = reference.resolve_char_ref().map_err(damaged)? {
        return append(text, character.encode_utf8(&mut [0; 4]));
    }
    append(text, resolve_xml_entity(reference).ok_or_else(|| damaged("an unknown XML entity"))?)
}
