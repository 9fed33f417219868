//! Compares what the two rows of one IE hold.

use std::slice;

use monp_core::table::Length;

use super::change::{Change, Verdict};
use super::naming::Naming;
use super::radio::{Radio, Tail};
use super::sizes::{may_grow, stated_bits};
use super::{branching, messages, rows, values};
use crate::tables::{Layout, NamedValue, Row, Values};
use crate::text::{key, shown};

const UNJUDGED: &str = "its values change, and are not one plain list that can be judged";

pub(super) fn compare(old: &Row, new: &Row) -> Vec<Change> {
    let are_plain = [old, new].iter().all(|row| first_values(&row.value.layout).is_some());
    match (&old.text, &new.text) {
        // What is not one plain list in both documents is compared as text.
        (Some(_), Some(_)) if !are_plain && !old.is_spare() && !new.is_spare() => Vec::new(),
        (Some(_), None) if keeps_spare_bits(old, new) => Vec::new(),
        (None, Some(_)) if keeps_spare_bits(new, old) => Vec::new(),
        _ => by_layout(old, new),
    }
}

/// Whether code has a field for a document's spare row, as `import` writes where both halves are spare.
fn keeps_spare_bits(document: &Row, code: &Row) -> bool {
    document.is_spare() && key(&document.name) == key(&code.name)
}

fn by_layout(old_row: &Row, new_row: &Row) -> Vec<Change> {
    let old = &old_row.value.layout;
    let new = &new_row.value.layout;
    match (old, new) {
        (Layout::Opaque, _) | (_, Layout::Opaque) => Vec::new(),
        (Layout::Irregular { .. }, _) | (_, Layout::Irregular { .. }) => {
            Vec::from_iter(irregular(old, new))
        }
        (Layout::LedBy { .. }, _) | (_, Layout::LedBy { .. }) => {
            match (first_values(old), first_values(new)) {
                (Some(old), Some(new)) => values::compare(old, new, Naming::of(old_row, new_row)),
                _ => Vec::new(),
            }
        }
        (Layout::Structure(old_fields), Layout::Structure(new_fields)) => {
            fields("", inside(old_row, old_fields), inside(new_row, new_fields))
        }
        (
            Layout::List { count_octets: old_count, item: old_item },
            Layout::List { count_octets: new_count, item: new_item },
        ) if old_count == new_count => fields("", in_a_list(old_item), in_a_list(new_item)),
        (
            Layout::Choice { tag_bits: old_bits, tags: old_tags, cases: old_cases },
            Layout::Choice { tag_bits: new_bits, tags: new_tags, cases: new_cases },
        ) if old_bits == new_bits => {
            let mut changes = values::compare(old_tags, new_tags, Naming::of(old_row, new_row));
            for pair in values::pair(old_tags, new_tags).pairs() {
                let old = inside(old_row, &old_cases[pair.old]);
                let new = inside(new_row, &new_cases[pair.new]);
                changes.extend(fields(&new_tags.named[pair.new].name, old, new));
            }
            changes
        }
        (Layout::Nested(old), Layout::Nested(new)) => {
            messages::compare(old, new).into_iter().map(nested).collect()
        }
        _ => simple(old_row, new_row),
    }
}

/// Compares two enumerations, two values without parts, or values of two kinds.
fn simple(old_row: &Row, new_row: &Row) -> Vec<Change> {
    let old = &old_row.value.layout;
    let new = &new_row.value.layout;
    if let (Some(old), Some(new)) = (enumeration(old), enumeration(new)) {
        let mut changes = values::compare(old, new, Naming::of(old_row, new_row));
        if old.bits != new.bits && stated_bits(old_row) == stated_bits(new_row) {
            let what = format!("a value of {} bits becomes one of {}", old.bits, new.bits);
            changes.push(Change::harmless(what));
        }
        return changes;
    }
    if old == new {
        return Vec::new();
    }
    let what = format!("{} becomes {}", describe(old), describe(new));
    vec![Change::judged(what, old, new, other_kind)]
}

fn irregular(old: &Layout, new: &Layout) -> Option<Change> {
    (Listing::of(old)? != Listing::of(new)?).then(|| Change::unreadable(UNJUDGED))
}

/// What a table of values lists, however it is spelt.
#[derive(PartialEq)]
struct Listing {
    labels: Vec<(u64, String)>,
    unread_lines: u64,
}

impl Listing {
    fn of(layout: &Layout) -> Option<Self> {
        let labels = |named: &[NamedValue]| {
            named.iter().map(|value| (value.number, key(&value.name))).collect()
        };
        match layout {
            Layout::Irregular { named, unread_lines } => {
                Some(Self { labels: labels(named), unread_lines: *unread_lines })
            }
            Layout::Values(values) | Layout::LedBy { values, .. } => {
                Some(Self { labels: labels(&values.named), unread_lines: 0 })
            }
            _ => None,
        }
    }
}

/// The reader of these fields of an IE.
fn inside<'t>(ie: &Row, fields: &'t [Row]) -> Radio<'t> {
    let tail = if !ie.has_length_octets() {
        Tail::NextValue
    } else if may_grow(ie) {
        Tail::Ignored
    } else {
        Tail::Refused
    };
    Radio { rows: fields, tail }
}

fn in_a_list(item: &Row) -> Radio<'_> {
    Radio { rows: slice::from_ref(item), tail: Tail::NextValue }
}

fn fields(case: &str, old: Radio<'_>, new: Radio<'_>) -> Vec<Change> {
    let branches = old.rows.iter().chain(new.rows).any(branching::varies);
    let changes = if branches { branching::compare(old, new) } else { rows::compare(old, new) };
    changes.into_iter().map(|change| change.inside(case)).collect()
}

/// A nested message of an unknown type is not skipped: it fails the message that holds it.
fn nested(mut change: Change) -> Change {
    if change.ie.is_none() {
        for verdict in [&mut change.old_reads_new, &mut change.new_reads_old] {
            if *verdict == Verdict::Skips {
                *verdict = Verdict::Fails;
            }
        }
    }
    change.inside("")
}

/// The values of an enum, alone or below spare bits.
fn enumeration(layout: &Layout) -> Option<&Values> {
    match layout {
        Layout::Values(values) => Some(values),
        Layout::Structure(fields) => {
            let [above, field] = fields.as_slice() else { return None };
            let is_bit_field = matches!(field.length, Length::Bits(_));
            let is_unchecked = field.rules.as_ref().is_some_and(|rules| rules.checks.is_empty());
            enumeration(&field.value.layout)
                .filter(|_| above.is_spare() && is_bit_field && is_unchecked)
        }
        _ => None,
    }
}

/// The values of its first octet, where it has a table of them.
pub(super) fn first_values(layout: &Layout) -> Option<&Values> {
    match layout {
        Layout::LedBy { values, .. } | Layout::Values(values) => Some(values),
        Layout::Choice { tags, .. } => Some(tags),
        Layout::Structure(fields) => first_values(&fields.first()?.value.layout),
        _ => None,
    }
}

fn describe(layout: &Layout) -> String {
    match layout {
        Layout::Opaque | Layout::Plain | Layout::LedBy { .. } | Layout::Irregular { .. } => {
            "a plain value".into()
        }
        Layout::Spare => "spare room".into(),
        Layout::Values(_) => "an enumeration".into(),
        Layout::Text => "UTF-8 text".into(),
        Layout::Special(held) => format!("a value of the kind {}", shown(held)),
        Layout::Structure(_) => "a structure".into(),
        Layout::List { count_octets: None, .. } => "a list".into(),
        Layout::List { count_octets: Some(octets), .. } => {
            format!("a list with a {octets}-octet count")
        }
        Layout::Choice { tag_bits, .. } => format!("a choice by a tag of {}", shown(tag_bits)),
        Layout::Nested(_) => "a nested message".into(),
    }
}

fn other_kind(reader: &Layout, writer: &Layout) -> Verdict {
    match (reader, writer) {
        (Layout::Spare, _) => Verdict::Skips,
        (Layout::Values(_), Layout::Spare) => values::given_zero(reader),
        (Layout::Plain, Layout::Spare | Layout::Text | Layout::Values(_)) => Verdict::Reads,
        (Layout::Values(values), Layout::Plain) => values::given_any(values),
        (Layout::Text, Layout::Plain) => Verdict::Fails,
        _ => Verdict::Misreads,
    }
}
