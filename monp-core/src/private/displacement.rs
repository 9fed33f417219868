//! A set's own message may take the type octet of an included one. What that costs is for
//! `monp diff` to say.

use super::joins::{is_same_text, with_code};
use crate::table::Table;

/// What becomes of the included message that has a table's type octet.
#[derive(Clone, Copy, Debug)]
pub enum Displacement {
    /// There is none, or the table is that message or extends it.
    None,
    /// It has another name.
    OfAnother,
    /// It has the same name, and is not extended, so its own IEs and checks are lost.
    Hides,
}

/// What `own` does to the included tables.
pub const fn displacement(included: &[&'static Table], own: &Table) -> Displacement {
    match with_code(included, own.code) {
        None => Displacement::None,
        Some(old) if !is_same_text(old.type_name, own.type_name) => Displacement::OfAnother,
        Some(old) if is_or_extends(own, old) => Displacement::None,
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
