//! The cells IEI, Presence, Format and Length, each alone and then together.

use monp_core::table::{Format, Iei, Length, Presence};

use super::message_table::Cells;
use crate::names::shown;

pub(super) struct Columns {
    pub(super) iei: Option<Iei>,
    pub(super) presence: Presence,
    pub(super) format: Format,
    pub(super) length: Length,
}

impl Columns {
    /// The error says which cells cannot be used.
    pub(super) fn parse(cells: &Cells) -> Result<Self, String> {
        let iei = iei(&cells.iei);
        let presence = presence(&cells.presence);
        let format = format(&cells.format);
        let length = length(&cells.length);
        if let (Some(iei), Some(presence), Some(format), Some(length)) =
            (iei, presence, format, length)
        {
            let columns = Self { iei, presence, format, length };
            return columns.contradiction().map_or(Ok(columns), Err);
        }
        let read = [
            ("IEI", iei.is_some(), &cells.iei),
            ("presence", presence.is_some(), &cells.presence),
            ("format", format.is_some(), &cells.format),
            ("length", length.is_some(), &cells.length),
        ];
        let bad =
            read.into_iter().filter(|(_, is_good, _)| !is_good).map(|(column, _, text)| match text
                .as_str()
            {
                "" => format!("the {column} is missing"),
                text => format!("the {column} is `{}`", shown(text)),
            });
        Err(bad.collect::<Vec<_>>().join(", and "))
    }

    fn contradiction(&self) -> Option<String> {
        let Self { iei, presence, format, length } = *self;
        let is_tagged = format.header_len() > format.length_octets();
        let header = format.header_len();
        let longest = header + if format.length_octets() == 1 { 0xff } else { 0xffff };
        let fits = match (format, iei, length) {
            (Format::Tv, Some(Iei::Half(_)), _) | (Format::T, ..) => length == Length::Exactly(1),
            (_, Some(Iei::Half(_)), _) => {
                return Some(format!("format {format} cannot have half an IEI"));
            }
            (Format::V, _, Length::Half) => true,
            (Format::Tv, _, Length::Exactly(octets)) => (2..=0xffff).contains(&octets),
            (Format::Tv, ..) | (_, _, Length::Half) => false,
            (Format::V, _, Length::Exactly(0)) => false,
            (_, _, Length::AtLeast(min)) => (header..=longest).contains(&min),
            _ => header <= length.min() && length.max() <= longest,
        };
        match iei {
            None if is_tagged => Some(format!("format {format} needs an IEI")),
            Some(_) if !is_tagged => Some(format!("format {format} has no IEI")),
            None if presence != Presence::Mandatory => {
                Some("an IE without an IEI must be mandatory".into())
            }
            Some(Iei::Half(_)) if format == Format::T => {
                Some("format T cannot have half an IEI".into())
            }
            _ if !fits => Some(format!("format {format} cannot have the length {length}")),
            _ => None,
        }
    }
}

/// `78`, `#7A`, `0x78`, `3` or `8-`. An empty cell is no IEI.
fn iei(text: &str) -> Option<Option<Iei>> {
    let text = text.replace(' ', "");
    let digits = text.strip_prefix('#').or(text.strip_prefix("0x")).unwrap_or(&text);
    let number = |digits: &str| {
        u8::from_str_radix(digits, 16)
            .ok()
            .filter(|_| digits.len() <= 2 && !digits.starts_with('+'))
    };
    match digits.strip_suffix('-') {
        _ if text.is_empty() || text == "-" => Some(None),
        Some(half) => {
            number(half).filter(|half| (8..=0xf).contains(half)).map(|half| Some(Iei::Half(half)))
        }
        None => number(digits).map(|octet| Some(Iei::Octet(octet))),
    }
}

pub(super) fn presence(text: &str) -> Option<Presence> {
    match text.to_ascii_lowercase().as_str() {
        "m" | "mandatory" => Some(Presence::Mandatory),
        "c" | "conditional" => Some(Presence::Conditional),
        "o" | "optional" => Some(Presence::Optional),
        _ => None,
    }
}

fn format(text: &str) -> Option<Format> {
    let text = text.replace(' ', "");
    let formats =
        [Format::T, Format::V, Format::Tv, Format::Lv, Format::Tlv, Format::LvE, Format::TlvE];
    formats.into_iter().find(|format| format.to_string().eq_ignore_ascii_case(&text))
}

/// `5`, `1/2`, `4-10`, `4 to 10` or `3-x`.
fn length(text: &str) -> Option<Length> {
    let text = text.to_ascii_lowercase().replace(" to ", "-");
    let number = |digits: &str| digits.trim().parse::<u32>().ok().map(|number| number as usize);
    match text.split_once('-').map(|(min, max)| (min, max.trim())) {
        None if matches!(text.replace(' ', "").as_str(), "1/2" | "\u{bd}") => Some(Length::Half),
        None => number(&text).map(Length::Exactly),
        Some((min, "x" | "n")) => number(min).map(Length::AtLeast),
        Some((min, max)) => match (number(min)?, number(max)?) {
            (min, max) if min == max => Some(Length::Exactly(min)),
            (min, max) => (min < max).then_some(Length::Between(min, max)),
        },
    }
}
