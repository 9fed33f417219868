//! What it costs when a set's own message takes the type octet of an included one.
//!
//! Only what the tables prove counts as misreading. Where a function decides, it is a warning.

use super::joins::{ieis_overlap, is_same_text, with_code};
use crate::table::{Case, Choice, Format, Iei, Kind, Length, Presence, Row, Table};

/// What becomes of the included message that has a table's type octet.
#[derive(Clone, Copy, Debug)]
pub enum Displacement {
    /// There is none, or the table is that message or extends it.
    None,
    /// It has another name.
    OfAnother,
    /// Some of its valid messages would be misread or refused.
    Misreads,
    /// Its messages are still read, though IEs may be skipped.
    Hides,
}

/// What `own` does to the included tables, in a set with or without `long_unknown_ies`.
pub const fn displacement(
    included: &[&'static Table],
    own: &Table,
    long_unknown_ies: bool,
) -> Displacement {
    match with_code(included, own.code) {
        None => Displacement::None,
        Some(old) if !is_same_text(old.type_name, own.type_name) => Displacement::OfAnother,
        Some(old) if is_or_extends(own, old) => Displacement::None,
        Some(old) if misreads(own, old, long_unknown_ies) => Displacement::Misreads,
        Some(_) => Displacement::Hides,
    }
}

/// Gives a warning that depends on a constant: only one of its two functions is deprecated.
#[derive(Debug)]
pub struct Hides<const HIDES: bool>;

impl Hides<false> {
    /// Says nothing.
    pub const fn an_included_message() {}
}

impl Hides<true> {
    /// Warns.
    #[deprecated = "this message takes the place of an included one that it does not extend, whose \
                    own IEs and checks are lost; extend that one, or mark this `#[message_set(replaces)]`"]
    pub const fn an_included_message() {}
}

const fn is_or_extends(table: &Table, other: &Table) -> bool {
    let origin = table.__origin.0;
    origin.identity == other.__origin.0.identity
        || matches!(origin.base, Some(base) if is_or_extends(base, other))
}

/// Whether `new` would misread or refuse a valid message of `old`.
const fn misreads(new: &Table, old: &Table, long_unknown_ies: bool) -> bool {
    let mut new_rows = new.rows;
    let mut old_rows = old.rows;
    loop {
        match (new_rows, old_rows) {
            ([row, ..], _) if keeps_the_rest_whole(row) => return false,
            (
                [row @ Row { iei: None, .. }, new_rest @ ..],
                [old_row @ Row { iei: None, .. }, old_rest @ ..],
            ) => {
                if has_moved(row, old_row, new.rows) || misreads_ie(row, old_row, long_unknown_ies)
                {
                    return true;
                }
                new_rows = new_rest;
                old_rows = old_rest;
            }
            ([Row { iei: None, .. }, ..], _) | (_, [Row { iei: None, .. }, ..]) => return true,
            _ => break,
        }
    }
    misreads_tagged(new_rows, old_rows, long_unknown_ies) || requires_more(new_rows, old_rows)
}

const fn keeps_the_rest_whole(row: &Row) -> bool {
    row.iei.is_none()
        && matches!(row.kind, Kind::Octets)
        && !row.is_text
        && row.min_value_len <= 1
        && row.max_value_len == usize::MAX
}

/// Whether the field that `old` has in this place is in another among `rows`. Else it is renamed.
const fn has_moved(new: &Row, old: &Row, rows: &[Row]) -> bool {
    !is_same_text(new.field, old.field)
        && !matches!(old.kind, Kind::Spare)
        && super::has_field_of(rows, old)
}

const fn misreads_tagged(new: &[Row], mut old: &[Row], long_unknown_ies: bool) -> bool {
    while let [old_row, rest @ ..] = old {
        let is_misread = match with_iei_of(new, old_row) {
            Some(row) => {
                !means_the_same(row, old_row) || misreads_ie(row, old_row, long_unknown_ies)
            }
            None => !can_be_skipped(old_row, long_unknown_ies),
        };
        if is_misread {
            return true;
        }
        old = rest;
    }
    false
}

const fn requires_more(mut new: &[Row], old: &[Row]) -> bool {
    while let [row, rest @ ..] = new {
        let was_mandatory =
            matches!(with_iei_of(old, row), Some(Row { presence: Presence::Mandatory, .. }));
        if matches!(row.presence, Presence::Mandatory) && !was_mandatory {
            return true;
        }
        new = rest;
    }
    false
}

const fn with_iei_of<'r>(mut rows: &'r [Row], other: &Row) -> Option<&'r Row> {
    while let [row, rest @ ..] = rows {
        if ieis_overlap(row, other) {
            return Some(row);
        }
        rows = rest;
    }
    None
}

/// A type such as `UserLocation` names its IE as well as a field does. One such as `u8` does not.
const fn means_the_same(new: &Row, old: &Row) -> bool {
    let is_declared = old.__origin.0.value.shape.is_some();
    is_same_text(new.field, old.field)
        || is_same_text(new.name, old.name)
        || (is_declared && is_same_text(new.value_type, old.value_type))
}

/// Whether the rule for unknown IEs (TS 24.379 I.2.2.7) finds the end of this one.
const fn can_be_skipped(row: &Row, long_unknown_ies: bool) -> bool {
    match row.iei {
        Some(Iei::Half(half)) => half >= 8,
        Some(Iei::Octet(0x80..)) => matches!(row.length, Length::Exactly(1)),
        Some(Iei::Octet(0x78..)) => matches!(row.format, Format::TlvE),
        Some(Iei::Octet(0x70..)) if long_unknown_ies => matches!(row.format, Format::TlvE),
        _ => matches!(row.format, Format::Tlv),
    }
}

const fn misreads_ie(new: &Row, old: &Row, long_unknown_ies: bool) -> bool {
    if new.format.length_octets() != old.format.length_octets()
        || new.is_half_octet() != old.is_half_octet()
    {
        return true;
    }
    if new.__origin.0.with.is_some() || old.__origin.0.with.is_some() {
        return false;
    }
    if let (Length::Bits(new_bits), Length::Bits(old_bits)) = (new.length, old.length)
        && new_bits != old_bits
    {
        return true;
    }
    let ignores_more = new.may_grow
        && new.format.length_octets() > 0
        && new.__origin.0.type_length.max() <= new.max_value_len;
    if shortest(new) > shortest(old) || (new.max_value_len < old.max_value_len && !ignores_more) {
        return true;
    }
    // A `check` on a plain number or string may refuse all that the new type does.
    let is_narrowed = old.__origin.0.value.check.is_some()
        && matches!(old.kind, Kind::Uint | Kind::Int | Kind::Octets);
    !is_narrowed
        && ((new.is_text && !old.is_text) || misreads_value(new.kind, old.kind, long_unknown_ies))
}

const fn shortest(row: &Row) -> usize {
    let of_type = row.__origin.0.type_length.min();
    // A number may have fewer octets than its type.
    let is_open = matches!(row.length, Length::AtLeast(_));
    if is_open && of_type > row.min_value_len { of_type } else { row.min_value_len }
}

const fn misreads_value(new: Kind, old: Kind, long_unknown_ies: bool) -> bool {
    match (new, old) {
        (Kind::Enumeration(new), Kind::Enumeration(old)) => misreads_names(new, old, true),
        (Kind::OpenEnumeration(new), Kind::Enumeration(old) | Kind::OpenEnumeration(old)) => {
            misreads_names(new, old, false)
        }
        (Kind::WideEnumeration(new), Kind::WideEnumeration(old)) => misreads_wide_names(new, old),
        (
            Kind::Enumeration(_) | Kind::WideEnumeration(_) | Kind::Boolean,
            Kind::Uint | Kind::Int | Kind::Octets | Kind::OpenEnumeration(_),
        )
        | (Kind::Int, Kind::Uint)
        | (Kind::Uint, Kind::Int)
        | (Kind::List(_), Kind::CountedList { .. })
        | (Kind::CountedList { .. }, Kind::List(_)) => true,
        (Kind::Structure(new), Kind::Structure(old)) => misreads_parts(new, old, long_unknown_ies),
        (Kind::List(new), Kind::List(old)) => misreads_ie(new, old, long_unknown_ies),
        (
            Kind::CountedList { count_octets: new_octets, item: new },
            Kind::CountedList { count_octets: old_octets, item: old },
        ) => new_octets != old_octets || misreads_ie(new, old, long_unknown_ies),
        (Kind::Choice(new), Kind::Choice(old)) => misreads_choice(new, old, long_unknown_ies),
        (Kind::Message(new), Kind::Message(old)) => misreads_nested(new, old, long_unknown_ies),
        _ => false,
    }
}

const fn misreads_choice(new: &Choice, old: &Choice, long_unknown_ies: bool) -> bool {
    let mut old_cases = old.cases;
    while let [old_case, rest @ ..] = old_cases {
        let Some(case) = with_tag(new.cases, old_case.tag) else { return true };
        if misreads_parts(case.parts, old_case.parts, long_unknown_ies) {
            return true;
        }
        old_cases = rest;
    }
    new.spare_before + new.bits != old.spare_before + old.bits
}

const fn with_tag(mut cases: &[Case], tag: u64) -> Option<&Case> {
    while let [case, rest @ ..] = cases {
        if case.tag == tag {
            return Some(case);
        }
        cases = rest;
    }
    None
}

const fn misreads_nested(
    new: &[&'static Table],
    mut old: &[&Table],
    long_unknown_ies: bool,
) -> bool {
    let has_fallback = matches!(new, [.., Table { last_code: Some(_), .. }]);
    while let [old_table, rest @ ..] = old {
        let is_misread = match with_code(new, old_table.code) {
            Some(table) => misreads(table, old_table, long_unknown_ies),
            None => !has_fallback,
        };
        if is_misread {
            return true;
        }
        old = rest;
    }
    false
}

/// Structures with different numbers of fields may divide the same octets, so they prove nothing.
const fn misreads_parts(new: &[Row], old: &[Row], long_unknown_ies: bool) -> bool {
    let mut index = 0;
    while new.len() == old.len() && index < old.len() {
        let part = &new[index];
        let old_part = &old[index];
        if matches!(old_part.kind, Kind::Spare) {
            // A new field in spare bits moves the others in the list, and not on the wire.
            if !matches!((part.length, old_part.length), (Length::Bits(a), Length::Bits(b)) if a == b)
            {
                return false;
            }
        } else if has_moved(part, old_part, new) || misreads_ie(part, old_part, long_unknown_ies) {
            return true;
        }
        index += 1;
    }
    false
}

/// Whether a name has another number, or a number is reserved in a `closed` enumeration.
macro_rules! misreads_names {
    ($new:expr, $old:expr, $closed:expr) => {{
        let mut old = $old;
        while let [(old_value, old_name), old_rest @ ..] = old {
            let mut is_known = false;
            let mut new = $new;
            while let [(value, name), rest @ ..] = new {
                if *value != *old_value && is_same_text(name, old_name) {
                    return true;
                }
                is_known |= *value == *old_value;
                new = rest;
            }
            if $closed && !is_known {
                return true;
            }
            old = old_rest;
        }
        false
    }};
}

const fn misreads_names(new: &[(u8, &str)], old: &[(u8, &str)], closed: bool) -> bool {
    misreads_names!(new, old, closed)
}

const fn misreads_wide_names(new: &[(u64, &str)], old: &[(u64, &str)]) -> bool {
    misreads_names!(new, old, true)
}
