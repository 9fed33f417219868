use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};
use core::ops::Range;

use crate::error::DecodeError;
use crate::message::observer::{Describe, Observer};
use crate::octets::escape::Hex;
use crate::table::{Row, Table};

/// Where each IE of a message lies, up to any fault.
///
/// Its `Display` is made for snapshots: it shows every octet, and starts a row for each IE.
///
/// ```text
/// PRIVATE CALL RELEASE (TS 24.379 15.1.9)
///    0  0c                       message type
///    1  12 34                    call_id                  V      4660
///    3  00 05 73 69 70 3a 61     caller                   LV-E   "sip:a"
///   10  00 05 73 69 70 3a 62     callee                   LV-E   "sip:b"
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Dissection<'a> {
    /// The octets that were dissected.
    pub input: &'a [u8],
    /// The message's table, if its type octet is known.
    pub table: Option<&'static Table>,
    /// What was read, in wire order.
    pub elements: Vec<Element>,
    /// The error that strict decoding gives.
    pub fault: Option<DecodeError>,
}

/// One run of octets in a [`Dissection`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Element {
    /// What the octets are.
    pub role: Role,
    /// Where they lie in the input, with any IEI and length octets. A half-octet pair shares its range.
    pub range: Range<usize>,
    /// An IE's value in words, safe to print; empty for the other roles.
    pub meaning: String,
}

/// What an [`Element`] is. `Display` gives its label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// The carrier octet of a datagram.
    Carrier,
    /// The type octet.
    MessageType,
    /// An IE of this row.
    Ie(&'static Row),
    /// A further IE of a row that does not repeat. It was skipped.
    Duplicate(&'static Row),
    /// An IE that the table lacks. It was skipped.
    Unknown,
}

impl Role {
    /// Whether the decoded message leaves these octets out.
    pub const fn is_skipped(self) -> bool {
        matches!(self, Self::Duplicate(_) | Self::Unknown)
    }
}

impl Display for Role {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Carrier => f.pad("carrier"),
            Self::MessageType => f.pad("message type"),
            Self::Ie(row) => f.pad(row.field),
            Self::Duplicate(row) => f.pad(&format!("{} again, skipped", row.field)),
            Self::Unknown => f.pad("unknown IE, skipped"),
        }
    }
}

impl<'a> Dissection<'a> {
    pub(crate) fn record(
        input: &'a [u8],
        walk: impl FnOnce(Recorder<'_, 'a>) -> Result<(), DecodeError>,
    ) -> Self {
        let mut dissection = Self { input, table: None, elements: Vec::new(), fault: None };
        dissection.fault = walk(Recorder(&mut dissection)).err();
        // A `check` can refuse one of a range of type octets, and then the table was not the message's.
        if dissection.fault.as_ref().is_some_and(|fault| fault.message.is_none()) {
            dissection.table = None;
            dissection.elements.retain(|element| element.role == Role::Carrier);
        }
        dissection
    }

    fn push(&mut self, role: Role, range: Range<usize>, meaning: String) {
        self.elements.push(Element { role, range, meaning });
    }
}

/// The observer that fills in a [`Dissection`].
pub(crate) struct Recorder<'d, 'a>(&'d mut Dissection<'a>);

impl Observer for Recorder<'_, '_> {
    fn carrier(&mut self) {
        self.0.push(Role::Carrier, 0..1, String::new());
    }

    fn message(&mut self, table: &'static Table, at: Range<usize>) {
        self.0.table = Some(table);
        if table.last_code.is_none() {
            self.0.push(Role::MessageType, at, String::new());
        }
    }

    fn ie<T>(&mut self, row: &'static Row, at: Range<usize>, value: &T, describe: Describe<T>) {
        self.0.push(Role::Ie(row), at, Meaning { value, describe }.to_string());
    }

    fn skipped(&mut self, row: Option<&'static Row>, at: Range<usize>) {
        self.0.push(row.map_or(Role::Unknown, Role::Duplicate), at, String::new());
    }
}

struct Meaning<'v, T> {
    value: &'v T,
    describe: Describe<T>,
}

impl<T> Display for Meaning<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        (self.describe)(self.value, f)
    }
}

const OCTETS_PER_LINE: usize = 8;
const OCTETS_WIDTH: usize = OCTETS_PER_LINE * 3 - 1;
const MIN_FIELD_WIDTH: usize = 23;

impl Display for Dissection<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if let Some(table) = self.table {
            writeln!(f, "{}", table.heading())?;
        }
        // Tagged IEs have no say in the width, so that adding one changes no other line.
        let rows = self.table.iter().flat_map(|table| table.rows);
        let imperative = rows.filter(|row| row.iei.is_none());
        let width = imperative.map(|row| row.field.len()).fold(MIN_FIELD_WIDTH, usize::max);

        let mut end = 0;
        for Element { role, range, meaning } in &self.elements {
            let label = match role {
                Role::Ie(row) => format!("{role:width$}  {:5}  {meaning}", row.format),
                _ => role.to_string(),
            };
            write_row(f, range.start, self.input.get(range.clone()).unwrap_or_default(), &label)?;
            end = range.end;
        }
        if let Some(unread @ [_, ..]) = self.input.get(end..) {
            write_row(f, end, unread, "not read")?;
        }
        if let Some(fault) = &self.fault {
            writeln!(f, "error: {fault}")?;
        }
        Ok(())
    }
}

fn write_row(f: &mut Formatter<'_>, offset: usize, octets: &[u8], label: &str) -> fmt::Result {
    let spaced = |line: &[u8]| {
        let pairs: Vec<String> = line.chunks(1).map(|octet| Hex(octet).to_string()).collect();
        pairs.join(" ")
    };
    let mut lines = octets.chunks(OCTETS_PER_LINE).map(spaced);
    let first = lines.next().unwrap_or_default();
    writeln!(f, "{offset:4}  {first:OCTETS_WIDTH$}  {}", label.trim_end())?;
    lines.try_for_each(|line| writeln!(f, "      {line}"))
}
