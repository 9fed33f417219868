//! What makes a piece of text mean something other than its characters.

use std::fmt::{self, Display, Formatter};

use super::element::Element;
use super::xml::Xml;
use crate::read_error::ReadError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Markup {
    Struck,
    Hidden,
    Raised,
    Lowered,
    Equation,
    Drawing,
}

impl Display for Markup {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Struck => "struck text",
            Self::Hidden => "hidden text",
            Self::Raised => "raised text",
            Self::Lowered => "lowered text",
            Self::Equation => "an equation",
            Self::Drawing => "a drawing",
        })
    }
}

/// The properties of a run or a style. What it does not set, it inherits.
#[derive(Clone, Copy, Default)]
pub(super) struct Font {
    is_struck: Option<bool>,
    is_hidden: Option<bool>,
    is_raised: Option<bool>,
    is_lowered: Option<bool>,
}

impl Font {
    /// Takes in one child of `w:rPr`, which was just entered.
    pub(super) fn set(&mut self, property: Element, xml: &Xml) -> Result<(), ReadError> {
        // Two properties serve each of these, and either may turn it on.
        let set = |field: &mut Option<bool>, is_on: bool| *field = (*field).max(Some(is_on));
        match property {
            Element::Struck => set(&mut self.is_struck, is_on(xml)?),
            Element::Hidden => set(&mut self.is_hidden, is_on(xml)?),
            Element::VerticalAlignment => {
                let alignment = xml.attribute("val")?.unwrap_or_default();
                set(&mut self.is_raised, alignment == "superscript");
                set(&mut self.is_lowered, alignment == "subscript");
            }
            Element::Position => {
                let height = xml.attribute("val")?.unwrap_or_default();
                let height: f32 = height.trim_end_matches("pt").parse().unwrap_or_default();
                set(&mut self.is_raised, height > 0.0);
                set(&mut self.is_lowered, height < 0.0);
            }
            _ => {}
        }
        Ok(())
    }

    pub(super) fn over(self, inherited: Self) -> Self {
        Self {
            is_struck: self.is_struck.or(inherited.is_struck),
            is_hidden: self.is_hidden.or(inherited.is_hidden),
            is_raised: self.is_raised.or(inherited.is_raised),
            is_lowered: self.is_lowered.or(inherited.is_lowered),
        }
    }

    /// What it makes of a text that follows `before`.
    pub(super) fn markup(self, before: &str) -> Option<Markup> {
        if self.is_hidden == Some(true) {
            Some(Markup::Hidden)
        } else if self.is_struck == Some(true) {
            Some(Markup::Struck)
        } else if self.is_raised == Some(true) {
            Some(Markup::Raised)
        } else {
            // A subscript is part of a name such as KD, but it would change a number.
            let follows_a_digit = before.ends_with(|c: char| c.is_ascii_digit());
            (self.is_lowered == Some(true) && follows_a_digit).then_some(Markup::Lowered)
        }
    }
}

/// Whether the switch that was just entered, such as `w:strike`, is on.
pub(super) fn is_on(xml: &Xml) -> Result<bool, ReadError> {
    Ok(!matches!(xml.attribute("val")?.as_deref(), Some("0" | "false" | "off")))
}
