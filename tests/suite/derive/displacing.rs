//! What a set's message does to an included namesake. The derive warns, as `tests/ui` shows, and
//! `diff` gives the verdict.

use monp_core::__private::{Displacement, displacement};
use monp_core::table::Table;
use monp_core::{IeValue, Message, Octets, Open};
use monp_spec::{Tables, Verdict, diff};

#[derive(IeValue)]
enum Few {
    Low = 1,
}

#[derive(IeValue)]
enum Mode {
    Low = 1,
    High = 2,
}

#[derive(IeValue)]
enum Swapped {
    High = 1,
    Low = 2,
}

macro_rules! table {
    ($($(#[$ie:meta])* $field:ident: $ty:ty),*) => {{
        #[derive(Message)]
        #[message(type = 0x30)]
        struct Hello { $($(#[$ie])* $field: $ty),* }
        Hello::TABLE
    }};
}

#[derive(Debug, PartialEq)]
enum Effect {
    /// The old messages are still read, though IEs may be skipped.
    Hides,
    /// Some of them are misread or refused.
    Misreads,
}

/// What `diff` makes of a namesake, of which the derive must warn.
#[track_caller]
fn effect(old: &'static Table, new: &Table, long_unknown_ies: bool) -> Effect {
    assert!(matches!(displacement(&[old], new), Displacement::Hides));
    let set = |table| Tables::__of_set(&[table], None, false, long_unknown_ies).unwrap();
    let changes = diff(&set(old), &set(new));
    let is_broken = changes.iter().any(|change| change.new_reads_old >= Verdict::Fails);
    if is_broken { Effect::Misreads } else { Effect::Hides }
}

/// Asserts what the second table does to the first.
macro_rules! case {
    ($expected:ident: [$($old:tt)*] [$($new:tt)*]) => {
        let old = { mod old { use super::*; pub const TABLE: &Table = table!($($old)*); } old::TABLE };
        assert_eq!(effect(old, table!($($new)*), false), Effect::$expected);
    };
}

#[test]
fn a_namesake_that_reads_every_message_only_hides() {
    case!(Hides: [#[ie(format = "V")] a: u8] [#[ie(format = "V")] renamed: u8]);
    case!(Hides: [#[ie(format = "V")] a: Few] [#[ie(format = "V")] a: Mode]);
    case!(Hides: [#[ie(format = "V")] a: Mode] [#[ie(format = "V")] a: Open<Few>]);
    case!(Hides: [#[ie(format = "LV", length = "2-5")] a: String] [#[ie(format = "LV")] a: Vec<u8>]);
    case!(Hides: [#[ie(format = "TLV", iei = 0x30, optional)] a: Option<u8>] [#[ie(format = "TLV", iei = 0x30, optional)] b: Option<u8>]);
    case!(Hides: [#[ie(format = "TLV", iei = 0x30, optional)] a: Option<u8>] []);
    case!(Hides: [#[ie(format = "TV", iei = "9-", optional)] a: Option<u8>] []);
    case!(Hides: [] [#[ie(format = "TV", iei = 0x20, optional)] a: Option<u8>]);
}

#[test]
fn other_octets_or_meanings_are_misread() {
    case!(Misreads: [#[ie(format = "V")] a: u8] [#[ie(format = "V")] a: u16]);
    case!(Misreads: [#[ie(format = "V")] a: u16] [#[ie(format = "V")] a: u8]);
    case!(Misreads: [#[ie(format = "V")] a: u8] []);
    case!(Misreads: [] [#[ie(format = "V")] a: u8]);
    case!(Misreads: [#[ie(format = "V")] a: u8, #[ie(format = "V")] b: u8] [#[ie(format = "V")] b: u8, #[ie(format = "V")] a: u8]);
    case!(Misreads: [#[ie(format = "V")] a: Mode] [#[ie(format = "V")] a: Few]);
    case!(Misreads: [#[ie(format = "V")] a: Mode] [#[ie(format = "V")] a: Swapped]);
    case!(Misreads: [#[ie(format = "LV")] a: Vec<u8>] [#[ie(format = "LV")] a: String]);
    case!(Misreads: [#[ie(format = "LV")] a: String] [#[ie(format = "LV-E")] a: String]);
    case!(Misreads: [#[ie(format = "TV", iei = 0x20, optional)] a: Option<u8>] []);
    case!(Misreads: [] [#[ie(format = "TLV", iei = 0x30)] a: u8]);
    case!(Misreads: [#[ie(format = "V")] a: u8, #[ie(format = "V")] b: u8] [#[ie(format = "V")] body: Vec<u8>]);
}

#[test]
fn the_rule_for_unknown_ies_decides_what_can_be_skipped() {
    let old = table!(#[ie(format = "TLV-E", iei = 0x71, optional)] a: Option<u8>);
    let new = table!();
    assert_eq!(effect(old, new, true), Effect::Hides);
    assert_eq!(effect(old, new, false), Effect::Misreads);
}

#[test]
fn a_message_or_its_extension_at_any_depth_displaces_nothing() {
    #[derive(Message)]
    struct Once<'a> {
        #[ie(extends)]
        base: monp_mcptt::GroupCallProbe<'a>,
        #[ie(format = "TLV", iei = 0x30)]
        name: Octets<'a>,
    }
    #[derive(Message)]
    struct Twice<'a> {
        #[ie(extends)]
        base: Once<'a>,
    }
    let probe = monp_mcptt::GroupCallProbe::TABLE;
    for old in [probe, Once::TABLE, Twice::TABLE] {
        assert!(matches!(displacement(&[old], Twice::TABLE), Displacement::None));
    }
    assert!(matches!(displacement(&[Once::TABLE], probe), Displacement::Hides));
}
