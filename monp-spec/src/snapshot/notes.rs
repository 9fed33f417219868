//! The `+` lines. One that says nothing where it stands might hide a change, so it is an error.

use monp_core::table::Presence;

use super::blocks::{Block, SET};
use super::lines::{self, Columns, Line};
use crate::tables::Dependence;

/// A line such as `+ check count_is_exact`.
pub(super) struct Note<'t> {
    /// Its number in the file.
    pub(super) line: usize,
    pub(super) key: &'t str,
    pub(super) text: &'t str,
}

/// The keys whose text begins with one of the block's fields.
const FIELD_KEYS: [&str; 7] =
    ["present_if", "counted", "conditional", "with", "value", "longer", "type"];

impl<'t> Note<'t> {
    /// The field that it is about, if any, and what it says.
    fn parts(&self) -> (Option<&'t str>, &'t str) {
        match self.text.split_once(' ') {
            Some((field, text)) if FIELD_KEYS.contains(&self.key) => (Some(field), text),
            _ => (None, self.text),
        }
    }

    fn contradicts(&self, other: &Self) -> bool {
        let may_repeat = matches!(self.key, "check" | "inner");
        let is_on_the_same = self.key == other.key && self.parts().0 == other.parts().0;
        !may_repeat && is_on_the_same && self.text != other.text
    }
}

/// The first `+` line that the block cannot have.
pub(super) fn first_wrong<'b, 't>(block: &'b Block<'t>) -> Option<&'b Note<'t>> {
    let is_wrong = |&(index, note): &(usize, &Note<'t>)| {
        !fits(note, block) || block.notes[..index].iter().any(|earlier| note.contradicts(earlier))
    };
    block.notes.iter().enumerate().find(is_wrong).map(|(_, note)| note)
}

fn fits(note: &Note<'_>, block: &Block<'_>) -> bool {
    let (field, text) = note.parts();
    if let Some(field) = field {
        let case = field.rsplit_once('.').map_or(String::new(), |(case, _)| format!("{case}."));
        let has_its_decider = dependence(note.key, text).is_none_or(|dependence| {
            let decider = format!("{case}{}", dependence.field());
            block.message.is_none()
                && decider != field
                && rows_named(block, &decider).next().is_some()
        });
        return has_its_decider
            && rows_named(block, field).any(|row| fits_row(note.key, text, row));
    }
    let is_set = block.title == SET;
    let is_type = !is_set && block.message.is_none();
    let is_nested = block.message.is_some() && block.title.contains(" holds ");
    match note.key {
        "check" => !is_set && !text.is_empty(),
        "carrier" => is_set && lines::octet(text).is_some(),
        "accept_bare" => is_set && text.is_empty(),
        "long_unknown_ies" => (is_set || is_nested) && text == "70-77",
        "holds" | "tag" => is_type && !text.is_empty(),
        "namesake" => is_type && is_a_namesake_number(text),
        "count" => {
            is_type && text.parse::<usize>().is_ok() && rows_named(block, "item").next().is_some()
        }
        "inner" => is_type && text.split_once(' ').and_then(|it| lines::length(it.0)).is_some(),
        _ => false,
    }
}

fn fits_row(key: &str, text: &str, row: &Columns<'_>) -> bool {
    match key {
        "value" => lines::length(text).is_some(),
        "present_if" => row.presence == Presence::Conditional && dependence(key, text).is_some(),
        "counted" => row.repeats && dependence(key, text).is_some(),
        "longer" => matches!(text, "accepted" | "refused"),
        "type" => text
            .rsplit_once(' ')
            .is_some_and(|(name, number)| name == row.value_type && is_a_namesake_number(number)),
        _ => true,
    }
}

/// What a `present_if` or `counted` line says after its field.
pub(super) fn dependence(key: &str, text: &str) -> Option<Dependence> {
    let (field, rest) = text.split_once(' ')?;
    let field = field.into();
    match key {
        "present_if" => {
            let values = rest.split(' ').map(|value| u64::from_str_radix(value, 16).ok());
            Some(Dependence::If { field, values: values.collect::<Option<_>>()? })
        }
        "counted" => {
            Some(Dependence::Counted { field, plus: rest.strip_prefix("+ ")?.parse().ok()? })
        }
        _ => None,
    }
}

fn is_a_namesake_number(text: &str) -> bool {
    text.strip_prefix('#').is_some_and(|number| number.parse::<usize>().is_ok())
}

/// Inside an enum with data, a field is written `CASE.FIELD`.
fn rows_named<'b, 't>(
    block: &'b Block<'t>,
    field: &'b str,
) -> impl Iterator<Item = &'b Columns<'t>> {
    let mut case = None;
    block.lines.iter().chain(&block.hidden_lines).filter_map(move |line| match line {
        Line::Row(row) => {
            let own = match case {
                Some(case) => field.strip_prefix(case)?.strip_prefix('.')?,
                None => field,
            };
            (own == row.field).then_some(row)
        }
        Line::Value { name, .. } => {
            case = block.has_cases.then_some(*name);
            None
        }
        Line::Open => None,
    })
}
