//! Builds table metadata, and answers the questions about it that only the compiler can put.

use crate::table::origin::{RowOrigin, TableOrigin, Uncompared};
use crate::table::walk::smaller;
use crate::table::{Case, Choice, Format, Iei, Kind, Length, Presence, Row, Table};
use crate::value::narrow::is_narrow_length;

/// A row as its attribute and type state it.
#[derive(Debug)]
#[expect(missing_docs, reason = "the fields are those of `Row`")]
pub struct RowSpec {
    pub field: &'static str,
    pub name: &'static str,
    pub value_type: &'static str,
    pub kind: Kind,
    pub iei: Option<Iei>,
    pub presence: Presence,
    pub repeated: bool,
    pub format: Format,
    /// The `length` key.
    pub length: Option<Length>,
    /// The lengths that the value's type can have.
    pub type_length: Length,
    /// For a field of a structure that its own type ends: whether that type takes the rest.
    pub type_takes_the_rest: Option<bool>,
    pub may_grow: bool,
    pub is_text: bool,
    /// Whether a module of the user's reads it, and not its type.
    pub has_with: bool,
}

impl RowSpec {
    /// Works out the lengths.
    pub const fn build(self) -> Row {
        let Self {
            field,
            name,
            value_type,
            kind,
            iei,
            presence,
            repeated,
            format,
            type_length,
            ..
        } = self;
        let header = format.header_len();
        let length = match (self.length, iei) {
            (Some(length), _) => length,
            (None, Some(Iei::Half(_))) => Length::Exactly(1),
            (None, _) if matches!(type_length, Length::Half) => Length::Half,
            (None, _) if type_length.max() >= format.capacity() => {
                Length::AtLeast(header + type_length.min())
            }
            (None, _) => {
                Length::from_bounds(header + type_length.min(), header + type_length.max())
            }
        };
        let (min_value_len, max_value_len) = match (length, iei) {
            (Length::Half, _) | (_, Some(Iei::Half(_))) => (1, 1),
            (Length::AtLeast(min), _) => {
                (min - header, smaller(format.capacity(), type_length.max()))
            }
            // The octets that a later release may add are spare until then.
            (Length::Between(min, max), _)
                if self.may_grow && !self.has_with && format.length_octets() > 0 =>
            {
                (min - header, smaller(max - header, type_length.max()))
            }
            _ => (length.min() - header, length.max() - header),
        };
        let takes_the_rest = match self.type_takes_the_rest {
            Some(takes_the_rest) => takes_the_rest,
            None => format.length_octets() == 0 && min_value_len != max_value_len,
        };
        Row {
            field,
            name,
            value_type,
            kind,
            iei,
            presence,
            repeated,
            format,
            length,
            min_value_len,
            max_value_len,
            takes_the_rest,
            may_grow: self.may_grow,
            is_text: self.is_text,
            __origin: Uncompared(&RowOrigin::NONE),
        }
    }
}

/// The row of a bit field, or of spare bits.
pub const fn bit_row(field: &'static str, value_type: &'static str, kind: Kind, bits: u32) -> Row {
    Row {
        field,
        name: field,
        value_type,
        kind,
        iei: None,
        presence: Presence::Mandatory,
        repeated: false,
        format: Format::V,
        length: Length::Bits(bits),
        min_value_len: 0,
        max_value_len: 0,
        takes_the_rest: false,
        may_grow: false,
        is_text: false,
        __origin: Uncompared(&RowOrigin::NONE),
    }
}

/// A message's table as its attribute states it.
#[derive(Debug)]
#[expect(missing_docs, reason = "the fields are those of `Table`")]
pub struct TableSpec {
    pub name: &'static str,
    pub type_name: &'static str,
    pub summary: &'static str,
    pub spec: Option<&'static str>,
    pub clause: Option<&'static str>,
    pub code: u8,
    pub last_code: Option<u8>,
    pub rows: &'static [Row],
    pub origin: &'static TableOrigin,
}

impl TableSpec {
    /// The table, which other crates cannot write out because it may gain fields.
    pub const fn build(self) -> Table {
        let Self { name, type_name, summary, spec, clause, code, last_code, rows, origin } = self;
        Table {
            name,
            type_name,
            summary,
            spec,
            clause,
            code,
            last_code,
            rows,
            long_unknown_ies: false,
            __origin: Uncompared(origin),
        }
    }
}

/// A choice, with its tag's spare bits and own bits from bit 8 down.
pub const fn choice(
    spare_before: u32,
    bits: u32,
    spare_after: u32,
    cases: &'static [Case],
) -> Choice {
    Choice { spare_before, bits, spare_after, cases }
}

/// One branch of a choice.
pub const fn case(tag: u64, name: &'static str, parts: &'static [Row]) -> Case {
    Case { tag, name, parts }
}

/// Whether a type can have the row's lengths. A structure's own minimum may exceed the table's
/// open range, as that of Video information does.
pub const fn fits_row(row: &Row, type_length: Length) -> bool {
    let min = row.min_value_len;
    let max = row.max_value_len;
    let open = matches!(row.length, Length::AtLeast(_));
    if open && type_length.min() == type_length.max() && !row.may_grow {
        return false;
    }
    min <= max
        && type_length.min() <= max
        && max <= type_length.max()
        && (open || type_length.min() <= min)
}

/// Whether the row holds an integer of this length in fewer octets.
pub const fn fits_narrow_row(row: &Row, type_length: Length) -> bool {
    is_narrow_length(row, type_length.max())
}

/// Whether a type is four bits, or one octet whose named values fit in four bits.
pub const fn fits_half_octet(kind: Kind, type_length: Length) -> bool {
    if let Kind::Enumeration(mut values) | Kind::OpenEnumeration(mut values) = kind {
        while let [(value, _), rest @ ..] = values {
            if *value > 0x0f {
                return false;
            }
            values = rest;
        }
    }
    // Nothing would extend the sign of a signed octet.
    let is_signed_octet = matches!((kind, type_length), (Kind::Int, Length::Exactly(1)));
    matches!(type_length, Length::Half | Length::Exactly(1)) && !is_signed_octet
}

/// Whether no table before `index` has the same type octet.
pub const fn is_unique(tables: &[&Table], index: usize) -> bool {
    let (mut earlier, _) = tables.split_at(index);
    while let [table, rest @ ..] = earlier {
        if table.code == tables[index].code {
            return false;
        }
        earlier = rest;
    }
    true
}

/// Whether any of `tables` has a type octet of `range`.
pub const fn has_code_in(mut tables: &[&Table], range: &Table) -> bool {
    while let [table, rest @ ..] = tables {
        if range.has_code(table.code) {
            return true;
        }
        tables = rest;
    }
    false
}
