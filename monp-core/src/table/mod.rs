//! A message's table from the standard, as static data.
//!
//! The derives fill these in. Dissections, `monp describe`, the message reference and the
//! Wireshark plugin are all drawn from them.

mod columns;
pub(crate) mod origin;
mod row;
pub(crate) mod walk;

use core::fmt::{self, Display, Formatter};

use origin::{TableOrigin, Uncompared};

pub use columns::{Format, Iei, Length, Presence};
pub use row::{Case, Choice, Kind, Row};

/// One message's table. Its `Display` has a line per row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Table {
    /// The standard's name, such as `GROUP CALL PROBE`.
    pub name: &'static str,
    /// The name in JSON and on the command line, such as `group_call_probe`.
    pub type_name: &'static str,
    /// The first paragraph of the struct's documentation.
    pub summary: &'static str,
    /// The specification, such as `TS 24.379`.
    pub spec: Option<&'static str>,
    /// The clause of that specification, such as `15.1.2`.
    pub clause: Option<&'static str>,
    /// The type octet, or the first of a range.
    pub code: u8,
    /// The last type octet of a range. The first row then holds the octet.
    pub last_code: Option<u8>,
    /// The IEs in table order.
    pub rows: &'static [Row],
    /// In a [`Kind::Message`], whether the nested set has
    /// [`LONG_UNKNOWN_IES`](crate::MessageSet::LONG_UNKNOWN_IES). Elsewhere it is false, so ask the set.
    pub long_unknown_ies: bool,
    #[doc(hidden)]
    pub __origin: Uncompared<TableOrigin>,
}

impl Table {
    /// Whether `code` is a type octet of this message.
    #[inline]
    pub const fn has_code(&self, code: u8) -> bool {
        match self.last_code {
            Some(last) => self.code <= code && code <= last,
            None => self.code == code,
        }
    }

    /// The name and clause, as in `GROUP CALL PROBE (TS 24.379 15.1.2)`.
    pub fn heading(&self) -> impl Display + use<> {
        Heading(*self)
    }
}

struct Heading(Table);

impl Display for Heading {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let name = self.0.name;
        match (self.0.spec, self.0.clause) {
            (Some(spec), Some(clause)) => write!(f, "{name} ({spec} {clause})"),
            (Some(only), None) | (None, Some(only)) => write!(f, "{name} ({only})"),
            (None, None) => f.write_str(name),
        }
    }
}

impl Display for Table {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}, type {:02X}", self.heading(), self.code)?;
        match self.last_code {
            Some(last) => writeln!(f, " to {last:02X}")?,
            None => writeln!(f)?,
        }
        self.rows.iter().try_for_each(|row| writeln!(f, "  {row}"))
    }
}
