//! A walk through an element's content that sees through what merely wraps it.

use crate::read_error::ReadError;
use crate::word::element::Element;
use crate::word::xml::Xml;

#[derive(Default)]
pub(super) struct Walk {
    /// The elements that it has entered only for their content, such as links and content controls.
    wrappers: Vec<Wrapper>,
}

enum Wrapper {
    Plain,
    /// Only its first choice is read.
    Alternatives {
        has_chosen: bool,
    },
}

impl Walk {
    /// The next element with a meaning of its own, however it is wrapped.
    pub(super) fn next(&mut self, xml: &mut Xml) -> Result<Option<Element>, ReadError> {
        loop {
            let Some(element) = xml.child()? else {
                match self.wrappers.pop() {
                    Some(_) => continue,
                    None => return Ok(None),
                }
            };
            if let Some(Wrapper::Alternatives { has_chosen }) = self.wrappers.last_mut() {
                if *has_chosen || element != Element::Choice {
                    xml.skip()?;
                    continue;
                }
                *has_chosen = true;
            }
            match element {
                Element::Other | Element::Choice => self.wrappers.push(Wrapper::Plain),
                // A run is entered too, but its properties end with it, so its start is told.
                Element::Run => {
                    self.wrappers.push(Wrapper::Plain);
                    return Ok(Some(element));
                }
                Element::AlternateContent => {
                    self.wrappers.push(Wrapper::Alternatives { has_chosen: false });
                }
                Element::ImportedFile => {
                    return Err(ReadError(
                        "a part of the document is an embedded file of another format; \
                         open the document in Word and save it again, which converts that part"
                            .into(),
                    ));
                }
                _ => return Ok(Some(element)),
            }
        }
    }
}
