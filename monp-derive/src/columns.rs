//! The table columns that keys state: format, IEI and length.

use std::ops::RangeInclusive;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::LitStr;

use crate::errors::Errors;
use crate::keys::{Keys, Located, octet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    T,
    V,
    Tv,
    Lv,
    Tlv,
    LvE,
    TlvE,
}

impl Format {
    pub(crate) fn from_keys(keys: &Keys<'_>) -> Option<Located<Self>> {
        let expected = r#"one of "T", "V", "TV", "LV", "TLV", "LV-E" and "TLV-E""#;
        keys.string("format", expected, |text| match text {
            "T" => Some(Self::T),
            "V" => Some(Self::V),
            "TV" => Some(Self::Tv),
            "LV" => Some(Self::Lv),
            "TLV" => Some(Self::Tlv),
            "LV-E" => Some(Self::LvE),
            "TLV-E" => Some(Self::TlvE),
            _ => None,
        })
    }

    /// The same format with an IEI.
    pub(crate) fn tagged(self) -> Self {
        match self {
            Self::V => Self::Tv,
            Self::Lv => Self::Tlv,
            Self::LvE => Self::TlvE,
            tagged => tagged,
        }
    }

    pub(crate) fn has_iei(self) -> bool {
        self == self.tagged()
    }

    /// The shortest and the longest IE that the format can frame.
    fn lengths(self) -> RangeInclusive<usize> {
        match self {
            Self::T => 1..=1,
            Self::V => 0..=0xffff,
            Self::Tv => 2..=0xffff,
            Self::Lv => 1..=1 + 0xff,
            Self::Tlv => 2..=2 + 0xff,
            Self::LvE => 2..=2 + 0xffff,
            Self::TlvE => 3..=3 + 0xffff,
        }
    }
}

impl ToTokens for Format {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let variant = format_ident!("{}", format!("{self:?}"));
        tokens.extend(quote!(__p::Format::#variant));
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Iei {
    Octet(u8),
    Half(u8),
}

impl Iei {
    pub(crate) fn from_keys(keys: &Keys<'_>) -> Option<Located<Self>> {
        let expected = r#"an octet such as `0x78`, or a half octet from "8-" to "F-""#;
        keys.value("iei", expected, |input| {
            if !input.peek(LitStr) {
                return Ok(Some(Self::Octet(octet(input)?)));
            }
            let text = input.parse::<LitStr>()?.value();
            // A receiver that does not know the IE skips one octet only if bit 8 is set (I.2.2.7).
            Ok((8..=0xf)
                .find(|half| text.eq_ignore_ascii_case(&format!("{half:x}-")))
                .map(Self::Half))
        })
    }

    /// The first octets that an IE with this IEI can have.
    pub(crate) fn octets(self) -> RangeInclusive<u8> {
        match self {
            Self::Octet(octet) => octet..=octet,
            Self::Half(half) => half * 0x10..=half * 0x10 + 0x0f,
        }
    }
}

impl ToTokens for Iei {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::Octet(octet) => quote!(__p::Iei::Octet(#octet)),
            Self::Half(half) => quote!(__p::Iei::Half(#half)),
        });
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Length {
    Half,
    Exactly(usize),
    Between(usize, usize),
    AtLeast(usize),
}

impl Length {
    pub(crate) fn from_keys(keys: &Keys<'_>) -> Option<Located<Self>> {
        keys.string("length", r#"written like "5", "3-x", "4-10" or "1/2""#, |text| {
            // A table pasted from the standard may have spaces and an en dash.
            let text = text.replace(' ', "").replace('\u{2013}', "-");
            match text.split_once('-') {
                None if text == "1/2" => Some(Self::Half),
                None => text.parse().ok().map(Self::Exactly),
                Some((min, "x" | "n" | "X" | "N")) => min.parse().ok().map(Self::AtLeast),
                Some((min, max)) => {
                    let min = min.parse().ok()?;
                    let max = max.parse().ok()?;
                    (min < max).then_some(Self::Between(min, max))
                }
            }
        })
    }
}

impl Located<Length> {
    /// Reports a length that no IE of this format has.
    pub(crate) fn check(&self, format: Format, iei: Option<Iei>, errors: &Errors) {
        let (shortest, longest) = format.lengths().into_inner();
        let message = match (self.value, format, iei) {
            (Length::Exactly(1), _, Some(Iei::Half(_))) | (Length::Half, Format::V, _) => return,
            (_, _, Some(Iei::Half(_))) => {
                r#"a half-octet IEI and its value are one octet; write `length = "1"`"#.into()
            }
            (Length::Half, ..) => {
                r#""1/2" is for format V; for a tagged half octet write `iei = "8-"`"#.into()
            }
            (Length::Exactly(1), Format::T, _) => return,
            (_, Format::T, _) => r#"format T is one octet; write `length = "1"`"#.into(),
            (Length::Between(..) | Length::AtLeast(_), Format::Tv, _) => {
                "format TV has one fixed length; give that, or use TLV".into()
            }
            (Length::Exactly(min) | Length::Between(min, _) | Length::AtLeast(min), ..)
                if min < shortest =>
            {
                format!(
                    "`length` counts the IEI and length octets too, so this format needs at least {shortest}"
                )
            }
            (Length::Exactly(max) | Length::Between(_, max) | Length::AtLeast(max), ..)
                if max > longest =>
            {
                format!(
                    "an IE of this format has at most {longest} octets; correct `length` or `format`"
                )
            }
            _ => return,
        };
        errors.at(&self.tokens, message);
    }
}

impl ToTokens for Length {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(match self {
            Self::Half => quote!(__p::Length::Half),
            Self::Exactly(octets) => quote!(__p::Length::Exactly(#octets)),
            Self::Between(min, max) => quote!(__p::Length::Between(#min, #max)),
            Self::AtLeast(min) => quote!(__p::Length::AtLeast(#min)),
        });
    }
}
