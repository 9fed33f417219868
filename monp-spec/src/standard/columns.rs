//! The cells IEI, Presence, Format and Length, each alone and then together.

use std::ops::RangeInclusive;

use monp_core::table::{Format, Iei, Length, Presence};

use super::outline::Cells;
use super::remarks::Remarks;
use crate::tables::{FORMATS, has_an_iei, is_half_octet};
use crate::text::shown;

pub(super) struct Columns {
    pub(super) iei: Option<Iei>,
    pub(super) presence: Presence,
    pub(super) format: Format,
    pub(super) length: Length,
}

impl Columns {
    /// The error says which cells cannot be used.
    pub(super) fn parse(cells: &Cells, remarks: &mut Remarks) -> Result<Self, String> {
        if let Some(flaw) = &cells.flaw {
            return Err(flaw.clone());
        }
        if !cells.written.rest.is_empty() {
            let fault = format!("`{}` stands outside the six columns", shown(&cells.written.rest));
            if !remarks.guess(&format!("{fault}, and is taken for a comment")) {
                return Err(fault);
            }
        }
        let iei = iei(&cells.iei);
        let presence = presence(&cells.presence);
        let format = format(&cells.format);
        let length = length(&cells.length);
        if let (Some(iei), Some(presence), Some(format), Some(length)) =
            (iei, presence, format, length)
        {
            let mut columns = Self { iei, presence, format, length };
            columns.mend_slip(cells, remarks);
            return columns.contradiction().map_or(Ok(columns), Err);
        }
        let faults = [
            iei.is_none().then(|| fault("IEI", &cells.iei)),
            presence.is_none().then(|| fault("presence", &cells.presence)),
            format.is_none().then(|| fault("format", &cells.format)),
            length.is_none().then(|| fault("length", &cells.length)),
        ];
        Err(faults.into_iter().flatten().collect::<Vec<_>>().join(", and "))
    }

    pub(super) fn is_half_octet(&self) -> bool {
        is_half_octet(self.iei, self.length)
    }

    pub(super) fn is_half_or_one_octet(&self) -> bool {
        self.is_half_octet() || self.length == Length::Exactly(self.format.header_len() + 1)
    }

    /// Two slips can mean only one thing.
    fn mend_slip(&mut self, cells: &Cells, remarks: &mut Remarks) {
        let name = shown(&cells.name);
        let longest = self.longest();
        match (self.iei, self.format, self.length) {
            (Some(Iei::Octet(half @ 0x8..=0xf)), Format::Tv, Length::Exactly(1))
                if cells.iei.len() == 1 =>
            {
                let guess =
                    format!("{name} has one octet, so its IEI {half:X} is taken as {half:X}-");
                if remarks.guess(&guess) {
                    self.iei = Some(Iei::Half(half));
                }
            }
            (_, format, Length::Between(min, max))
                if format.length_octets() > 0 && max == longest + 1 && min < longest =>
            {
                let guess = format!(
                    "format {format} cannot hold {max} octets, so {name} is taken to have at most {longest}"
                );
                if remarks.guess(&guess) {
                    self.length = Length::Between(min, longest);
                }
            }
            _ => {}
        }
    }

    /// The most octets that its format can frame.
    fn longest(&self) -> usize {
        self.format.header_len() + if self.format.length_octets() == 1 { 0xff } else { 0xffff }
    }

    /// The sizes of the value alone, in half octets.
    pub(super) fn value_sizes(&self) -> RangeInclusive<usize> {
        if self.is_half_octet() {
            return 1..=1;
        }
        let halves =
            |octets: usize| octets.saturating_sub(self.format.header_len()).saturating_mul(2);
        halves(self.length.min())..=halves(self.length.max())
    }

    fn contradiction(&self) -> Option<String> {
        let Self { iei, presence, format, length } = *self;
        match iei {
            Some(Iei::Half(_)) if format != Format::Tv => {
                Some(format!("format {format} cannot have half an IEI"))
            }
            Some(_) if !has_an_iei(format) => Some(format!("format {format} has no IEI")),
            None if has_an_iei(format) => Some(format!("format {format} needs an IEI")),
            None if presence != Presence::Mandatory => {
                Some("an IE without an IEI must be mandatory".into())
            }
            _ if !self.has_a_possible_length() => {
                Some(format!("format {format} cannot have the length {length}"))
            }
            _ => None,
        }
    }

    fn has_a_possible_length(&self) -> bool {
        let Self { iei, format, length, .. } = *self;
        if format == Format::T || matches!(iei, Some(Iei::Half(_))) {
            return length == Length::Exactly(1);
        }
        let header = format.header_len();
        let longest = self.longest();
        match (format, length) {
            (Format::V, Length::Half) => true,
            (Format::Tv, Length::Exactly(octets)) => (2..=0xffff).contains(&octets),
            (Format::Tv, _) | (_, Length::Half) | (Format::V, Length::Exactly(0)) => false,
            (_, Length::AtLeast(min)) => (header..=longest).contains(&min),
            _ => header <= length.min() && length.max() <= longest,
        }
    }
}

fn fault(column: &str, text: &str) -> String {
    match text {
        "" => format!("the {column} is missing"),
        text => format!("the {column} is `{}`", shown(text)),
    }
}

/// `78`, `#7A`, `0x78`, `3` or `8-`. An empty cell can be used, and has no IEI.
pub(super) fn iei(text: &str) -> Option<Option<Iei>> {
    let text = text.replace(' ', "");
    if text.is_empty() || text == "-" {
        return Some(None);
    }
    let digits = text.strip_prefix('#').or(text.strip_prefix("0x")).unwrap_or(&text);
    let iei = match digits.strip_suffix('-') {
        Some(half) => Iei::Half(hex_octet(half).filter(|half| (0x8..=0xf).contains(half))?),
        None => Iei::Octet(hex_octet(digits)?),
    };
    Some(Some(iei))
}

fn hex_octet(digits: &str) -> Option<u8> {
    let is_plain = digits.len() <= 2 && !digits.starts_with('+');
    u8::from_str_radix(digits, 16).ok().filter(|_| is_plain)
}

pub(super) fn presence(text: &str) -> Option<Presence> {
    match text.to_ascii_lowercase().as_str() {
        "m" | "mandatory" => Some(Presence::Mandatory),
        "c" | "conditional" => Some(Presence::Conditional),
        "o" | "optional" => Some(Presence::Optional),
        _ => None,
    }
}

pub(super) fn format(text: &str) -> Option<Format> {
    let text = text.replace(' ', "");
    FORMATS.into_iter().find(|format| format.to_string().eq_ignore_ascii_case(&text))
}

/// `5`, `1/2`, `4-10`, `4 to 10` or `3-x`.
pub(super) fn length(text: &str) -> Option<Length> {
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
