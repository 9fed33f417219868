//! A message as a heading and a row per IE.

use std::io::{self, Write};
use std::ops::Range;

use anstyle::{AnsiColor, Style};
use monp_capture::Origin;
use monp_core::table::Row;
use monp_core::{DecodeError, DecodeErrorKind, Dissection, Octets, Role};

use super::{meaning, origin};
use crate::reading::Reading;

const OCTETS_SHOWN: usize = 6;
const OCTETS_WIDTH: usize = OCTETS_SHOWN * 3 - 1;

/// Says whether the message is good.
pub(super) fn write(
    out: &mut impl Write,
    origin: &Origin,
    reading: &Reading<'_>,
    colour: bool,
) -> io::Result<bool> {
    let mut skipped = Vec::new();
    let outcome = reading.decode().map(|decoded| {
        skipped = decoded.skipped;
        decoded.warning
    });
    let mut nested =
        skipped.iter().filter_map(|ie| Some((&ie.range, ie.inside.as_ref()?))).peekable();
    let dissection = reading.dissect();
    let is_good = outcome.is_ok();
    let fault = outcome.as_ref().map_or_else(Some, Option::as_ref);
    let fields = dissection.elements.iter().filter_map(|element| match element.role {
        Role::Ie(row) => Some(row.field),
        _ => None,
    });
    let field_width =
        fields.chain(fault.and_then(|fault| fault.field)).map(str::len).max().unwrap_or(0);
    let mut sheet = Sheet { out, input: reading.octets(), field_width, colour };

    let origin = origin::words(origin);
    if !origin.is_empty() {
        sheet.line(Style::new().dimmed(), &origin)?;
    }
    sheet.line(Style::new().bold(), &heading(reading, &dissection, is_good))?;
    let (severity, alarm) = match is_good {
        true => ("warning", AnsiColor::Yellow.on_default()),
        false => ("error", AnsiColor::Red.on_default()),
    };
    let mut end = 0;
    for element in &dissection.elements {
        let range = element.range.clone();
        end = range.end;
        if element.role.is_skipped() {
            sheet.unread_row(range, &element.role.to_string())?;
        } else {
            sheet.row(
                range.clone(),
                &element.role.to_string(),
                &meaning::lines(element, reading.octets()),
            )?;
            if fault.is_some_and(|fault| fault.offset == range.start) {
                sheet.mark(range, alarm)?;
            }
            while let Some((range, place)) = nested.next_if(|(range, _)| range.end <= end) {
                let path = place.split('@').next().unwrap_or_default();
                sheet.unread_row(range.clone(), &format!("IE inside {path}, skipped"))?;
            }
        }
    }
    let Some(fault) = fault else { return Ok(is_good) };
    if fault.offset >= end {
        let faulty = end..end + faulty_len(fault, &dissection);
        sheet.unread_row(
            faulty.clone(),
            fault.field.unwrap_or(if dissection.table.is_some() {
                "unknown IE"
            } else {
                "message type"
            }),
        )?;
        end = faulty.end;
        sheet.mark(faulty, alarm)?;
    }
    if end < reading.octets().len() {
        sheet.unread_row(end..reading.octets().len(), "not read")?;
    }
    sheet.line(alarm, &format!("{severity}: {fault}")).map(|()| is_good)
}

fn heading(reading: &Reading<'_>, dissection: &Dissection<'_>, is_good: bool) -> String {
    let service = reading.service.map(|service| format!("{service} ")).unwrap_or_default();
    let bare = if is_good && reading.is_bare() { ", bare" } else { "" };
    match dissection.table {
        Some(table) => format!("{service}{}{bare}", table.heading()),
        None => format!("unknown {service}message"),
    }
}

/// How many octets the faulty IE has, as far as the input goes.
fn faulty_len(fault: &DecodeError, dissection: &Dissection<'_>) -> usize {
    let rest = dissection.input.get(fault.offset..).unwrap_or_default();
    let mut rows = dissection.table.iter().flat_map(|table| table.rows);
    let stated = match (fault.kind, rows.find(|row| Some(row.field) == fault.field)) {
        (DecodeErrorKind::UnknownMessageType { .. }, _) => Some(1),
        (DecodeErrorKind::Truncated { .. }, _) | (_, None) => None,
        (_, Some(row)) => stated_len(row, rest),
    };
    stated.unwrap_or(usize::MAX).min(rest.len())
}

fn stated_len(row: &Row, ie: &[u8]) -> Option<usize> {
    let header = row.format.header_len();
    match *ie.get(header - row.format.length_octets()..header)? {
        [length] => Some(header + usize::from(length)),
        [high, low] => Some(header + usize::from(u16::from_be_bytes([high, low]))),
        _ => Some(row.length.max().max(1)),
    }
}

struct Sheet<'s, W> {
    out: &'s mut W,
    input: &'s [u8],
    field_width: usize,
    colour: bool,
}

impl<W: Write> Sheet<'_, W> {
    fn line(&mut self, style: Style, text: &str) -> io::Result<()> {
        let style = if self.colour { style } else { Style::new() };
        writeln!(self.out, "{style}{}{style:#}", text.trim_end())
    }

    fn row(&mut self, range: Range<usize>, label: &str, meaning: &[String]) -> io::Result<()> {
        let offset = range.start;
        let octets = self.octets(range);
        let width = self.field_width;
        let lead = format!("{offset:4}  {octets:OCTETS_WIDTH$}  {label:width$}  ");
        self.line(Style::new(), &format!("{lead}{}", meaning.first().map_or("", String::as_str)))?;
        let indent = " ".repeat(lead.len());
        meaning
            .iter()
            .skip(1)
            .try_for_each(|line| self.line(Style::new(), &format!("{indent}{line}")))
    }

    /// A row for octets without a meaning. Those that do not fit the column are given in full.
    fn unread_row(&mut self, range: Range<usize>, label: &str) -> io::Result<()> {
        let whole = Octets::borrowed(&self.input[range.clone()]);
        let in_full = (whole.len() > OCTETS_SHOWN).then(|| format!("0x{whole:x}"));
        self.row(range, label, in_full.as_slice())
    }

    /// Points at the octets of the row above, or at where they should be.
    fn mark(&mut self, range: Range<usize>, style: Style) -> io::Result<()> {
        let indent = format!("{:4}  ", range.start).len();
        let carets = "^".repeat(self.octets(range).len().max(2));
        self.line(style, &format!("{:indent$}{carets}", ""))
    }

    fn octets(&self, range: Range<usize>) -> String {
        let mut pairs: Vec<_> = self.input[range.clone()]
            .iter()
            .take(OCTETS_SHOWN)
            .map(|octet| format!("{octet:02x}"))
            .collect();
        if range.len() > OCTETS_SHOWN {
            pairs[OCTETS_SHOWN - 1] = "..".into();
        }
        pairs.join(" ")
    }
}
