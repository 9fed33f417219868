//! A message as a heading and a row per IE.

use std::io::{self, Write};
use std::ops::Range;

use anstyle::{AnsiColor, Style};
use monp_capture::Origin;
use monp_core::table::Row;
use monp_core::{DecodeError, DecodeErrorKind, Dissection, Octets, Role};

use super::{meaning, origin};
use crate::catalogue::{Reading, ServiceSet, Skipped};

const OCTETS_SHOWN: usize = 6;
const OCTETS_WIDTH: usize = OCTETS_SHOWN * 3 - 1;

/// Says whether the message is good.
pub(super) fn write(
    out: &mut impl Write,
    origin: &Origin,
    reading: &Reading<'_>,
    colour: bool,
) -> io::Result<bool> {
    let mut outcome = reading.decode();
    let is_good = outcome.is_ok();
    // The dissection has the message's own skipped IEs, of which there may be a million.
    if let Ok(decoded) = &mut outcome {
        decoded.skipped.retain(|ie| ie.inside.is_some());
        decoded.skipped.shrink_to_fit();
    }
    let fault = match &outcome {
        Ok(decoded) => decoded.warning.as_ref(),
        Err(error) => Some(error),
    };
    let skipped = outcome.as_ref().map_or(&[][..], |decoded| &decoded.skipped);
    let dissection = reading.dissect();
    let field_width = field_width(&dissection, fault);
    let alarm = if is_good { AnsiColor::Yellow } else { AnsiColor::Red }.on_default();
    let mut sheet = Sheet {
        out,
        input: reading.octets(),
        field_width,
        alarm,
        colour,
        is_floor: reading.is_floor(),
    };

    let origin = origin::words(origin);
    if !origin.is_empty() {
        sheet.line(Style::new().dimmed(), &origin)?;
    }
    sheet.line(Style::new().bold(), &heading(reading, &dissection, is_good))?;
    sheet.elements(&dissection, skipped, fault)?;
    if let Some(fault) = fault {
        sheet.rest(&dissection, fault)?;
        let severity = if is_good { "warning" } else { "error" };
        sheet.line(alarm, &format!("{severity}: {fault}"))?;
    }
    Ok(is_good)
}

fn field_width(dissection: &Dissection<'_>, fault: Option<&DecodeError>) -> usize {
    let fields = dissection.elements.iter().filter_map(|element| match element.role {
        Role::Ie(row) => Some(row.field),
        _ => None,
    });
    fields.chain(fault.and_then(|fault| fault.field)).map(str::len).max().unwrap_or(0)
}

fn heading(reading: &Reading<'_>, dissection: &Dissection<'_>, is_good: bool) -> String {
    let bare = if is_good && reading.is_bare() { ", bare" } else { "" };
    match (reading.service, dissection.table) {
        (service, Some(table)) => {
            let prefix = service.map(ServiceSet::prefix).unwrap_or_default();
            format!("{prefix}{}{bare}", table.heading())
        }
        (Some(service), None) => format!("unknown {service} message"),
        (None, None) => "unknown message".into(),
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
    /// The style of a fault.
    alarm: Style,
    colour: bool,
    is_floor: bool,
}

impl<W: Write> Sheet<'_, W> {
    /// The rows of all that was read.
    fn elements(
        &mut self,
        dissection: &Dissection<'_>,
        nested: &[Skipped],
        fault: Option<&DecodeError>,
    ) -> io::Result<()> {
        let mut nested = nested.iter().peekable();
        for element in &dissection.elements {
            let range = &element.range;
            let label = match element.role {
                Role::MessageType if self.is_floor && range.start > 0 => "name MCPT".into(),
                Role::Unknown if self.is_floor => "unknown or malformed field, skipped".into(),
                role => role.to_string(),
            };
            if element.role.is_skipped() {
                self.unread_row(range.clone(), &label)?;
                continue;
            }
            self.row(range.clone(), &label, &meaning::lines(element, self.input))?;
            if fault.is_some_and(|fault| fault.offset == range.start) {
                self.mark(range.clone())?;
            }
            while let Some(ie) = nested.next_if(|ie| ie.range.end <= range.end) {
                let place = ie.inside.as_deref().unwrap_or_default();
                let path = place.split('@').next().unwrap_or_default();
                self.unread_row(ie.range.clone(), &format!("IE inside {path}, skipped"))?;
            }
        }
        Ok(())
    }

    /// The rows of what a fault kept from being read.
    fn rest(&mut self, dissection: &Dissection<'_>, fault: &DecodeError) -> io::Result<()> {
        let mut end = dissection.elements.last().map_or(0, |element| element.range.end);
        if self.is_floor && dissection.table.is_none() && fault.offset > end {
            self.unread_row(end..fault.offset, "header")?;
            end = fault.offset;
        }
        if fault.offset >= end {
            let faulty = end..end + faulty_len(fault, dissection);
            let unnamed = match (dissection.table, self.is_floor) {
                (Some(_), false) => "unknown IE",
                (Some(_), true) => "unknown field",
                (None, false) => "message type",
                (None, true) => "header",
            };
            self.unread_row(faulty.clone(), fault.field.unwrap_or(unnamed))?;
            end = faulty.end;
            self.mark(faulty)?;
        }
        if end < self.input.len() {
            self.unread_row(end..self.input.len(), "not read")?;
        }
        Ok(())
    }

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
    fn mark(&mut self, range: Range<usize>) -> io::Result<()> {
        let indent = format!("{:4}  ", range.start).len();
        let carets = "^".repeat(self.octets(range).len().max(2));
        self.line(self.alarm, &format!("{:indent$}{carets}", ""))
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
