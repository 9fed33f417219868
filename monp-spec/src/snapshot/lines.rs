//! Reads one line of a snapshot.

use monp_core::table::{Format, Iei, Length, Presence};

use crate::tables::{FORMATS, has_an_iei, is_half_octet};

/// `NAME (SPEC CLAUSE), type 01`, perhaps after `Nested<M> holds `.
pub(super) struct Title<'t> {
    /// The name, after any holder, and the part in brackets.
    pub(super) heading: &'t str,
    pub(super) code: u8,
    pub(super) last_code: Option<u8>,
}

pub(super) enum Line<'t> {
    Row(Columns<'t>),
    /// A value of an enum, a tag, or the type octet of a nested message.
    Value {
        number: u64,
        name: &'t str,
    },
    /// `..  kept as a number`.
    Open,
}

pub(super) struct Columns<'t> {
    pub(super) iei: Option<Iei>,
    pub(super) field: &'t str,
    pub(super) presence: Presence,
    pub(super) repeats: bool,
    pub(super) format: Format,
    pub(super) length: Length,
    pub(super) value_type: &'t str,
    pub(super) name: &'t str,
}

impl Columns<'_> {
    /// The width of the value, if it is a number.
    pub(super) fn value_bits(&self) -> u32 {
        match self.length {
            Length::Bits(bits) => bits,
            length if is_half_octet(self.iei, length) => 4,
            length => {
                let octets = length.min().saturating_sub(self.format.header_len());
                8 * octets.clamp(1, 8) as u32
            }
        }
    }
}

pub(super) fn title(line: &str) -> Option<Title<'_>> {
    let (heading, codes) = line.rsplit_once(", type ")?;
    let (code, last_code) = match codes.split_once(" to ") {
        Some((first, last)) => (octet(first)?, Some(octet(last)?)),
        None => (octet(codes)?, None),
    };
    Some(Title { heading, code, last_code })
}

/// Whether a line can be a Rust type or `(set)`. A damaged title of a message cannot.
pub(super) fn is_type_title(line: &str) -> bool {
    let name = line.split(['<', '[', '(']).next().unwrap_or_default();
    name.chars().all(|c| c.is_alphanumeric() || "_:&'#".contains(c))
        && !line.contains(", type")
        && !line.starts_with("<<")
}

pub(super) fn line(text: &str) -> Option<Line<'_>> {
    let text = text.trim_start();
    if text == "..  kept as a number" {
        return Some(Line::Open);
    }
    // A field may be called `0` or `AB`, so only the columns after it tell it from an IEI.
    let (first, rest) = word(text);
    let tagged = iei(first).and_then(|iei| columns(Some(iei), rest));
    if let Some(columns) = tagged.or_else(|| columns(None, text)) {
        return Some(Line::Row(columns));
    }
    let third = rest.split(' ').filter(|word| !word.is_empty()).nth(1);
    let is_damaged_row = third.and_then(presence).is_some() && rest.contains(": ");
    let number = u64::from_str_radix(first, 16).ok()?;
    (!rest.is_empty() && !is_damaged_row).then_some(Line::Value { number, name: rest })
}

fn columns(iei: Option<Iei>, text: &str) -> Option<Columns<'_>> {
    let (field, rest) = word(text);
    let (presence_column, rest) = word(rest);
    let (format_column, rest) = word(rest);
    let (length_column, mut rest) = word(rest);
    let length = match word(rest) {
        ("bit" | "bits", after) => {
            rest = after;
            Length::Bits(length_column.parse().ok()?)
        }
        _ => length(length_column)?,
    };
    let (value_type, name) = match rest.split_once(": ") {
        Some(both) => both,
        None => (rest.strip_suffix(':')?, ""),
    };
    let format = format(format_column)?;
    (has_an_iei(format) == iei.is_some()).then_some(Columns {
        iei,
        field,
        presence: presence(presence_column)?,
        repeats: presence_column.ends_with('*'),
        format,
        length,
        value_type,
        name,
    })
}

/// The first word, and the text after it.
fn word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_once(' ').unwrap_or((text, ""));
    (word, rest.trim_start())
}

pub(super) fn octet(text: &str) -> Option<u8> {
    u8::from_str_radix(text, 16).ok().filter(|_| text.len() == 2)
}

fn iei(text: &str) -> Option<Iei> {
    match text.strip_suffix('-') {
        Some(half) => octet(&format!("0{half}")).map(Iei::Half),
        None => octet(text).map(Iei::Octet),
    }
}

fn presence(text: &str) -> Option<Presence> {
    match text.strip_suffix('*').unwrap_or(text) {
        "M" => Some(Presence::Mandatory),
        "C" => Some(Presence::Conditional),
        "O" => Some(Presence::Optional),
        _ => None,
    }
}

fn format(text: &str) -> Option<Format> {
    FORMATS.into_iter().find(|format| format.to_string() == text)
}

pub(super) fn length(text: &str) -> Option<Length> {
    match text.split_once('-') {
        None if text == "1/2" => Some(Length::Half),
        None => text.parse().ok().map(Length::Exactly),
        Some((min, "x")) => min.parse().ok().map(Length::AtLeast),
        Some((min, max)) => {
            let length = Length::Between(min.parse().ok()?, max.parse().ok()?);
            (length.min() <= length.max()).then_some(length)
        }
    }
}
